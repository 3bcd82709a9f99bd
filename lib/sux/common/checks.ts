// The errors of queries, and checks of their arguments.

import { closedError } from '../../codec/walk/locate.js';
import {
  type EpserdeError,
  addErrorContext,
  failure,
  invalidData,
  invalidValue,
  isFailure,
  withErrorContext,
  within,
} from '../../support/errors.js';
import { isIterable } from '../../support/iterables.js';
import { MAX_ARRAY_LENGTH, checkArrayLength } from '../../support/limits.js';
import { checkOptions } from '../../support/options.js';
import {
  type NumberArray,
  checkAttached,
  isDetached,
  typedArrayName,
} from '../../support/typed-arrays.js';
import { allocate } from './allocate.js';

/** The arguments of a batch of queries. */
export type Queries = NumberArray | readonly number[];

type Storage = Int32Array | Uint8Array;

const filesByMemory = new WeakMap<ArrayBufferLike, string>();

/** Lets errors name the file that an array lies in, even from an index that is built over it later. */
export function noteFileOf({ buffer }: ArrayBufferView, file: string): void {
  filesByMemory.set(buffer, file);
}

export function checkOpen(array: Storage): void {
  if (isDetached(array)) throw closedError(filesByMemory.get(array.buffer));
}

/** The error of a query that read nonsense. A closed array looks empty, so it ends up here too. */
export function damaged(fault: string, array: Storage): Error {
  const file = filesByMemory.get(array.buffer);
  return isDetached(array) ? closedError(file) : addErrorContext(invalidData(fault), file);
}

/** The error for an answer that is stored in `array`, and that JavaScript cannot hold. */
export function tooLarge(message: string, array: Storage): EpserdeError {
  return addErrorContext(failure('LIMIT', message), filesByMemory.get(array.buffer));
}

export function badArgument(expected: string, value: unknown): EpserdeError {
  return addErrorContext(invalidValue(expected, value));
}

/** The error for the item at `position` of what a structure is built from. */
export function badItem(expected: string, value: unknown, position: number): EpserdeError {
  return addErrorContext(within(invalidValue(expected, value), position));
}

export function misuse(message: string): EpserdeError {
  return addErrorContext(failure('INVALID_VALUE', message));
}

/** The error for a user's call of a constructor that is only for the library. */
export function notConstructible({ name }: { name: string }): EpserdeError {
  return misuse(`${name} has no public constructor; use ${name}.from`);
}

export function beyondNumbers(alternative: string, array: Storage): EpserdeError {
  return tooLarge(
    `the value is 2^53 or more, where a number would round; use ${alternative}`,
    array,
  );
}

/** A `const`, which V8 calls faster than a `function`. */
export const isIndex = (index: number, length: number): boolean => {
  return Number.isInteger(index) && index >= 0 && index < length;
};

/** An integer out of range has no answer. Anything else is a mistake. */
export function noAnswer(argument: unknown): undefined {
  if (!Number.isInteger(argument)) throw badArgument('an integer', argument);
  return undefined;
}

export function checkCount(role: string, value: number, min: number = 0, max?: number): void {
  if (Number.isSafeInteger(value) && value >= min && value <= (max ?? value)) return;
  const range = max === undefined ? `of at least ${min}` : `from ${min} to ${max}`;
  throw badArgument(`an integer ${range} for ${role}`, value);
}

export function checkIterable(role: string, value: unknown): void {
  if (!isIterable(value)) throw badArgument(`an array or an iterable of ${role}`, value);
  if (typedArrayName(value) !== undefined) checkAttached(value as NumberArray);
}

/** Like `Array.from`, but more items than an array holds are an error, and not the end of the process. */
export function gather<Item, Result = Item>(
  items: Iterable<Item>,
  convert: (item: Item, index: number) => Result = (item) => item as never,
): Result[] {
  const all: Result[] = [];
  for (const item of items) {
    if (all.length === MAX_ARRAY_LENGTH) withErrorContext(() => checkArrayLength(all.length + 1));
    all.push(convert(item, all.length));
  }
  return all;
}

/** The values themselves if they are an array or a typed array, and otherwise gathered in one. */
export function asArrayLike<Item>(values: Iterable<Item>): ArrayLike<Item> {
  return Array.isArray(values) || ArrayBuffer.isView(values) ? (values as Item[]) : gather(values);
}

/** A misspelt option would change the bytes in silence. */
export function checkOptionNames(options: object, known: readonly string[]): void {
  withErrorContext(() => checkOptions(options, known));
}

export function newAnswers(count: number): Float64Array {
  return withErrorContext(() =>
    allocate(`${count} answers`, 8 * count, () => new Float64Array(count)),
  );
}

/** A copy that a batch overwrites with its answers, so that its loop sees one kind of array. */
export function copyQueries(queries: Queries): Float64Array {
  const name = typedArrayName(queries);
  if (name !== undefined) {
    checkAttached(queries as NumberArray);
  } else {
    if (!Array.isArray(queries)) throw badArgument('a typed array of queries', queries);
    const position = queries.findIndex((query: unknown) => typeof query !== 'number');
    if (position >= 0) throw badItem('an integer', queries[position], position);
  }
  const copy = newAnswers(queries.length);
  if (name?.startsWith('Big')) for (let i = 0; i < copy.length; i++) copy[i] = Number(queries[i]);
  else copy.set(queries as number[]);
  return copy;
}

/** What a batch holds where a single query would give `undefined`. */
export function noBatchAnswer(query: number, position: number): number {
  if (!Number.isInteger(query)) throw badItem('an integer', query, position);
  return NaN;
}

/** For `verify`, which throws its own error so that it can name the field. */
export function unlessDamaged<Result>(query: () => Result): Result | undefined {
  try {
    return query();
  } catch (error) {
    if (isFailure(error, 'INVALID_DATA')) return undefined;
    throw error;
  }
}
