import { failure } from '../../support/errors.js';
import { describeValue } from '../../support/text.js';
import type { KeyEncoder } from './key-bytes.js';
import { SlotsBuilder } from './slots-builder.js';
import { MAX_UNHASHED_KEYS, NO_SLOTS } from './slots.js';

/** Refuses repeated keys, and builds the hash table once there are enough keys to need one. */
export class KeyCollector {
  readonly #encode: KeyEncoder;
  readonly #isSame: (a: unknown, b: unknown) => boolean;
  readonly #expected: number;
  readonly #firstKeys: unknown[] = [];
  #builder: SlotsBuilder | undefined;

  constructor(encode: KeyEncoder, length: number, isSame: (a: unknown, b: unknown) => boolean) {
    this.#encode = encode;
    this.#isSame = isSame;
    // A length that the caller only claims must not reserve gigabytes.
    this.#expected = Math.min(length, 2 ** 24);
  }

  add(key: unknown): void {
    if (this.#builder === undefined && this.#firstKeys.length === MAX_UNHASHED_KEYS) {
      this.#builder = new SlotsBuilder(this.#encode, this.#expected);
      for (const earlier of this.#firstKeys) this.#builder.add(earlier);
    }
    const earlier =
      this.#builder?.add(key) ?? this.#firstKeys.findIndex((other) => this.#isSame(other, key));
    if (earlier >= 0) {
      throw failure(
        'INVALID_VALUE',
        `${describeValue(key)} is already the key of entry ${earlier}; a map holds each key once`,
      );
    }
    if (this.#builder === undefined) this.#firstKeys.push(key);
  }

  finish(): Uint32Array {
    return this.#builder?.finish() ?? NO_SLOTS;
  }

  get seed(): number {
    return this.#builder?.seed ?? 0;
  }
}
