// Makes ordinary values of the nodes of `eps.any`: a full copy, or the small parts of an ε-copy.

import { newItems } from '../../codec/read/read-list.js';
import { type Fields, setProperty } from '../../codec/shape/values.js';
import {
  MAX_ANY_DEPTH,
  checkMapSize,
  checkObjectSize,
  valueTooDeep,
} from '../../support/limits.js';
import { checkNoRepeats } from '../map/slots.js';
import { type Hashed, List, Nodes, damaged, isListTag, isObjectTag, payloadOf } from './nodes.js';
import { KeyList } from './key-list.js';

import * as format from './format.js';

const PAGE_ITEMS = format.PAGE_ITEMS;

/** How a decoder's values are used. */
export interface Decoding {
  /** Typed arrays get memory of their own. */
  readonly copies?: boolean;
  /** The shared strings and key lists are forgotten whenever they pass this many stored bytes. */
  readonly cacheBytes?: number;
  /** Gets each array, object, Map and Set once it is whole. */
  readonly finish?: (container: object) => void;
  /** Gets each dictionary, Map and Set with its keys. */
  readonly checkKeys?: (hashed: Hashed, keyAt: (position: number) => unknown) => void;
  /** Every key list is checked for repeated keys. */
  readonly checksKeyLists?: boolean;
  /** Called with the stored bytes of each page of a long list. */
  readonly onPage?: (bytes: number) => void;
}

export class Decoder extends Nodes {
  /** The three parts of the root: the value, and the two tables. */
  readonly root: List;
  readonly #how: Decoding;
  readonly #finish: Decoding['finish'];
  readonly #tables: (List | undefined)[] = [];
  #strings: (string | undefined)[] = [];
  #keyLists: (KeyList | undefined)[] = [];
  protected cachedBytes = 0;
  /** The values of the objects that are being made, innermost last. */
  readonly #values: unknown[] = [null];
  #top = 0;

  constructor(words: BigUint64Array, how: Decoding, view?: DataView) {
    super(words, view);
    this.#how = how;
    this.#finish = how.finish;
    this.root = this.list(this.rootEnd, 0);
    if (this.root.count !== 3 || this.root.isPacked) throw damaged();
  }

  /** The value of an item of a page, inside so many containers. */
  item(page: List, slot: number, depth: number): unknown {
    if (page.isPacked) return this.#packedItem(page, slot, depth);
    const word = this.wordIn(page, slot);
    if ((word & 3) === format.POINTER)
      return this.whole(page.start - payloadOf(word), this.floorOf(page, slot), depth);
    this.#trimCache();
    return this.inline(word);
  }

  /** The value of a node. */
  whole(end: number, floor: number, depth: number): unknown {
    // An earlier call may have failed halfway.
    this.#top = 0;
    this.#trimCache();
    return this.node(end, floor, depth);
  }

  /** The value of a word that is no pointer. */
  inline(word: number): unknown {
    const kind = word & 3;
    if (kind === format.SHARED)
      return this.#strings[payloadOf(word)] ?? this.#loadString(payloadOf(word));
    if (word >= 2 ** 32) throw damaged();
    if (kind === format.INTEGER) return (word >>> 3) ^ -((word >>> 2) & 1);
    const places = (word >>> 2) & 7;
    if (places > 0) return ((word >>> 6) ^ -((word >>> 5) & 1)) / format.POWERS_OF_TEN[places]!;
    switch (word) {
      case format.NULL:
        return null;
      case format.FALSE:
        return false;
      case format.TRUE:
        return true;
      case format.EMPTY_STRING:
        return '';
      case format.EMPTY_ARRAY:
        return this.#finished([]);
      case format.EMPTY_OBJECT:
        return this.#finished({});
      case format.UNDEFINED:
        return undefined;
      default:
        throw damaged();
    }
  }

  protected node(end: number, floor: number, depth: number): unknown {
    const tag = this.tagAt(end, floor);
    if (tag < format.ARRAY) {
      if (end - 1 - tag < floor) throw damaged();
      return this.text(end - 1 - tag, end - 1);
    }
    if (tag >= format.STRING && tag < format.FLOATS)
      return this.leaf(tag, end, floor, this.#how.copies === true);
    if (depth >= MAX_ANY_DEPTH) throw valueTooDeep(MAX_ANY_DEPTH);
    if (isObjectTag(tag)) {
      const keyList = this.keyListAt(end, floor);
      const { length } = keyList.keys;
      const width = this.widthOf(tag);
      const from = this.#top;
      const values = this.#values;
      const start = this.startOf(length * width, floor);
      this.#top += length;
      // An inner object's values go above these, and must leave no holes.
      while (values.length < this.#top) values.push(null);
      this.#slots(values, from, length, start, width, floor, depth + 1);
      this.#top = from;
      return this.#finished(keyList.make(values, from));
    }
    if (isListTag(tag)) return this.#finished(this.#items(this.list(end, floor), depth + 1));
    return this.#finished(this.#collection(tag, this.hashed(tag, end, floor), depth + 1));
  }

  /** The key list of an object. It leaves `at` where the object's slots end. */
  keyListAt(end: number, floor: number): KeyList {
    const number = this.varint(end - 1, floor);
    return this.#keyLists[number] ?? this.#loadKeyList(number);
  }

  #finished(container: object): object {
    if (this.#finish !== undefined) this.#finish(container);
    return container;
  }

  #slots(
    target: unknown[],
    from: number,
    count: number,
    start: number,
    width: number,
    floor: number,
    depth: number,
  ): void {
    let before = floor;
    for (let i = 0; i < count; i++) {
      const word = this.word(start + i * width, width);
      if ((word & 3) !== format.POINTER) {
        target[from + i] = this.inline(word);
        continue;
      }
      const end = start - payloadOf(word);
      target[from + i] = this.node(end, before, depth);
      before = end;
    }
  }

  #numbers(start: number, count: number, { width, scale }: List): number[] {
    // A literal is much quicker to make, and most short runs are coordinates.
    if (count === 2)
      return [
        this.packedNumber(start, width, scale),
        this.packedNumber(start + width, width, scale),
      ];
    // oxlint-disable-next-line unicorn/no-new-array
    const numbers = new Array<number>(count);
    for (let i = 0; i < count; i++) numbers[i] = this.packedNumber(start + i * width, width, scale);
    return numbers;
  }

  #packedItem(page: List, slot: number, depth: number): unknown {
    const { start, width, columns } = page;
    if (columns === 0) return this.packedNumber(start + slot * width, width, page.scale);
    if (depth >= MAX_ANY_DEPTH) throw valueTooDeep(MAX_ANY_DEPTH);
    return this.#finished(this.#numbers(start + slot * columns * width, columns, page));
  }

  #items(list: List, depth: number): unknown[] {
    const { count } = list;
    if (list.isPacked && list.columns === 0) return this.#numbers(list.start, count, list);
    // Nested lists could each claim the same bytes, so the pages must be there before room is made.
    for (let from = PAGE_ITEMS; from < count; from += PAGE_ITEMS) this.pageOf(list, from);
    const items = newItems(count);
    for (let from = 0, reached = list.floor; from < count; from += PAGE_ITEMS) {
      const page = this.pageOf(list, from);
      if (page.isPacked)
        for (let i = 0; i < page.count; i++) items[from + i] = this.#packedItem(page, i, depth);
      else this.#slots(items, from, page.count, page.start, page.width, page.floor, depth);
      if (page !== list) this.#how.onPage?.(page.start - reached);
      reached = page.start;
    }
    return items;
  }

  #collection(tag: number, hashed: Hashed, depth: number): object {
    const { size, partsPerEntry } = hashed;
    (tag === format.DICTIONARY ? checkObjectSize : checkMapSize)(size);
    const parts = this.#items(hashed.parts, depth);
    this.#how.checkKeys?.(hashed, (position) => parts[position * partsPerEntry]);
    if (tag === format.SET) return new Set(parts);
    if (tag === format.MAP) {
      const map = new Map<unknown, unknown>();
      for (let i = 0; i < parts.length; i += 2) map.set(parts[i], parts[i + 1]);
      return map;
    }
    const object: Fields = {};
    for (let i = 0; i < parts.length; i += 2) setProperty(object, asString(parts[i]), parts[i + 1]);
    return object;
  }

  /** Where the node ends that a table has at a position. `which` is the table's slot in the root. */
  #endInTable(which: number, position: number): number {
    const table = (this.#tables[which] ??= this.partAt(this.root, which));
    if (position >= table.count) throw damaged();
    const page = this.pageOf(table, position);
    const end =
      page.isPacked && page.columns === 0
        ? this.packedNumber(
            page.start + (position % PAGE_ITEMS) * page.width,
            page.width,
            page.scale,
          )
        : NaN;
    if (!Number.isInteger(end) || end > this.root.start) throw damaged();
    return end;
  }

  /** What is cached is decoded once, and so adds up to the stored bytes at most, unless nodes overlap. */
  #noteCached(bytes: number): void {
    this.cachedBytes += bytes;
    // A key is counted with its first key list, and again once it is shared.
    if (this.cachedBytes > 2 * this.size) throw damaged();
  }

  /** Only between values: inside one, each use of a long string would become a copy of it. */
  #trimCache(): void {
    if (this.cachedBytes > (this.#how.cacheBytes ?? Infinity))
      [this.#strings, this.#keyLists, this.cachedBytes] = [[], [], 0];
  }

  #string(end: number, floor: number): string {
    const tag = this.tagAt(end, floor);
    if (tag >= format.ARRAY && tag !== format.STRING && tag !== format.UTF16) throw damaged();
    const text = this.node(end, floor, 0) as string;
    this.#noteCached(text.length + 1);
    return text;
  }

  #loadString(number: number): string {
    const text = this.#string(this.#endInTable(1, number), 0);
    if (this.#strings.length === 0) this.#strings = newItems(this.#tables[1]!.count) as string[];
    return (this.#strings[number] = text);
  }

  #loadKeyList(number: number): KeyList {
    const { at } = this;
    const { count, start, width, isPacked, isBranch } = this.list(this.#endInTable(2, number), 0);
    if (count === 0 || isPacked || isBranch) throw damaged();
    const keys: string[] = [];
    for (let i = 0, before = 0; i < count; i++) {
      const word = this.word(start + i * width, width);
      const isPointer = (word & 3) === format.POINTER;
      keys.push(
        isPointer ? this.#string(start - payloadOf(word), before) : asString(this.inline(word)),
      );
      if (isPointer) before = start - payloadOf(word);
    }
    this.#noteCached(count);
    if (this.#keyLists.length === 0) this.#keyLists = newItems(this.#tables[2]!.count) as KeyList[];
    this.at = at;
    if (this.#how.checksKeyLists) checkNoRepeats(new Set(keys).size, keys);
    return (this.#keyLists[number] = new KeyList(keys));
  }
}

export function asString(key: unknown): string {
  if (typeof key !== 'string') throw damaged();
  return key;
}
