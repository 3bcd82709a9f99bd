// The bytes of a key that are hashed: UTF-8 for a string, and its own width for an integer.

import { integerPutter } from '../../codec/write/put-scalar.js';
import { encodeText } from '../../codec/write/write-string.js';
import { invalidValue, isFailure } from '../../support/errors.js';
import { GrowingBytes } from '../../support/growing-bytes.js';
import { refuse } from '../../types/define.js';
import { type Description, SCALAR_SIZES, type Scalar } from '../../types/description.js';
import { isIntegerName } from '../../types/properties.js';
import { valueTypeName } from '../../types/type-name.js';
import { halfSipHash } from './half-siphash.js';

/** Appends a key, or throws `INVALID_VALUE` if it is none of the type. */
export type KeyEncoder = (target: GrowingBytes, key: unknown) => void;

export function appendStringKey(target: GrowingBytes, key: unknown): void {
  if (typeof key !== 'string') throw invalidValue('a string', key);
  const units = key.length;
  target.reserve(3 * units);
  target.length = encodeText(target, target.length, key, units);
}

function integerKeyEncoder(type: Scalar): KeyEncoder {
  const put = integerPutter(type);
  return (target, key) => {
    const at = target.claim(SCALAR_SIZES[type.name]);
    put(target.view, at, key);
  };
}

export function keyEncoderOf(key: Description): KeyEncoder {
  if (key.kind === 'string') return appendStringKey;
  if (key.kind === 'scalar' && isIntegerName(key.name)) return integerKeyEncoder(key);
  const given = `${key.kind === 'transform' ? 'a transform of ' : ''}${valueTypeName(key)}`;
  return refuse(`a map's key must be a string or an integer type with no transform, got ${given}`);
}

/** Appends a key that is looked up. False if no stored key can equal it. */
export function appendIfKey(encode: KeyEncoder, bytes: GrowingBytes, key: unknown): boolean {
  try {
    encode(bytes, key);
    return true;
  } catch (error) {
    if (isFailure(error, 'INVALID_VALUE')) return false;
    throw error;
  }
}

const usualBytes = new GrowingBytes();
const LONGEST_USUAL_KEY = 4096;

/** The bytes of a key that is looked up, until the next call; `undefined` if no stored key can equal it. */
export function keyBytes(encode: KeyEncoder, key: unknown): GrowingBytes | undefined {
  const isLong = typeof key === 'string' && key.length > LONGEST_USUAL_KEY;
  const bytes = isLong ? new GrowingBytes() : usualBytes;
  bytes.length = 0;
  return appendIfKey(encode, bytes, key) ? bytes : undefined;
}

/** Equality of keys, as a Map has it. */
export function isSameValue(a: unknown, b: unknown): boolean {
  return a === b || Object.is(a, b);
}

/** A u64 key may be a number in one place and a bigint in another. */
export function isSameKey(a: unknown, b: unknown): boolean {
  if (typeof a === typeof b) return a === b;
  const [big, small] = typeof a === 'bigint' ? [a, b] : [b, a];
  return Number.isSafeInteger(small) && BigInt(small as number) === big;
}

export function hashKey(seed: number, { view, length }: GrowingBytes): number {
  return halfSipHash(seed, view, 0, length);
}
