// Gives `eps.any` a value whose large containers are read as it reaches them.

import { ObjectOfPairs } from '../../extensions/any/classify.js';
import { appendKey } from '../../extensions/any/keys.js';
import { SlotsBuilder } from '../../extensions/map/slots.js';
import type { Piece } from './outline.js';
import { Unread } from './piece-reader.js';

function* items(array: Unread): Generator<unknown> {
  for (const batch of array.itemBatches()) for (const item of batch) yield anyValue(item);
}

/** The last property of each key that is repeated. */
function lastOfRepeats({ reader, large }: Unread): Map<string, Piece> {
  const repeats = new Map<string, Piece>();
  // Unlike a Set, it holds any number of keys, and in little more than their bytes.
  const seen = new SlotsBuilder(appendKey, large.count);
  for (const piece of large.pieces)
    for (const [key, single] of reader.keys(piece))
      if (seen.add(key) >= 0) repeats.set(key, single);
  seen.finish();
  return repeats;
}

/** As in JSON.parse, a repeated key has its first place and its last value. */
function* pairs(object: Unread): Generator<[string, unknown]> {
  const { reader, large } = object;
  /** `null` for a key that has been given. */
  const repeats: Map<string, Piece | null> = lastOfRepeats(object);
  for (const piece of large.pieces) {
    for (const [key, value] of reader.properties(piece)) {
      const last = repeats.get(key);
      if (last === null) continue;
      if (last !== undefined) repeats.set(key, null);
      yield [key, anyValue(last === undefined ? value : reader.properties(last)[0]![1])];
    }
  }
}

export function anyValue(value: unknown): unknown {
  if (!(value instanceof Unread)) return value;
  return value.kind === 'array' ? items(value) : new ObjectOfPairs(pairs(value));
}
