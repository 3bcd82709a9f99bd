// Values such as `()` take no bytes but cost memory, so a few bytes could claim billions of them.
// No check against the bytes left bounds their number, so they are counted against a limit.

import { failure } from '../../support/errors.js';
import { MAX_EMPTY_VALUES } from '../../support/limits.js';
import type { Shape } from './shape.js';

/** Vectors this short are not counted: each costs 8 bytes of length, so the file's size bounds them. */
const FEW_VALUES = 128;
/** The most that a Set holds. Each vector uses up over 128 values, so only a file of gigabytes has more. */
const MAX_NOTED_VECTORS = 2 ** 24;

interface Tally {
  emptyValues: number;
  readonly offset: number;
  readonly budget?: EmptyValueBudget | null;
}

function tooManyEmptyValues(length: number): Error {
  return failure(
    'LIMIT',
    `${length} items with zero-sized values pass the limit of ${MAX_EMPTY_VALUES} such values, plus one for each byte before them`,
  );
}

/** The count for an ε-copy, whose vectors are reached in any order and any number of times. */
export class EmptyValueBudget {
  #left: number;
  #offsets: Set<number> | undefined;

  constructor(bodyBytes: number) {
    this.#left = MAX_EMPTY_VALUES + bodyBytes;
  }

  /** Whether there is room for the values of the vector at an offset. */
  admits(offset: number, values: number): boolean {
    if (values <= FEW_VALUES) return true;
    const offsets = (this.#offsets ??= new Set());
    if (offsets.has(offset) || offsets.size === MAX_NOTED_VECTORS) return true;
    if (values > this.#left) return false;
    this.#left -= values;
    offsets.add(offset);
    return true;
  }
}

/** Counts the zero-sized values of a vector. The writer keeps the same count, so it never makes a file that is refused. */
export function countEmptyValues(
  tally: Tally,
  item: Shape,
  length: number,
  offset: number = tally.offset,
): void {
  const values = length * item.emptyValues;
  tally.emptyValues += values;
  if (
    tally.emptyValues > MAX_EMPTY_VALUES + offset ||
    tally.budget?.admits(offset, values) === false
  )
    throw tooManyEmptyValues(length);
}
