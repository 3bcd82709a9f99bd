// A typed array of any class. Those that are not the usual vector of some Rust type need a role.

import { NODE_BUFFER_CLASS } from '#platform';
import { type NumberArray, checkAttached } from '../../support/typed-arrays.js';
import { defineScalar, defineVec } from '../../types/define.js';
import type { Description, Transform } from '../../types/description.js';
import { completed, defineReadable } from '../halves.js';
import { ARRAY_ITEMS, type ArrayName, expectKind, viewAs } from '../kinds.js';

const WITH_ROLE: readonly ArrayName[] = ['Buffer', 'Uint8ClampedArray', 'Float16Array'];

const vectorOf = (name: ArrayName): Description => defineVec(defineScalar(ARRAY_ITEMS[name]));

export function readableTypedArray(name: ArrayName): Transform {
  const decode = (array: NumberArray): unknown => viewAs(name, array);
  return defineReadable(vectorOf(name), { role: name, decode, isItemwise: true });
}

export function defineTypedArray(name: ArrayName): Description {
  if (!WITH_ROLE.includes(name)) return vectorOf(name);
  const kind = name === 'Buffer' ? NODE_BUFFER_CLASS : name;
  return completed(readableTypedArray(name), {
    typeScript: () => name,
    encode: (value: unknown): unknown => {
      const array = expectKind<NumberArray>(value, kind, `a ${kind}`);
      checkAttached(array);
      return viewAs(name === 'Float16Array' ? 'Uint16Array' : 'Uint8Array', array);
    },
  });
}
