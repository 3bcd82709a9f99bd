// What maps, sets and dictionaries share: an ordinary struct of their entries and a hash table.

import type { Seq } from '../../codec/seq/seq.js';
import { defineScalar, defineVec, refuse } from '../../types/define.js';
import { structOf } from '../../types/derive.js';
import type { Conversion, Description, Struct, Transform } from '../../types/description.js';
import { OWN_CRATE } from '../../types/identifier.js';
import { askedWhenDue } from '../asked-when-due.js';
import { type Completion, type Reading, completed, defineReadable } from '../halves.js';
import { checkDistinct, checkTable } from './check-slots.js';
import { evolveHashed } from './evolve.js';
import { type KeyEncoder, keyEncoderOf } from './key-bytes.js';
import { MAX_UNHASHED_KEYS } from './slots.js';
import { type Entry, type MapParts, StoredMap } from './stored-map.js';
import { type EntrySource, partsToWrite } from './write-map.js';

/** How one kind of collection is made from its entries. */
export interface Collection extends Pick<Reading, 'role' | 'checkLength'> {
  copy(entries: Entry[]): unknown;
  view(map: StoredMap<unknown, unknown>): unknown;
}

/** How it is turned into entries. */
interface CollectionWriting extends Omit<Completion, 'encode' | 'verify'> {
  entriesOf(value: unknown): EntrySource;
}

interface MapArguments {
  readonly key: Description;
  readonly value: Description;
  /** Where Rust declares the two structs. */
  readonly module?: string;
}

const SLOTS_TYPE = askedWhenDue(defineVec(defineScalar('u32')));
const SEED_TYPE = askedWhenDue(defineScalar('u32'));

export function defineEntry(key: Description, value: Description, module: string): Struct {
  return structOf(`${module}::Entry`, { key, value }, [key, value]);
}

function viewOfHashed(view: Collection['view'], encode: KeyEncoder): Required<Conversion>['view'] {
  return (parts: MapParts<Seq<Entry>>, file) => view(new StoredMap(parts, encode, file));
}

export function readableHashed(
  { key, value, module = OWN_CRATE }: MapArguments,
  { copy, view, ...hooks }: Collection,
): Transform {
  const encode = keyEncoderOf(key);
  const entries = defineVec(defineEntry(key, value, module));
  const fields = { entries, slots: SLOTS_TYPE, seed: SEED_TYPE };
  const struct = structOf(`${module}::Map`, fields, [key, value]);
  return defineReadable(struct, {
    ...hooks,
    decode: (parts: MapParts<Entry[]>) => copy(parts.entries),
    view: viewOfHashed(view, encode),
  });
}

export function defineHashed(
  args: MapArguments,
  collection: Collection,
  { entriesOf, ...hooks }: CollectionWriting,
): Description {
  const encode = keyEncoderOf(args.key);
  const conversion: Transform = completed(readableHashed(args, collection), {
    ...hooks,
    evolve: (stored) =>
      evolveHashed(stored, {
        ...args,
        struct: conversion.item as Struct,
        conversion,
        viewWith: (encoder) => viewOfHashed(collection.view, encoder),
        copy: collection.copy,
      }),
    encode: (given: unknown) => partsToWrite(encode, entriesOf(given)),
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
  });
  return conversion;
}

/** The arguments to define a stored map's type again with. */
export function mapArguments(stored: Description): Required<MapArguments> {
  const [key, value] = stored.kind === 'struct' ? stored.generics : [];
  if (!key || key.kind === 'constant' || !value || value.kind === 'constant')
    refuse('a map lacks its key and value types');
  return { key, value, module: (stored as Struct).module };
}
