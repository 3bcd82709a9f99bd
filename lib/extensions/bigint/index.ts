// An integer type whose vectors are arrays of bigints rather than typed arrays.

import { defineTransform } from '../../types/define.js';
import type { Description } from '../../types/description.js';

export function defineBigInt(integer: Description): Description {
  return defineTransform(integer, {
    role: 'bigint',
    evolve: () => defineBigInt(integer),
    encode: (value: unknown): unknown => value,
    decode: (value: unknown): unknown => value,
  });
}
