// Checked reading and writing of each primitive at a position that is known to be in bounds.

import { failure, invalidData, invalidValue } from '../../support/errors.js';
import { memoize } from '../../support/memo.js';
import {
  type Description,
  type IntegerName,
  SCALAR_SIZES,
  type Scalar,
  type ScalarName,
} from '../../types/description.js';
import { integerRange, isIntegerName, scalarLabel } from '../../types/properties.js';
import type { NumberArrayClass } from '../../support/typed-arrays.js';

type Get<Value = unknown> = (view: DataView, at: number) => Value;
type Put<Value = unknown> = (view: DataView, at: number, value: Value) => void;

export interface ScalarCodec {
  readonly get: Get;
  readonly put: Put;
  /** Some bit patterns are no value of the type. */
  readonly hasInvalidBits: boolean;
}

const TWO_32 = 2 ** 32;
const TWO_53 = 2 ** 53;

/** The smallest magnitude that rounds to infinity as an f32. */
export const F32_OVERFLOW = 2 ** 128 - 2 ** 103;

const ARRAY_CLASSES: Partial<Record<ScalarName, NumberArrayClass>> = {
  u8: Uint8Array,
  u16: Uint16Array,
  u32: Uint32Array,
  u64: BigUint64Array,
  usize: BigUint64Array,
  i8: Int8Array,
  i16: Int16Array,
  i32: Int32Array,
  i64: BigInt64Array,
  isize: BigInt64Array,
  f32: Float32Array,
  f64: Float64Array,
};

/** The typed array that holds values of a type, if one does. It could not check a `NonZero`. */
export function arrayClassOf(type: Description): NumberArrayClass | null {
  const isPlainNumber = type.kind === 'scalar' && !type.nonZero && !type.asNumber;
  return isPlainNumber ? (ARRAY_CLASSES[type.name] ?? null) : null;
}

const GET_NUMBER: Partial<Record<ScalarName, Get<number>>> = {
  u8: (view, at) => view.getUint8(at),
  u16: (view, at) => view.getUint16(at, true),
  u32: (view, at) => view.getUint32(at, true),
  i8: (view, at) => view.getInt8(at),
  i16: (view, at) => view.getInt16(at, true),
  i32: (view, at) => view.getInt32(at, true),
};

// Two's complement makes one setter serve both signs.
const SET_NUMBER: Record<number, Put<number>> = {
  1: (view, at, value) => view.setUint8(at, value),
  2: (view, at, value) => view.setUint16(at, value, true),
  4: (view, at, value) => view.setUint32(at, value, true),
};

/** Writes an integer within ±2^53 as 64 bits. */
export function setSafeInteger(view: DataView, at: number, value: number): void {
  view.setUint32(at, value, true);
  view.setUint32(at + 4, Math.floor(value / TWO_32), true);
}

/** Reads a u64. The result is exact up to 2^53, and at least 2^53 otherwise. */
export function getLength(view: DataView, at: number): number {
  const high = view.getUint32(at + 4, true);
  const low = view.getUint32(at, true);
  return high === 0 ? low : high * TWO_32 + low;
}

export function getBigInteger(view: DataView, at: number, size: number, signed: boolean): bigint {
  const highAt = at + size - 8;
  const high = signed ? view.getBigInt64(highAt, true) : view.getBigUint64(highAt, true);
  return size === 8 ? high : (high << 64n) | view.getBigUint64(at, true);
}

function narrowInteger(name: IntegerName): ScalarCodec {
  const range = integerRange(name);
  const [min, max] = [Number(range.min), Number(range.max)];
  const set = SET_NUMBER[SCALAR_SIZES[name]]!;
  const put: Put = (view, at, value) => {
    if (typeof value !== 'number' || !Number.isInteger(value) || value < min || value > max) {
      throw invalidValue(`an integer from ${min} to ${max} (${name})`, value);
    }
    set(view, at, value);
  };
  return { get: GET_NUMBER[name]!, put, hasInvalidBits: false };
}

function wideInteger(name: IntegerName, asNumber: boolean): ScalarCodec {
  const size = SCALAR_SIZES[name];
  const signed = name.startsWith('i');
  const maxNumber = asNumber ? TWO_53 : Number.MAX_SAFE_INTEGER;
  const minNumber = signed ? -maxNumber : 0;
  const { min, max } = asNumber
    ? { min: BigInt(minNumber), max: BigInt(maxNumber) }
    : integerRange(name);
  const expected = `${asNumber ? 'an integer' : 'a bigint or a safe integer'} from ${min} to ${max} (${name})`;

  const put: Put = (view, at, value) => {
    if (typeof value === 'bigint' && value >= min && value <= max) {
      view.setBigUint64(at, value, true);
      if (size === 16) view.setBigUint64(at + 8, value >> 64n, true);
    } else if (
      typeof value === 'number' &&
      Number.isInteger(value) &&
      value >= minNumber &&
      value <= maxNumber
    ) {
      setSafeInteger(view, at, value);
      if (size === 16) setSafeInteger(view, at + 8, value < 0 ? -1 : 0);
    } else {
      throw invalidValue(expected, value);
    }
  };
  const getBig: Get<bigint> = (view, at) => getBigInteger(view, at, size, signed);
  const getNumber: Get<number> = (view, at) => {
    if (size === 8 && view.getUint32(at + 4, true) < TWO_53 / TWO_32) return getLength(view, at);
    const value = getBig(view, at);
    if (value >= min && value <= max) return Number(value);
    throw failure(
      'LIMIT',
      `${value} is beyond ±2^53, where a number would round it; read this ${name} without asNumber()`,
    );
  };
  return { get: asNumber ? getNumber : getBig, put, hasInvalidBits: false };
}

function nonZero(label: string, { get, put }: ScalarCodec): ScalarCodec {
  return {
    get: (view, at): unknown => {
      const value = get(view, at);
      if (value === 0 || value === 0n) throw invalidData(`a ${label} is zero`);
      return value;
    },
    put: (view, at, value): void => {
      if (value === 0 || value === 0n)
        throw invalidValue(`an integer other than zero (${label})`, value);
      put(view, at, value);
    },
    hasInvalidBits: true,
  };
}

function isUnicodeScalar(codePoint: number): boolean {
  return codePoint < 0xd800 || (codePoint > 0xdfff && codePoint <= 0x10ffff);
}

const OTHERS: Record<Exclude<ScalarName, IntegerName>, ScalarCodec> = {
  f32: {
    get: (view, at) => view.getFloat32(at, true),
    put: (view, at, value) => {
      if (
        typeof value !== 'number' ||
        (Math.abs(value) >= F32_OVERFLOW && Number.isFinite(value))
      ) {
        throw invalidValue('a number in the range of f32', value);
      }
      view.setFloat32(at, value, true);
    },
    hasInvalidBits: false,
  },
  f64: {
    get: (view, at) => view.getFloat64(at, true),
    put: (view, at, value) => {
      if (typeof value !== 'number') throw invalidValue('a number (f64)', value);
      view.setFloat64(at, value, true);
    },
    hasInvalidBits: false,
  },
  bool: {
    get: (view, at) => {
      const byte = view.getUint8(at);
      if (byte > 1) throw invalidData(`a bool is ${byte}, not 0 or 1`);
      return byte === 1;
    },
    put: (view, at, value) => {
      if (typeof value !== 'boolean') throw invalidValue('true or false', value);
      view.setUint8(at, value ? 1 : 0);
    },
    hasInvalidBits: true,
  },
  char: {
    get: (view, at) => {
      const codePoint = view.getUint32(at, true);
      if (isUnicodeScalar(codePoint)) return String.fromCodePoint(codePoint);
      throw invalidData(`a char is 0x${codePoint.toString(16)}, which is no Unicode character`);
    },
    put: (view, at, value) => {
      const codePoint = typeof value === 'string' ? value.codePointAt(0) : undefined;
      if (
        codePoint === undefined ||
        !isUnicodeScalar(codePoint) ||
        (value as string).length !== (codePoint > 0xffff ? 2 : 1)
      ) {
        throw invalidValue('a string of one code point (char)', value);
      }
      view.setUint32(at, codePoint, true);
    },
    hasInvalidBits: true,
  },
};

export const scalarCodec: (type: Scalar) => ScalarCodec = memoize((type: Scalar): ScalarCodec => {
  const { name } = type;
  if (!isIntegerName(name)) return OTHERS[name];
  const codec = SCALAR_SIZES[name] < 8 ? narrowInteger(name) : wideInteger(name, type.asNumber);
  return type.nonZero ? nonZero(scalarLabel(type), codec) : codec;
});
