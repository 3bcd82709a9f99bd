// A typed array of any class. Those that are not the usual vector of some Rust type need a role.

import { NODE_BUFFER_CLASS } from '#platform';
import { type NumberArray, checkAttached } from '../../support/typed-arrays.js';
import { defineScalar, defineTransform, defineVec } from '../../types/define.js';
import type { Description } from '../../types/description.js';
import { ARRAY_ITEMS, type ArrayName, expectKind, viewAs } from '../kinds.js';

const WITH_ROLE: readonly ArrayName[] = ['Buffer', 'Uint8ClampedArray', 'Float16Array'];

export function defineTypedArray(name: ArrayName): Description {
  const vector = defineVec(defineScalar(ARRAY_ITEMS[name]));
  if (!WITH_ROLE.includes(name)) return vector;
  const kind = name === 'Buffer' ? NODE_BUFFER_CLASS : name;
  return defineTransform(vector, {
    role: name,
    typeScript: () => name,
    encode: (value: unknown): unknown => {
      const array = expectKind<NumberArray>(value, kind, `a ${kind}`);
      checkAttached(array);
      return viewAs(name === 'Float16Array' ? 'Uint16Array' : 'Uint8Array', array);
    },
    decode: (array: NumberArray): unknown => viewAs(name, array),
  });
}
