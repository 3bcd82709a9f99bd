// A Set, stored as a map with no values.

import { checkMapSize } from '../../support/limits.js';
import { UNIT } from '../../types/define.js';
import type { Description } from '../../types/description.js';
import { expectKind } from '../kinds.js';
import { type Collection, defineHashed, mapArguments, readableHashed } from '../map/hashed.js';
import { checkNoRepeats } from '../map/slots.js';
import { StoredSet } from './stored-set.js';

const SET: Collection = {
  role: 'set',
  checkLength: checkMapSize,
  copy(entries): unknown {
    const set = new Set(entries.map((entry) => entry.key));
    checkNoRepeats(set.size, entries);
    return set;
  },
  view: (map) => new StoredSet(map),
};

export function readableSet(stored: Description): Description {
  return readableHashed({ key: mapArguments(stored).key, value: UNIT }, SET);
}

export function defineSet(member: Description): Description {
  return defineHashed({ key: member, value: UNIT }, SET, {
    typeScript: (spell, isView) => `${isView ? 'ReadonlySet' : 'Set'}<${spell(member)}>`,
    definedBy: { name: 'set', args: [member] },
    entriesOf(value) {
      const set = expectKind<Set<unknown>>(value, 'set', 'a Set');
      return { items: set, length: set.size, toEntry: (key: unknown) => ({ key, value: null }) };
    },
  });
}

export function reviveSet(stored: Description): Description {
  return defineSet(mapArguments(stored).key);
}
