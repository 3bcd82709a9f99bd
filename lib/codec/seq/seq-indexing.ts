// Makes `seq[i]` work.

import type { Items } from './seq-iterator.js';

/** The position that a property's name spells as `String` would, or -1. */
export function arrayIndexOf(key: string | symbol): number {
  if (
    typeof key !== 'string' ||
    key === '' ||
    key.length > 16 ||
    (key[0] === '0' && key.length > 1)
  )
    return -1;
  let index = 0;
  for (let i = 0; i < key.length; i++) {
    const digit = key.charCodeAt(i) - 0x30;
    if (digit < 0 || digit > 9) return -1;
    index = 10 * index + digit;
  }
  return index;
}

/** The end of the prototype chain. Only a property that no class has gets here, so the rest pay nothing. */
export const INDEXING: object = new Proxy(
  {},
  {
    get(target: object, key: string | symbol, seq: Items<unknown>): unknown {
      const index = arrayIndexOf(key);
      if (index < 0) return Reflect.get(target, key, seq);
      return index < seq.length ? seq.item(index) : undefined;
    },
    // The trap is not told which sequence asks. Generic array methods skip what is absent, in silence.
    has(target: object, key: string | symbol): boolean {
      return arrayIndexOf(key) >= 0 || Reflect.has(target, key);
    },
    set(target: object, key: string | symbol, value: unknown, seq: object): boolean {
      if (arrayIndexOf(key) >= 0) throw new TypeError('A Seq is read-only; copy it with toArray()');
      return Reflect.set(target, key, value, seq);
    },
  },
);
