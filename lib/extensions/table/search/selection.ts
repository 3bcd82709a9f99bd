// Which rows a view of a table has, and in what order.

import { runToEnd } from '../../../support/steps.js';
import { GrowingIntegers } from '../growing-integers.js';
import type { ColumnPlan } from '../plan.js';
import type { TableReader } from '../read/table-reader.js';
import { type Condition, type Key, findsOneKey, matches } from './condition.js';
import type { IndexReader } from './index-reader.js';
import { KeySorter } from './key-sorter.js';

export class Selection {
  readonly length: number;
  /** Whether the rows are in the order that they have in the table. */
  readonly isAscending: boolean;
  /** Where the rows begin: in the table if `#rows` is null, and otherwise in `#rows`. */
  readonly start: number;
  /** The index whose `rows` these are a part of, which a search on its column can narrow or reorder for nothing. */
  readonly index: IndexReader | null;
  #rows: Uint32Array | null;
  #offset: number;
  /** The rows of several keys are put in order only when one is asked for, as counting them needs no order. */
  #mustSort: boolean;

  private constructor(
    rows: Uint32Array | null,
    start: number,
    length: number,
    isAscending: boolean,
    index: IndexReader | null = null,
    mustSort: boolean = false,
  ) {
    this.length = length;
    this.isAscending = isAscending;
    this.start = start;
    this.index = index;
    this.#rows = rows;
    this.#offset = start;
    this.#mustSort = mustSort;
  }

  static range(start: number, length: number): Selection {
    return new Selection(null, start, length, true);
  }

  static of(rows: Uint32Array, isAscending: boolean): Selection {
    return new Selection(rows, 0, rows.length, isAscending);
  }

  /** Part of an index's rows, in the table's order or in that of their keys. */
  static inIndex(
    index: IndexReader,
    from: number,
    to: number,
    isAscending: boolean,
    isOneKey: boolean = false,
  ): Selection {
    const length = Math.max(0, to - from);
    return new Selection(
      index.rows,
      from,
      length,
      isAscending,
      index,
      isAscending && !isOneKey && length > 1,
    );
  }

  /** The rows follow each other in the table, from `start` on. */
  get isRange(): boolean {
    return this.#rows === null;
  }

  /** The row numbers that it holds, unless they are an index's. */
  get ownRows(): Uint32Array | undefined {
    return this.#rows === this.index?.rows ? undefined : (this.#rows ?? undefined);
  }

  rowAt(position: number): number {
    if (this.#mustSort) this.#sort();
    return this.#rows === null ? this.#offset + position : this.#rows[this.#offset + position]!;
  }

  slice(start: number, length: number): Selection {
    if (this.#mustSort && length > 0) this.#sort();
    const index = this.#rows === this.index?.rows ? this.index : null;
    return new Selection(this.#rows, this.#offset + start, length, this.isAscending, index);
  }

  /** For an ascending selection. */
  has(row: number): boolean {
    let low = 0;
    for (let high = this.length; low < high;) {
      const middle = Math.floor((low + high) / 2);
      if (this.rowAt(middle) < row) low = middle + 1;
      else high = middle;
    }
    return low < this.length && this.rowAt(low) === row;
  }

  #sort(): void {
    this.#rows = this.#rows!.subarray(this.start, this.start + this.length).toSorted();
    this.#offset = 0;
    this.#mustSort = false;
  }
}

const KEYS_PER_RUN = 2 ** 12;

/** Each row gets its own copy of a dictionary's string, however long that is. */
const UNITS_PER_RUN = 2 ** 22;

/** Gives the keys of the selected rows a run at a time, each with the position of its first. */
function forEachRun(
  table: TableReader,
  selection: Selection,
  column: ColumnPlan,
  visit: (keys: ArrayLike<unknown>, position: number) => void,
): void {
  const { length } = selection;
  for (let position = 0; position < length;) {
    let keys: ArrayLike<unknown>;
    if (selection.isRange) {
      const row = selection.rowAt(position);
      const batch = table.batches.open(table.positionOf(row));
      const from = row - batch.first;
      keys = batch.keys(column).read(from, Math.min(batch.length, from + length - position));
    } else {
      const picked: unknown[] = (keys = []);
      const end = Math.min(length, position + KEYS_PER_RUN);
      for (let i = position, units = 0; i < end && units < UNITS_PER_RUN; i++) {
        const row = selection.rowAt(i);
        const batch = table.batchOf(row);
        const key = batch.keys(column).at(row - batch.first);
        if (typeof key === 'string') units += key.length;
        picked.push(key);
      }
    }
    visit(keys, position);
    position += keys.length;
  }
}

function isWhole(table: TableReader, selection: Selection): boolean {
  return selection.isRange && selection.length === table.length;
}

export function filtered(
  table: TableReader,
  selection: Selection,
  column: ColumnPlan,
  condition: Condition,
): Selection {
  const index = table.indexOf(column);
  if (index !== undefined) {
    const { from, to } = index.find(condition);
    const isOneKey = findsOneKey(condition);
    if (isWhole(table, selection)) return Selection.inIndex(index, from, to, true, isOneKey);
    if (selection.index === index) {
      const { start, length, isAscending } = selection;
      return Selection.inIndex(
        index,
        Math.max(from, start),
        Math.min(to, start + length),
        isAscending,
        isOneKey,
      );
    }
    if (selection.isAscending && to - from < selection.length) {
      const rows = index.rows.subarray(from, to).filter((row) => selection.has(row));
      return Selection.of(isOneKey ? rows : rows.toSorted(), true);
    }
  }
  const kept = new GrowingIntegers();
  forEachRun(table, selection, column, (keys, position) => {
    for (let i = 0; i < keys.length; i++)
      if (matches(keys[i] as Key | null, condition)) kept.push(selection.rowAt(position + i));
  });
  return Selection.of(kept.used(), selection.isAscending);
}

export function sorted(table: TableReader, selection: Selection, column: ColumnPlan): Selection {
  const index = table.indexOf(column);
  if (index !== undefined && (isWhole(table, selection) || selection.index === index))
    return Selection.inIndex(index, selection.start, selection.start + selection.length, false);
  const sorter = new KeySorter(column.key!.keys);
  forEachRun(table, selection, column, (keys) => sorter.addAll(keys));
  const { rows } = runToEnd(sorter.sort());
  for (let i = 0; i < rows.length; i++) rows[i] = selection.rowAt(rows[i]!);
  return Selection.of(rows, false);
}
