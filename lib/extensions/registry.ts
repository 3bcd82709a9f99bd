// The kinds of value that this library adds to Rust's. Each is an ordinary Rust type under a
// `Conversion`, which says how to write, copy, view and verify it. A row here lets a file that holds
// one be opened with no type in hand. Its folder is loaded when the row is first used.

import { recognizeSux } from '#sux';
import type { Accepts, Context, Recognizer } from '../sux/on-request.js';
import { failure } from '../support/errors.js';
import { quoted } from '../support/text.js';
import type { Description } from '../types/description.js';
import { defineAny, readableAny } from './any/index.js';
import { defineBigInt } from './bigint/index.js';
import { defineDate, readableDate } from './date/index.js';
import { readableDictionary, reviveDictionary } from './dictionary/index.js';
import { readableDynamic, reviveDynamic } from './dynamic/index.js';
import { readableMap, reviveMap } from './map/index.js';
import { readableSet, reviveSet } from './set/index.js';
import { readableTable, reviveTable } from './table/index.js';
import { defineTypedArray, readableTypedArray } from './typed-array/index.js';

type Extension =
  | {
      /** The name under which a trailer records the conversion. */
      readonly role: string;
      /** Builds the type anew from the stored one, at least for reading. The header's hashes then confirm it. */
      revive(stored: Description): Description;
    }
  | {
      /** The prefix of the names of structs that have no role, because Rust programs write them too. */
      readonly rustPath: string;
      readonly recognize: Recognizer;
    };

const EXTENSIONS: readonly Extension[] = [
  { role: 'any', revive: readableAny },
  { role: 'table', revive: readableTable },
  { role: 'map', revive: readableMap },
  { role: 'set', revive: readableSet },
  { role: 'dictionary', revive: readableDictionary },
  { role: 'dynamic', revive: readableDynamic },
  { role: 'date', revive: readableDate },
  { role: 'bigint', revive: defineBigInt },
  { role: 'Buffer', revive: () => readableTypedArray('Buffer') },
  { role: 'Uint8ClampedArray', revive: () => readableTypedArray('Uint8ClampedArray') },
  { role: 'Float16Array', revive: () => readableTypedArray('Float16Array') },
  { rustPath: 'eps::Any', recognize: (_name, accepts) => [readableAny()].find(accepts) },
  { rustPath: 'sux::', recognize: (...args) => recognizeSux(...args) },
];

/** By role, the whole types of the extensions that `EXTENSIONS` revives only for reading. See halves.ts. */
const WHOLE_TYPES: Readonly<Record<string, (stored: Description) => Description>> = {
  any: defineAny,
  table: reviveTable,
  map: reviveMap,
  set: reviveSet,
  dictionary: reviveDictionary,
  dynamic: reviveDynamic,
  date: defineDate,
  Buffer: () => defineTypedArray('Buffer'),
  Uint8ClampedArray: () => defineTypedArray('Uint8ClampedArray'),
  Float16Array: () => defineTypedArray('Float16Array'),
};

/** A type that this module gave, with all that is needed to write, verify and describe it. */
export function wholeType(type: Description): Description {
  return (type.kind === 'transform' && WHOLE_TYPES[type.role ?? '']?.(type.item)) || type;
}

export function typeOfRole(role: string, stored: Description): Description {
  for (const row of EXTENSIONS) if ('role' in row && row.role === role) return row.revive(stored);
  throw failure(
    'UNKNOWN_TYPE',
    `the file's type has the role ${quoted(role)}, which this release does not know; upgrade epserde`,
  );
}

/** The type with this Rust name, which is untrusted, if an extension has one that is accepted. */
export function typeOfRustName(
  typeName: string,
  accepts: Accepts,
  context: Context,
): Description | undefined {
  for (const row of EXTENSIONS) {
    if ('rustPath' in row && typeName.startsWith(row.rustPath))
      return row.recognize(typeName, accepts, context);
  }
  return undefined;
}
