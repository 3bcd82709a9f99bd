// Turns pairs into the value of a map's struct, one at a time as they are written.

import { SizedIterable, isAsyncIterable, isIterable } from '../../support/iterables.js';
import { Seq } from '../../codec/seq/seq.js';
import { abandon, asyncIteratorOf, claimed, isAsyncSource } from '../../node/streams/streams.js';
import { failure, invalidValue, within } from '../../support/errors.js';
import { describeValue } from '../../support/text.js';
import type { KeyEncoder } from './key-bytes.js';
import { NO_SLOTS, SlotsBuilder } from './slots.js';

export interface Entry<Key = unknown, Value = unknown> {
  readonly key: Key;
  readonly value: Value;
}

/** A map of up to this many entries has no hash table, and is searched in order. */
export const MAX_UNHASHED_KEYS = 8;

/** Up to this many pairs of an array are converted at once, as arrays are written much faster. */
const MAX_LISTED_ENTRIES = 2 ** 16;

/** A u64 key may be a number in one place and a bigint in another. */
export function isSameKey(a: unknown, b: unknown): boolean {
  if (typeof a === typeof b) return a === b;
  const [big, small] = typeof a === 'bigint' ? [a, b] : [b, a];
  return Number.isSafeInteger(small) && BigInt(small as number) === big;
}

/** The writer reads `slots` and `seed` after it has gone through `entries`. */
export class MapInProgress {
  readonly entries: unknown;
  readonly #encode: KeyEncoder;
  readonly #toEntry: (item: never) => Entry;
  readonly #expected: number;
  readonly #firstKeys: unknown[] = [];
  #builder: SlotsBuilder | undefined;
  #count = 0;

  constructor(
    encode: KeyEncoder,
    items: Iterable<unknown> | AsyncIterable<unknown>,
    length: number | null,
    toEntry: (item: never) => Entry,
  ) {
    this.#encode = encode;
    this.#toEntry = toEntry;
    // A length that the caller only claims must not reserve gigabytes.
    this.#expected = Math.min(length ?? 0, 2 ** 24);
    if (Array.isArray(items) && items.length === length && length <= MAX_LISTED_ENTRIES) {
      const entries: Entry[] = [];
      try {
        for (let i = 0; i < length; i++) entries.push(this.#admit(items[i]));
      } catch (error) {
        throw within(error, 'entries');
      }
      this.entries = entries;
      return;
    }
    const converted = isAsyncSource(items) ? this.#convertAsync(items) : this.#convert(items);
    this.entries = length === null ? converted : new SizedIterable(length, converted);
  }

  get slots(): Uint32Array {
    return this.#builder?.finish() ?? NO_SLOTS;
  }

  get seed(): number {
    return this.#builder?.seed ?? 0;
  }

  *#convert(items: Iterable<unknown>): Generator<Entry> {
    for (const item of claimed(items)) yield this.#admit(item);
  }

  /** Not a generator, since one that waits for a stalled source could not be closed. */
  #convertAsync(items: AsyncIterable<unknown>): AsyncIterable<Entry> {
    return {
      [Symbol.asyncIterator]: (): AsyncIterator<Entry> => {
        const iterator = asyncIteratorOf(items);
        return {
          next: async (): Promise<IteratorResult<Entry>> => {
            const next = await iterator.next();
            return next.done ? next : { done: false, value: this.#admit(next.value) };
          },
          return: async (): Promise<IteratorResult<Entry>> => {
            abandon(items, iterator);
            return { done: true, value: undefined };
          },
        };
      },
    };
  }

  #admit(item: unknown): Entry {
    try {
      const entry = this.#toEntry(item as never);
      this.#addKey(entry.key);
      this.#count++;
      return entry;
    } catch (error) {
      throw within(error, this.#count);
    }
  }

  #addKey(key: unknown): void {
    if (this.#count === MAX_UNHASHED_KEYS) {
      this.#builder = new SlotsBuilder(this.#encode, this.#expected);
      for (const earlier of this.#firstKeys) this.#builder.add(earlier);
    }
    try {
      const earlier =
        this.#builder?.add(key) ?? this.#firstKeys.findIndex((other) => isSameKey(other, key));
      if (earlier >= 0) {
        throw failure(
          'INVALID_VALUE',
          `${describeValue(key)} is already the key of entry ${earlier}; a map holds each key once`,
        );
      }
    } catch (error) {
      throw within(error, 'key');
    }
    if (this.#builder === undefined) this.#firstKeys.push(key);
  }
}

function pairToEntry(pair: unknown): Entry {
  if (!Array.isArray(pair) || pair.length !== 2) throw invalidValue('a pair [key, value]', pair);
  return { key: pair[0], value: pair[1] };
}

function knownLength(pairs: object): number | null {
  if (Array.isArray(pairs) || pairs instanceof Seq) return pairs.length;
  const { size } = pairs as { size?: unknown };
  return Number.isSafeInteger(size) && (size as number) >= 0 ? (size as number) : null;
}

export function mapFromPairs(encode: KeyEncoder, pairs: unknown): MapInProgress {
  if (pairs instanceof SizedIterable)
    return new MapInProgress(encode, pairs.items, pairs.length, pairToEntry);
  if (!isIterable(pairs) && !isAsyncIterable(pairs)) {
    throw invalidValue(
      'a Map or an iterable of [key, value] pairs, such as Object.entries(object)',
      pairs,
    );
  }
  return new MapInProgress(encode, pairs, knownLength(pairs), pairToEntry);
}
