// Checked reading of each primitive at a position that is known to be in bounds.

import { failure, invalidData } from '../../support/errors.js';
import { memoize } from '../../support/memo.js';
import {
  type Description,
  SCALAR_SIZES,
  type Scalar,
  type ScalarName,
} from '../../types/description.js';
import { scalarLabel } from '../../types/properties.js';
import type { NumberArrayClass } from '../../support/typed-arrays.js';

export type Get = (view: DataView, at: number) => unknown;

const TWO_32 = 2 ** 32;

/** `asNumber()` takes the integers from minus this up to this. */
export const MAX_EXACT: number = 2 ** 53;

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

/** The name in `DataView`'s methods of a primitive that has one, such as `Uint8`. */
export function accessorOf(name: ScalarName): string | undefined {
  return ARRAY_CLASSES[name]?.name.replace('Array', '');
}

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

export function isUnicodeScalar(codePoint: number): boolean {
  return codePoint < 0xd800 || (codePoint > 0xdfff && codePoint <= 0x10ffff);
}

/** The getter of each primitive, except for the integers of 64 bits or more. */
const GETTERS: Partial<Record<ScalarName, Get>> = {
  u8: (view, at) => view.getUint8(at),
  u16: (view, at) => view.getUint16(at, true),
  u32: (view, at) => view.getUint32(at, true),
  i8: (view, at) => view.getInt8(at),
  i16: (view, at) => view.getInt16(at, true),
  i32: (view, at) => view.getInt32(at, true),
  f32: (view, at) => view.getFloat32(at, true),
  f64: (view, at) => view.getFloat64(at, true),
  bool: (view, at) => {
    const byte = view.getUint8(at);
    if (byte > 1) throw invalidData(`a bool is ${byte}, not 0 or 1`);
    return byte === 1;
  },
  char: (view, at) => {
    const codePoint = view.getUint32(at, true);
    if (isUnicodeScalar(codePoint)) return String.fromCodePoint(codePoint);
    throw invalidData(`a char is 0x${codePoint.toString(16)}, which is no Unicode character`);
  },
};

function wideGetter({ name, asNumber }: Scalar): Get {
  const size = SCALAR_SIZES[name];
  const signed = name.startsWith('i');
  if (!asNumber) return (view, at) => getBigInteger(view, at, size, signed);
  return (view, at) => {
    if (size === 8 && view.getUint32(at + 4, true) < MAX_EXACT / TWO_32) return getLength(view, at);
    const value = getBigInteger(view, at, size, signed);
    if (value >= -MAX_EXACT && value <= MAX_EXACT) return Number(value);
    throw failure(
      'LIMIT',
      `${value} is beyond ±2^53, where a number would round it; read this ${name} without asNumber()`,
    );
  };
}

export const getterOf: (type: Scalar) => Get = memoize((type: Scalar): Get => {
  const get = GETTERS[type.name] ?? wideGetter(type);
  if (!type.nonZero) return get;
  return (view, at) => {
    const value = get(view, at);
    if (value === 0 || value === 0n) throw invalidData(`a ${scalarLabel(type)} is zero`);
    return value;
  };
});

/** Whether some bit patterns are no value of the type. */
export function hasInvalidBits({ name, nonZero }: Scalar): boolean {
  return nonZero || name === 'bool' || name === 'char';
}
