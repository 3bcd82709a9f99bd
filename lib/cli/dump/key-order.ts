// A dictionary is stored in the order that its pairs came in. The loaders give it the order of every
// object's keys: integers, ascending, and then the rest. So does dump, with no list of keys on the heap.

import { arrayIndexOf } from '../../codec/seq/seq-indexing.js';
import type { Properties } from '../../extensions/lazy-object.js';
import { damagedSlots } from '../../extensions/map/slots.js';

export type StoredPairs = Pick<Properties, 'size' | 'keys' | 'entries' | 'findEntry'>;

export function isIndex(key: string): boolean {
  const index = arrayIndexOf(key);
  return index >= 0 && index < 2 ** 32 - 1;
}

export function* orderedPairs(stored: StoredPairs): Generator<[string, unknown]> {
  let indices: Uint32Array | undefined;
  let [count, position, isOrdered] = [0, 0, true];
  for (const key of stored.keys()) {
    if (isIndex(key)) {
      indices ??= new Uint32Array(stored.size - position);
      isOrdered &&= count === position && (count === 0 || indices[count - 1]! < Number(key));
      indices[count++] = Number(key);
    }
    position++;
  }
  if (isOrdered) return yield* stored.entries();
  for (const index of indices!.subarray(0, count).toSorted()) {
    const entry = stored.findEntry(String(index));
    if (entry === undefined) throw damagedSlots();
    yield [String(index), entry.value];
  }
  if (count < stored.size) for (const pair of stored.entries()) if (!isIndex(pair[0])) yield pair;
}
