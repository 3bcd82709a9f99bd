// For each contestant: its input, and how it opens a file, reads the middle item and closes it.
import fs from 'node:fs';
import v8 from 'node:v8';
import { Numbers, Strings } from '../data/types.js';
import { noteUnless } from '../harness/notes.js';
import { eps } from '../library.js';
import { asNumbers, below2GiB, loadMmapIo } from './mmap-io.js';

/** Not the exact middle, where the made-up numbers repeat the first one. */
export const middleOf = (length) => Math.floor(length / 2) + 77;

function middleItem(memCase) {
  noteUnless(memCase.backend === 'mmap', 'the addon did not map the file, which was copied');
  const items = memCase.uncase();
  const item = items.at(middleOf(items.length));
  memCase.close();
  return item;
}

/** Readers of bytes get them from mmap-io, so that they need not read the file either. */
async function flechette() {
  const { tableFromIPC } = await import('@uwdata/flechette');
  const map = loadMmapIo();
  return (file) => {
    const column = tableFromIPC(map(file)).getChildAt(0);
    return column.at(middleOf(column.length));
  };
}

/* oxlint-disable no-underscore-dangle -- FlatBuffers names its accessors so. */
async function flatBuffers() {
  const { ByteBuffer } = await import('flatbuffers');
  const map = loadMmapIo();
  return (file) => {
    const buffer = new ByteBuffer(map(file));
    const table = buffer.readInt32(0);
    const field = table + buffer.__offset(table, 4);
    return buffer.readFloat64(buffer.__vector(field) + 8 * middleOf(buffer.__vector_len(field)));
  };
}

/* oxlint-enable no-underscore-dangle */

function mmapIo() {
  const map = loadMmapIo();
  return (file) => {
    const numbers = asNumbers(map(file));
    return numbers[middleOf(numbers.length)];
  };
}

function readV8(file) {
  const numbers = v8.deserialize(fs.readFileSync(file));
  return numbers[middleOf(numbers.length)];
}

const schemaless = () => (file) => middleItem(eps.mmap(file));

export const numberOpeners = {
  epserde: { input: 'epsNumbers', load: () => (file) => middleItem(Numbers.mmap(file)) },
  'epserde-no-schema': { input: 'epsNumbers', load: schemaless },
  'mmap-io': { input: 'rawNumbers', load: mmapIo, skip: below2GiB(8) },
  flechette: { input: 'arrowNumbers', load: flechette, skip: below2GiB(8) },
  FlatBuffers: { input: 'flatBuffersNumbers', load: flatBuffers, skip: below2GiB(8) },
  v8: { input: 'v8Numbers', load: () => readV8, skip: below2GiB(8) },
};

export const stringOpeners = {
  epserde: { input: 'epsStrings', load: () => (file) => middleItem(Strings.mmap(file)) },
  'epserde-no-schema': { input: 'epsStrings', load: schemaless },
  flechette: { input: 'arrowStrings', load: flechette, skip: below2GiB(22) },
};
