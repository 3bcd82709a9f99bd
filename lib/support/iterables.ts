import { invalidValue } from './errors.js';

/** Items of known number that stand in for a vector on writing. `eps.iter` makes one. */
export class SizedIterable<Items = unknown> {
  /** How many items there will be. */
  readonly length: number;
  /** Where they come from. */
  readonly items: Items;

  constructor(length: number, items: Items) {
    if (!Number.isSafeInteger(length) || length < 0) {
      throw invalidValue('a whole number for the length of eps.iter', length);
    }
    if (!isIterable(items) && !isAsyncIterable(items)) throw invalidValue('an iterable', items);
    this.length = length;
    this.items = items;
  }
}

/** Strings are left out: one given for a vector is a mistake. */
export function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.iterator in value;
}

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.asyncIterator in value;
}

/** The keys and values of some pairs, in turn. */
export function* flattened(pairs: Iterable<readonly [unknown, unknown]>): Generator<unknown> {
  for (const [key, value] of pairs) {
    yield key;
    yield value;
  }
}

/** Makes an iterator iterable, with the helpers (`take`, `map`, …) of runtimes that have them. */
export const ITERATOR_PROTOTYPE: object = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
