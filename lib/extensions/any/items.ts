// The items of a stored list, each made when it is first asked for.

import { newItems } from '../../codec/read/read-list.js';
import { hashKey, isSameValue, keyBytes } from '../map/key-bytes.js';
import { MAX_UNHASHED_KEYS, probe } from '../map/slots.js';
import { Document, FOR_LOOK_UP, FOR_WALK } from './document.js';
import { appendKey } from './keys.js';
import { type Hashed, List, damaged } from './nodes.js';

import * as format from './format.js';

/** The values of a longer list are remembered by its parts, since an array can hold only so many. */
const MAX_KNOWN = format.PAGE_ITEMS ** 3;

const NOTHING_KNOWN: unknown[] = [];

export class Items {
  readonly count: number;
  /** The values so far, by position. V8 keeps it as a hash table for as long as it is sparse. */
  #known = NOTHING_KNOWN;
  readonly #document: Document;
  readonly #list: List;
  readonly #depth: number;
  /** The page that was last used, and its first position. */
  #page: List | undefined;
  #pageStart = 0;
  #parts: Items[] | undefined;

  constructor(document: Document, list: List, depth: number) {
    this.count = list.count;
    this.#document = document;
    this.#list = list;
    this.#depth = depth;
  }

  /** `eagerBytes` is the size up to which an item is made whole, if it has not been made yet. */
  at(position: number, eagerBytes: number): unknown {
    const known = this.#known[position];
    return known === undefined ? this.#load(position, eagerBytes) : known;
  }

  /** Whether no item has been given out and remembered, so that none can have been changed. */
  get isUntouched(): boolean {
    return this.#known === NOTHING_KNOWN && this.#parts === undefined;
  }

  #load(position: number, eagerBytes: number): unknown {
    const document = this.#document;
    const list = this.#list;
    const slot = position % format.PAGE_ITEMS;
    try {
      if (list.count > MAX_KNOWN && !document.readOnly) {
        const perPart = format.itemsPerPart(list.count);
        const number = Math.floor(position / perPart);
        const part = ((this.#parts ??= [])[number] ??= new Items(
          document,
          document.decoder.partOf(list, number),
          this.#depth,
        ));
        return part.at(position % perPart, eagerBytes);
      }
      if (this.#page === undefined || this.#pageStart !== position - slot) {
        this.#page = document.decoder.pageOf(list, position);
        this.#pageStart = position - slot;
      }
    } catch (error) {
      throw document.explain(error);
    }
    const value = document.item(this.#page, slot, this.#depth, eagerBytes);
    if (document.readOnly) return value;
    if (this.#known === NOTHING_KNOWN) this.#known = list.isBranch ? [] : newItems(list.count);
    return (this.#known[position] = value);
  }
}

/** The entries of a dictionary, a Map or a Set. */
export class Entries {
  readonly size: number;
  readonly parts: Items;
  readonly #document: Document;
  readonly #hashed: Hashed;
  /** The keys that were found, which spares hashing them again. */
  readonly #found: Map<unknown, number> | undefined;

  constructor(document: Document, hashed: Hashed, depth: number) {
    this.size = hashed.size;
    this.parts = new Items(document, hashed.parts, depth);
    this.#document = document;
    this.#hashed = hashed;
    this.#found = document.readOnly ? undefined : new Map();
  }

  keyAt(position: number): unknown {
    return this.parts.at(position * this.#hashed.partsPerEntry, FOR_LOOK_UP);
  }

  walkedValueAt(position: number): unknown {
    return this.valueAt(position, FOR_WALK);
  }

  valueAt(position: number, eagerBytes: number = FOR_LOOK_UP): unknown {
    return this.parts.at((position + 1) * this.#hashed.partsPerEntry - 1, eagerBytes);
  }

  /** The position of a key that is no object. */
  find(key: unknown): number | undefined {
    let position = this.#found?.get(key);
    if (position !== undefined) return position;
    position = this.#search(key);
    if (position !== undefined && this.#found !== undefined && this.#found.size < 2 ** 20)
      this.#found.set(key, position);
    return position;
  }

  #search(key: unknown): number | undefined {
    try {
      return findKey(this.#hashed, key, (position) => this.keyAt(position));
    } catch (error) {
      throw this.#document.explain(error);
    }
  }
}

/** The position of a key that is no object. */
export function findKey(
  { slots, seed, size }: Hashed,
  key: unknown,
  keyAt: (position: number) => unknown,
): number | undefined {
  const ifKeyAt = (position: number): number | undefined =>
    isSameValue(keyAt(position), key) ? position : undefined;
  if (size <= MAX_UNHASHED_KEYS) {
    for (let position = 0; position < size; position++)
      if (ifKeyAt(position) !== undefined) return position;
    return undefined;
  }
  // The table has no slots once its memory is gone.
  if (slots.length === 0) throw damaged();
  return probe(slots, hashKey(seed, keyBytes(appendKey, key)!), size, ifKeyAt);
}
