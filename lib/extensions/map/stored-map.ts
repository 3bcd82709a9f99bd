import type { Seq } from '../../codec/seq/seq.js';
import type { WalkedSeq } from '../../codec/seq/stored-seq.js';
import { closedError } from '../../codec/walk/locate.js';
import { addErrorContext } from '../../support/errors.js';
import { FOOTPRINT, type Footprint } from '../../support/footprint.js';
import { INSPECT, type InspectArguments, inspectSample, lazyMark } from '../../support/inspect.js';
import { VIEW_OF } from '../../support/marks.js';
import { type KeyEncoder, hashKey, isSameKey, keyBytes } from './key-bytes.js';
import { MAX_UNHASHED_KEYS, checkSlotCount, probe } from './slots.js';

export interface Entry<Key = unknown, Value = unknown> {
  readonly key: Key;
  readonly value: Value;
}

/** The value of a map's struct. */
export interface MapParts<Entries> {
  readonly entries: Entries;
  readonly slots: Uint32Array;
  readonly seed: number;
}

/** A number finds a bigint key, as it may have been written for one. A bigint finds no number. */
function answersTo(stored: unknown, key: unknown): boolean {
  return typeof key === 'bigint' ? stored === key : isSameKey(stored, key);
}

/** A map that looks its keys up in the stored bytes. */
export class StoredMap<Key, Value> implements ReadonlyMap<Key, Value> {
  readonly lazy: symbol = lazyMark();
  readonly #stored: Seq<Entry<Key, Value>>;
  readonly #slots: Uint32Array | null;
  readonly #seed: number;
  readonly #encode: KeyEncoder;
  readonly #file: string | undefined;

  constructor(
    { entries, slots, seed }: MapParts<Seq<Entry<Key, Value>>>,
    encode: KeyEncoder,
    file: string | undefined,
  ) {
    const isHashed = entries.length > MAX_UNHASHED_KEYS;
    if (isHashed) checkSlotCount(slots.length, entries.length);
    this.#stored = entries;
    this.#slots = isHashed ? slots : null;
    this.#seed = seed;
    this.#encode = encode;
    this.#file = file;
  }

  get [VIEW_OF](): string {
    return 'map';
  }

  get size(): number {
    return this.#stored.length;
  }

  get(key: Key): Value | undefined {
    return this.findEntry(key)?.value;
  }

  has(key: Key): boolean {
    return this.findEntry(key) !== undefined;
  }

  findEntry(key: Key): { readonly value: Value } | undefined {
    const entries = this.#stored;
    const slots = this.#slots;
    if (slots === null) return entries.find((entry) => answersTo(entry.key, key));
    if (slots.length === 0) throw closedError(this.#file);
    let bytes = keyBytes(this.#encode, key);
    if (bytes === undefined) return undefined;
    try {
      return probe(slots, hashKey(this.#seed, bytes), entries.length, (position) => {
        if (bytes !== undefined && typeof key === 'string') {
          const found = (entries as WalkedSeq<Entry>).valueIfKeyIs(
            position,
            bytes.view,
            bytes.length,
          );
          if (found !== undefined) return found as { value: Value };
        }
        // Reading a value may run a transform that looks up another key, and so reuses the bytes.
        bytes = undefined;
        const entry = entries.item(position);
        return answersTo(entry.key, key) ? entry : undefined;
      });
    } catch (error) {
      throw addErrorContext(error, this.#file);
    }
  }

  *entries(): MapIterator<[Key, Value]> {
    for (const { key, value } of this.#stored) yield [key, value];
  }

  *keys(): MapIterator<Key> {
    for (const { key } of this.#stored) yield key;
  }

  *values(): MapIterator<Value> {
    for (const { value } of this.#stored) yield value;
  }

  [Symbol.iterator](): MapIterator<[Key, Value]> {
    return this.entries();
  }

  forEach(
    visit: (value: Value, key: Key, map: ReadonlyMap<Key, Value>) => void,
    thisArg?: unknown,
  ): void {
    for (const { key, value } of this.#stored) visit.call(thisArg, value, key, this);
  }

  firstPairs(count: number): [Key, Value][] {
    return this.#stored.slice(0, count).map(({ key, value }) => [key, value]);
  }

  [FOOTPRINT](): Footprint {
    return {
      length: this.size,
      parts: { entries: this.#stored, slots: this.#slots ?? undefined },
    };
  }

  [INSPECT](...args: InspectArguments): string {
    return inspectSample(
      `StoredMap(${this.size})`,
      this.size,
      (count) => new Map(this.firstPairs(count)),
      ...args,
    );
  }
}
