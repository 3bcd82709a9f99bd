// Reads a header. docs/format.md lists its fields.

import { textOfBytes } from '#platform';
import type { Source } from '../codec/bytes/source.js';
import { getLength } from '../codec/shape/scalars.js';
import { hexOfBytes, textOfUnits, viewOf } from '../support/bytes.js';
import { failure } from '../support/errors.js';
import { MAX_TYPE_NAME_BYTES } from '../support/limits.js';
import { describeLookalike } from './explain/lookalikes.js';

/** What a file says about itself before its value. */
export interface Header {
  /** The major version of the ε-serde format. */
  readonly major: number;
  /** Its minor version. */
  readonly minor: number;
  /** The bytes of a `usize`. */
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

export const MAGIC = 'epserde ';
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

function bigEndian(): Error {
  return failure(
    'ENDIANNESS',
    'the data was written on a big-endian machine; write it again on a little-endian one',
  );
}

function checkMagic(start: Uint8Array): void {
  const magic = textOfUnits(start.subarray(0, MAGIC.length));
  if (MAGIC.startsWith(magic)) return;
  if (magic === [...MAGIC].toReversed().join('')) throw bigEndian();
  const hint = describeLookalike(start) ?? `it does not begin with "${MAGIC}"`;
  throw failure('INVALID_MAGIC', `this is not ε-serde data: ${hint}`);
}

function hashAt(start: Uint8Array, at: number, size: number): string {
  const hash = start.subarray(at, at + size);
  // A hash of format 1 is a number, and is spelled from its high end.
  return hexOfBytes(size > 8 ? hash : hash.toReversed());
}

/** Whether the source can only be of format 1, if it is sound. */
export function claimsFormat1(source: Source): boolean {
  return source.size > MAGIC.length && source.window(0).bytes[MAGIC.length] === 1;
}

export function parseHeader(source: Source): Header {
  const start = source.slice(0, Math.min(source.size, MAX_NAME_OFFSET));
  checkMagic(start);
  if (start.length < HASHES_OFFSET) throw cutShort(source.size);
  const view = viewOf(start);
  const [major, minor, usizeSize] = [view.getUint16(8, true), view.getUint16(10, true), start[12]!];
  if (major === BIG_ENDIAN_ONE) throw bigEndian();
  const format = FORMATS[major];
  if (format === undefined || minor > format.lastMinor) {
    throw failure(
      'VERSION',
      `the data has format ${major}.${minor}, and this release reads 1.0, 1.1 and 2.0; use a release that knows that format`,
    );
  }
  if (usizeSize !== USIZE_SIZE) {
    throw failure(
      'USIZE_SIZE',
      `the data was written with ${usizeSize}-byte pointers, not ${USIZE_SIZE}; write it again on a 64-bit machine`,
    );
  }
  const { hashBytes } = format;
  const nameOffset = HASHES_OFFSET + 2 * hashBytes + 8;
  if (start.length < nameOffset) throw cutShort(source.size);
  const nameLength = getLength(view, nameOffset - 8);
  if (nameLength > source.size - nameOffset) throw cutShort(source.size);
  if (nameLength > MAX_TYPE_NAME_BYTES) throw nameTooLong(nameLength);
  return {
    major,
    minor,
    usizeSize,
    typeHash: hashAt(start, HASHES_OFFSET, hashBytes),
    alignHash: hashAt(start, HASHES_OFFSET + hashBytes, hashBytes),
    typeName: textOfBytes(source.slice(nameOffset, nameLength)),
    byteLength: nameOffset + nameLength,
  };
}

export function nameTooLong(byteLength: number): Error {
  return failure(
    'LIMIT',
    `the type's name takes ${byteLength} bytes, past the limit of ${MAX_TYPE_NAME_BYTES}`,
  );
}
