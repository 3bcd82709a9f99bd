// Reads numbers as people write them, and finds the type that keeps every number of a column.

import { defineBigInt } from '../../../extensions/bigint/index.js';
import { BIG_INTEGERS, INTEGERS } from '../../../infer/choose.js';
import { defineScalar } from '../../../types/define.js';
import type { Description, IntegerName } from '../../../types/description.js';
import { fitsIn, integerRange } from '../../../types/properties.js';

export type DecimalMark = 'point' | 'comma';
export type NumberName = IntegerName | 'f32' | 'f64';

/** A double holds any decimal of this many digits, unless it is very small or very large. */
const SURE_DIGITS = 15;

/** A longer cell is no number. The bound keeps the patterns and `BigInt` quick. */
const MAX_LENGTH = 400;

const INTEGER = /^[+-]?\d+$/;
const PLAIN = /^[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?$/i;
const NOT_FINITE = /^[+-]?(?:nan|inf|infinity)$/i;

/** Digits in groups of three, or in India's groups of two before the last three. */
const GROUPS = /^[+-]?[1-9]\d{0,2}([,.'’ \xa0\u2009\u202f])(?:(?:\d{3}\1)*|(?:\d\d\1)+)\d{3}(?!\d)/;

/** The value of the digits from `start` to `end`, or NaN if there is anything else. It is quicker than `Number`. */
export function valueOfDigits(text: string, start: number = 0, end: number = text.length): number {
  if (start >= end || end > text.length) return NaN;
  let value = 0;
  for (let i = start; i < end; i++) {
    const digit = text.charCodeAt(i) - 0x30;
    if (digit < 0 || digit > 9) return NaN;
    value = 10 * value + digit;
  }
  return value;
}

/** The commonest kind of cell, which means the same in every reading; or else NaN. */
export function shortInteger(cell: string): number {
  const start = cell[0] === '-' ? 1 : 0;
  if (cell.length > SURE_DIGITS || (cell[start] === '0' && cell.length > 1)) return NaN;
  return start === 0 ? valueOfDigits(cell) : -valueOfDigits(cell, 1);
}

/** The number as JavaScript writes it, or `undefined` if the cell is none. */
export function plainNumber(cell: string, mark: DecimalMark): string | undefined {
  if (cell.length > MAX_LENGTH) return undefined;
  if (PLAIN.test(cell) && (mark === 'point' || !cell.includes('.'))) return cell;
  if (NOT_FINITE.test(cell))
    return /nan/i.test(cell) ? 'NaN' : cell.startsWith('-') ? '-Infinity' : 'Infinity';
  const [own, other] = mark === 'point' ? ['.', ','] : [',', '.'];
  const signed = cell.replace(/^\u2212/, '-');
  const [grouped = '', separator = own] = GROUPS.exec(signed) ?? [];
  const digits =
    separator === own ? signed : grouped.replaceAll(separator, '') + signed.slice(grouped.length);
  const plain = digits.replace(own, '.');
  return !digits.includes(other) && PLAIN.test(plain) ? plain : undefined;
}

function significantDigits(plain: string): string {
  return plain.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '');
}

/** Whether `value`, printed with as many digits as `plain` has, gives those digits again. */
function keepsDigits(plain: string, value: number): boolean {
  if (plain.length <= SURE_DIGITS && !/e/i.test(plain)) return true;
  const digits = significantDigits(plain);
  if (value === 0 || !Number.isFinite(value)) return digits === '';
  return (
    digits === significantDigits(String(value)) ||
    (digits.length <= 100 && digits === significantDigits(value.toPrecision(digits.length)))
  );
}

function isBig(name: NumberName): boolean {
  return /^[iu](?:64|128)$/.test(name);
}

export function numberType(name: NumberName): Description {
  return isBig(name) ? defineBigInt(defineScalar(name)) : defineScalar(name, true);
}

/** Makes the function that gives a cell's value in a type, or `undefined` if it does not fit. */
export function numberReader(
  name: NumberName,
  mark: DecimalMark,
): (cell: string) => number | bigint | undefined {
  if (name === 'f32' || name === 'f64')
    return (cell) => {
      const short = shortInteger(cell);
      const plain = Number.isNaN(short) ? plainNumber(cell, mark) : short;
      const value = name === 'f32' ? Math.fround(Number(plain)) : Number(plain);
      return Number.isFinite(value) || plain === String(value) ? value : undefined;
    };
  const { min, max } = integerRange(name);
  const [convert, least, most] = isBig(name)
    ? [BigInt, min, max]
    : [Number, Number(min), Number(max)];
  return (cell) => {
    const short = shortInteger(cell);
    const digits = !Number.isNaN(short) ? short : integerDigits(plainNumber(cell, mark));
    const value = digits === undefined ? NaN : convert(digits);
    return value >= least && value <= most ? value : undefined;
  };
}

/** The digits of a number that is whole, such as `12.0` or `1e3`. */
function integerDigits(plain: string | undefined): string | undefined {
  if (plain === undefined) return undefined;
  const digits = plain.replace(/(?<=\d)\.0+$/, '');
  if (INTEGER.test(digits)) return digits;
  const value = Number(plain);
  return Number.isSafeInteger(value) && keepsDigits(plain, value) ? String(value) : undefined;
}

/** Why a cell that reads as a number may be text. The rest of its column decides. */
export type Doubt = 'plus' | 'exponent' | 'digits' | 'word';

/** What is known of the numbers of a column, when they are read with one decimal mark. */
export class NumberSurvey {
  readonly mark: DecimalMark;
  /** Some cell has the decimal mark itself. */
  showsMark = false;
  readonly #onDoubt: (doubt: Doubt) => void;
  #min = 0;
  #max = 0;
  #minBigint = 0n;
  #maxBigint = 0n;
  #needsFloat = false;
  #hasDigits = false;
  /** Some number has a fraction or a signed exponent, as a code such as `12E3` has not. */
  #hasDecimal = false;

  constructor(mark: DecimalMark, onDoubt: (doubt: Doubt) => void) {
    this.mark = mark;
    this.#onDoubt = onDoubt;
  }

  /** Returns whether the cell may be a number. */
  accepts(cell: string): boolean {
    const short = shortInteger(cell);
    if (!Number.isNaN(short)) return this.#include(short);
    // With plain spaces between them, groups of digits are as likely a phone number.
    const plain = cell.includes(' ') ? undefined : plainNumber(cell, this.mark);
    if (plain === undefined || /^[+-]?0\d/.test(plain)) return false;
    const value = Number(plain);
    if (!/\d/.test(plain)) {
      this.#onDoubt('word');
      return (this.#needsFloat = true);
    }
    this.showsMark ||= plain.includes('.');
    if (plain.startsWith('+')) this.#onDoubt('plus');
    if (!keepsDigits(plain, value)) this.#onDoubt('digits');
    if (/\.|e[+-]/i.test(plain)) this.#hasDecimal = true;
    else if (!INTEGER.test(plain)) this.#onDoubt('exponent');
    if (!Number.isSafeInteger(value) && INTEGER.test(plain)) {
      const exact = BigInt(plain);
      if (exact < this.#minBigint) this.#minBigint = exact;
      if (exact > this.#maxBigint) this.#maxBigint = exact;
      return this.#include(Math.sign(value));
    }
    this.#needsFloat ||=
      !Number.isSafeInteger(value) || Object.is(value, -0) || !integerDigits(plain);
    return this.#include(this.#needsFloat ? Math.sign(value) : value);
  }

  /** Whether a doubt still holds, given the rest of the column. */
  confirms(doubt: Doubt): boolean {
    if (doubt === 'plus') return this.#min === 0;
    if (doubt === 'exponent') return !this.#hasDecimal;
    if (doubt === 'word') return !this.#hasDigits;
    return this.name === 'f64';
  }

  /** Whether some integer is beyond ±2^53. */
  get hasBigints(): boolean {
    return this.#minBigint < this.#maxBigint;
  }

  /** The narrowest type of the numbers. */
  get name(): NumberName {
    if (this.#needsFloat) return 'f64';
    const bounds = [BigInt(this.#min), BigInt(this.#max), this.#minBigint, this.#maxBigint];
    const names: readonly IntegerName[] = this.hasBigints ? BIG_INTEGERS : INTEGERS;
    return names.find((name) => fitsIn(name, bounds)) ?? 'f64';
  }

  #include(value: number): true {
    if (value < this.#min) this.#min = value;
    if (value > this.#max) this.#max = value;
    return (this.#hasDigits = true);
  }
}
