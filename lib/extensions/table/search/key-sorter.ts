// Sorts rows by their keys, outside the heap. A key is read as a series of 32-bit words that compare as
// it does. Rows are sorted by their first words, then those that tie by their second, and so on.

import { type Get, getterOf } from '../../../codec/shape/scalars.js';
import { type Put, integerPutter } from '../../../codec/write/put-scalar.js';
import { failure } from '../../../support/errors.js';
import { GrowingBytes } from '../../../support/growing-bytes.js';
import { type Steps, inRanges } from '../../../support/steps.js';
import { allocating } from '../../../support/typed-arrays.js';
import { SCALAR_SIZES, type Scalar } from '../../../types/description.js';
import { appendStringKey } from '../../map/key-bytes.js';
import { GrowingIntegers } from '../growing-integers.js';
import type { Layout } from '../layout.js';
import { decodeAt } from '../read/strings.js';
import type { Key } from './condition.js';
import { FEW_ROWS, ROWS_PER_STEP, RadixSorter } from './radix-sorter.js';

/** The keys of rows 0, 1, 2 and so on. */
interface Keys {
  /** `null` keeps the place of a row that has no key. */
  add(key: Key | null): void;
  at(row: number): Key;
  wordAt(row: number, depth: number): number;
  /** Whether keys that have this word at this depth end there. */
  isLast(word: number, depth: number): boolean;
}

const TOP_BIT = 2 ** 31;

/** The keys come from a column, so they need no check. */
const PUT_FLOAT: Partial<Record<string, Put>> = {
  f32: (view, at, key) => view.setFloat32(at, key as number, true),
  f64: (view, at, key) => view.setFloat64(at, key as number, true),
};

class NumberKeys implements Keys {
  readonly #bytes = new GrowingBytes();
  readonly #size: number;
  readonly #kind: string;
  readonly #get: Get;
  readonly #put: Put;

  constructor(type: Scalar) {
    this.#size = SCALAR_SIZES[type.name];
    this.#kind = type.name.charAt(0);
    this.#get = getterOf(type);
    this.#put = PUT_FLOAT[type.name] ?? integerPutter(type);
  }

  add(key: Key | null): void {
    const at = this.#bytes.claim(this.#size);
    // Adding 0 makes a number of a boolean, and 0 of -0.
    if (key !== null)
      this.#put(this.#bytes.view, at, typeof key === 'bigint' ? key : (key as number) + 0);
  }

  at(row: number): Key {
    return this.#get(this.#bytes.view, row * this.#size) as Key;
  }

  wordAt(row: number, depth: number): number {
    const { view } = this.#bytes;
    const size = this.#size;
    const end = (row + 1) * size;
    let word: number;
    if (size >= 4) word = view.getInt32(end - 4 * (depth + 1), true);
    else word = size === 2 ? view.getUint16(end - 2, true) << 16 : view.getUint8(end - 1) << 24;
    if (this.#kind === 'f') {
      const key = size === 8 ? view.getFloat64(end - 8, true) : view.getFloat32(end - 4, true);
      if (Number.isNaN(key)) return 2 ** 32 - 1;
      if (key < 0) return ~word >>> 0;
    }
    return (depth === 0 && this.#kind !== 'u' ? word ^ TOP_BIT : word) >>> 0;
  }

  isLast(_word: number, depth: number): boolean {
    return 4 * (depth + 1) >= this.#size;
  }
}

/** A word is three bytes of UTF-8, and then how many bytes are left from them on, up to 4. */
class StringKeys implements Keys {
  readonly #text = new GrowingBytes();
  readonly #starts = new GrowingIntegers();

  constructor() {
    this.#starts.push(0);
  }

  add(key: Key | null): void {
    if (key !== null) appendStringKey(this.#text, key);
    if (this.#text.length >= 2 ** 32)
      throw failure(
        'LIMIT',
        'the strings of a column that is indexed or sorted must total under 4 GiB',
      );
    this.#starts.push(this.#text.length);
  }

  at(row: number): string {
    const starts = this.#starts.values;
    return decodeAt(this.#text.bytes, this.#text.view, starts[row]!, starts[row + 1]!);
  }

  wordAt(row: number, depth: number): number {
    const { bytes } = this.#text;
    const at = this.#starts.values[row]! + 3 * depth;
    const left = Math.min(this.#starts.values[row + 1]! - at, 4);
    let word = left;
    if (left > 0) word |= bytes[at]! << 24;
    if (left > 1) word |= bytes[at + 1]! << 16;
    if (left > 2) word |= bytes[at + 2]! << 8;
    return word >>> 0;
  }

  isLast(word: number): boolean {
    return (word & 0xff) < 4;
  }
}

/** Rows whose keys have the same words before `depth`. */
interface Run {
  start: number;
  readonly end: number;
  readonly depth: number;
}

function fillWords(
  { rows, words }: RadixSorter,
  keys: Keys,
  depth: number,
  from: number,
  to: number,
): void {
  for (let i = from; i < to; i++) words[i] = keys.wordAt(rows[i]!, depth);
}

/** The next rows that a later word must tell apart, in runs that are sorted by their word, innermost last. */
function nextTie(open: Run[], words: Uint32Array, keys: Keys): Run | undefined {
  for (let run = open.at(-1); run !== undefined; run = open.at(-1)) {
    while (run.start < run.end) {
      const { start } = run;
      while (++run.start < run.end && words[run.start] === words[start]);
      if (run.start - start === 1 || keys.isLast(words[start]!, run.depth)) continue;
      // Long keys that are equal must not leave a run open for each of their words.
      if (run.start === run.end) open.pop();
      return { start, end: run.start, depth: run.depth + 1 };
    }
    open.pop();
  }
  return undefined;
}

export interface SortedRows {
  /** In the order of their keys, and where those are equal in their own. */
  readonly rows: Uint32Array;
  /** How many rows at the end have no key. */
  readonly nulls: number;
}

export class KeySorter {
  readonly #layout: Layout;
  #keys!: Keys;
  #nulls!: GrowingIntegers;
  #count = 0;

  constructor(layout: Layout) {
    this.#layout = layout;
    this.clear();
  }

  clear(): void {
    const layout = this.#layout;
    this.#keys = layout.kind === 'numbers' ? new NumberKeys(layout.type) : new StringKeys();
    this.#nulls = new GrowingIntegers();
    this.#count = 0;
  }

  /** Adds the keys of the next rows. */
  addAll(keys: ArrayLike<unknown>): void {
    for (let i = 0; i < keys.length; i++, this.#count++) {
      const key = keys[i] as Key | null;
      if (key === null) this.#nulls.push(this.#count);
      this.#keys.add(key);
    }
  }

  get keys(): Keys {
    return this.#keys;
  }

  *sort(): Steps<SortedRows> {
    const count = this.#count;
    const nulls = this.#nulls.used();
    const end = count - nulls.length;
    const sorter = allocating(`room to sort ${count} rows`, () => new RadixSorter(count));
    const { rows, words } = sorter;
    const keys = this.#keys;
    let passed = 0;
    yield* inRanges(0, count, (from, to) => {
      for (let row = from; row < to; row++) {
        if (passed < nulls.length && nulls[passed] === row) rows[end + passed++] = row;
        else rows[row - passed] = row;
      }
    });
    const open: Run[] = [];
    let work = 0;
    for (
      let run: Run | undefined = { start: 0, end, depth: 0 };
      run;
      run = nextTie(open, words, keys)
    ) {
      const { start, end: stop, depth } = run;
      if (stop - start <= FEW_ROWS) {
        fillWords(sorter, keys, depth, start, stop);
        sorter.sortFew(start, stop);
      } else {
        yield* inRanges(start, stop, (from, to) => fillWords(sorter, keys, depth, from, to));
        yield* sorter.sort(start, stop);
      }
      open.push(run);
      if ((work += stop - start) < ROWS_PER_STEP) continue;
      work = 0;
      yield;
    }
    return { rows, nulls: nulls.length };
  }
}

export function haveSameKey(keys: Keys, a: number, b: number): boolean {
  for (let depth = 0; ; depth++) {
    const word = keys.wordAt(a, depth);
    if (word !== keys.wordAt(b, depth)) return false;
    if (keys.isLast(word, depth)) return true;
  }
}
