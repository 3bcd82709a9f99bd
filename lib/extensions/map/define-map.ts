// A map is an ordinary struct of its entries and a hash table, seen through a conversion.

import type { Seq } from '../../codec/seq/seq.js';
import { failure } from '../../support/errors.js';
import { defineScalar, defineTransform, defineVec, refuse } from '../../types/define.js';
import { defineStruct } from '../../types/derive.js';
import type { Description, Struct } from '../../types/description.js';
import { isIntegerName } from '../../types/properties.js';
import { valueTypeName } from '../../types/type-name.js';
import { type KeyEncoder, appendStringKey, integerKeyEncoder } from './key-bytes.js';
import { repeatedKey } from './slots.js';
import { type MapParts, StoredMap } from './stored-map.js';
import { type Entry, mapFromPairs } from './write-map.js';

/** The Rust crate that declares the types which this library makes up. */
export const OWN_CRATE = 'eps';

/** V8's limit for a `Map` or a `Set`. */
const MAX_MAP_SIZE = 2 ** 24;

export function checkMapSize(size: number): void {
  if (size <= MAX_MAP_SIZE) return;
  throw failure(
    'LIMIT',
    `${size} keys pass the limit of ${MAX_MAP_SIZE} for a Map or a Set; open the file with mmap`,
  );
}

export function keyEncoderOf(key: Description): KeyEncoder {
  if (key.kind === 'string') return appendStringKey;
  if (key.kind === 'scalar' && isIntegerName(key.name)) return integerKeyEncoder(key);
  const given = `${key.kind === 'transform' ? 'a transform of ' : ''}${valueTypeName(key)}`;
  return refuse(`a map's key must be a string or an integer type with no transform, got ${given}`);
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

export function defineMapStruct(key: Description, value: Description, module: string): Struct {
  const u32 = defineScalar('u32');
  return defineGeneric(`${module}::Map`, [key, value], {
    entries: defineVec(defineEntry(key, value, module)),
    slots: defineVec(u32),
    seed: u32,
  });
}

export function checkNoRepeats(distinctKeys: number, entries: readonly unknown[]): void {
  if (distinctKeys !== entries.length) throw repeatedKey();
}

export function defineMap(
  key: Description,
  value: Description,
  module: string = OWN_CRATE,
): Description {
  const encodeKey = keyEncoderOf(key);
  return defineTransform(defineMapStruct(key, value, module), {
    role: 'map',
    checkLength: checkMapSize,
    encode: (pairs: unknown): unknown => mapFromPairs(encodeKey, pairs),
    decode: ({ entries }: MapParts<Entry[]>): unknown => {
      const map = new Map<unknown, unknown>();
      for (const entry of entries) map.set(entry.key, entry.value);
      checkNoRepeats(map.size, entries);
      return map;
    },
    decodeEps: (parts: MapParts<Seq<Entry>>, file: string | undefined): unknown =>
      new StoredMap(parts, encodeKey, file),
  });
}
