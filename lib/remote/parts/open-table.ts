// Gives the usual reader of a table the stored parts of a remote one.

import type { RecordShape, TransformShape } from '../../codec/shape/shape.js';
import { type Fields, setProperty } from '../../codec/shape/values.js';
import type { Parts, StoredIndex, StoredTable } from '../../extensions/table/plan.js';
import type { TableReader } from '../../extensions/table/read/table-reader.js';
import type { Table } from '../../extensions/table/table.js';
import type { Place } from './place.js';

/** Each batch or page is copied whole when it is asked for. */
function partsAt<Stored>(place: Place): Parts<Stored> {
  const list = place.list();
  const at = (position: number): unknown => list.item(position).read();
  return { length: list.length, at } as Parts<Stored>;
}

/** Nothing of it is fetched until its column is searched. */
function indexAt(find: () => Place): StoredIndex {
  let found: Place | undefined;
  const field = (key: string): Place => (found ??= find()).field(key);
  return {
    get pages(): StoredIndex['pages'] {
      return partsAt(field('pages'));
    },
    get fences(): unknown {
      return field('fences').read();
    },
    get rows(): Uint32Array {
      const { view, length } = field('rows').list();
      return view.wordsAt(0, length);
    },
    get nulls(): number {
      return field('nulls').read() as number;
    },
  };
}

/** `stored` is the table's struct, which the caller keeps between tries. */
export function openTable({ type }: TransformShape, stored: Place): TableReader {
  const batches = partsAt<Fields>(stored.field('batches'));
  const ends = stored.field('ends').read() as Uint32Array;
  const all = stored.field('indexes');
  const indexes = {};
  for (const { key } of (all.shape as RecordShape).members)
    setProperty(
      indexes,
      key,
      indexAt(() => all.field(String(key))),
    );
  const parts: StoredTable = { batches, ends, indexes };
  return (type.view!(parts as never, undefined, true, parts) as Table<unknown>).parts.reader;
}
