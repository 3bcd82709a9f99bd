// Arrow's columns that have no other column inside them.

import { arrayClassOf } from '../../codec/shape/scalars.js';
import { defineDate } from '../../extensions/date/index.js';
import { decodeAt } from '../../extensions/table/read/strings.js';
import { viewOf } from '../../support/bytes.js';
import { defineArray, defineScalar, defineString, defineVec } from '../../types/define.js';
import { structOf } from '../../types/derive.js';
import type { Description, ScalarName } from '../../types/description.js';
import { MAX_DATE } from '../to/simple.js';
import {
  type ArrowData,
  type ArrowType,
  type Column,
  type Values,
  bitsIn,
  damagedArrow,
  longsIn,
  numbersIn,
  offsetsIn,
  unknownType,
} from './data.js';

const STRING = defineString(false);

export function numbers(name: ScalarName): Column {
  const type = defineScalar(name);
  return {
    type: () => type,
    open(data): Values {
      const values = numbersIn(data.values, arrayClassOf(type)!, data.length);
      return { at: (i) => values[i] };
    },
  };
}

export function integers({ typeId, bitWidth = 0, isSigned = true }: ArrowType): Column {
  // polars writes 128-bit integers, though Arrow's format has none.
  if (bitWidth === 128 && isSigned) return decimals({ typeId, bitWidth });
  if (![8, 16, 32, 64].includes(bitWidth)) throw unknownType(`Int of ${bitWidth} bits`);
  return numbers(`${isSigned ? 'i' : 'u'}${bitWidth}` as ScalarName);
}

/** The value of a 16-bit float, which has a sign, 5 bits of exponent and 10 of fraction. */
function halfFloat(bits: number): number {
  const [sign, exponent, fraction] = [bits >>> 15 ? -1 : 1, (bits >>> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction === 0 ? sign * Infinity : NaN;
  return sign * (exponent === 0 ? 2 * fraction : 1024 + fraction) * 2 ** (exponent - 25);
}

const HALF_FLOATS: Column = {
  type: () => defineScalar('f32'),
  open(data): Values {
    const values = numbersIn(data.values, Uint16Array, data.length);
    return { at: (i) => halfFloat(values[i]!) };
  },
};

export function floats({ precision }: ArrowType): Column {
  const column = [HALF_FLOATS, numbers('f32'), numbers('f64')][precision!];
  if (column === undefined) throw damagedArrow();
  return column;
}

export const BOOLEANS: Column = {
  type: () => defineScalar('bool'),
  open: (data) => ({ at: bitsIn(data.values, data) }),
};

/** A column of the more convenient `type` if that keeps every value, and otherwise `exact`. */
function handyIfLossless(
  type: Description,
  exact: Column,
  open: (data: ArrowData) => { fits(position: number): boolean; at(position: number): unknown },
): Column {
  let allFit = true;
  return {
    type: () => (allFit ? type : exact.type()),
    open(data): Values {
      const { fits, at } = open(data);
      return {
        observe(from, to): void {
          for (let i = from; i < to && allFit; i++) allFit = fits(i);
        },
        at: allFit ? at : exact.open(data).at,
      };
    },
  };
}

const MS_PER_DAY = 86_400_000;

export function days(): Column {
  return handyIfLossless(defineDate(), numbers('i32'), (data) => {
    const values = numbersIn(data.values, Int32Array, data.length);
    return {
      fits: (i) => Math.abs(values[i]! * MS_PER_DAY) <= MAX_DATE,
      at: (i) => new Date(values[i]! * MS_PER_DAY),
    };
  });
}

/** `unit` is 0 for seconds, and 1, 2 or 3 for their thousandths, millionths or billionths. */
export function timestamps(unit: number): Column {
  if (!(unit >= 0 && unit <= 3)) throw damagedArrow();
  const ticksPerMs = 1000 ** Math.max(0, unit - 1);
  return handyIfLossless(defineDate(), numbers('i64'), (data) => {
    const halves = numbersIn(data.values, Int32Array, 2 * data.length);
    const ticksAt = longsIn(data.values, data.length);
    // A count past 2^53 is rounded as it is read, but by far less than a millisecond.
    const timeAt = (i: number): number =>
      unit === 0 ? 1000 * ticksAt(i) : Math.round(ticksAt(i) / ticksPerMs);
    // So the low half of the count, which is exact, tells whether the milliseconds are whole.
    const isWhole = (i: number): boolean =>
      unit === 0 || Math.imul(timeAt(i), ticksPerMs) === halves[2 * i];
    return {
      fits: (i) => Math.abs(timeAt(i)) <= MAX_DATE && isWhole(i),
      at: (i) => new Date(timeAt(i)),
    };
  });
}

/** A decimal is an integer of `bitWidth` bits, which is to be divided by 10 to the power of its scale. */
function unscaledIn(data: ArrowData, bitWidth: number): (position: number) => bigint {
  const count = bitWidth / 32;
  const words = numbersIn(data.values, Int32Array, count * data.length);
  return (i) => {
    let integer = BigInt(words[(i + 1) * count - 1]!);
    for (let k = count - 2; k >= 0; k--)
      integer = (integer << 32n) | BigInt(words[i * count + k]! >>> 0);
    return integer;
  };
}

function decimalText(unscaled: bigint, scale: number): string {
  if (scale <= 0) return String(unscaled * 10n ** BigInt(-scale));
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, '0');
  return `${unscaled < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** Any decimal of up to 15 digits comes back unchanged from an f64. */
const MAX_FLOAT_DIGITS = 10n ** 15n - 1n;

const MAX_SCALE = 128;

export function decimals({ bitWidth = 128, scale = 0 }: ArrowType): Column {
  if (![32, 64, 128, 256].includes(bitWidth) || Math.abs(scale) > MAX_SCALE) throw damagedArrow();
  const isInteger = scale === 0 && bitWidth <= 128;
  const exact: Column = {
    type: () => (isInteger ? defineScalar('i128') : STRING),
    open(data): Values {
      const unscaledAt = unscaledIn(data, bitWidth);
      return { at: isInteger ? unscaledAt : (i): string => decimalText(unscaledAt(i), scale) };
    },
  };
  if (isInteger) return exact;
  return handyIfLossless(defineScalar('f64'), exact, (data) => {
    const unscaledAt = unscaledIn(data, bitWidth);
    return {
      fits(i): boolean {
        const unscaled = unscaledAt(i);
        return unscaled <= MAX_FLOAT_DIGITS && unscaled >= -MAX_FLOAT_DIGITS;
      },
      at: (i) => Number(`${unscaledAt(i)}e${-scale}`),
    };
  });
}

/** The parts of an interval of each unit, in the order of their bytes. */
const INTERVAL_PARTS: readonly Readonly<Record<string, 'i32' | 'i64'>>[] = [
  { months: 'i32' },
  { days: 'i32', milliseconds: 'i32' },
  { months: 'i32', days: 'i32', nanoseconds: 'i64' },
];

export function intervals(unit: number, path: string): Column {
  if (INTERVAL_PARTS[unit] === undefined) throw damagedArrow();
  const size = 4 * 2 ** unit;
  const parts = Object.entries(INTERVAL_PARTS[unit]);
  return {
    type: () =>
      structOf(path, Object.fromEntries(parts.map(([key, name]) => [key, defineScalar(name)]))),
    open(data): Values {
      const view = viewOf(numbersIn(data.values, Uint8Array, size * data.length));
      const partAt = (at: number, name: string): number | bigint =>
        name === 'i32' ? view.getInt32(at, true) : view.getBigInt64(at, true);
      return {
        at: (i) =>
          Object.fromEntries(parts.map(([key, name], k) => [key, partAt(i * size + 4 * k, name)])),
      };
    },
  };
}

function bytesType(isText: boolean, length?: number): Description {
  if (isText) return STRING;
  return length === undefined
    ? defineVec(defineScalar('u8'))
    : defineArray(defineScalar('u8'), length);
}

function cutter(
  buffer: ArrayBufferView | undefined,
  isText: boolean,
): (start: number, end: number) => unknown {
  const bytes = numbersIn(buffer, Uint8Array);
  const view = viewOf(bytes);
  return isText
    ? (start, end): string => decodeAt(bytes, view, start, end)
    : (start, end): Uint8Array => bytes.subarray(start, end);
}

/** Strings or bytes that lie one after another. */
export function runsOfBytes(type: ArrowType, isText: boolean): Column {
  return {
    type: () => bytesType(isText, type.byteWidth),
    open(data): Values {
      const { at, check } = offsetsIn(type, data, data.values?.byteLength ?? 0);
      const cut = cutter(data.values, isText);
      return { observe: check, at: (i) => cut(at(i), at(i + 1)) };
    },
  };
}

const MAX_INLINE_BYTES = 12;

/** Each view is four integers: a length, and then the bytes themselves, or a prefix, a buffer and an offset. */
export function viewsOfBytes(isText: boolean): Column {
  return {
    type: () => bytesType(isText),
    open({ values, length, variadicBuffers: buffers = [] }): Values {
      const views = numbersIn(values, Int32Array, 4 * length);
      const cutInline = cutter(views, isText);
      const cutters = buffers.map((buffer) => cutter(buffer, isText));
      return {
        observe(from, to): void {
          for (let at = 4 * from; at < 4 * to; at += 4) {
            const [size, start] = [views[at]!, views[at + 3]!];
            if (size >= 0 && size <= MAX_INLINE_BYTES) continue;
            if (size < 0 || start < 0 || start + size > (buffers[views[at + 2]!]?.length ?? 0))
              throw damagedArrow();
          }
        },
        at(i): unknown {
          const size = views[4 * i]!;
          if (size <= MAX_INLINE_BYTES) return cutInline(16 * i + 4, 16 * i + 4 + size);
          const start = views[4 * i + 3]!;
          return cutters[views[4 * i + 2]!]!(start, start + size);
        },
      };
    },
  };
}
