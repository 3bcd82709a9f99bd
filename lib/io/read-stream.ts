// An ε-copy of the next bytes of a reader.

import { MemorySource, endedEarly } from '../codec/bytes/source.js';
import { bind } from '../format/bind.js';
import { prepareEps } from '../format/decode.js';
import { OpenSource } from '../format/open.js';
import { invalidValue, withErrorContext } from '../support/errors.js';
import { LOAD_OPTIONS, OPTIONS, checkOptions } from '../support/options.js';
import { MAX_PIECE_BYTES, forEachPiece } from '../support/typed-arrays.js';
import type { Description } from '../types/description.js';
import type { ByteReader, LoadOptions, MapOptions } from './arguments.js';
import { MemCase, type Memory, heapMemory } from './mem-case.js';

/** What only the runtime can do for `readCopy`. */
export interface Reading {
  readDescriptor(fd: number, bytes: Uint8Array): number;
  /** `undefined` where there is no mapping to be had. */
  anonymousMemory(size: number, options: MapOptions): Memory | undefined;
}

export function readerOf(
  reader: ByteReader,
  system: Pick<Reading, 'readDescriptor'>,
): (bytes: Uint8Array) => number {
  if (typeof reader === 'number' && reader >= 0 && reader === (reader | 0))
    return (bytes) => system.readDescriptor(reader, bytes);
  if (typeof reader === 'number' || typeof reader?.read !== 'function')
    throw invalidValue('a file descriptor or an object with read(bytes)', reader);
  return (bytes) => {
    const count = reader.read(bytes);
    if (Number.isInteger(count) && count >= 0 && count <= bytes.length) return count;
    throw invalidValue('read(bytes) to return the number of bytes that it filled', count);
  };
}

/** Copies to the heap, or to an anonymous mapping for the call `readMmap`. */
export function readCopy(
  call: 'readMem' | 'readMmap',
  system: Reading,
  reader: ByteReader,
  size: number,
  type: Description,
  options: MapOptions & LoadOptions,
): MemCase<unknown> {
  return withErrorContext(() => {
    checkOptions(options, call === 'readMmap' ? OPTIONS.map : LOAD_OPTIONS);
    if (!Number.isSafeInteger(size) || size < 0) throw invalidValue('a size in bytes', size);
    const read = readerOf(reader, system);
    const memory =
      (call === 'readMmap' && system.anonymousMemory(size, options)) || heapMemory(size);
    forEachPiece(new DataView(memory.buffer), MAX_PIECE_BYTES, (piece, offset) => {
      for (let done = 0; done < piece.length;) {
        const count = read(piece.subarray(done));
        if (count === 0) throw endedEarly(offset + done, size);
        done += count;
      }
    });
    const source = new MemorySource(memory.buffer, 0, size);
    return new MemCase(
      prepareEps(
        source,
        bind(new OpenSource(source, options.trailer), type, options.evolve),
        undefined,
        options.readOnly,
      ),
      memory,
    );
  });
}
