// Searches an index: first its fences (the first key of each page) for a page, and then that page for a key.

import type { GrowingBytes } from '../../../support/growing-bytes.js';
import { invalidData } from '../../../support/errors.js';
import type { NumberArray } from '../../../support/typed-arrays.js';
import { SCALAR_SIZES } from '../../../types/description.js';
import { appendStringKey, keyBytes } from '../../map/key-bytes.js';
import type { Layout, StoredStrings } from '../layout.js';
import type { StoredIndex, StoredPage } from '../plan.js';
import type { ColumnReader } from '../read/column.js';
import { openColumn } from '../read/open-column.js';
import { PartCache } from '../read/part-cache.js';
import { StringsReader } from '../read/strings.js';
import { type Condition, type Key, type Test, compareKeys } from './condition.js';

export function damagedTableIndex(): Error {
  return invalidData("a table's index does not fit its rows");
}

/** What is searched for: a number, or the UTF-8 of a string. */
type Query = Exclude<Key, string> | GrowingBytes;

/** Distinct keys in their order. */
class SortedKeys {
  readonly count: number;
  readonly column: ColumnReader;

  constructor(layout: Layout, stored: unknown) {
    this.count =
      layout.kind === 'numbers'
        ? Math.floor((stored as NumberArray).byteLength / SCALAR_SIZES[layout.type.name])
        : (stored as StoredStrings).lengths.each.value.length;
    this.column = openColumn(layout, stored, this.count);
    if (this.column instanceof StringsReader && this.column.codes !== null)
      throw damagedTableIndex();
  }

  compareAt(position: number, query: Query): number {
    return typeof query === 'object'
      ? (this.column as StringsReader).compareAt(position, query)
      : compareKeys(this.column.at(position) as Key, query);
  }

  /** The number of keys up to the query, itself included. */
  countUpTo(query: Query): number {
    let low = 0;
    for (let high = this.count; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.compareAt(middle, query) <= 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

export class Page {
  readonly position: number;
  readonly keys: SortedKeys;
  readonly #starts: Uint32Array;

  constructor(layout: Layout, { keys, starts }: StoredPage, position: number) {
    this.position = position;
    this.keys = new SortedKeys(layout, keys);
    this.#starts = starts;
    if (starts.length !== 1 && starts.length !== this.keys.count + 1) throw damagedTableIndex();
  }

  /** Where a key's rows begin among those of the index. */
  startOf(key: number): number {
    const starts = this.#starts;
    return starts.length === 1 ? starts[0]! + key : starts[key]!;
  }
}

/** A part of an index's `rows`. */
export interface Found {
  readonly from: number;
  readonly to: number;
}

export class IndexReader {
  /** All the rows of the table, in the order of their keys. */
  readonly rows: Uint32Array;
  /** How many of them have a key. */
  readonly keyed: number;
  readonly fences: SortedKeys;
  readonly pages: PartCache<StoredPage, Page>;

  constructor(layout: Layout, { pages, fences, rows, nulls }: StoredIndex, length: number) {
    this.rows = rows;
    this.keyed = length - nulls;
    this.fences = new SortedKeys(layout, fences);
    this.pages = new PartCache(pages, 5, (page, position) => new Page(layout, page, position));
    if (rows.length !== length || nulls > length || this.fences.count !== pages.length)
      throw damagedTableIndex();
  }

  find(condition: Condition): Found {
    if (condition === null) return { from: this.keyed, to: this.rows.length };
    let from = 0;
    let to = this.keyed;
    for (const test of condition) {
      const passing = this.#passing(test);
      from = Math.max(from, passing.from);
      to = Math.min(to, passing.to);
    }
    return from < to ? { from, to } : { from: 0, to: 0 };
  }

  #passing({ operator, key }: Test): Found {
    const query = typeof key === 'string' ? keyBytes(appendStringKey, key)! : key;
    const equal = this.#rowsOf(query);
    switch (operator) {
      case 'eq':
        return equal;
      case 'gt':
      case 'gte':
        return { from: operator === 'gt' ? equal.to : equal.from, to: this.keyed };
      case 'lt':
      case 'lte':
        return { from: 0, to: operator === 'lt' ? equal.from : equal.to };
      case 'prefix': {
        // UTF-8 has no byte 0xff, so this comes just after every string with the prefix.
        const after = query as GrowingBytes;
        const at = after.claim(1);
        after.bytes[at] = 0xff;
        return { from: equal.from, to: this.#rowsOf(after).from };
      }
    }
  }

  /** The rows that have a key; or none, at the place where they would be. */
  #rowsOf(query: Query): Found {
    const pagesUpTo = this.fences.countUpTo(query);
    if (pagesUpTo === 0) return { from: 0, to: 0 };
    const page = this.pages.get(pagesUpTo - 1);
    const count = page.keys.countUpTo(query);
    const to = page.startOf(count);
    const isThere = count > 0 && page.keys.compareAt(count - 1, query) === 0;
    return { from: isThere ? page.startOf(count - 1) : to, to };
  }
}
