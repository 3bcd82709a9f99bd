// A Map, whose ε-copy looks its keys up in the file.

import { isProxy } from '#platform';
import { shapeOf } from '../../codec/shape/lower.js';
import { checkMapSize } from '../../support/limits.js';
import type { Description, Peek } from '../../types/description.js';
import { OWN_CRATE } from '../../types/identifier.js';
import { type Collection, defineHashed, mapArguments, readableHashed } from './hashed.js';
import { checkNoRepeats } from './slots.js';
import { entriesOfPairs } from './write-map.js';

function valuesIn(pairs: unknown, maxItems: number, peek: Peek): unknown[] {
  if (isProxy(pairs as object)) return [];
  if (pairs instanceof Map) return pairs.size <= maxItems ? [...pairs.values()] : [];
  if (!Array.isArray(pairs) || pairs.length > maxItems) return [];
  return Array.from({ length: pairs.length }, (_, i) => peek(peek(pairs, i), 1));
}

const MAP: Collection = {
  role: 'map',
  checkLength: checkMapSize,
  copy(entries): unknown {
    const map = new Map<unknown, unknown>();
    for (const entry of entries) map.set(entry.key, entry.value);
    checkNoRepeats(map.size, entries);
    return map;
  },
  view: (map) => map,
};

export function readableMap(stored: Description): Description {
  return readableHashed(mapArguments(stored), MAP);
}

export function defineMap(
  key: Description,
  value: Description,
  module: string = OWN_CRATE,
): Description {
  return defineHashed({ key, value, module }, MAP, {
    typeScript: (spell, isView) =>
      `${isView ? 'ReadonlyMap' : 'Map'}<${spell(key)}, ${spell(value)}>`,
    definedBy: { name: 'map', args: [key, value], options: module === OWN_CRATE ? {} : { module } },
    entriesOf: entriesOfPairs,
    children: (pairs, maxItems, peek) =>
      shapeOf(value).isLong && {
        entries: valuesIn(pairs, maxItems, peek).map((each) => ({ value: each })),
      },
  });
}

export function reviveMap(stored: Description): Description {
  const { key, value, module } = mapArguments(stored);
  return defineMap(key, value, module);
}
