import { makeType } from '../api/builtin-types.js';
import { defineTable, rowName } from '../extensions/table/index.js';
import type { TableOptions, TableType } from '../extensions/table/table-type.js';
import { inferColumns } from '../infer/columns.js';
import { checkOptions } from '../support/options.js';
import { defineStruct, withRustNames } from '../types/derive.js';

/** The type of a table that holds these rows, inferred from all of them. It reads them once. */
export function tableOf<Row extends object>(
  rows: Iterable<Row | readonly Row[]>,
  options: TableOptions<NoInfer<keyof Row>> = {},
): TableType<Row, Row> {
  return makeType(() => {
    checkOptions(options, ['index', 'module']);
    const fields = withRustNames(inferColumns(rows));
    return defineTable(
      defineStruct(rowName(options.module), { fields, positional: false }),
      options.index,
    );
  });
}
