import { MemorySource } from '../../codec/bytes/source.js';
import { allocating } from '../../support/typed-arrays.js';
import type { FileSource } from './file-source.js';
import { mapFile } from '../mapping/mapping.js';

export function heapBuffer(size: number): ArrayBuffer {
  return allocating(`a buffer of ${size} bytes`, () => new ArrayBuffer(size));
}

/** All of an open file, mapped where that is possible, and otherwise copied. */
export function inMemory(source: FileSource, file: string): MemorySource {
  const { fd, size } = source;
  let buffer = mapFile(fd, size, {}, file);
  if (buffer === undefined) {
    buffer = heapBuffer(size);
    source.copy(0, new DataView(buffer));
  }
  return new MemorySource(buffer, 0, size);
}
