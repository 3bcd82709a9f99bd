// Checks all that reading a table would, and that each index leads to its rows and to no others.

import { failure, within } from '../../support/errors.js';
import type { Steps } from '../../support/steps.js';
import type { ColumnPlan, StoredTable, TablePlan } from './plan.js';
import { TableReader } from './read/table-reader.js';
import { type Key, compareKeys } from './search/condition.js';
import { type Found, type IndexReader, damagedTableIndex } from './search/index-reader.js';
import { inSteps } from './search/radix-sorter.js';

/** Checks that the keys are in order, and that each has the next run of `rows`, in which they ascend. */
function* checkOrder({ rows, fences, pages, keyed }: IndexReader): Steps {
  let position = 0;
  function* checkRun(end: number): Steps {
    yield* inSteps(position + 1, end, (from, to) => {
      for (let i = from; i < to; i++) if (rows[i]! <= rows[i - 1]!) throw damagedTableIndex();
    });
  }
  let last: Key | undefined;
  for (let p = 0; p < fences.count; p++) {
    const page = pages.open(p);
    const keys = page.keys.column.read(0, page.keys.count) as ArrayLike<Key>;
    if (keys.length === 0 || compareKeys(keys[0]!, fences.column.at(p) as Key) !== 0)
      throw damagedTableIndex();
    for (let k = 0; k < keys.length; last = keys[k++]) {
      const end = page.startOf(k + 1);
      const isInOrder = last === undefined || compareKeys(last, keys[k]!) < 0;
      if (!isInOrder || page.startOf(k) !== position || end <= position || end > keyed)
        throw damagedTableIndex();
      if (end > position + 1) yield* checkRun(end);
      position = end;
    }
    yield;
  }
  if (position !== keyed) throw damagedTableIndex();
  yield* checkRun(rows.length);
}

function holdsRow(rows: Uint32Array, { from, to }: Found, row: number): boolean {
  let low = from;
  for (let high = to; low < high;) {
    const middle = Math.floor((low + high) / 2);
    if (rows[middle]! < row) low = middle + 1;
    else high = middle;
  }
  return low < to && rows[low] === row;
}

/** The writer's own bound. A dictionary could otherwise make a small file take hours. */
const MAX_KEY_UNITS = 2 ** 32;
const UNITS_PER_STEP = 2 ** 18;
/** About how many units of a key could be compared in the time of a search. */
const UNITS_PER_SEARCH = 64;

/**
 * Looks each row up by its key. The index has as many places as there are rows, so it then holds no
 * others. Going through the index instead would open a batch again for nearly every row.
 */
function* checkRows(table: TableReader, column: ColumnPlan, index: IndexReader): Steps {
  let [units, work] = [0, 0];
  let last: Key | null = null;
  let found = index.find(null);
  for (let position = 0; position < table.stored.ends.length; position++) {
    const batch = table.batches.open(position);
    const keys = batch.keys(column).read(0, batch.length) as ArrayLike<Key | null>;
    for (let i = 0; i < keys.length; i++) {
      const key = keys[i] as Key | null;
      if (key !== last) {
        const length = typeof key === 'string' ? key.length : 0;
        if ((units += length) > MAX_KEY_UNITS)
          throw failure('LIMIT', 'the strings of an indexed column must total under 4 GiB');
        found = index.find(key === null ? null : [{ operator: 'eq', key }]);
        last = key;
        work += length;
      }
      if (!holdsRow(index.rows, found, batch.first + i)) throw damagedTableIndex();
      if ((work += UNITS_PER_SEARCH) < UNITS_PER_STEP) continue;
      work = 0;
      yield;
    }
  }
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
      const index = table.indexOf(column)!;
      yield* checkOrder(index);
      yield* checkRows(table, column, index);
    } catch (error) {
      throw within(within(error, column.name), 'indexes');
    }
  }
}
