// An object whose keys are data, stored as a map from strings.

import { shapeOf } from '../../codec/shape/lower.js';
import { type Fields, setProperty } from '../../codec/shape/values.js';
import { SizedIterable } from '../../support/iterables.js';
import { checkObjectSize } from '../../support/limits.js';
import { defineString } from '../../types/define.js';
import type { Description } from '../../types/description.js';
import { expectKind } from '../kinds.js';
import { lazyObject, plainObject } from '../lazy-object.js';
import { type Collection, defineHashed, mapArguments, readableHashed } from '../map/hashed.js';
import { MAX_UNHASHED_KEYS } from '../map/slots.js';
import type { StoredMap } from '../map/stored-map.js';
import { entriesOfPairs } from '../map/write-map.js';

const DICTIONARY: Collection = {
  role: 'dictionary',
  checkLength: checkObjectSize,
  copy(entries): unknown {
    const object = {};
    for (const entry of entries) setProperty(object, entry.key as string, entry.value);
    return object;
  },
  view(map): unknown {
    const properties = map as StoredMap<string, unknown>;
    return map.size <= MAX_UNHASHED_KEYS ? plainObject(properties) : lazyObject(properties);
  },
};

export function readableDictionary(stored: Description): Description {
  const { value } = mapArguments(stored);
  return readableHashed({ key: defineString(false), value }, DICTIONARY);
}

export function defineDictionary(value: Description): Description {
  return defineHashed({ key: defineString(false), value }, DICTIONARY, {
    typeScript: (spell) => `Record<string, ${spell(value)}>`,
    definedBy: { name: 'record', args: [value] },
    propertyType: value,
    children(object, maxItems, peek) {
      if (!shapeOf(value).isLong || typeof object !== 'object' || object === null) return undefined;
      const keys = Object.keys(object);
      return (
        keys.length <= maxItems && { entries: keys.map((key) => ({ value: peek(object, key) })) }
      );
    },
    entriesOf(given) {
      // Pairs stand for an object that is too large for memory.
      if (given instanceof SizedIterable) return entriesOfPairs(given);
      const object = expectKind<Fields>(given, 'object', 'a plain object');
      const keys = Object.keys(object);
      return {
        items: keys,
        length: keys.length,
        toEntry: (key: string) => ({ key, value: object[key] }),
      };
    },
  });
}

export function reviveDictionary(stored: Description): Description {
  return defineDictionary(mapArguments(stored).value);
}
