import { TablePlan } from '../extensions/table/plan.js';
import { memoize } from '../support/memo.js';
import type { Description } from '../types/description.js';

/** The columns and indexes of a table; `null` for any other type. */
export const tablePlanOf: (type: Description) => TablePlan | null = memoize((type: Description) => {
  const table = type.kind === 'transform' ? type.definedBy?.table : undefined;
  return table === undefined ? null : new TablePlan(table.row, table.index);
});
