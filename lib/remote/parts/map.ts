// A map, a set or a dictionary: a key is found through the stored hash table.

import { damagedIndex } from '../../codec/bytes/vector-index.js';
import { fullReaderOf } from '../../codec/read/read.js';
import {
  type RecordShape,
  type TransformShape,
  withoutTransformShapes,
} from '../../codec/shape/shape.js';
import { skipperOf } from '../../codec/walk/skip.js';
import { inPropertyOrder } from '../../extensions/lazy-object.js';
import { hashKey, isSameKey, keyBytes, keyEncoderOf } from '../../extensions/map/key-bytes.js';
import { MAX_UNHASHED_KEYS, checkSlotCount, probe } from '../../extensions/map/slots.js';
import { checkArrayLength } from '../../support/limits.js';
import { type Description, SCALAR_SIZES } from '../../types/description.js';
import { type Part, nameOf } from './part.js';
import type { Place, StoredList } from './place.js';

/** A key is hashed in the width that the file has, which under `evolve` may be narrower than the caller's. */
function hashOf(key: unknown, type: Description, seed: number): number | undefined {
  const isNarrow = type.kind === 'scalar' && SCALAR_SIZES[type.name] < 8;
  const encode = keyEncoderOf(type.kind === 'scalar' ? { ...type, asNumber: isNarrow } : type);
  const bytes = keyBytes(encode, isNarrow && typeof key === 'bigint' ? Number(key) : key);
  return bytes && hashKey(seed, bytes);
}

function findEntry(map: Place, entries: StoredList, key: unknown): Place | undefined {
  const ifKeyAt = (position: number): Place | undefined => {
    const entry = entries.item(position);
    return isSameKey(entry.member('key')!.read(), key) ? entry : undefined;
  };
  if (entries.length <= MAX_UNHASHED_KEYS) {
    let found: Place | undefined;
    for (let position = 0; position < entries.length; position++) found ??= ifKeyAt(position);
    return found;
  }
  const slots = map.field('slots').list();
  checkSlotCount(slots.length, entries.length);
  const { type } = withoutTransformShapes((entries.shape.item as RecordShape).members[0]!.shape);
  const hash = hashOf(key, type, map.field('seed').read() as number);
  if (hash === undefined) return undefined;
  return probe(slots.view.wordsAt(0, slots.length), hash, entries.length, ifKeyAt);
}

/** The keys from one position up to another. The last of their values is not even skipped. */
function keysOfRun(entries: StoredList, from: number, to: number): unknown[] {
  const [key, value] = (entries.shape.item as RecordShape).members;
  const input = entries.inputAt(from);
  const keys = Array.from({ length: to - from }, (_, i) => {
    if (i > 0) skipperOf(value!.shape)(input);
    return fullReaderOf(key!.shape)(input);
  });
  // If runs could overlap, a small file could hold keys of any size.
  if (to < entries.length && input.offset > entries.offsetOf(to)) throw damagedIndex();
  return keys;
}

export async function mapPart(
  place: Place,
  partAt: (place: Place) => Promise<Part>,
): Promise<Part> {
  const { reading } = place.body;
  const { role, checkLength } = (place.shape as TransformShape).type;
  const map = place.stored;
  const entries = await reading.run(() => map.field('entries').list());
  const { length } = entries;
  const copyAt = (position: number, member: string): unknown =>
    entries.item(position).member(member)?.read();
  return {
    kind: role as 'map' | 'set' | 'dictionary',
    entries: { keyAt: (at) => copyAt(at, 'key'), valueAt: (at) => copyAt(at, 'value') },
    length: () => length,
    value(): Promise<unknown> {
      checkLength!(length);
      return reading.run(() => place.read());
    },
    async at(given): Promise<Part | undefined> {
      const key = role === 'dictionary' ? nameOf(given) : given;
      if (nameOf(key) === undefined) return undefined;
      const found = await reading.run(() =>
        findEntry(map, entries, key)?.member(role === 'set' ? 'key' : 'value'),
      );
      return found && partAt(found);
    },
    async keys(): Promise<unknown[]> {
      checkArrayLength(length);
      const stride = Math.max(1, await reading.run(() => entries.stride));
      const runs = await reading.each(Math.ceil(length / stride), (run) =>
        keysOfRun(entries, run * stride, Math.min((run + 1) * stride, length)),
      );
      return role === 'dictionary' ? inPropertyOrder(runs.flat() as string[]) : runs.flat();
    },
  };
}
