// A hash table with linear probing, from keys to their positions. docs/format.md specifies it.
// A slot is 0, or the high bits of a key's hash above the key's position plus one.

import { invalidData } from '../../support/errors.js';

/** A map of up to this many entries has no hash table, and is searched in order. */
export const MAX_UNHASHED_KEYS = 8;

/** No key lies further from its first slot, which bounds every look-up and every insertion. */
export const MAX_PROBES = 512;

export const MAX_SLOTS: number = 2 ** 30;

export const NO_SLOTS: Uint32Array = new Uint32Array(0);

export function damagedSlots(): Error {
  return invalidData("a map's hash table does not fit its entries");
}

export function repeatedKey(): Error {
  return invalidData('a map holds a key twice');
}

export function checkNoRepeats(distinctKeys: number, entries: readonly unknown[]): void {
  if (distinctKeys !== entries.length) throw repeatedKey();
}

export function checkSlotCount(slots: number, keys: number): void {
  if (slots <= keys || slots > MAX_SLOTS || (slots & (slots - 1)) !== 0) throw damagedSlots();
}

/** Offers `visit` each position whose key may have this hash, until it gives a result. */
export function probe<Result>(
  slots: Uint32Array,
  hash: number,
  keys: number,
  visit: (position: number) => Result | undefined,
): Result | undefined {
  const mask = slots.length - 1;
  for (let step = 0; step < MAX_PROBES; step++) {
    const slot = slots[(hash + step) & mask]!;
    if (slot === 0) return undefined;
    if (((slot ^ hash) & ~mask) !== 0) continue;
    const position = (slot & mask) - 1;
    if (position < 0 || position >= keys) throw damagedSlots();
    const result = visit(position);
    if (result !== undefined) return result;
  }
  return undefined;
}
