// The full check of a hash table: every look-up will give what going through the entries does.

import { type Steps, inRanges } from '../../support/steps.js';
import { type KeyEncoder, hashKey, isSameValue, keyBytes } from './key-bytes.js';
import { checkSlotCount, damagedSlots, probe, repeatedKey } from './slots.js';

export interface Keys {
  readonly count: number;
  readonly encode: KeyEncoder;
  at(position: number): unknown;
}

export interface Table {
  readonly slots: Uint32Array;
  readonly seed: number;
}

/** For keys too few to have a table. */
export function checkDistinct({ count, at }: Keys): void {
  if (new Set(Array.from({ length: count }, (_, i) => at(i))).size < count) throw repeatedKey();
}

export function* checkTable({ count, encode, at }: Keys, { slots, seed }: Table): Steps {
  checkSlotCount(slots.length, count);
  let used = 0;
  yield* inRanges(0, slots.length, (from, to) => {
    for (let i = from; i < to; i++) if (slots[i] !== 0) used++;
  });
  if (used !== count) throw damagedSlots();
  yield* inRanges(0, count, (from, to) => {
    for (let position = from; position < to; position++) {
      const key = at(position);
      const found = probe(slots, hashKey(seed, keyBytes(encode, key)!), count, (other) =>
        other === position || isSameValue(at(other), key) ? other : undefined,
      );
      if (found !== position) throw found === undefined ? damagedSlots() : repeatedKey();
    }
  });
}
