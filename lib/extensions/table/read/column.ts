// What the readers of all layouts have in common.

import { newItems } from '../../../codec/read/read-list.js';
import { damagedColumn } from './lengths.js';

/** The values of one column in one batch. Positions are in range, and values share nothing with the file. */
export interface ColumnReader {
  at(position: number): unknown;
  /** Starts to load a value into the processor's cache, so that a row waits for all its columns at once. */
  prefetch?(position: number): void;
  /**
   * A run of values: a new array, or a typed array that may lie over the file. A position whose bit
   * is not set in `valid` holds a placeholder, which need not be a value of the type.
   */
  read(from: number, to: number, valid?: Uint8Array): ArrayLike<unknown>;
}

export function isSet(bits: Uint8Array, position: number): boolean {
  return (bits[position >>> 3]! & (1 << (position & 7))) !== 0;
}

export function checkCount(found: number, expected: number): void {
  if (found !== expected) throw damagedColumn();
}

export function checkedBits(bits: Uint8Array, count: number): Uint8Array {
  checkCount(bits.length, Math.ceil(count / 8));
  return bits;
}

/** A run of values, for the columns that have no quicker way than one by one. */
export function readEach(
  column: ColumnReader,
  from: number,
  to: number,
  valid?: Uint8Array,
): unknown[] {
  const values = newItems(to - from);
  for (let i = from; i < to; i++)
    values[i - from] = valid === undefined || isSet(valid, i) ? column.at(i) : null;
  return values;
}
