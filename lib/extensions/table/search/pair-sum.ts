// Tells whether a column and its index pair the same rows with the same keys, while each is read in its
// own order. Looking either up in the other would take many times as long.

import { failure } from '../../../support/errors.js';
import { GrowingBytes } from '../../../support/growing-bytes.js';
import { halfSipHash } from '../../map/half-siphash.js';
import { appendStringKey, hashKey } from '../../map/key-bytes.js';
import type { Key } from './condition.js';

/** The writer's own bound. A dictionary could otherwise make a small file take hours. */
const MAX_KEY_BYTES = 2 ** 32;

const PAIR_BYTES = 8;

/** A sum of hashes. The seed is drawn anew for each check, so other pairs give the same sum about once in 2^32 times. */
export class PairSum {
  sum = 0;
  /** The bytes that have been hashed, as a measure of the work done. */
  work = 0;
  readonly #seed: number;
  readonly #bytes = new GrowingBytes();
  readonly #pair = new DataView(new ArrayBuffer(PAIR_BYTES));
  #key: Key | null | undefined;
  #textBytes = 0;

  constructor(seed: number) {
    this.#seed = seed;
  }

  add(row: number, key: Key | null): void {
    if (key !== this.#key) this.#pair.setInt32(4, this.#hash(key), true);
    this.#key = key;
    this.#pair.setUint32(0, row, true);
    this.sum = (this.sum + halfSipHash(this.#seed, this.#pair, 0, PAIR_BYTES)) | 0;
    this.work += PAIR_BYTES;
  }

  #hash(key: Key | null): number {
    const bytes = this.#bytes;
    bytes.length = 0;
    if (key === null) return hashKey(~this.#seed, bytes);
    if (typeof key === 'string' || typeof key === 'bigint') {
      appendStringKey(bytes, String(key));
      if (typeof key === 'string' && (this.#textBytes += bytes.length) > MAX_KEY_BYTES)
        throw failure('LIMIT', 'the strings of an indexed column must total under 4 GiB');
    } else if (!Number.isNaN(key)) {
      const at = bytes.claim(8);
      // Adding 0 makes 0 of -0. Every NaN is one key, which has no bytes.
      bytes.view.setFloat64(at, Number(key) + 0, true);
    }
    this.work += bytes.length;
    return hashKey(this.#seed, bytes);
  }
}
