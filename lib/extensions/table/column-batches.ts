// The selected rows of a table in batches: the stored ones wherever they are selected whole, and copies otherwise.

import { within } from '../../support/errors.js';
import type { ColumnPlan } from './plan.js';
import type { ColumnReader } from './read/column.js';
import { copierOf } from './read/copier.js';
import { openColumn } from './read/open-column.js';
import type { TableReader } from './read/table-reader.js';
import type { Selection } from './search/selection.js';

/** What a view of a table is made of. */
export interface TableParts {
  readonly reader: TableReader;
  readonly selection: Selection;
  readonly columns: readonly ColumnPlan[];
}

export interface ColumnBatch {
  readonly length: number;
  /** One for each of the columns that were asked for. */
  readonly columns: readonly ColumnReader[];
}

/** A copied batch ends at this many rows or bytes. */
const COPIED_ROWS = 2 ** 14;
const COPIED_BYTES = 2 ** 23;

/** Copies the rows from `position` up to `end` at most. */
function copiedBatch(parts: TableParts, position: number, end: number): ColumnBatch {
  const { reader: table, selection, columns: plans } = parts;
  const tally = { bytes: 0 };
  const copiers = plans.map(({ layout }) => copierOf(layout, tally));
  let length = 0;
  for (; length < Math.min(end - position, COPIED_ROWS) && tally.bytes < COPIED_BYTES; length++) {
    const row = selection.rowAt(position + length);
    const { columns, first } = table.batchOf(row);
    for (let i = 0; i < plans.length; i++)
      copiers[i]!.add(columns[plans[i]!.position]!, row - first);
  }
  return {
    length,
    columns: plans.map(({ layout }, i) => openColumn(layout, copiers[i]!.take(), length)),
  };
}

function batchAt(parts: TableParts, position: number): ColumnBatch {
  const { reader: table, selection, columns: plans } = parts;
  if (!selection.isRange) return copiedBatch(parts, position, selection.length);
  const row = selection.rowAt(position);
  const { first, length, columns } = table.batches.open(table.positionOf(row));
  const end = position + first + length - row;
  if (row === first && end <= selection.length)
    return { length, columns: plans.map((plan) => columns[plan.position]!) };
  return copiedBatch(parts, position, Math.min(end, selection.length));
}

/** The values of some rows in one column. If the rows are a range, they must lie in one batch. */
function valuesOf(
  table: TableReader,
  rows: Selection,
  { position }: ColumnPlan,
): ArrayLike<unknown> {
  if (rows.isRange) {
    const { columns, first } = table.batches.open(table.positionOf(rows.start));
    return columns[position]!.read(rows.start - first, rows.start - first + rows.length);
  }
  return Array.from({ length: rows.length }, (_, i) => {
    const { columns, first } = table.batchOf(rows.rowAt(i));
    return columns[position]!.at(rows.rowAt(i) - first);
  });
}

/** A column that has changed since the file was stored is copied, once it is used. */
export function* columnBatches(
  parts: TableParts,
  takesValues: boolean = false,
): Generator<ColumnBatch, void> {
  const { reader, selection } = parts;
  const unchanged = { ...parts, columns: parts.columns.filter(({ rebuild }) => !rebuild) };
  for (let position = 0; position < selection.length;) {
    const { length, columns: ready } = reader.reading(() => batchAt(unchanged, position));
    const start = position;
    const columns: ColumnReader[] = [];
    let next = 0;
    parts.columns.forEach((plan, i) => {
      if (!plan.rebuild) return void (columns[i] = ready[next++]!);
      const rebuild = (): ColumnReader => {
        try {
          return plan.rebuild!(valuesOf(reader, selection.slice(start, length), plan), takesValues);
        } catch (error) {
          throw within(error, plan.name);
        }
      };
      let column: ColumnReader | undefined;
      Object.defineProperty(columns, i, {
        get: () => (column ??= reader.reading(rebuild)),
        enumerable: true,
      });
    });
    position += length;
    yield { length, columns };
  }
}
