// Reads the large objects of `eps.any` past their proxies, which list all their keys at once and
// expect look-ups, where dump walks.

import { arrayIndexOf } from '../../codec/seq/seq-indexing.js';
import { asString } from '../../extensions/any/decoder.js';
import { FOR_WALK } from '../../extensions/any/document.js';
import type { Entries } from '../../extensions/any/items.js';
import { Dictionary, HANDLER, type LazyContainer } from '../../extensions/any/lazy-container.js';

function handlerOf(object: object): LazyContainer | undefined {
  return (object as { [HANDLER]?: LazyContainer })[HANDLER];
}

/** The entries of an object that is stored as a dictionary, and so may have any number of keys. */
export function dictionaryOf(object: object): Entries | undefined {
  const handler = handlerOf(object);
  return handler instanceof Dictionary ? handler.entries : undefined;
}

/** An ordinary object with the properties of one that is no dictionary. */
export function withoutProxy(object: object): object {
  return handlerOf(object)?.preview(Infinity) ?? object;
}

function isIndex(key: string): boolean {
  const index = arrayIndexOf(key);
  return index >= 0 && index < 2 ** 32 - 1;
}

/** In the order of every object's keys: integers, ascending, and then the rest. */
export function* orderedPairs(entries: Entries): Generator<[string, unknown]> {
  const keyAt = (position: number): string => asString(entries.keyAt(position));
  // Each holds an integer key above its position, outside the heap.
  let indices: BigUint64Array | undefined;
  let count = 0;
  for (let position = 0; position < entries.size; position++) {
    const key = keyAt(position);
    if (!isIndex(key)) continue;
    indices ??= new BigUint64Array(entries.size - position);
    indices[count++] = (BigInt(key) << 32n) | BigInt(position);
  }
  for (const index of indices?.subarray(0, count).toSorted() ?? [])
    yield [String(index >> 32n), entries.valueAt(Number(index & 0xffffffffn), FOR_WALK)];
  for (let position = 0; position < entries.size; position++) {
    const key = keyAt(position);
    if (!isIndex(key)) yield [key, entries.valueAt(position, FOR_WALK)];
  }
}
