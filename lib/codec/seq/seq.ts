import { inspectList } from '#platform';
import { FOOTPRINT, type Footprint, type Span } from '../../support/footprint.js';
import { INSPECT, type InspectArguments, lazyMark } from '../../support/inspect.js';
import { checkArrayLength } from '../../support/limits.js';
import { ORIGINAL, forwardToOriginal, tagClass } from '../../support/originals.js';
import { INDEXING } from './seq-indexing.js';
import { SeqIterator } from './seq-iterator.js';

type Visitor<T, Result> = (item: T, index: number, seq: Seq<T>) => Result;
type Reducer<T, Sum> = (sum: Sum, item: T, index: number, seq: Seq<T>) => Sum;

/** A position as the methods of an array take it: counted from the end if negative, and clamped. */
export function clampPosition(position: number, length: number): number {
  const whole = Math.trunc(position) || 0;
  return whole < 0 ? Math.max(0, whole + length) : Math.min(whole, length);
}

function reduce<T>(
  seq: Seq<T>,
  add: Reducer<T, never>,
  initial: unknown[],
  first: number,
  step: number,
): unknown {
  if (initial.length === 0 && seq.length === 0) {
    throw new TypeError('Reduce of empty Seq with no initial value');
  }
  let sum = initial.length > 0 ? initial[0] : seq.item(first);
  for (let i = initial.length > 0 ? first : first + step; i >= 0 && i < seq.length; i += step) {
    sum = add(sum as never, seq.item(i), i, seq);
  }
  return sum;
}

/**
 * A read-only sequence over stored bytes. Each access decodes its item anew. The methods behave as
 * those of an array do.
 */
export abstract class Seq<T> implements Iterable<T> {
  /** Like `at`, but several times slower. */
  readonly [index: number]: T;

  /** The number of items. */
  readonly length: number;

  /** @internal */
  readonly lazy: symbol = lazyMark();

  /** @internal */
  readonly [ORIGINAL] = (): object => this;

  protected constructor(length: number) {
    this.length = length;
  }

  /** @internal The item at a position that is in range. */
  abstract item(index: number): T;

  /** @internal The stored bytes of a range that is in bounds and not empty. */
  abstract spanOf(start: number, length: number): Span | undefined;

  /** @internal */
  [FOOTPRINT](): Footprint {
    const { length } = this;
    return { kind: 'Seq', length, span: length > 0 ? this.spanOf(0, length) : undefined };
  }

  /** @internal The view of a range that is in bounds. */
  range(start: number, length: number): Seq<T> {
    return new SlicedSeq(this, start, length);
  }

  /** @internal Makes an array's `concat` take the items. */
  get [Symbol.isConcatSpreadable](): boolean {
    return true;
  }

  /** The item at `index`, counted from the end if negative; `undefined` out of range. */
  at(index: number): T | undefined {
    let position = Math.trunc(index) || 0;
    if (position < 0) position += this.length;
    return position >= 0 && position < this.length ? this.item(position) : undefined;
  }

  /** A lazy view of the items from `start` up to `end`. */
  slice(start: number = 0, end: number = this.length): Seq<T> {
    const from = clampPosition(start, this.length);
    return this.range(from, Math.max(0, clampPosition(end, this.length) - from));
  }

  [Symbol.iterator](): IterableIterator<T> {
    return new SeqIterator(this);
  }

  /** The items, each decoded as it is reached. */
  values(): IterableIterator<T> {
    return new SeqIterator(this);
  }

  /** The indices. It decodes nothing. */
  keys(): IterableIterator<number> {
    return new SeqIterator({ length: this.length, item: (index) => index });
  }

  /** Each index with its item. */
  entries(): IterableIterator<[number, T]> {
    return new SeqIterator<[number, T]>({
      length: this.length,
      item: (index) => [index, this.item(index)],
    });
  }

  /** Calls `visit` with each item in turn. */
  forEach(visit: Visitor<T, unknown>, thisArg?: unknown): void {
    for (let i = 0; i < this.length; i++) visit.call(thisArg, this.item(i), i, this);
  }

  /** An array of what `convert` makes of each item. */
  map<Result>(convert: Visitor<T, Result>, thisArg?: unknown): Result[] {
    checkArrayLength(this.length);
    const results: Result[] = [];
    for (let i = 0; i < this.length; i++)
      results.push(convert.call(thisArg, this.item(i), i, this));
    return results;
  }

  /** Like `map`, with results that are arrays or sequences spliced in. */
  flatMap<Result>(
    convert: Visitor<T, Result | readonly Result[] | Seq<Result>>,
    thisArg?: unknown,
  ): Result[] {
    return this.map(convert, thisArg).flatMap((part) =>
      part instanceof Seq ? part.toArray() : part,
    );
  }

  /** Nested sequences are flattened as nested arrays are. */
  flat(depth: number = 1): unknown[] {
    const flatten = (item: unknown, levels: number): unknown[] =>
      levels >= 1 && (item instanceof Seq || Array.isArray(item))
        ? [...item].flatMap((inner: unknown) => flatten(inner, levels - 1))
        : [item];
    return this.flatMap((item) => flatten(item, depth));
  }

  /** An array of the items that pass `test`. */
  filter<Kept extends T>(
    test: (item: T, index: number, seq: Seq<T>) => item is Kept,
    thisArg?: unknown,
  ): Kept[];
  filter(test: Visitor<T, unknown>, thisArg?: unknown): T[];
  filter(test: Visitor<T, unknown>, thisArg?: unknown): T[] {
    const kept: T[] = [];
    this.forEach(
      (item, i) => test.call(thisArg, item, i, this) && checkArrayLength(kept.push(item)),
    );
    return kept;
  }

  /** The first item that passes `test`, or `undefined`. */
  find<Found extends T>(
    test: (item: T, index: number, seq: Seq<T>) => item is Found,
    thisArg?: unknown,
  ): Found | undefined;
  find(test: Visitor<T, unknown>, thisArg?: unknown): T | undefined;
  find(test: Visitor<T, unknown>, thisArg?: unknown): T | undefined {
    const index = this.findIndex(test, thisArg);
    return index < 0 ? undefined : this.item(index);
  }

  /** The last item that passes `test`, or `undefined`. */
  findLast(test: Visitor<T, unknown>, thisArg?: unknown): T | undefined {
    const index = this.findLastIndex(test, thisArg);
    return index < 0 ? undefined : this.item(index);
  }

  /** The index of the first item that passes `test`, or -1. */
  findIndex(test: Visitor<T, unknown>, thisArg?: unknown): number {
    for (let i = 0; i < this.length; i++) if (test.call(thisArg, this.item(i), i, this)) return i;
    return -1;
  }

  /** The index of the last item that passes `test`, or -1. */
  findLastIndex(test: Visitor<T, unknown>, thisArg?: unknown): number {
    for (let i = this.length - 1; i >= 0; i--)
      if (test.call(thisArg, this.item(i), i, this)) return i;
    return -1;
  }

  /** Whether any item passes `test`. */
  some(test: Visitor<T, unknown>, thisArg?: unknown): boolean {
    return this.findIndex(test, thisArg) >= 0;
  }

  /** Whether all items pass `test`. */
  every(test: Visitor<T, unknown>, thisArg?: unknown): boolean {
    return !this.some((item, i) => !test.call(thisArg, item, i, this));
  }

  /** Whether an item is `wanted`. An object never is, since each access makes a new one. */
  includes(wanted: T, fromIndex: number = 0): boolean {
    return this.slice(fromIndex).some((item) => item === wanted || Object.is(item, wanted));
  }

  /** The first index of `wanted`, or -1. For objects, use `findIndex`. */
  indexOf(wanted: T, fromIndex: number = 0): number {
    for (let i = clampPosition(fromIndex, this.length); i < this.length; i++) {
      if (this.item(i) === wanted) return i;
    }
    return -1;
  }

  /** The last index of `wanted`, or -1. For objects, use `findLastIndex`. */
  lastIndexOf(wanted: T, ...from: [fromIndex?: number]): number {
    // As for an array, an explicit `undefined` means 0.
    const fromIndex = from.length === 0 ? -1 : (from[0] ?? 0);
    if (Math.trunc(fromIndex) < -this.length) return -1;
    return this.slice(0, clampPosition(fromIndex, this.length) + 1).findLastIndex(
      (item) => item === wanted,
    );
  }

  /** Folds the items into one value, from the first to the last. */
  reduce(add: Reducer<T, T>): T;
  reduce<Sum>(add: Reducer<T, Sum>, initial: Sum): Sum;
  reduce(add: Reducer<T, never>, ...initial: unknown[]): unknown {
    return reduce(this, add, initial, 0, 1);
  }

  /** Folds the items into one value, from the last to the first. */
  reduceRight(add: Reducer<T, T>): T;
  reduceRight<Sum>(add: Reducer<T, Sum>, initial: Sum): Sum;
  reduceRight(add: Reducer<T, never>, ...initial: unknown[]): unknown {
    return reduce(this, add, initial, this.length - 1, -1);
  }

  /** An array of all the items, and then those of `others`. */
  concat(...others: (T | readonly T[] | Seq<T>)[]): T[] {
    return this.toArray().concat(
      ...others.map((other) => (other instanceof Seq ? other.toArray() : other)),
    );
  }

  /** An array of all the items, last first. */
  toReversed(): T[] {
    return this.toArray().toReversed();
  }

  /** A sorted array of all the items. */
  toSorted(compare?: (a: T, b: T) => number): T[] {
    return this.toArray().toSorted(compare);
  }

  /** An array of all the items, with `deleteCount` of them from `start` replaced by `items`. */
  toSpliced(...args: [start: number, deleteCount?: number, ...items: T[]]): T[] {
    return this.toArray().toSpliced(...(args as [number, number]));
  }

  /** An array of all the items, with the one at `index` replaced. */
  with(index: number, item: T): T[] {
    return this.toArray().with(index, item);
  }

  /** All the items as text, between commas or `separator`. */
  join(separator?: string): string {
    return this.toArray().join(separator);
  }

  toString(): string {
    return this.join();
  }

  toLocaleString(
    locales: string | string[] = [],
    options?: Intl.NumberFormatOptions & Intl.DateTimeFormatOptions,
  ): string {
    return this.toArray().toLocaleString(locales, options);
  }

  /** All the items. Sequences inside them stay lazy. */
  toArray(): T[] {
    return this.map((item) => item);
  }

  /** Makes `JSON.stringify` print an array. */
  toJSON(): T[] {
    return this.toArray();
  }

  /** @internal */
  [INSPECT](...[depth, options, inspect]: InspectArguments): string {
    const name = `${Reflect.get(this, Symbol.toStringTag)}(${this.length})`;
    if (depth < 0) return options.stylize(`[${name}]`, 'special');
    const firstItems = (count: number): T[] => this.slice(0, count).toArray();
    return `${name} ${inspectList(this.length, firstItems, depth, options, inspect)}`;
  }

  static {
    tagClass(this, 'Seq');
  }
}

class SlicedSeq<T> extends Seq<T> {
  readonly #whole: Seq<T>;
  readonly #start: number;

  constructor(whole: Seq<T>, start: number, length: number) {
    super(length);
    this.#whole = whole;
    this.#start = start;
  }

  item(index: number): T {
    return this.#whole.item(this.#start + index);
  }

  spanOf(start: number, length: number): Span | undefined {
    return this.#whole.spanOf(this.#start + start, length);
  }

  // A chain of slices would make each access slower than the last, and then overflow the stack.
  override range(start: number, length: number): Seq<T> {
    return new SlicedSeq(this.#whole, this.#start + start, length);
  }

  static {
    forwardToOriginal(this, (self) => #whole in self);
  }
}

Object.setPrototypeOf(Seq.prototype, INDEXING);
