import type { Reader } from '../../codec/read/generate-reader.js';
import { inspectSample } from '#platform';
import { readString, skipStringIfEqual } from '../../codec/read/read-string.js';
import { epsReaderOf } from '../../codec/read/read.js';
import type { Seq } from '../../codec/seq/seq.js';
import { WalkedSeq } from '../../codec/seq/stored-seq.js';
import type { RecordShape } from '../../codec/shape/shape.js';
import { closedError } from '../../codec/walk/locate.js';
import { skipperOf } from '../../codec/walk/skip.js';
import { addErrorContext, within } from '../../support/errors.js';
import { FOOTPRINT, type Footprint } from '../../support/footprint.js';
import { GrowingBytes } from '../../support/growing-bytes.js';
import { INSPECT, type InspectArguments, lazyMark } from '../../support/inspect.js';
import { VIEW_OF } from '../../support/marks.js';
import { ORIGINAL, forwardToOriginal, originalOf, tagClass } from '../../support/originals.js';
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

const UNREAD = { value: undefined as never };

/** Reads the key of an entry, and moves past its value. */
function keyReader({ members: [key, value] }: RecordShape): Reader {
  const [readKey, skipValue] = [epsReaderOf(key!.shape), skipperOf(value!.shape)];
  return (input) => {
    let part = 'key';
    try {
      // Text that was decoded ahead of need would be that of the values.
      input.sequential = false;
      const found = readKey(input);
      part = 'value';
      skipValue(input);
      return found;
    } catch (error) {
      throw within(error, part);
    }
  };
}

/** A map that looks its keys up in the stored bytes. */
export class StoredMap<Key, Value> implements ReadonlyMap<Key, Value> {
  readonly lazy: symbol = lazyMark();
  readonly [ORIGINAL] = (): object => this;
  readonly #stored: Seq<Entry<Key, Value>>;
  readonly #slots: Uint32Array | null;
  readonly #seed: number;
  readonly #encode: KeyEncoder;
  readonly #file: string | undefined;
  #readValue: Reader | undefined;
  #readKey: Reader | undefined;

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

  get size(): number {
    return this.#stored.length;
  }

  get(key: Key): Value | undefined {
    return this.findEntry(key)?.value;
  }

  has(key: Key): boolean {
    return this.findEntry(key, false) !== undefined;
  }

  /** Without `wantsValue`, the value is not decoded, and is given as `undefined`. */
  findEntry(key: Key, wantsValue: boolean = true): { readonly value: Value } | undefined {
    if (!(#stored in this))
      return originalOf<StoredMap<Key, Value>>(this).findEntry(key, wantsValue);
    const entries = this.#stored;
    const slots = this.#slots;
    if (slots === null) {
      for (let position = 0; position < entries.length; position++)
        if (answersTo(this.#keyAt(position), key))
          return wantsValue ? entries.item(position) : UNREAD;
      return undefined;
    }
    if (slots.length === 0) throw closedError(this.#file);
    const bytes = keyBytes(this.#encode, key);
    if (bytes === undefined) return undefined;
    try {
      return probe(slots, hashKey(this.#seed, bytes), entries.length, (position) => {
        if (!wantsValue) return answersTo(this.#keyAt(position), key) ? UNREAD : undefined;
        if (typeof key === 'string') return this.#entryIfKeyIs(position, key, bytes);
        const entry = entries.item(position);
        return answersTo(entry.key, key) ? entry : undefined;
      });
    } catch (error) {
      throw addErrorContext(error, this.#file);
    }
  }

  #keyAt(position: number): Key {
    const entries = this.#stored;
    if (!(entries instanceof WalkedSeq)) return entries.item(position).key;
    this.#readKey ??= keyReader(entries.itemShape as RecordShape);
    return entries.readWith(this.#readKey, position) as Key;
  }

  /** Compares a string key as bytes, which spares making the stored one. */
  #entryIfKeyIs(
    position: number,
    key: string,
    { view, length }: GrowingBytes,
  ): { value: Value } | undefined {
    const entries = this.#stored as WalkedSeq<Entry>;
    const { shape } = (entries.itemShape as RecordShape).members[1]!;
    const readValue = (this.#readValue ??= epsReaderOf(shape));
    return entries.readWith((input) => {
      let part = 'key';
      try {
        // The quick comparison says no to a key that runs out of the input's window.
        const isKey = skipStringIfEqual(input, view, length) || readString(input) === key;
        part = 'value';
        return isKey ? { value: readValue(input) } : skipperOf(shape)(input);
      } catch (error) {
        throw within(error, part);
      }
    }, position) as { value: Value } | undefined;
  }

  *entries(): MapIterator<[Key, Value]> {
    for (const { key, value } of this.#stored) yield [key, value];
  }

  *keys(): MapIterator<Key> {
    for (let position = 0; position < this.#stored.length; position++) yield this.#keyAt(position);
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

  static {
    Object.defineProperty(this.prototype, VIEW_OF, { value: 'map' });
    tagClass(this, 'StoredMap');
    forwardToOriginal(this, (self) => #stored in self, ['findEntry']);
  }
}
