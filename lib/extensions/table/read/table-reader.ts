// A whole stored table, which all the views of it share.

import { type Fields, memberOf } from '../../../codec/shape/values.js';
import { closedError } from '../../../codec/walk/locate.js';
import { addErrorContext, invalidData } from '../../../support/errors.js';
import { extentOf } from '../../../types/extent.js';
import {
  type ColumnPlan,
  MAX_BATCH_ROWS,
  type StoredIndex,
  type StoredTable,
  type TablePlan,
} from '../plan.js';
import { IndexReader } from '../search/index-reader.js';
import type { ColumnReader } from './column.js';
import { openMember, openMembers } from './open-column.js';
import { PartCache } from './part-cache.js';

function damagedTable(): Error {
  return invalidData("a table's batches do not fit its rows");
}

/** Some rows, column by column. */
export class Batch {
  readonly position: number;
  /** The number in the table of the first row. */
  readonly first: number;
  readonly length: number;
  readonly columns: readonly ColumnReader[];
  readonly #stored: Fields;
  readonly #plain: ColumnReader[] = [];

  constructor(plan: TablePlan, stored: Fields, position: number, first: number, length: number) {
    if (!(length > 0 && length <= MAX_BATCH_ROWS)) throw damagedTable();
    this.position = position;
    this.first = first;
    this.length = length;
    this.#stored = plan.layout.pick?.(stored, length) ?? stored;
    this.columns = openMembers(plan.layout, this.#stored, length);
  }

  /** A column that has an order, read as its keys. */
  keys({ key, name, position }: ColumnPlan): ColumnReader {
    return (this.#plain[position] ??= openMember(key!.column, name, this.#stored, this.length));
  }
}

export class TableReader {
  readonly plan: TablePlan;
  readonly stored: StoredTable;
  readonly length: number;
  readonly batches: PartCache<Fields, Batch>;
  readonly file: string | undefined;
  readonly #ends: Uint32Array;
  readonly #indexes: IndexReader[] = [];

  constructor(plan: TablePlan, stored: StoredTable, file: string | undefined) {
    const { batches, ends } = stored;
    this.plan = plan;
    this.stored = stored;
    this.length = ends.at(-1) ?? 0;
    this.file = file;
    this.#ends = ends;
    this.batches = new PartCache(batches, extentOf(plan.layout.stored).parts, (batch, position) => {
      const first = position === 0 ? 0 : ends[position - 1]!;
      return new Batch(plan, batch, position, first, ends[position]! - first);
    });
    if (
      ends.length !== batches.length ||
      this.length < ends.length ||
      this.length > ends.length * MAX_BATCH_ROWS
    )
      throw damagedTable();
  }

  /** The position of the batch that holds a row. A damaged index can name any row. */
  positionOf(row: number): number {
    const ends = this.#ends;
    // All the batches but the last have the same length, unless some of the rows are huge.
    const guess = Math.floor(row / ends[0]!);
    if (guess < ends.length && row < ends[guess]! && (guess === 0 || row >= ends[guess - 1]!))
      return guess;
    let low = 0;
    for (let high = ends.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (ends[middle]! <= row) low = middle + 1;
      else high = middle;
    }
    if (low < ends.length && row < ends[low]!) return low;
    throw damagedTable();
  }

  batchOf(row: number): Batch {
    return this.batches.get(this.positionOf(row));
  }

  indexOf({ isIndexed, position, name, key }: ColumnPlan): IndexReader | undefined {
    if (!isIndexed) return undefined;
    const stored = memberOf(this.stored.indexes as Fields, name) as StoredIndex;
    return (this.#indexes[position] ??= new IndexReader(key!.keys, stored, this.length));
  }

  /** A typed array that has lost its memory gives no sign but its length. */
  checkOpen(): void {
    if (this.#ends.length === 0 && this.length > 0) throw closedError(this.file);
  }

  /** Runs a read that is not on a hot path, and completes its errors. */
  reading<Result>(read: () => Result): Result {
    try {
      const result = read();
      this.checkOpen();
      return result;
    } catch (error) {
      throw this.explain(error);
    }
  }

  /** Completes an error on its way out of a view. */
  explain(error: unknown): unknown {
    this.checkOpen();
    return addErrorContext(error, this.file);
  }
}
