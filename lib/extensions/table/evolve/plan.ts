// The plan by which one version of a table reads the file of another.

import type { RecordShape } from '../../../codec/shape/shape.js';
import { type Fields, memberOf, setProperty } from '../../../codec/shape/values.js';
import { quoted } from '../../../support/text.js';
import type { Comparer, Description } from '../../../types/description.js';
import { hashesOf } from '../../../types/hash/hashes.js';
import { fieldsOf, isDerived, typesIn } from '../../../types/properties.js';
import { type Layout, withoutConversions } from '../layout.js';
import {
  type ColumnPlan,
  type KeyPlan,
  type StoredTable,
  type TablePlan,
  keyPlan,
} from '../plan.js';
import { openColumn } from '../read/open-column.js';
import { conditionOf } from '../search/condition.js';
import { rebuiltColumn } from './batches.js';
import { constantLayout, evolvedRecord } from './layout.js';

/** Gives the plan to read a stored table by, and that table with its indexes under their columns' new names. */
type Evolve = (stored: StoredTable) => [TablePlan, StoredTable];

/** Equal for types whose columns are stored alike. The hash covers Rust's names, and not the keys. */
function signatureOf(type: Description): string {
  const keys = typesIn(type)
    .filter(isDerived)
    .map((each) =>
      [...fieldsOf(each), ...(each.kind === 'enum' ? each.variants : [])].map(({ key }) => key),
    );
  return hashesOf(type).typeHash + JSON.stringify(keys);
}

/** An index of an enum holds the names of its variants. */
function namesIn(layout: Layout): string {
  if ('inner' in layout) return namesIn(layout.inner);
  return JSON.stringify(
    layout.kind === 'names' ? layout.shape.alternatives.map(({ key }) => key) : [],
  );
}

/** Like `withoutConversions`, but an enum that has lost its fields is still stored as a union. */
function asKeys(layout: Layout): Layout {
  const plain = withoutConversions(layout);
  if (plain.kind !== 'union' || plain.shape.form === 'name') return plain;
  const payloads = plain.payloads.map((payload) => payload && asKeys(payload));
  return { ...plain, shape: { ...plain.shape, form: 'nullable' }, payloads };
}

/** Every row of an added column has the key of its default, or none. */
function addedKey({ layout, key }: ColumnPlan, reading: Layout, hasDefault: boolean): KeyPlan {
  const condition = hasDefault
    ? conditionOf(layout, openColumn(reading, undefined, 1).at(0))
    : null;
  return { column: constantLayout(condition?.[0]!.key ?? null), keys: key!.keys };
}

/** `shape` reads a row of `old` as one of `expected`. Any index of the file serves, whichever `expected` asks for. */
function evolverOf(old: TablePlan, expected: TablePlan, shape: RecordShape): Evolve {
  const row = evolvedRecord(old.layout, shape);
  const readings = new Map(row.shape.members.map(({ key }, i) => [key, row.members[i]!]));
  const sources = new Map(
    old.columns.flatMap((column, i) =>
      shape.members[i]!.isSkipped ? [] : [[shape.members[i]!.key, column]],
    ),
  );
  const members: Layout[] = [];
  const columns = expected.columns.map((column): ColumnPlan => {
    const field = expected.row.fields[column.position]!;
    const source = sources.get(column.name);
    if (source && signatureOf(old.row.fields[source.position]!.type) === signatureOf(field.type)) {
      members.push(column.layout);
      return { ...column, isIndexed: source.isIndexed };
    }
    const reading = readings.get(column.name) ?? constantLayout(undefined);
    members.push(reading);
    const key =
      column.key &&
      (source ? keyPlan(asKeys(reading)) : addedKey(column, reading, field.default !== undefined));
    const isIndexed =
      key !== null && source?.isIndexed === true && namesIn(source.layout) === namesIn(reading);
    return {
      ...column,
      key,
      isIndexed,
      rebuild: (values, takesValues) =>
        rebuiltColumn(field.type, column.layout, values, takesValues),
    };
  });
  const indexed = columns.filter(({ isIndexed }) => isIndexed);
  const plan = {
    ...expected,
    layout: { ...row, shape: expected.layout.shape, members },
    columns,
    indexed,
    byName: new Map(columns.map((column) => [column.name, column])),
  };
  return (stored) => {
    const indexes = {};
    for (const { name } of indexed)
      setProperty(indexes, name, memberOf(stored.indexes as Fields, sources.get(name)!.name));
    return [plan, { ...stored, indexes }];
  };
}

function spellIndexes({ indexed }: TablePlan): string {
  const names = indexed.map(({ name }) => quoted(name)).toSorted();
  return names.length === 0 ? 'no index' : `an index on ${names.join(' and on ')}`;
}

export function compareTables(old: TablePlan, expected: TablePlan, comparer: Comparer): Evolve {
  const shape = comparer.items(old.row, expected.row) as RecordShape;
  comparer.note(spellIndexes(old), spellIndexes(expected));
  // The shape is sound only if nothing is refused, which is known once a value is read.
  let evolve: Evolve | undefined;
  return (stored) => (evolve ??= evolverOf(old, expected, shape))(stored);
}
