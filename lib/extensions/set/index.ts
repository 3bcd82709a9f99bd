// A Set, stored as a map with no values.

import { checkMapSize } from '../../support/limits.js';
import { UNIT } from '../../types/define.js';
import type { Description } from '../../types/description.js';
import { expectKind } from '../kinds.js';
import { defineHashed, mapArguments } from '../map/hashed.js';
import { checkNoRepeats } from '../map/slots.js';
import { StoredSet } from './stored-set.js';

export function defineSet(member: Description): Description {
  return defineHashed(member, UNIT, {
    role: 'set',
    typeScript: (spell, isView) => `${isView ? 'ReadonlySet' : 'Set'}<${spell(member)}>`,
    checkLength: checkMapSize,
    entriesOf(value) {
      const set = expectKind<Set<unknown>>(value, 'set', 'a Set');
      return { items: set, length: set.size, toEntry: (key: unknown) => ({ key, value: null }) };
    },
    copy(entries): unknown {
      const set = new Set(entries.map((entry) => entry.key));
      checkNoRepeats(set.size, entries);
      return set;
    },
    view: (map) => new StoredSet(map),
  });
}

export function reviveSet(stored: Description): Description {
  return defineSet(mapArguments(stored).key);
}
