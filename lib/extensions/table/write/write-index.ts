// Turns the keys of a column into the value of an index's struct.

import { ChunkedItems, type Chunks } from '../../../codec/write/item-source.js';
import { GrowingIntegers } from '../growing-integers.js';
import type { Layout } from '../layout.js';
import type { StoredPage } from '../plan.js';
import { type KeySorter, type SortedRows, haveSameKey } from '../search/key-sorter.js';
import { ROWS_PER_STEP } from '../search/radix-sorter.js';
import type { ColumnBuilder, Tally } from './builder.js';
import { NumbersBuilder } from './simple.js';
import { StringsBuilder } from './strings.js';

// A search reads some of the fences and one page. These keep both small, up to billions of keys.
const PAGE_KEYS = 2048;
const PAGE_BYTES = 2 ** 20;

function keysBuilder(keys: Layout, tally: Tally): ColumnBuilder {
  return keys.kind === 'numbers' ? new NumbersBuilder(keys) : new StringsBuilder(tally, false);
}

export function indexToWrite(layout: Layout, sorter: KeySorter): unknown {
  const fences = keysBuilder(layout, { bytes: 0 });
  let sorted: SortedRows;

  function* pages(): Chunks {
    const sorting = sorter.sort();
    let step = sorting.next();
    for (; !step.done; step = sorting.next()) yield [];
    sorted = step.value;
    const { rows, nulls } = sorted;
    const tally = { bytes: 0 };
    const keys = keysBuilder(layout, tally);
    const starts = new GrowingIntegers();
    const takePage = (end: number): StoredPage => {
      const isUnique = starts.values[0]! + starts.length === end;
      starts.push(end);
      const page = {
        keys: keys.take(),
        starts: starts.values.slice(0, isUnique ? 1 : starts.length),
      };
      starts.length = tally.bytes = 0;
      return page;
    };
    for (let i = 0; i < rows.length - nulls; i++) {
      if (i % ROWS_PER_STEP === 0) yield [];
      if (i > 0 && haveSameKey(sorter.keys, rows[i - 1]!, rows[i]!)) continue;
      if (starts.length === PAGE_KEYS || tally.bytes >= PAGE_BYTES) yield [takePage(i)];
      const key = sorter.keys.at(rows[i]!);
      if (starts.length === 0) fences.add(key);
      keys.add(key);
      starts.push(i);
    }
    sorter.clear();
    return starts.length > 0 ? [takePage(rows.length - nulls)] : [];
  }

  return {
    pages: new ChunkedItems(pages),
    fences: () => fences.take(),
    rows: () => sorted.rows,
    nulls: () => sorted.nulls,
  };
}
