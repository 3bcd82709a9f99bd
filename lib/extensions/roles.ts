// The conversions that give ordinary Rust types the values of JavaScript's own classes. A trailer
// records each by its role.

import { SizedIterable } from '../support/iterables.js';
import type { Seq } from '../codec/seq/seq.js';
import { type NumberArray, checkAttached } from '../support/typed-arrays.js';
import { type Fields, setProperty } from '../codec/shape/values.js';
import { failure, invalidValue } from '../support/errors.js';
import {
  OWN_CRATE,
  checkMapSize,
  checkNoRepeats,
  defineMap,
  defineMapStruct,
  keyEncoderOf,
} from './map/define-map.js';
import { appendStringKey } from './map/key-bytes.js';
import { type MapParts, StoredMap } from './map/stored-map.js';
import { type Entry, MAX_UNHASHED_KEYS, MapInProgress, mapFromPairs } from './map/write-map.js';
import { quoted } from '../support/text.js';
import {
  UNIT,
  defineArray,
  defineScalar,
  defineString,
  defineTransform,
  defineVec,
  refuse,
} from '../types/define.js';
import { defineStruct } from '../types/derive.js';
import type { Description, Transform } from '../types/description.js';
import { Cursor, damagedValue } from './dynamic/cursor.js';
import { decodeWhole } from './dynamic/decode.js';
import { encodeDynamic } from './dynamic/encode.js';
import { DynamicView } from './dynamic/view.js';
import { ARRAY_ITEMS, type ArrayName, type ObjectKind, kindOfObject, viewAs } from './kinds.js';
import { lazyObject, plainObject } from './lazy-object.js';
import { checkObjectSize } from './object-size.js';
import { StoredSet } from './map/stored-set.js';

/** The typed arrays that are no type's usual vector. */
const OTHER_ARRAYS: ReadonlySet<string> = new Set(['Buffer', 'Uint8ClampedArray', 'Float16Array']);

/** A type from `eps.typeOf` can be given any value to write. */
function expectKind<Value>(value: unknown, kind: ObjectKind, expected: string): Value {
  if (typeof value === 'object' && value !== null && kindOfObject(value) === kind)
    return value as Value;
  throw invalidValue(expected, value);
}

export function defineDate(): Description {
  return defineTransform(defineScalar('f64'), {
    role: 'date',
    encode: (date: unknown): number => expectKind<Date>(date, 'date', 'a Date').getTime(),
    decode: (time: number): Date => new Date(time),
  });
}

/** An integer type whose vectors are arrays of bigints rather than typed arrays. */
export function defineBigInt(integer: Description): Description {
  return defineTransform(integer, {
    role: 'bigint',
    encode: (value: unknown): unknown => value,
    decode: (value: unknown): unknown => value,
  });
}

export function defineTypedArray(name: ArrayName): Description {
  const vector = defineVec(defineScalar(ARRAY_ITEMS[name]));
  if (!OTHER_ARRAYS.has(name)) return vector;
  return defineTransform(vector, {
    role: name,
    encode: (value: unknown): unknown => {
      const array = expectKind<NumberArray>(value, name, `a ${name}`);
      checkAttached(array);
      return viewAs(name === 'Float16Array' ? 'Uint16Array' : 'Uint8Array', array);
    },
    decode: (array: NumberArray): unknown => viewAs(name, array),
  });
}

export function defineSet(member: Description): Description {
  const encodeKey = keyEncoderOf(member);
  return defineTransform(defineMapStruct(member, UNIT, OWN_CRATE), {
    role: 'set',
    checkLength: checkMapSize,
    encode: (value: unknown): unknown => {
      const set = expectKind<Set<unknown>>(value, 'set', 'a Set');
      return new MapInProgress(encodeKey, set, set.size, (key: unknown) => ({ key, value: null }));
    },
    decode: ({ entries }: MapParts<Entry[]>): unknown => {
      const set = new Set(entries.map((entry) => entry.key));
      checkNoRepeats(set.size, entries);
      return set;
    },
    decodeEps: (parts: MapParts<Seq<Entry<unknown, null>>>, file: string | undefined): unknown =>
      new StoredSet(new StoredMap(parts, encodeKey, file)),
  });
}

/** An object whose keys are data. */
export function defineDictionary(value: Description): Description {
  return defineTransform(defineMapStruct(defineString(false), value, OWN_CRATE), {
    role: 'dictionary',
    checkLength: checkObjectSize,
    encode: (given: unknown): unknown => {
      // Pairs stand for an object that is too large for memory.
      if (given instanceof SizedIterable) return mapFromPairs(appendStringKey, given);
      const object = expectKind<Fields>(given, 'object', 'a plain object');
      const keys = Object.keys(object);
      return new MapInProgress(appendStringKey, keys, keys.length, (key: string) => ({
        key,
        value: object[key],
      }));
    },
    decode: ({ entries }: MapParts<Entry<string>[]>): unknown => {
      const object = {};
      for (const entry of entries) setProperty(object, entry.key, entry.value);
      return object;
    },
    decodeEps: (parts: MapParts<Seq<Entry<string>>>, file: string | undefined): unknown => {
      const properties = new StoredMap(parts, appendStringKey, file);
      return properties.size <= MAX_UNHASHED_KEYS
        ? plainObject(properties)
        : lazyObject(properties);
    },
  });
}

const NO_WORDS = new BigUint64Array(0);

/** Any value. Aligned, it costs some padding, and typed arrays inside it lie over the file. */
export function defineDynamic(aligned: boolean): Description {
  const fields = [{ key: 'bytes', type: defineVec(defineScalar('u8')) }];
  if (aligned) fields.unshift({ key: 'align', type: defineArray(defineScalar('u64'), 0) });
  const name = `${OWN_CRATE}::${aligned ? 'AlignedDynamic' : 'Dynamic'}`;
  const conversion = {
    role: 'dynamic',
    encode: (value: unknown): unknown => ({ align: NO_WORDS, bytes: encodeDynamic(value) }),
    decode: ({ bytes }: { bytes: Uint8Array }): unknown => {
      const cursor = new Cursor(bytes, true);
      if (cursor.endOf(0, bytes.length) !== bytes.length) throw damagedValue();
      return decodeWhole(cursor, 0, bytes.length, true);
    },
    decodeEps: ({ bytes }: { bytes: Uint8Array }, file: string | undefined): unknown =>
      new DynamicView(bytes, file).valueAt(0, bytes.length),
  };
  return defineTransform(defineStruct(name, { fields, positional: false }), conversion, true);
}

/** Whether a transform is over the struct of a map. */
export function hasMapRole({ role }: Transform): boolean {
  return role === 'map' || role === 'set' || role === 'dictionary';
}

function mapArguments(item: Description): [key: Description, value: Description, module: string] {
  const [key, value] = item.kind === 'struct' ? item.generics : [];
  if (
    item.kind !== 'struct' ||
    key === undefined ||
    key.kind === 'constant' ||
    value === undefined ||
    value.kind === 'constant'
  ) {
    refuse('a map lacks its key and value types');
  }
  return [key, value, item.module];
}

/**
 * Builds a role's type anew from the little that varies in it. Whether that has the stored layout
 * is then a matter of the header's hashes.
 */
export function reviveRole(role: string, item: Description): Description {
  if (role === 'map') return defineMap(...mapArguments(item));
  if (role === 'set') return defineSet(mapArguments(item)[0]);
  if (role === 'dictionary') return defineDictionary(mapArguments(item)[1]);
  if (role === 'dynamic') return defineDynamic(item.kind === 'struct' && item.fields.length > 1);
  if (role === 'date') return defineDate();
  if (role === 'bigint') return defineBigInt(item);
  if (OTHER_ARRAYS.has(role)) return defineTypedArray(role as ArrayName);
  throw failure(
    'UNKNOWN_TYPE',
    `the file's type has the role ${quoted(role)}, which this release does not know; upgrade epserde`,
  );
}
