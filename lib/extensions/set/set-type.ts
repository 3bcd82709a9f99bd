import { makeType } from '../../api/builtin-types.js';
import { type Eps, type Full, type Input, type Type, descriptionOf } from '../../api/type.js';
import type { KeyType } from '../map/map-type.js';
import { defineSet } from './index.js';

/** A set of strings or integers. A full copy is a `Set`; an ε-copy looks members up in the file. */
export function set<K extends KeyType>(
  member: K,
): Type<ReadonlySet<Input<K>>, Set<Full<K>>, ReadonlySet<Eps<K>>, false> {
  return makeType(() => defineSet(descriptionOf(member, "a set's member")));
}
