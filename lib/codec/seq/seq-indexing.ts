// Makes `seq[i]` work.

import type { Items } from './seq-iterator.js';

function indexIn(key: string | symbol): number {
  const index = typeof key === 'string' ? Number(key) : NaN;
  return Number.isInteger(index) && index >= 0 && String(index) === key ? index : -1;
}

/** The end of the prototype chain. Only a property that no class has gets here, so the rest pay nothing. */
export const INDEXING: object = new Proxy(
  {},
  {
    get(target: object, key: string | symbol, seq: Items<unknown>): unknown {
      const index = indexIn(key);
      if (index < 0) return Reflect.get(target, key, seq);
      return index < seq.length ? seq.item(index) : undefined;
    },
    // The trap is not told which sequence asks. Generic array methods skip what is absent, in silence.
    has(target: object, key: string | symbol): boolean {
      return indexIn(key) >= 0 || Reflect.has(target, key);
    },
    set(target: object, key: string | symbol, value: unknown, seq: object): boolean {
      if (indexIn(key) >= 0) throw new TypeError('A Seq is read-only; copy it with toArray()');
      return Reflect.set(target, key, value, seq);
    },
  },
);
