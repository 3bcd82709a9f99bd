// A table: rows that are stored by column. Its writer and its verifier are loaded only when they are needed.

import { newItems } from '../../codec/read/read-list.js';
import { ifPossible } from '../../support/errors.js';
import { type Steps, runToEnd } from '../../support/steps.js';
import { describeValue } from '../../support/text.js';
import { refuse } from '../../types/define.js';
import type { Comparer, Description, Struct, Transform } from '../../types/description.js';
import { withoutTransforms } from '../../types/properties.js';
import { completed, defineReadable } from '../halves.js';
import { Cursor } from './cursor.js';
import { compareTables } from './evolve/plan.js';
import { TABLE_MODULE } from './layout.js';
import { type StoredTable, TablePlan } from './plan.js';
import { recordMakerOf } from './read/record-maker.js';
import { TableReader } from './read/table-reader.js';
import { Selection } from './search/selection.js';
import { Table } from './table.js';
import { verifyTable } from './verify.js';
import { encodeTable } from './write/write-table.js';

/** The values of so many rows stay in the processor's cache until they are put into them. */
const RUN = 1024;

function* copyTable(plan: TablePlan, stored: StoredTable): Steps<unknown[]> {
  const table = new TableReader(plan, stored, undefined);
  const maker = recordMakerOf(plan.layout.shape);
  // A batch is opened before there is room for its rows, since that checks their number against its bytes.
  const batches = Array.from(stored.ends, (_, position) =>
    table.batches.open(position),
  ).toReversed();
  const rows = newItems(table.length);
  for (let batch = batches.pop(); batch !== undefined; batch = batches.pop()) {
    const { columns, first, length } = batch;
    for (let from = 0; from < length; from += RUN) {
      const count = Math.min(RUN, length - from);
      maker.fill(maker.read(columns, from, from + count), count, rows, first + from);
    }
    yield;
  }
  return rows;
}

function viewTable(plan: TablePlan, stored: StoredTable, file: string | undefined): Table<unknown> {
  const table = new TableReader(plan, stored, file);
  return new Table(
    new Cursor(table, Selection.range(0, table.length), recordMakerOf(plan.layout.shape)),
    plan.columns,
  );
}

export function rowName(module: string = TABLE_MODULE): string {
  return `${module}::Row`;
}

function readable(plan: TablePlan): Transform {
  return defineReadable(plan.stored, {
    role: 'table',
    decode: (stored: StoredTable) => runToEnd(copyTable(plan, stored)),
    decodeInSteps: (stored: StoredTable) => copyTable(plan, stored),
    view: (stored: StoredTable, file) => viewTable(plan, stored, file),
  });
}

/** `indexed` names some of the fields of `row`. */
export function defineTable(row: Struct, indexed: readonly unknown[] = []): Description {
  if (!Array.isArray(indexed))
    refuse(`index must be an array of the names of columns, got ${describeValue(indexed)}`);
  const plan = new TablePlan(row, indexed);
  return completed(readable(plan), {
    encode: (rows: unknown) => encodeTable(plan, rows),
    verify: (stored: StoredTable) => verifyTable(plan, stored),
    evolve: (stored, comparer) => evolveTable(plan, stored, comparer),
    hidesFields: true,
    label: 'Table',
    definedBy: {
      name: 'table',
      table: { row, index: plan.indexed.map(({ name }) => name) },
      options: row.module === TABLE_MODULE ? {} : { module: row.module },
    },
    typeScript: (spell, isView) => (isView ? `eps.Table<${spell(row, true)}>` : `${spell(row)}[]`),
  });
}

/** The arguments to define a stored table's type again with. */
function tableArguments(stored: Description): [row: Struct, indexed: string[]] {
  const typeOf = (key: string): Description | undefined =>
    stored.kind === 'struct' ? stored.fields.find((field) => field.key === key)?.type : undefined;
  const [row, indexes] = [typeOf('row'), typeOf('indexes')];
  if (row?.kind !== 'phantom' || row.item.kind !== 'struct' || indexes?.kind !== 'struct')
    refuse('a table lacks its row or its indexes');
  return [row.item, indexes.fields.map(({ key }) => key)];
}

export function readableTable(stored: Description): Description {
  return readable(new TablePlan(...tableArguments(stored)));
}

export function reviveTable(stored: Description): Description {
  return defineTable(...tableArguments(stored));
}

function evolveTable(
  plan: TablePlan,
  stored: Description,
  comparer: Comparer,
): Description | undefined {
  const old = ifPossible(() => new TablePlan(...tableArguments(withoutTransforms(stored))));
  if (old === undefined) return undefined;
  const evolved = compareTables(old, plan, comparer);
  return defineReadable(old.stored, {
    role: 'table',
    decode: (parts: StoredTable) => runToEnd(copyTable(...evolved(parts))),
    decodeInSteps: (parts: StoredTable) => copyTable(...evolved(parts)),
    view: (parts: StoredTable, file) => viewTable(...evolved(parts), file),
  });
}
