// A Date, stored as its milliseconds.

import { invalidValue } from '../../support/errors.js';
import { defineScalar, defineTransform } from '../../types/define.js';
import type { Description, Transform } from '../../types/description.js';
import { completed } from '../halves.js';
import { expectKind } from '../kinds.js';

function timeOf(date: unknown): number {
  try {
    return Date.prototype.getTime.call(date);
  } catch {
    throw invalidValue('a Date', date);
  }
}

/** A table's `where` encodes what it is given, though without the checks of a store. */
const READABLE = defineTransform(defineScalar('f64'), {
  role: 'date',
  encode: timeOf,
  decode: (time: number): Date => new Date(time),
}) as Transform;

export function readableDate(): Description {
  return READABLE;
}

function timeToStore(date: unknown): number {
  try {
    // The full check takes many times as long as the rest of writing a date.
    if (Object.getPrototypeOf(date) === Date.prototype) return (date as Date).getTime();
  } catch {
    // The full check says what is wrong.
  }
  return expectKind<Date>(date, 'date', 'a Date').getTime();
}

let whole: Description | undefined;

export function defineDate(): Description {
  return (whole ??= completed(READABLE, {
    label: 'Date',
    typeScript: () => 'Date',
    definedBy: { name: 'date' },
    // A Date would lose a number's fraction, and cannot hold every magnitude.
    evolve: (stored) =>
      stored.kind === 'transform' && stored.role === 'date' ? READABLE : undefined,
    encode: timeToStore,
  }));
}
