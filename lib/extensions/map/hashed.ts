// What maps, sets and dictionaries share: an ordinary struct of their entries and a hash table.

import type { Seq } from '../../codec/seq/seq.js';
import { defineTransform, defineVec, refuse } from '../../types/define.js';
import { defineStruct } from '../../types/derive.js';
import type { Conversion, Description, Struct } from '../../types/description.js';
import { OWN_CRATE } from '../../types/identifier.js';
import { checkDistinct, checkTable } from './check-slots.js';
import { evolveHashed } from './evolve.js';
import { type KeyEncoder, keyEncoderOf } from './key-bytes.js';
import { MAX_UNHASHED_KEYS } from './slots.js';
import { type Entry, type MapParts, StoredMap } from './stored-map.js';
import { type EntrySource, SEED_TYPE, SLOTS_TYPE, partsToWrite } from './write-map.js';

/** How one kind of collection is turned into entries, and made from them. */
interface Collection extends Omit<Conversion, 'encode' | 'decode' | 'view' | 'verify'> {
  /** Where Rust declares the two structs. */
  readonly module?: string;
  entriesOf(value: unknown): EntrySource;
  copy(entries: Entry[]): unknown;
  view(map: StoredMap<unknown, unknown>): unknown;
}

function defineGeneric(
  path: string,
  generics: Description[],
  types: Record<string, Description>,
): Struct {
  const fields = Object.entries(types).map(([key, type]) => ({ key, type }));
  return defineStruct(path, { fields, positional: false }, { generics });
}

export function defineEntry(key: Description, value: Description, module: string): Struct {
  return defineGeneric(`${module}::Entry`, [key, value], { key, value });
}

export function defineHashed(
  key: Description,
  value: Description,
  { entriesOf, copy, view, module = OWN_CRATE, ...hooks }: Collection,
): Description {
  const encode = keyEncoderOf(key);
  const struct = defineGeneric(`${module}::Map`, [key, value], {
    entries: defineVec(defineEntry(key, value, module)),
    slots: SLOTS_TYPE,
    seed: SEED_TYPE,
  });
  const viewWith =
    (encoder: KeyEncoder): Required<Conversion>['view'] =>
    (parts: MapParts<Seq<Entry>>, file) =>
      view(new StoredMap(parts, encoder, file));
  const conversion: Conversion = {
    ...hooks,
    evolve: (stored) => evolveHashed(stored, { key, value, struct, conversion, viewWith, copy }),
    encode: (given: unknown) => partsToWrite(encode, entriesOf(given)),
    decode: ({ entries }: MapParts<Entry[]>) => copy(entries),
    view: viewWith(encode),
    *verify(parts: MapParts<Seq<Entry>>) {
      const { entries } = parts;
      const keys = {
        count: entries.length,
        encode,
        at: (i: number): unknown => entries.item(i).key,
      };
      if (entries.length > MAX_UNHASHED_KEYS) yield* checkTable(keys, parts);
      else checkDistinct(keys);
    },
  };
  return defineTransform(struct, conversion);
}

/** The arguments to define a stored map's type again with. */
export function mapArguments(stored: Description): {
  key: Description;
  value: Description;
  module: string;
} {
  const [key, value] = stored.kind === 'struct' ? stored.generics : [];
  if (!key || key.kind === 'constant' || !value || value.kind === 'constant')
    refuse('a map lacks its key and value types');
  return { key, value, module: (stored as Struct).module };
}
