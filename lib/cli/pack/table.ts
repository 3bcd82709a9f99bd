// What every input that becomes a table is turned into, and how its columns are reported.

import { defineTable, rowName } from '../../extensions/table/index.js';
import { printable } from '../../support/text.js';
import { type FieldSpec, defineStruct, withRustNames } from '../../types/derive.js';
import type { Description, Phantom, Struct } from '../../types/description.js';
import { withoutTransforms } from '../../types/properties.js';
import { labelOf } from '../inspect/report.js';
import type { Progress } from '../progress.js';
import { columnsOf } from '../terminal.js';
import { formatCount } from '../units.js';
import type { GivenType } from './cells/given.js';

const MAX_NAME_LENGTH = 60;

export interface TableOptions {
  /** The columns to index. */
  readonly index: readonly string[];
  readonly progress: Progress;
}

export interface TextTableOptions extends TableOptions {
  /** The types that the user gave, by column. */
  readonly columnTypes: ReadonlyMap<string, GivenType>;
}

/** An input whose type is known, and whose rows are read as they are written. */
export interface InputTable {
  readonly type: Description;
  readonly rows: Iterable<unknown>;
  readonly length: number;
  /** By column: what the user should know of how it was read. */
  readonly notes?: ReadonlyMap<string, string>;
  /** The same for the whole input. */
  readonly remarks?: readonly string[];
}

interface ColumnReport {
  readonly name: string;
  readonly type: string;
  readonly indexed: boolean;
  readonly note: string | undefined;
}

export interface TableReport {
  readonly rows: number;
  readonly columns: readonly ColumnReport[];
  readonly remarks: readonly string[];
}

export function tableType(fields: readonly FieldSpec[], index: readonly string[]): Description {
  return defineTable(
    defineStruct(rowName(), { fields: withRustNames(fields), positional: false }),
    index,
  );
}

export function rowOf(table: Description): Struct {
  const { fields } = withoutTransforms(table) as Struct;
  return (fields.find(({ key }) => key === 'row')!.type as Phantom).item as Struct;
}

export function reportOf(table: InputTable, index: readonly string[]): TableReport {
  const columns = rowOf(table.type).fields.map(({ key, type }) => ({
    name: key,
    type: labelOf(type),
    indexed: index.includes(key),
    note: table.notes?.get(key),
  }));
  return { rows: table.length, columns, remarks: table.remarks ?? [] };
}

export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

function padded(cells: readonly string[]): string[] {
  const width = Math.max(...cells.map(columnsOf));
  return cells.map((cell) => cell + ' '.repeat(width - columnsOf(cell)));
}

/** A line for each column, and then the remarks. */
export function renderColumns({ columns, remarks }: TableReport): string {
  const names = padded(columns.map(({ name }) => printable(name, MAX_NAME_LENGTH)));
  const types = padded(columns.map(({ type }) => printable(type, MAX_NAME_LENGTH)));
  const lines = columns.map(({ indexed, note }, i) => {
    const facts = [indexed && 'indexed', note].filter(Boolean).join('; ');
    return `  ${names[i]}  ${types[i]}  ${printable(facts, 1000)}`.trimEnd();
  });
  return [...lines, ...remarks.map((remark) => printable(remark, 1000)), ''].join('\n');
}
