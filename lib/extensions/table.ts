// The kinds of value that this library adds to Rust's. Each is an ordinary Rust type under a
// `Conversion`, which says how to write, copy, view and verify it. A row here lets a file that holds
// one be opened with no type in hand. Its folder is loaded when the row is first used.

import { recognizeEliasFano, recognizeRankSelect, recognizeRearCoded, recognizeVector } from '#sux';
import { failure } from '../support/errors.js';
import { quoted } from '../support/text.js';
import type { Description } from '../types/description.js';
import { defineAny } from './any/index.js';
import { defineBigInt } from './bigint/index.js';
import { defineDate } from './date/index.js';
import { reviveDictionary } from './dictionary/index.js';
import { reviveDynamic } from './dynamic/index.js';
import { reviveMap } from './map/index.js';
import { reviveSet } from './set/index.js';
import { reviveTable } from './table/index.js';
import { defineTypedArray } from './typed-array/index.js';

/** Tells whether a type has the hashes that the file gives. */
type Accepts = (candidate: Description) => boolean;

type Extension =
  | {
      /** The name under which a trailer records the conversion. */
      readonly role: string;
      /** Builds the type anew from the stored one. The header's hashes then confirm it. */
      revive(stored: Description): Description;
    }
  | {
      /** How the names begin of structs that Rust programs write too, and that so have no role. */
      readonly rustPath: string;
      recognize(typeName: string, accepts: Accepts): Description | undefined;
    };

const EXTENSIONS: readonly Extension[] = [
  { role: 'any', revive: defineAny },
  { role: 'table', revive: reviveTable },
  { role: 'map', revive: reviveMap },
  { role: 'set', revive: reviveSet },
  { role: 'dictionary', revive: reviveDictionary },
  { role: 'dynamic', revive: reviveDynamic },
  { role: 'date', revive: defineDate },
  { role: 'bigint', revive: defineBigInt },
  { role: 'Buffer', revive: () => defineTypedArray('Buffer') },
  { role: 'Uint8ClampedArray', revive: () => defineTypedArray('Uint8ClampedArray') },
  { role: 'Float16Array', revive: () => defineTypedArray('Float16Array') },
  { rustPath: 'eps::Any', recognize: (_name, accepts) => [defineAny()].find(accepts) },
  { rustPath: 'sux::bits::', recognize: recognizeVector },
  { rustPath: 'sux::rank_sel::', recognize: recognizeRankSelect },
  { rustPath: 'sux::traits::rank_sel::', recognize: recognizeRankSelect },
  { rustPath: 'sux::dict::elias_fano::', recognize: recognizeEliasFano },
  { rustPath: 'sux::dict::rear_coded_list::', recognize: recognizeRearCoded },
];

export function typeOfRole(role: string, stored: Description): Description {
  for (const row of EXTENSIONS) if ('role' in row && row.role === role) return row.revive(stored);
  throw failure(
    'UNKNOWN_TYPE',
    `the file's type has the role ${quoted(role)}, which this release does not know; upgrade epserde`,
  );
}

/** The type with this Rust name, which is untrusted, if an extension has one that is accepted. */
export function typeOfRustName(typeName: string, accepts: Accepts): Description | undefined {
  for (const row of EXTENSIONS) {
    if ('rustPath' in row && typeName.startsWith(row.rustPath))
      return row.recognize(typeName, accepts);
  }
  return undefined;
}
