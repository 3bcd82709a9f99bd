// The stored form of a whole table: its batches of columns, and its indexes.

import type { Seq } from '../../codec/seq/seq.js';
import { shapeOf } from '../../codec/shape/lower.js';
import type { Fields } from '../../codec/shape/values.js';
import { failure } from '../../support/errors.js';
import { describeValue, quoted } from '../../support/text.js';
import { definePhantom, defineScalar, defineVec, refuse } from '../../types/define.js';
import { defineStruct, structOf } from '../../types/derive.js';
import type { Description, Struct } from '../../types/description.js';
import { askedWhenDue } from '../asked-when-due.js';
import {
  type Layout,
  type RecordLayout,
  STRINGS,
  TABLE_MODULE,
  isSimple,
  layoutOf,
  numbersLayout,
  vecOf,
  withoutConversions,
} from './layout.js';
import type { ColumnReader } from './read/column.js';

export const MAX_BATCH_ROWS: number = 2 ** 16;

/** Rows are numbered by u32. */
export const MAX_ROWS: number = 2 ** 32 - 1;

/** A vector of structs: a `Seq` in an ε-copy, and an array in a full copy. */
export type Parts<Part> = Seq<Part> | readonly Part[];

/** Some of the distinct keys of an index, in order. */
export interface StoredPage {
  readonly keys: unknown;
  /** Where each key's rows begin in the index's `rows`, and the last one's end; or only the first, if each key has one row. */
  readonly starts: Uint32Array;
}

export interface StoredIndex {
  readonly pages: Parts<StoredPage>;
  /** The first key of each page. */
  readonly fences: unknown;
  /** All the rows in the order of their keys. The last `nulls` of them have none. */
  readonly rows: Uint32Array;
  readonly nulls: number;
}

export interface StoredTable {
  readonly batches: Parts<Fields>;
  /** The number of rows up to the end of each batch. */
  readonly ends: Uint32Array;
  readonly indexes: Readonly<Record<string, StoredIndex>>;
}

/** What searching and sorting need to know of a column. */
export interface KeyPlan {
  /** The column, read as keys: numbers, bigints, booleans and strings as they are stored, and `null`. */
  readonly column: Layout;
  /** A run of keys in an index. */
  readonly keys: Layout;
}

export interface ColumnPlan {
  readonly name: string;
  readonly position: number;
  readonly layout: Layout;
  /** `null` for a column that has no order. */
  readonly key: KeyPlan | null;
  readonly isIndexed: boolean;
  /**
   * Where the file has the column in another layout, or lacks it: puts a run of its values into `layout`.
   * Its reader in a batch then serves only for values.
   */
  readonly rebuild?: (values: ArrayLike<unknown>, takesValues: boolean) => ColumnReader;
}

function keysLayout(column: Layout): Layout {
  if (column.kind === 'nullable') return keysLayout(column.inner);
  if (column.kind === 'booleans') return numbersLayout(defineScalar('u8'));
  if (column.kind !== 'numbers' || column.type.name === 'char') return STRINGS;
  return numbersLayout(defineScalar(column.type.name, column.type.asNumber));
}

export function keyPlan(layout: Layout): KeyPlan {
  const column = withoutConversions(layout);
  return { column, keys: keysLayout(column) };
}

function indexType({ keys }: KeyPlan): Description {
  return structOf(`${TABLE_MODULE}::Index`, {
    pages: defineVec(
      structOf(`${TABLE_MODULE}::Page`, { keys: keys.stored, starts: vecOf('u32') }),
    ),
    fences: askedWhenDue(keys.stored),
    rows: askedWhenDue(vecOf('u32')),
    nulls: askedWhenDue(defineScalar('u32')),
  });
}

export function hasNoOrder({ name }: ColumnPlan): string {
  return `the column ${quoted(name)} has no order; rows are searched and sorted by numbers, strings, booleans, dates, enums without fields, and options of these`;
}

export class TablePlan {
  /** The struct of one row. */
  readonly row: Struct;
  readonly layout: RecordLayout;
  readonly columns: readonly ColumnPlan[];
  readonly indexed: readonly ColumnPlan[];
  /** The ordinary struct that is stored. */
  readonly stored: Description;
  readonly byName: ReadonlyMap<unknown, ColumnPlan>;

  constructor(row: Struct, indexed: readonly unknown[]) {
    if (row.positional || row.zeroCopy || row.fields.length === 0)
      refuse('a table needs at least one named column');
    const layout = layoutOf(shapeOf(row)) as RecordLayout;
    this.row = row;
    this.layout = layout;
    this.columns = layout.members.map((member, position) => ({
      name: row.fields[position]!.key,
      position,
      layout: member,
      key: isSimple(layout.shape.members[position]!.shape) ? keyPlan(member) : null,
      isIndexed: indexed.includes(row.fields[position]!.key),
    }));
    this.byName = new Map(this.columns.map((column) => [column.name, column]));
    for (const name of indexed)
      if (!this.byName.has(name)) throw noSuchColumn(name, this.columns, 'INVALID_TYPE');
    this.indexed = this.columns.filter(({ isIndexed }) => isIndexed);
    const indexes = this.indexed.map((column) => ({
      key: column.name,
      name: row.fields[column.position]!.name,
      type: indexType(column.key ?? refuse(hasNoOrder(column))),
    }));
    this.stored = structOf(`${TABLE_MODULE}::Table`, {
      batches: defineVec(layout.stored),
      ends: askedWhenDue(vecOf('u32')),
      indexes: defineStruct(`${row.module}::Indexes`, { fields: indexes, positional: false }),
      // The columns' layouts do not tell their types: a list of bytes may be a Buffer or an array.
      row: definePhantom(row),
    });
  }
}

const NAMES_SHOWN = 20;

export function noSuchColumn(
  name: unknown,
  columns: readonly ColumnPlan[],
  cause: 'INVALID_TYPE' | 'INVALID_VALUE' = 'INVALID_VALUE',
): Error {
  const names = columns.slice(0, NAMES_SHOWN).map((column) => quoted(column.name));
  if (columns.length > NAMES_SHOWN) names.push('…');
  return failure(cause, `${describeValue(name)} is no column; the columns are ${names.join(', ')}`);
}
