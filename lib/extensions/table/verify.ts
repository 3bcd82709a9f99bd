// Checks all that reading a table would, and that each index leads to its rows and to no others.

import { within } from '../../support/errors.js';
import type { Steps } from '../../support/steps.js';
import type { ColumnPlan, StoredTable, TablePlan } from './plan.js';
import { TableReader } from './read/table-reader.js';
import { type Key, compareKeys } from './search/condition.js';
import { type IndexReader, damagedTableIndex } from './search/index-reader.js';
import { PairSum } from './search/pair-sum.js';

const WORK_PER_STEP = 2 ** 17;

function isPauseDue(pairs: PairSum): boolean {
  if (pairs.work < WORK_PER_STEP) return false;
  pairs.work = 0;
  return true;
}

/** Checks that the keys are in order, and that each has the next run of `rows`, in which they ascend. */
function* sumIndex({ rows, fences, pages, keyed }: IndexReader, pairs: PairSum): Steps {
  let position = 0;
  const addNext = (key: Key | null, start: number): boolean => {
    if (position > start && rows[position]! <= rows[position - 1]!) throw damagedTableIndex();
    pairs.add(rows[position++]!, key);
    return isPauseDue(pairs);
  };
  let last: Key | undefined;
  for (let p = 0; p < fences.count; p++) {
    const page = pages.open(p);
    const keys = page.keys.column.read(0, page.keys.count) as ArrayLike<Key>;
    if (keys.length === 0 || compareKeys(keys[0]!, fences.column.at(p) as Key) !== 0)
      throw damagedTableIndex();
    for (let k = 0; k < keys.length; last = keys[k++]) {
      const start = page.startOf(k);
      const end = page.startOf(k + 1);
      const isInOrder = last === undefined || compareKeys(last, keys[k]!) < 0;
      if (!isInOrder || start !== position || end <= start || end > keyed)
        throw damagedTableIndex();
      for (let i = start; i < end; i++) if (addNext(keys[k]!, start)) yield;
    }
  }
  if (position !== keyed) throw damagedTableIndex();
  for (let i = keyed; i < rows.length; i++) if (addNext(null, keyed)) yield;
}

function* sumColumn(table: TableReader, column: ColumnPlan, pairs: PairSum): Steps {
  for (let position = 0; position < table.stored.ends.length; position++) {
    const batch = table.batches.open(position);
    const keys = batch.keys(column).read(0, batch.length);
    for (let i = 0; i < keys.length; i++) {
      pairs.add(batch.first + i, keys[i] as Key | null);
      if (isPauseDue(pairs)) yield;
    }
  }
}

function* checkIndex(table: TableReader, column: ColumnPlan): Steps {
  const seed = Math.floor(Math.random() * 2 ** 32);
  const [inIndex, inColumn] = [new PairSum(seed), new PairSum(seed)];
  yield* sumIndex(table.indexOf(column)!, inIndex);
  yield* sumColumn(table, column, inColumn);
  if (inIndex.sum !== inColumn.sum) throw damagedTableIndex();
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
      yield* checkIndex(table, column);
    } catch (error) {
      throw within(within(error, column.name), 'indexes');
    }
  }
}
