// Rebuilds a column that the file has in another layout than the reading type, for work on whole batches.

import { typedArrayName } from '../../../support/typed-arrays.js';
import type { Description } from '../../../types/description.js';
import { typesIn } from '../../../types/properties.js';
import type { Layout } from '../layout.js';
import type { ColumnReader } from '../read/column.js';
import { openColumn } from '../read/open-column.js';
import { builderOf } from '../write/batch-builder.js';

function hasUsersTransform(column: Description): boolean {
  const types = typesIn(column, (type) => 'role' in type);
  return types.some((type) => type.kind === 'transform' && type.role === undefined);
}

/** With `takesValues`, a column under a user's transform stays a list of values, and so needs no `encode`. */
export function rebuiltColumn(
  type: Description,
  layout: Layout,
  values: ArrayLike<unknown>,
  takesValues: boolean,
): ColumnReader {
  const { length } = values;
  if (takesValues && hasUsersTransform(type))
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
    const numbers = new layout.arrayClass(length);
    numbers.set(values as never);
    return openColumn(layout, numbers, length);
  }
  const builder = builderOf(layout, { bytes: 0 });
  for (let i = 0; i < length; i++) builder.add(values[i]);
  return openColumn(layout, builder.take(), length);
}
