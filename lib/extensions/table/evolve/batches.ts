// Gives the columns that a file has in another layout the one of their own type, for work on whole batches.

import { within } from '../../../support/errors.js';
import { typedArrayName } from '../../../support/typed-arrays.js';
import { typesIn } from '../../../types/properties.js';
import type { ColumnPlan } from '../plan.js';
import type { ColumnReader } from '../read/column.js';
import { openColumn } from '../read/open-column.js';
import type { TableReader } from '../read/table-reader.js';
import type { Selection } from '../search/selection.js';
import { builderOf } from '../write/batch-builder.js';

/** A range of rows lies in one batch. */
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

function hasUsersTransform(table: TableReader, { position }: ColumnPlan): boolean {
  const types = typesIn(table.plan.row.fields[position]!.type, (type) => 'role' in type);
  return types.some((type) => type.kind === 'transform' && type.role === undefined);
}

/** With `takesValues`, a column under a user's transform is only its values, and needs no `encode`. */
export function rebuiltColumn(
  table: TableReader,
  rows: Selection,
  plan: ColumnPlan,
  takesValues: boolean,
): ColumnReader {
  const { layout } = plan;
  try {
    const values = valuesOf(table, rows, plan);
    if (takesValues && hasUsersTransform(table, plan))
      return {
        at: (i) => values[i],
        read: (from, to) => Array.prototype.slice.call(values, from, to),
      };
    // Numbers that stay numbers are copied all at once.
    if (
      layout.kind === 'numbers' &&
      typedArrayName(values) !== undefined &&
      !layout.arrayClass.name.startsWith('Big')
    ) {
      const numbers = new layout.arrayClass(rows.length);
      numbers.set(values as never);
      return openColumn(layout, numbers, rows.length);
    }
    const builder = builderOf(layout, { bytes: 0 });
    for (let i = 0; i < rows.length; i++) builder.add(values[i]);
    return openColumn(layout, builder.take(), rows.length);
  } catch (error) {
    throw within(error, plan.name);
  }
}
