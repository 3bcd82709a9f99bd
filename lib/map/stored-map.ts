import { closedError } from '../codec/locate.js';
import type { Seq } from '../codec/seq.js';
import { finish } from '../errors.js';
import { HOLDINGS, type Holdings } from '../holdings.js';
import { INSPECT, type InspectArguments, inspectSample } from '../inspect.js';
import { type KeyEncoder, hashKey } from './key-bytes.js';
import { checkSlotCount, probe } from './slots.js';
import { type Entry, MAX_UNHASHED_KEYS, isSameKey } from './write-map.js';

/** The value of a map's struct. */
export interface MapParts<Entries> {
  readonly entries: Entries;
  readonly slots: Uint32Array;
  readonly seed: number;
}

const ENTRIES = Symbol('entries');

/** A map that looks its keys up in the stored bytes. */
export class StoredMap<Key, Value> implements ReadonlyMap<Key, Value> {
  // Not private, so that `assert.deepEqual` does not call any two maps equal.
  readonly [ENTRIES]: Seq<Entry<Key, Value>>;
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
    this[ENTRIES] = entries;
    this.#slots = isHashed ? slots : null;
    this.#seed = seed;
    this.#encode = encode;
    this.#file = file;
  }

  get size(): number {
    return this[ENTRIES].length;
  }

  get(key: Key): Value | undefined {
    return this.findEntry(key)?.value;
  }

  has(key: Key): boolean {
    return this.findEntry(key) !== undefined;
  }

  findEntry(key: Key): Entry<Key, Value> | undefined {
    const entries = this[ENTRIES];
    const slots = this.#slots;
    if (slots === null) return entries.find((entry) => isSameKey(entry.key, key));
    if (slots.length === 0) throw closedError(this.#file);
    const hash = hashKey(this.#encode, this.#seed, key);
    if (hash === undefined) return undefined;
    try {
      return probe(slots, hash, entries.length, (position) => {
        const entry = entries.item(position);
        return isSameKey(entry.key, key) ? entry : undefined;
      });
    } catch (error) {
      throw finish(error, this.#file);
    }
  }

  *entries(): MapIterator<[Key, Value]> {
    for (const { key, value } of this[ENTRIES]) yield [key, value];
  }

  *keys(): MapIterator<Key> {
    for (const { key } of this[ENTRIES]) yield key;
  }

  *values(): MapIterator<Value> {
    for (const { value } of this[ENTRIES]) yield value;
  }

  [Symbol.iterator](): MapIterator<[Key, Value]> {
    return this.entries();
  }

  forEach(
    visit: (value: Value, key: Key, map: ReadonlyMap<Key, Value>) => void,
    thisArg?: unknown,
  ): void {
    for (const { key, value } of this[ENTRIES]) visit.call(thisArg, value, key, this);
  }

  firstPairs(count: number): [Key, Value][] {
    return this[ENTRIES].slice(0, count).map(({ key, value }) => [key, value]);
  }

  [HOLDINGS](): Holdings {
    return {
      length: this.size,
      parts: { entries: this[ENTRIES], slots: this.#slots ?? undefined },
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
