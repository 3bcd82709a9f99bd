// Checked writing of each primitive at a position that is known to be in bounds.

import { invalidValue } from '../../support/errors.js';
import { memoize } from '../../support/memo.js';
import {
  type IntegerName,
  SCALAR_SIZES,
  type Scalar,
  type ScalarName,
} from '../../types/description.js';
import { integerRange, scalarLabel } from '../../types/properties.js';
import { MAX_EXACT, isUnicodeScalar, setSafeInteger } from '../shape/scalars.js';

export type Put = (view: DataView, at: number, value: unknown) => void;

/** The smallest magnitude that rounds to infinity as an f32. */
export const F32_OVERFLOW: number = 2 ** 128 - 2 ** 103;

// Two's complement makes one setter serve both signs.
const SET_NUMBER: Record<number, (view: DataView, at: number, value: number) => void> = {
  1: (view, at, value) => view.setUint8(at, value),
  2: (view, at, value) => view.setUint16(at, value, true),
  4: (view, at, value) => view.setUint32(at, value, true),
};

function narrowPutter(name: IntegerName): Put {
  const range = integerRange(name);
  const [min, max] = [Number(range.min), Number(range.max)];
  const set = SET_NUMBER[SCALAR_SIZES[name]]!;
  return (view, at, value) => {
    if (typeof value !== 'number' || !Number.isInteger(value) || value < min || value > max) {
      throw invalidValue(`an integer from ${min} to ${max} (${name})`, value);
    }
    set(view, at, value);
  };
}

function widePutter(name: IntegerName, asNumber: boolean): Put {
  const size = SCALAR_SIZES[name];
  const maxNumber = asNumber ? MAX_EXACT : Number.MAX_SAFE_INTEGER;
  const minNumber = name.startsWith('i') ? -maxNumber : 0;
  const { min, max } = asNumber
    ? { min: BigInt(minNumber), max: BigInt(maxNumber) }
    : integerRange(name);
  const expected = `${asNumber ? 'an integer' : 'a bigint or a safe integer'} from ${min} to ${max} (${name})`;
  return (view, at, value) => {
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
}

/** For the keys of maps and tables, which a reader encodes too. */
export function integerPutter(type: Scalar): Put {
  const name = type.name as IntegerName;
  const put = SCALAR_SIZES[name] < 8 ? narrowPutter(name) : widePutter(name, type.asNumber);
  if (!type.nonZero) return put;
  return (view, at, value) => {
    if (value === 0 || value === 0n)
      throw invalidValue(`an integer other than zero (${scalarLabel(type)})`, value);
    put(view, at, value);
  };
}

const OTHERS: Partial<Record<ScalarName, Put>> = {
  f32: (view, at, value) => {
    if (typeof value !== 'number' || (Math.abs(value) >= F32_OVERFLOW && Number.isFinite(value)))
      throw invalidValue('a number in the range of f32', value);
    view.setFloat32(at, value, true);
  },
  f64: (view, at, value) => {
    if (typeof value !== 'number') throw invalidValue('a number (f64)', value);
    view.setFloat64(at, value, true);
  },
  bool: (view, at, value) => {
    if (typeof value !== 'boolean') throw invalidValue('true or false', value);
    view.setUint8(at, value ? 1 : 0);
  },
  char: (view, at, value) => {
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
};

export const putterOf: (type: Scalar) => Put = /* @__PURE__ */ memoize(
  (type: Scalar): Put => OTHERS[type.name] ?? integerPutter(type),
);
