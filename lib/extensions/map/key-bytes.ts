// The bytes of a key that are hashed: UTF-8 for a string, and its own width for an integer.

import { GrowingBytes } from '../../support/growing-bytes.js';
import { scalarCodec } from '../../codec/shape/scalars.js';
import { encodeText } from '../../codec/write/write-string.js';
import { invalidValue, isFailure } from '../../support/errors.js';
import { SCALAR_SIZES, type Scalar } from '../../types/description.js';
import { halfSipHash } from './half-siphash.js';

/** Appends a key, or throws `INVALID_VALUE` if it is none of the type. */
export type KeyEncoder = (target: GrowingBytes, key: unknown) => void;

export function appendStringKey(target: GrowingBytes, key: unknown): void {
  if (typeof key !== 'string') throw invalidValue('a string', key);
  const units = key.length;
  target.reserve(3 * units);
  target.length = encodeText(target, target.length, key, units);
}

export function integerKeyEncoder(type: Scalar): KeyEncoder {
  const { put } = scalarCodec(type);
  return (target, key) => {
    const at = target.claim(SCALAR_SIZES[type.name]);
    put(target.view, at, key);
  };
}

const KEPT_SCRATCH_BYTES = 2 ** 16;

let scratch = new GrowingBytes();

/** The bytes of a key that is looked up, until the next call; `undefined` if no stored key can equal it. */
export function keyBytes(encode: KeyEncoder, key: unknown): GrowingBytes | undefined {
  if (scratch.bytes.length > KEPT_SCRATCH_BYTES) scratch = new GrowingBytes();
  scratch.length = 0;
  try {
    encode(scratch, key);
  } catch (error) {
    if (isFailure(error, 'INVALID_VALUE')) return undefined;
    throw error;
  }
  return scratch;
}

export function hashKey(seed: number, { view, length }: GrowingBytes): number {
  return halfSipHash(seed, view, 0, length);
}
