// The items of a stored list, each made when it is first asked for.

import { newItems } from '../../codec/read/read-list.js';
import { hashKey, keyBytes } from '../map/key-bytes.js';
import { MAX_UNHASHED_KEYS, probe } from '../map/slots.js';
import { Document, FOR_LOOK_UP } from './document.js';
import { appendKey, isSameValue } from './keys.js';
import { type Hashed, List, damaged } from './nodes.js';

import * as format from './format.js';

export class Items {
  readonly count: number;
  readonly #document: Document;
  readonly #list: List;
  readonly #depth: number;
  /** The items of each part of a branch; 0 for a page. */
  readonly #perPart: number;
  /** A page's values, or a branch's parts. A read-only branch keeps only the part that was last used. */
  #known: unknown[] | undefined;
  #lastSlot = -1;
  #lastPart: Items | undefined;

  constructor(document: Document, list: List, depth: number) {
    this.count = list.count;
    this.#document = document;
    this.#list = list;
    this.#depth = depth;
    this.#perPart = list.isBranch ? format.itemsPerPart(list.count) : 0;
  }

  /** `eagerBytes` is the size up to which an item is made whole, if it has not been made yet. */
  at(position: number, eagerBytes: number): unknown {
    const perPart = this.#perPart;
    if (perPart > 0) {
      const slot = Math.floor(position / perPart);
      const part = (this.#known?.[slot] as Items | undefined) ?? this.#part(slot);
      return part.at(position - slot * perPart, eagerBytes);
    }
    const known = this.#known?.[position];
    if (known !== undefined) return known;
    const document = this.#document;
    const value = document.item(this.#list, position, this.#depth, eagerBytes);
    if (!document.readOnly) (this.#known ??= newItems(this.count))[position] = value;
    return value;
  }

  /** Whether no item has been given out and remembered, so that none can have been changed. */
  get isUntouched(): boolean {
    return this.#known === undefined;
  }

  #part(slot: number): Items {
    if (slot === this.#lastSlot) return this.#lastPart!;
    const document = this.#document;
    try {
      this.#lastPart = new Items(document, document.decoder.partOf(this.#list, slot), this.#depth);
    } catch (error) {
      throw document.explain(error);
    }
    this.#lastSlot = slot;
    if (!document.readOnly)
      (this.#known ??= newItems(Math.ceil(this.count / this.#perPart)))[slot] = this.#lastPart;
    return this.#lastPart;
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

  valueAt(position: number, eagerBytes: number): unknown {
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
    const { slots, seed, size } = this.#hashed;
    const ifKeyAt = (position: number): number | undefined =>
      isSameValue(this.keyAt(position), key) ? position : undefined;
    if (size <= MAX_UNHASHED_KEYS) {
      for (let position = 0; position < size; position++)
        if (ifKeyAt(position) !== undefined) return position;
      return undefined;
    }
    try {
      // The table has no slots once its memory is gone.
      if (slots.length === 0) throw damaged();
      return probe(slots, hashKey(seed, keyBytes(appendKey, key)!), size, ifKeyAt);
    } catch (error) {
      throw this.#document.explain(error);
    }
  }
}
