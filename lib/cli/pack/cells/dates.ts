// Reads dates and times. One with no zone is in UTC, so the machine's own zone has no part in it.

import { valueOfDigits } from './numbers.js';

export type DateOrder = 'ymd' | 'dmy' | 'mdy';

const PART = String.raw`(\d{1,4}|[a-z]{3,9})`;
const CLOCK = String.raw`(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,12}))?)? ?([ap]m)?`;
const ZONE = String.raw`(z|utc|gmt|[+-]\d\d(?::?\d\d)?)`;
const DATE = new RegExp(
  String.raw`^${PART}(?:[-/ ]|\. ?)${PART}(?:[-/ ]|[.,] ?)(\d{1,4})(?:(?:t|,? )${CLOCK} ?${ZONE}?)?$`,
  'i',
);
const COMPACT = /^(\d{4})(\d\d)(\d\d)$/;
const ISO = /^\d{4}-\d\d-\d\d(?:[Tt ]\d\d:|$)/;

/** The form that programs write. Its parts have fixed places, so it is read without being cut up. */
const COMMON = /^\d{4}-\d\d-\d\d(?:[T ](?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d{3})?)?Z?)?$/;
const DAY_LENGTH = 'YYYY-MM-DD'.length;

const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );

const [MINUTE_MS, DAY_MS] = [60_000, 86_400_000];

/** For a year that is not a leap year. The last entry is the length of the year. */
const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

/** From the start of the year 1. */
const DAYS_BEFORE_1970 = 719_162;

/** As in POSIX, a year of two digits is from 1969 to 2068. */
const FIRST_SHORT_YEAR = 69;

/** A date whose day and month are not yet told apart. */
type DateParts = RegExpExecArray;

export function splitDate(cell: string): DateParts | null {
  return DATE.exec(cell) ?? COMPACT.exec(cell);
}

function isWord(part: string): boolean {
  return part.charCodeAt(0) > 0x40;
}

function isYear(part: string): boolean {
  return part.length === 4 && !isWord(part);
}

function monthOf(part: string): number {
  if (!isWord(part)) return dayOrMonthOf(part);
  return MONTHS.findIndex((name) => name.startsWith(part.toLowerCase())) + 1;
}

function dayOrMonthOf(part: string): number {
  return part.length > 2 ? NaN : valueOfDigits(part);
}

function yearOf(part: string): number {
  const year = valueOfDigits(part);
  if (part.length === 2) return year + (year < FIRST_SHORT_YEAR ? 2000 : 1900);
  return part.length === 4 ? year : NaN;
}

/** Not by `Date.UTC`, which is slow, moves years below 100, and takes 30 February for a day of March. */
function midnightOf(year: number, month: number, day: number): number {
  if (!(month >= 1 && month <= 12)) return NaN;
  const leapDay = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0;
  const inYear = DAYS_BEFORE_MONTH[month - 1]! + (month > 2 ? leapDay : 0) + day - 1;
  if (day < 1 || inYear >= DAYS_BEFORE_MONTH[month]! + (month > 1 ? leapDay : 0)) return NaN;
  const past = year - 1;
  const leapDays = Math.floor(past / 4) - Math.floor(past / 100) + Math.floor(past / 400);
  return (365 * past + leapDays + inYear - DAYS_BEFORE_1970) * DAY_MS;
}

function zoneMinutes(zone: string | undefined): number {
  if (zone === undefined || isWord(zone)) return 0;
  const [hours, minutes] = [Number(zone.slice(1, 3)), zone.length > 3 ? Number(zone.slice(-2)) : 0];
  return hours > 23 || minutes > 59
    ? NaN
    : (zone.startsWith('-') ? -1 : 1) * (60 * hours + minutes);
}

function sinceMidnight(parts: DateParts): number {
  if (parts[4] === undefined) return 0;
  let hour = valueOfDigits(parts[4]);
  const [minute, second, half] = [
    valueOfDigits(parts[5]!),
    valueOfDigits(parts[6] ?? '0'),
    parts[8],
  ];
  if (hour > (half ? 12 : 23) || minute > 59 || second > 59) return NaN;
  if (half) hour = (hour % 12) + (/p/i.test(half) ? 12 : 0);
  const milliseconds = parts[7] === undefined ? 0 : Number(parts[7].slice(0, 3).padEnd(3, '0'));
  return (60 * hour + minute - zoneMinutes(parts[9])) * MINUTE_MS + 1000 * second + milliseconds;
}

/** Milliseconds since 1970, or NaN. A date that begins with its year is read so in every order. */
function timeOf(parts: DateParts, order: DateOrder): number {
  const [first, second, third] = [parts[1]!, parts[2]!, parts[3]!];
  if (isYear(first))
    return (
      midnightOf(valueOfDigits(first), monthOf(second), dayOrMonthOf(third)) + sinceMidnight(parts)
    );
  if (order === 'ymd') return NaN;
  const [day, month] = order === 'dmy' ? [first, second] : [second, first];
  return midnightOf(yearOf(third), monthOf(month), dayOrMonthOf(day)) + sinceMidnight(parts);
}

/** The start of the day of a cell in the `COMMON` form, or else NaN. */
function commonMidnight(cell: string): number {
  if (!COMMON.test(cell)) return NaN;
  return midnightOf(
    valueOfDigits(cell, 0, 4),
    valueOfDigits(cell, 5, 7),
    valueOfDigits(cell, 8, 10),
  );
}

/** Milliseconds since 1970, or `undefined` if the cell is no date. */
export function readTime(cell: string, order: DateOrder): number | undefined {
  const midnight = commonMidnight(cell);
  if (Number.isNaN(midnight)) {
    const parts = splitDate(cell);
    const time = parts === null ? NaN : timeOf(parts, order);
    return Number.isNaN(time) ? undefined : time;
  }
  const part = (start: number, end: number): number => valueOfDigits(cell, start, end) || 0;
  return (
    midnight + (60 * part(11, 13) + part(14, 16)) * MINUTE_MS + 1000 * part(17, 19) + part(20, 23)
  );
}

/** What is known of the dates of a column. */
export class DateSurvey {
  /** The orders in which all of them are real dates. */
  orders: readonly DateOrder[];
  areIso = true;
  /** Some are more exact than the milliseconds of a `Date`. */
  areTooFine = false;
  lackZone = false;
  haveShortYears = false;

  constructor(orders: readonly DateOrder[]) {
    this.orders = orders;
  }

  accepts(cell: string): boolean {
    if (!Number.isNaN(commonMidnight(cell))) {
      this.lackZone ||= cell.length > DAY_LENGTH && !cell.endsWith('Z');
      return true;
    }
    const parts = splitDate(cell);
    if (parts === null) return false;
    if (isYear(parts[1]!)) {
      if (Number.isNaN(timeOf(parts, 'ymd'))) return false;
    } else {
      this.orders = this.orders.filter((order) => !Number.isNaN(timeOf(parts, order)));
      this.haveShortYears ||= parts[3]!.length === 2;
    }
    this.areIso &&= ISO.test(cell);
    this.areTooFine ||= parts[7] !== undefined && Number(parts[7].slice(3)) > 0;
    this.lackZone ||= parts[4] !== undefined && parts[9] === undefined;
    return this.orders.length > 0;
  }
}
