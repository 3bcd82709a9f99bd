import { defineTransform } from '../types/define.js';
import type { Description } from '../types/description.js';

/**
 * For a field that is known only once the fields before it have been written, such as a hash table
 * after its entries. Its value is a function, which is called when its bytes are due.
 */
export function askedWhenDue(type: Description): Description {
  return defineTransform(type, {
    encode: (ask: () => unknown) => ask(),
    decode: (stored: unknown) => stored,
  });
}
