// Reads a header. docs/format.md lists its fields.

import { textOfBytes } from '#platform';
import type { Source } from '../codec/bytes/source.js';
import { getLength } from '../codec/shape/scalars.js';
import { hasBytesAt, hexOfBytes, latin1Bytes } from '../support/bytes.js';
import { failure } from '../support/errors.js';
import { MAX_TYPE_NAME_BYTES } from '../support/limits.js';
import { bigEndian, notEpserde } from './explain/lookalikes.js';

/** What a file says about itself before its value. */
export interface Header {
  /** The major version of the ε-serde format. */
  readonly major: number;
  /** Its minor version. */
  readonly minor: number;
  /** The bytes of a `usize`: 8, or 4 in a file from a 32-bit machine, which no loader takes. */
  readonly usizeSize: number;
  /** The hash of the type, in lower-case hex: 32 bytes in format 2, and a 64-bit number in format 1. */
  readonly typeHash: string;
  /** The hash of its memory layout, in the same form. */
  readonly alignHash: string;
  /** Rust's name of the type. It is untrusted text. */
  readonly typeName: string;
  /** The size of the header, and so the offset of the value. */
  readonly byteLength: number;
}

export const MAGIC: Uint8Array = latin1Bytes('epserde ');
export const USIZE_SIZE = 8;

const HASHES_OFFSET = 13;
const MAX_NAME_OFFSET = 85;

/** By major version. */
const FORMATS: Readonly<Record<number, { lastMinor: number; hashBytes: number }>> = {
  1: { lastMinor: 1, hashBytes: 8 },
  2: { lastMinor: 0, hashBytes: 32 },
};

/** Format 1 has one magic for both byte orders, so only its major version gives the order away. */
const BIG_ENDIAN_ONE = 0x0100;

function cutShort(size: number): Error {
  const state =
    size === 0 ? 'the data is empty' : `the data ends at byte ${size}, inside its header`;
  return failure('TRUNCATED', `${state}; get or store it again`);
}

function checkMagic(bytes: Uint8Array): void {
  if (hasBytesAt(bytes, 0, MAGIC) || hasBytesAt(MAGIC, 0, bytes)) return;
  if (hasBytesAt(bytes, 0, MAGIC.toReversed())) throw bigEndian();
  throw notEpserde(bytes.subarray(0, MAX_NAME_OFFSET));
}

function hashAt(start: Uint8Array, at: number, size: number): string {
  const hash = start.subarray(at, at + size);
  // A hash of format 1 is a number, and is spelled from its high end.
  return hexOfBytes(size > 8 ? hash : hash.toReversed());
}

/**
 * The bytes of a source's header, if its magic, its version and its size are sound. A caller that
 * will not read the value may accept another size of `usize`, which is 4.
 */
export function findHeader(source: Source, otherUsizeSize?: 4): Uint8Array {
  const { bytes, view } = source.window(0);
  checkMagic(bytes);
  if (bytes.length < HASHES_OFFSET) throw cutShort(source.size);
  const [major, minor, usizeSize] = [view.getUint16(8, true), view.getUint16(10, true), bytes[12]!];
  if (major === BIG_ENDIAN_ONE) throw bigEndian();
  const format = FORMATS[major];
  if (format === undefined || minor > format.lastMinor) {
    throw failure(
      'VERSION',
      `the data has format ${major}.${minor}, and this release reads 1.0, 1.1 and 2.0; use a release that knows that format`,
    );
  }
  if (usizeSize !== USIZE_SIZE && usizeSize !== otherUsizeSize) {
    throw failure(
      'USIZE_SIZE',
      `the data was written with ${usizeSize}-byte pointers, not ${USIZE_SIZE}; write it again on a 64-bit machine`,
    );
  }
  const nameOffset = HASHES_OFFSET + 2 * format.hashBytes + usizeSize;
  if (bytes.length < nameOffset) throw cutShort(source.size);
  const nameLength =
    usizeSize === 4 ? view.getUint32(nameOffset - 4, true) : getLength(view, nameOffset - 8);
  if (nameLength > source.size - nameOffset) throw cutShort(source.size);
  if (nameLength > MAX_TYPE_NAME_BYTES) throw nameTooLong(nameLength);
  return source.slice(0, nameOffset + nameLength);
}

export function majorVersionOf(header: Uint8Array): number {
  return header[8]!;
}

/** Takes what `findHeader` gives. */
export function parseHeader(header: Uint8Array): Header {
  const major = majorVersionOf(header);
  const { hashBytes } = FORMATS[major]!;
  return {
    major,
    minor: header[10]!,
    usizeSize: header[12]!,
    typeHash: hashAt(header, HASHES_OFFSET, hashBytes),
    alignHash: hashAt(header, HASHES_OFFSET + hashBytes, hashBytes),
    typeName: textOfBytes(header.subarray(HASHES_OFFSET + 2 * hashBytes + header[12]!)),
    byteLength: header.length,
  };
}

export function nameTooLong(byteLength: number): Error {
  return failure(
    'LIMIT',
    `the type's name takes ${byteLength} bytes, past the limit of ${MAX_TYPE_NAME_BYTES}`,
  );
}
