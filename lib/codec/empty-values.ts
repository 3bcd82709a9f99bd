import { failure } from '../errors.js';
import { MAX_EMPTY_VALUES } from '../limits.js';
import type { Shape } from './shape.js';

interface Tally {
  emptyValues: number;
  readonly offset: number;
}

/**
 * Counts a vector's zero-sized values, which no check against the bytes left can bound. The writer
 * keeps the same count, so that it never makes a file that the reader refuses.
 */
export function countEmptyValues(
  tally: Tally,
  item: Shape,
  length: number,
  offset: number = tally.offset,
): void {
  tally.emptyValues += length * item.emptyValues;
  if (tally.emptyValues > MAX_EMPTY_VALUES + offset) {
    throw failure(
      'LIMIT',
      `${length} items with zero-sized values pass the limit of ${MAX_EMPTY_VALUES} such values, plus one for each byte before them`,
    );
  }
}
