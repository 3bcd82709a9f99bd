import fs from 'node:fs';
import { requireAddon } from './addons.js';

/** Loads mmap-io, and gives a function that maps a whole file. Only a collection unmaps it. */
export function loadMmapIo() {
  const mmap = requireAddon('mmap-io');
  return (file) => {
    const fd = fs.openSync(file, 'r');
    const bytes = mmap.map(fs.fstatSync(fd).size, mmap.PROT_READ, mmap.MAP_SHARED, fd);
    fs.closeSync(fd);
    return bytes;
  };
}

export const asNumbers = (bytes) =>
  new Float64Array(bytes.buffer, bytes.byteOffset, bytes.length / 8);

/** For peers that hold a file in one Buffer: mmap-io, Arrow and `readFileSync` stop at 2 GiB. */
export const below2GiB = (bytesPerItem) => (size) =>
  size * bytesPerItem >= 2 ** 31 && 'its file would pass 2 GiB';
