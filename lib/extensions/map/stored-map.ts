import { lookUpTogether } from '#get-many';
import { inspectSample } from '#platform';
import type { Reader } from '../../codec/read/generate-reader.js';
import type { Seq } from '../../codec/seq/seq.js';
import { WalkedSeq } from '../../codec/seq/stored-seq.js';
import type { RecordShape } from '../../codec/shape/shape.js';
import { closedError } from '../../codec/walk/locate.js';
import { addErrorContext, invalidValue, withErrorContext } from '../../support/errors.js';
import { FOOTPRINT, type Footprint } from '../../support/footprint.js';
import { INSPECT, type InspectArguments, lazyMark } from '../../support/inspect.js';
import { isIterable } from '../../support/iterables.js';
import { checkArrayLength } from '../../support/limits.js';
import { VIEW_OF } from '../../support/marks.js';
import { ORIGINAL, forwardToOriginal, originalOf, tagClass } from '../../support/originals.js';
import { type NumberArray, checkAttached, typedArrayName } from '../../support/typed-arrays.js';
import { ABSENT, type MatchReader, type Query, keyReader, matchReader } from './entry-readers.js';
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

function listKeys(keys: unknown): unknown[] {
  if (!isIterable(keys)) throw invalidValue('an array or an iterable of keys', keys);
  if (typedArrayName(keys) !== undefined) checkAttached(keys as NumberArray);
  const list: unknown[] = [];
  for (const key of keys) checkArrayLength(list.push(key));
  return list;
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
  #readMatch: MatchReader | undefined;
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
    const found = this.lookUp(key, true);
    return found === ABSENT ? undefined : found;
  }

  has(key: Key): boolean {
    return this.lookUp(key, false) !== ABSENT;
  }

  getMany(keys: Iterable<Key>): (Value | undefined)[] {
    // Each key is replaced by its value.
    const items = withErrorContext(() => listKeys(keys));
    const [entries, slots] = [this.#stored, this.#slots];
    const confirm = (position: number, query: Query, offset: number): unknown => {
      const found = this.#match(position, query, offset);
      return found === ABSENT ? this.get(query.key as Key) : found;
    };
    let done = slots
      ? lookUpTogether(items, { entries, slots, seed: this.#seed, encode: this.#encode, confirm })
      : 0;
    for (; done < items.length; done++) items[done] = this.get(items[done] as Key);
    return items as (Value | undefined)[];
  }

  findEntry(key: Key): { readonly value: Value } | undefined {
    const value = this.lookUp(key, true);
    return value === ABSENT ? undefined : { value };
  }

  /** Without `wantsValue`, the value is not decoded, and is given as `undefined`. */
  lookUp(key: Key, wantsValue: boolean): Value | typeof ABSENT {
    if (!(#stored in this)) return originalOf<StoredMap<Key, Value>>(this).lookUp(key, wantsValue);
    const entries = this.#stored;
    const slots = this.#slots;
    if (slots === null) {
      for (let position = 0; position < entries.length; position++)
        if (answersTo(this.#keyAt(position), key))
          return (wantsValue ? entries.item(position).value : undefined) as Value;
      return ABSENT;
    }
    if (slots.length === 0) throw closedError(this.#file);
    const bytes = keyBytes(this.#encode, key);
    if (bytes === undefined) return ABSENT;
    const query = { key, view: bytes.view, start: 0, end: bytes.length, wantsValue };
    let found: unknown = ABSENT;
    try {
      probe(slots, hashKey(this.#seed, bytes), entries.length, (position) => {
        found = this.#match(position, query, 0);
        return found === ABSENT ? undefined : true;
      });
      return found as Value;
    } catch (error) {
      throw addErrorContext(error, this.#file);
    }
  }

  /** An entry's value if it has the query's key, or else `ABSENT`. `offset` is 0 if it is unknown. */
  #match(position: number, query: Query, offset: number): unknown {
    const { key, wantsValue } = query;
    const entries = this.#stored as WalkedSeq<Entry>;
    if (typeof key === 'string') {
      // Comparing bytes spares making the stored key.
      this.#readMatch ??= matchReader(entries.itemShape as RecordShape);
      return offset === 0
        ? entries.readWith(this.#readMatch, position, query)
        : entries.readAt(this.#readMatch, position, query, offset);
    }
    if (!wantsValue) return answersTo(this.#keyAt(position), key) ? undefined : ABSENT;
    const entry = entries.item(position);
    return answersTo(entry.key, key) ? entry.value : ABSENT;
  }

  #keyAt(position: number): Key {
    const entries = this.#stored;
    if (!(entries instanceof WalkedSeq)) return entries.item(position).key;
    this.#readKey ??= keyReader(entries.itemShape as RecordShape);
    return entries.readWith(this.#readKey, position) as Key;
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
    forwardToOriginal(this, (self) => #stored in self, ['lookUp']);
  }
}
