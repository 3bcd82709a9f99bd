// Builds the hash table of slots.ts.

import { equalBytes } from '../../support/bytes.js';
import { failure } from '../../support/errors.js';
import { GrowingBytes } from '../../support/growing-bytes.js';
import { Spare } from '../../support/spare.js';
import { allocating } from '../../support/typed-arrays.js';
import { halfSipHash } from './half-siphash.js';
import type { KeyEncoder } from './key-bytes.js';
import { MAX_PROBES, MAX_SLOTS, NO_SLOTS } from './slots.js';

const MIN_SLOTS = 16;
const MAX_LOAD = 5 / 8;

/** For each key: where its bytes end, and its hash. */
const RECORD_BYTES = 8;

// A value may hold thousands of small maps, and growing buffers anew would cost most of their time.
const spareKeys = new Spare<GrowingBytes>();
const spareRecords = new Spare<GrowingBytes>();

/** Builds the table as keys arrive. It keeps their bytes outside the JavaScript heap. */
export class SlotsBuilder {
  /** It is 0, so that equal maps give equal files, unless the keys collide under it. */
  seed = 0;
  readonly #encode: KeyEncoder;
  readonly #keys = spareKeys.take() ?? new GrowingBytes();
  readonly #records = spareRecords.take() ?? new GrowingBytes();
  #slots = NO_SLOTS;
  #count = 0;

  /** `expected` is how many keys there will be, or fewer. */
  constructor(encode: KeyEncoder, expected: number) {
    this.#encode = encode;
    this.#rebuild(slotsFor(expected));
  }

  /** Returns the position of an earlier key that is equal, or -1. */
  add(key: unknown): number {
    if (this.#count + 1 > this.#slots.length * MAX_LOAD) this.#rebuild(slotsFor(this.#count + 1));
    this.#encode(this.#keys, key);
    if (this.#keys.length >= 2 ** 32)
      throw failure('LIMIT', "a map's keys pass the limit of 4 GiB");
    const position = this.#count++;
    const at = this.#records.claim(RECORD_BYTES);
    this.#records.view.setUint32(at, this.#keys.length, true);
    this.#hash(position);
    for (;;) {
      const found = this.#insert(position);
      if (found !== undefined) return found === position ? -1 : found;
      this.#reseed();
      this.#rebuild(this.#slots.length, position);
    }
  }

  /** The table. No key may be added after this. */
  finish(): Uint32Array {
    this.#keys.length = this.#records.length = 0;
    spareKeys.keep(this.#keys, this.#keys.bytes.length);
    spareRecords.keep(this.#records, this.#records.bytes.length);
    return this.#slots;
  }

  #startOf(position: number): number {
    return position === 0 ? 0 : this.#records.view.getUint32((position - 1) * RECORD_BYTES, true);
  }

  #hash(position: number): void {
    const hash = halfSipHash(
      this.seed,
      this.#keys.view,
      this.#startOf(position),
      this.#startOf(position + 1),
    );
    this.#records.view.setInt32(position * RECORD_BYTES + 4, hash, true);
  }

  #areEqual(a: number, b: number): boolean {
    const { bytes } = this.#keys;
    const keyAt = (position: number): Uint8Array =>
      bytes.subarray(this.#startOf(position), this.#startOf(position + 1));
    return equalBytes(keyAt(a), keyAt(b));
  }

  /** The position that the key now has in the table; `undefined` if it found no slot. */
  #insert(position: number): number | undefined {
    const slots = this.#slots;
    const { view } = this.#records;
    const mask = slots.length - 1;
    const hash = view.getInt32(position * RECORD_BYTES + 4, true);
    for (let step = 0; step < MAX_PROBES; step++) {
      const at = (hash + step) & mask;
      const slot = slots[at]!;
      if (slot === 0) {
        slots[at] = (hash & ~mask) | (position + 1);
        return position;
      }
      const other = (slot & mask) - 1;
      const mayBeEqual =
        ((slot ^ hash) & ~mask) === 0 && view.getInt32(other * RECORD_BYTES + 4, true) === hash;
      if (mayBeEqual && this.#areEqual(other, position)) return other;
    }
    return undefined;
  }

  #reseed(): void {
    // A seed that could be foreseen could be attacked like the first.
    this.seed = crypto.getRandomValues(new Uint32Array(1))[0]!;
    for (let position = 0; position < this.#count; position++) this.#hash(position);
  }

  #rebuild(size: number, count: number = this.#count): void {
    for (;;) {
      this.#slots = allocating(`a hash table of ${size} slots`, () => new Uint32Array(size));
      let position = 0;
      while (position < count && this.#insert(position) !== undefined) position++;
      if (position === count) return;
      this.#reseed();
    }
  }
}

function slotsFor(keys: number): number {
  let size = MIN_SLOTS;
  while (keys > size * MAX_LOAD) size *= 2;
  if (size <= MAX_SLOTS) return size;
  throw failure('LIMIT', `${keys} keys pass the limit of ${MAX_SLOTS * MAX_LOAD} for a map`);
}
