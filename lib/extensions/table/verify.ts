// Checks all that reading a table would, and that each index leads to its rows and to no others.

import { within } from '../../support/errors.js';
import type { Steps } from '../../support/steps.js';
import type { ColumnPlan, StoredTable, TablePlan } from './plan.js';
import { TableReader } from './read/table-reader.js';
import { type Key, compareKeys } from './search/condition.js';
import { type IndexReader, damagedTableIndex } from './search/index-reader.js';
import { inSteps } from './search/radix-sorter.js';

function* checkIndex(table: TableReader, column: ColumnPlan, index: IndexReader): Steps {
  const { rows, fences, pages, keyed } = index;
  let position = 0;
  // Rows that have the right keys, and ascend within each, are all different; so every row is there.
  function* checkRows(key: Key | null, end: number): Steps {
    const start = position;
    if (end > rows.length) throw damagedTableIndex();
    yield* inSteps(start, end, (from, to) => {
      for (let i = from; i < to; i++) {
        const row = rows[i]!;
        if (row >= rows.length || (i > start && row <= rows[i - 1]!)) throw damagedTableIndex();
        const batch = table.batchOf(row);
        const found = batch.keys(column).at(row - batch.first) as Key | null;
        if (found === null || key === null ? found !== key : compareKeys(found, key) !== 0)
          throw damagedTableIndex();
      }
    });
    position = end;
  }
  let last: Key | undefined;
  for (let p = 0; p < fences.count; p++) {
    const page = pages.open(p);
    const keys = page.keys.column.read(0, page.keys.count) as ArrayLike<Key>;
    if (keys.length === 0 || compareKeys(keys[0]!, fences.column.at(p) as Key) !== 0)
      throw damagedTableIndex();
    for (let k = 0; k < keys.length; last = keys[k++]) {
      const isInOrder = last === undefined || compareKeys(last, keys[k]!) < 0;
      if (!isInOrder || page.startOf(k) !== position || page.startOf(k + 1) <= position)
        throw damagedTableIndex();
      yield* checkRows(keys[k]!, page.startOf(k + 1));
    }
    yield;
  }
  if (position !== keyed) throw damagedTableIndex();
  yield* checkRows(null, rows.length);
}

export function* verifyTable(plan: TablePlan, stored: StoredTable): Steps {
  const table = new TableReader(plan, stored, undefined);
  for (let position = 0; position < stored.batches.length; position++) {
    const { columns, length } = table.batches.open(position);
    for (const { name, position: i } of plan.columns) {
      try {
        columns[i]!.read(0, length);
      } catch (error) {
        throw within(within(within(error, name), position), 'batches');
      }
    }
    yield;
  }
  for (const column of plan.indexed) {
    try {
      yield* checkIndex(table, column, table.indexOf(column)!);
    } catch (error) {
      throw within(within(error, column.name), 'indexes');
    }
  }
}
