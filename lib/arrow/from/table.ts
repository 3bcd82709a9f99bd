// Turns Arrow's record batches into rows. It goes over them twice: to choose the type, and to make the rows.

import type * as Arrow from 'apache-arrow';
import { makeType } from '../../api/builtin-types.js';
import { defineTable, rowName } from '../../extensions/table/index.js';
import { MAX_ROWS } from '../../extensions/table/plan.js';
import type { TableOptions, TableType } from '../../extensions/table/table-type.js';
import {
  addErrorContext,
  failure,
  invalidValue,
  withErrorContext,
  within,
} from '../../support/errors.js';
import { checkOptions } from '../../support/options.js';
import type { Description, Struct } from '../../types/description.js';
import { Columns } from './columns.js';
import type { ArrowData, ArrowField } from './data.js';

export interface ArrowSource {
  readonly fields: readonly ArrowField[];
  /** Each batch as a struct of its columns. */
  batches(): Iterable<ArrowData>;
  /** The file's name, for error messages. */
  readonly file?: string;
}

export function readArrow(
  source: ArrowSource,
  { index, module }: TableOptions,
): { type: Description; row: Struct; rows: Iterable<unknown>; length: number } {
  const columns = new Columns(module).records(source.fields, rowName(module));
  // This finds a wrong index before any batch is read.
  defineTable(columns.type() as Struct, index);
  let length = 0;
  for (const batch of source.batches()) {
    if ((length += batch.length) > MAX_ROWS)
      throw failure('LIMIT', `a table holds at most ${MAX_ROWS} rows`);
    if (batch.length > 0) columns.open(batch).observe!(0, batch.length);
  }
  function* rows(): Generator<unknown, void> {
    let position = 0;
    try {
      for (const batch of source.batches()) {
        if (batch.length === 0) continue;
        const values = columns.open(batch);
        for (let i = 0; i < batch.length; i++, position++) yield values.at(i);
      }
    } catch (error) {
      throw addErrorContext(within(error, position), source.file);
    }
  }
  const row = columns.type() as Struct;
  return { type: defineTable(row, index), row, rows: { [Symbol.iterator]: rows }, length };
}

/**
 * The type and the rows of a table with the data of an Arrow table, for `type.store(path, rows)`.
 * Each row is made when it is asked for.
 */
export function fromArrow<Row extends object = Record<string, unknown>>(
  arrowTable: Arrow.Table,
  options: TableOptions<NoInfer<keyof Row>> = {},
): { type: TableType<Row, Row>; rows: Iterable<Row> } {
  const { type, rows } = withErrorContext(() => {
    const { schema, batches } = (arrowTable as Partial<Arrow.Table> | null) ?? {};
    if (!Array.isArray(schema?.fields) || !Array.isArray(batches))
      throw invalidValue('a Table of apache-arrow, such as its tableFromIPC gives', arrowTable);
    checkOptions(options, ['index', 'module']);
    const source = {
      fields: schema.fields,
      batches: (): ArrowData[] => batches.map(({ data }) => data as Arrow.Data),
    };
    return readArrow(source, options as TableOptions);
  });
  return { type: makeType(() => type), rows: rows as Iterable<Row> };
}
