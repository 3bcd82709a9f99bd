import { makeType } from '../../api/builtin-types.js';
import { type StructOptions, struct } from '../../api/derived-types.js';
import { type AnyType, type Full, type Input, type Type, descriptionOf } from '../../api/type.js';
import type { Items, StructType } from '../../api/value-types.js';
import { checkOptions } from '../../support/options.js';
import type { Struct } from '../../types/description.js';
import { defineTable, rowName } from './index.js';
import type { Table } from './table.js';

/** The options of {@link table} and `tableOf`. */
export interface TableOptions<Name extends PropertyKey = string> {
  /** The columns that `where` and `sortedBy` are to be quick on. */
  index?: readonly Name[] | undefined;
  /** Where Rust declares the struct of a row. Two tables in one file need different ones. */
  module?: string | undefined;
}

type Columns = { readonly [name: string]: AnyType };

export type TableType<In, Row, Now = true> = Now extends true
  ? Type<Items<In | readonly In[]>, Row[], Table<Row>, false>
  : never;

/**
 * Rows that are stored by column. It is written from any iterable of rows, or of arrays of rows. A full
 * copy is an array of rows, and an ε-copy is a {@link Table}.
 */
export function table<const C extends Columns>(
  columns: C,
  options: TableOptions<NoInfer<keyof C>> &
    Pick<StructOptions<false, NoInfer<C>>, 'defaults' | 'aliases'> = {},
): TableType<Input<StructType<C, false>>, Full<StructType<C, false>>> {
  return makeType(() => {
    checkOptions(options, ['index', 'module', 'defaults', 'aliases']);
    const { index, module, ...evolution } = options;
    const row = struct(rowName(module), columns, evolution);
    return defineTable(descriptionOf(row, 'a row') as Struct, index);
  });
}
