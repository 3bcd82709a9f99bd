// Reads the large objects of `eps.any` without their proxies. A proxy lists all its keys at once and
// is made for look-ups, while dump needs one pair after another.

import { asString } from '../../extensions/any/decoder.js';
import { FOR_WALK } from '../../extensions/any/document.js';
import { Dictionary, HANDLER, type LazyContainer } from '../../extensions/any/lazy-container.js';
import type { StoredPairs } from './key-order.js';

function handlerOf(object: object): LazyContainer | undefined {
  return (object as { [HANDLER]?: LazyContainer })[HANDLER];
}

/** The pairs of an object that is stored as a dictionary, and so may have any number of keys. */
export function dictionaryOf(object: object): StoredPairs | undefined {
  const handler = handlerOf(object);
  if (!(handler instanceof Dictionary)) return undefined;
  const { entries } = handler;
  const keyAt = (position: number): string => asString(entries.keyAt(position));
  return {
    size: entries.size,
    *keys(): Generator<string> {
      for (let position = 0; position < entries.size; position++) yield keyAt(position);
    },
    *entries(): Generator<[string, unknown]> {
      for (let position = 0; position < entries.size; position++)
        yield [keyAt(position), entries.valueAt(position, FOR_WALK)];
    },
    findEntry(key: string): { value: unknown } | undefined {
      const position = entries.find(key);
      return position === undefined ? undefined : { value: entries.valueAt(position, FOR_WALK) };
    },
  };
}

/** An ordinary object with the properties of one that is no dictionary. */
export function withoutProxy(object: object): object {
  return handlerOf(object)?.preview(Infinity) ?? object;
}
