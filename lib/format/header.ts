// Reads a header. docs/format.md lists its fields.

import { getLength } from '../codec/scalars.js';
import { type Source, viewOf } from '../codec/source.js';
import { failure } from '../errors.js';
import { MAX_TYPE_NAME_BYTES } from '../limits.js';

/** What a file says about itself before its value. */
export interface Header {
  /** The version of the ε-serde format. */
  readonly major: number;
  readonly minor: number;
  /** The bytes of a `usize`. */
  readonly usizeSize: number;
  /** Lower-case hex. */
  readonly typeHash: string;
  readonly alignHash: string;
  /** Rust's name of the type. It is untrusted text. */
  readonly typeName: string;
  /** The size of the header, and so the offset of the value. */
  readonly byteLength: number;
}

export const MAGIC = 'epserde ';
export const MAJOR = 2;
export const MINOR = 0;
export const USIZE_SIZE = 8;

const HASHES_OFFSET = 13;
const HASH_BYTES = 32;
const NAME_LENGTH_OFFSET = HASHES_OFFSET + 2 * HASH_BYTES;
const NAME_OFFSET = NAME_LENGTH_OFFSET + 8;

/** What people give by mistake, by its first bytes as Latin-1. */
const LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  // oxlint-disable-next-line no-control-regex
  [/^\x1f\x8b/, 'it is gzipped; decompress it first'],
  [/^version https:\/\/git-lfs/, 'it is a Git LFS pointer; run "git lfs pull"'],
  [/^(?:\xef\xbb\xbf)?\s*[[{]/, 'it looks like JSON; parse it and store the value'],
];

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

function checkMagic(start: Buffer): void {
  const magic = start.toString('latin1', 0, MAGIC.length);
  if (MAGIC.startsWith(magic)) return;
  if (magic === [...MAGIC].toReversed().join('')) throw bigEndian();
  const text = start.toString('latin1');
  const hint =
    LOOKALIKES.find(([pattern]) => pattern.test(text))?.[1] ?? `it does not begin with "${MAGIC}"`;
  throw failure('INVALID_MAGIC', `this is not ε-serde data: ${hint}`);
}

export function parseHeader(source: Source): Header {
  const start = source.slice(0, Math.min(source.size, NAME_OFFSET));
  checkMagic(start);
  if (start.length < HASHES_OFFSET) throw cutShort(source.size);
  const [major, minor, usizeSize] = [start.readUInt16LE(8), start.readUInt16LE(10), start[12]!];
  if (major !== MAJOR || minor > MINOR) {
    throw failure(
      'VERSION',
      `the data has format ${major}.${minor}, and this release reads ${MAJOR}.${MINOR}; use a release that knows that format`,
    );
  }
  if (usizeSize !== USIZE_SIZE) {
    throw failure(
      'USIZE_SIZE',
      `the data was written with ${usizeSize}-byte pointers, not ${USIZE_SIZE}; write it again on a 64-bit machine`,
    );
  }
  if (start.length < NAME_OFFSET) throw cutShort(source.size);
  const nameLength = getLength(viewOf(start), NAME_LENGTH_OFFSET);
  if (nameLength > source.size - NAME_OFFSET) throw cutShort(source.size);
  if (nameLength > MAX_TYPE_NAME_BYTES) throw nameTooLong(nameLength);
  return {
    major,
    minor,
    usizeSize,
    typeHash: start.toString('hex', HASHES_OFFSET, HASHES_OFFSET + HASH_BYTES),
    alignHash: start.toString('hex', HASHES_OFFSET + HASH_BYTES, NAME_LENGTH_OFFSET),
    typeName: source.slice(NAME_OFFSET, nameLength).toString(),
    byteLength: NAME_OFFSET + nameLength,
  };
}

export function nameTooLong(byteLength: number): Error {
  return failure(
    'LIMIT',
    `the type's name takes ${byteLength} bytes, past the limit of ${MAX_TYPE_NAME_BYTES}`,
  );
}
