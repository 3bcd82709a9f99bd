// The parts of an `eps.any` value.

import { newItems } from '../../codec/read/read-list.js';
import { asString } from '../../extensions/any/decoder.js';
import { findKey } from '../../extensions/any/items.js';
import {
  type Hashed,
  type List,
  damaged,
  isLeafTag,
  isListTag,
  isObjectTag,
  payloadOf,
} from '../../extensions/any/nodes.js';
import { inPropertyOrder } from '../../extensions/lazy-object.js';
import { checkArrayLength } from '../../support/limits.js';
import type { Reading } from '../reading.js';
import { RemoteDecoder } from './any-decoder.js';
import { type Part, listPart, nameOf, objectPart, plainPart, typedArrayPart } from './part.js';
import type { Place } from './place.js';

import * as format from '../../extensions/any/format.js';

const { PAGE_ITEMS } = format;

class AnyParts {
  readonly #decoder: RemoteDecoder;
  readonly #reading: Reading;

  constructor(decoder: RemoteDecoder) {
    this.#decoder = decoder;
    this.#reading = decoder.words.reading;
  }

  /** The part at a position of a list. */
  item(list: List, position: number): Promise<Part> {
    const decoder = this.#decoder;
    return this.#reading.run(() => {
      const [page, slot] = [decoder.pageOf(list, position), position % PAGE_ITEMS];
      const word = decoder.wordIn(page, slot);
      if ((word & 3) !== format.POINTER) return plainPart(decoder.item(page, slot, 0));
      return this.#node(page.start - payloadOf(word), decoder.floorOf(page, slot));
    });
  }

  #node(end: number, floor: number): Part {
    const decoder = this.#decoder;
    const tag = decoder.tagAt(end, floor);
    const value = (): Promise<unknown> =>
      decoder.copy(floor, end, () => decoder.whole(end, floor, 0));
    const binary = tag === format.BINARY ? decoder.binaryAt(end, floor) : undefined;
    if (binary?.name !== undefined) {
      const start = decoder.words.start + binary.start;
      return typedArrayPart(this.#reading, binary.name, start, binary.byteLength);
    }
    if (isLeafTag(tag)) return plainPart(decoder.whole(end, floor, 0));
    if (isListTag(tag)) return this.#array(decoder.list(end, floor));
    if (!isObjectTag(tag)) return this.#hashed(tag, decoder.hashed(tag, end, floor), value);
    const { keys, positions } = decoder.keyListAt(end, floor);
    const slots = decoder.slotsOfObject(end, floor, keys.length);
    return objectPart(
      () => inPropertyOrder(keys),
      (name) => (positions.has(name) ? this.item(slots, positions.get(name)!) : undefined),
      value,
    );
  }

  #array(list: List): Part {
    return listPart({
      length: list.count,
      item: (position) => this.item(list, position),
      values: (from, to) => (from === to ? [] : this.#items(list, from, to)),
    });
  }

  /** Where the bytes of an item begin, or with `after`, where they end. */
  #edge(list: List, position: number, after: 0 | 1): number {
    const page = this.#decoder.pageOf(list, position);
    const slot = (position % PAGE_ITEMS) + after;
    if (!page.isPacked) return this.#decoder.floorOf(page, slot);
    return page.start + slot * page.width * Math.max(1, page.columns);
  }

  async #items(list: List, from: number, to: number): Promise<unknown[]> {
    checkArrayLength(to - from);
    const decoder = this.#decoder;
    const edge = (i: number): number =>
      i === 0 ? this.#edge(list, from, 0) : this.#edge(list, to - 1, 1);
    const [start, end] = (await this.#reading.each(2, edge)) as [number, number];
    return decoder.copy(start, end, () => {
      const items = newItems(to - from);
      for (let position = from, page = list; position < to; position++) {
        const slot = position % PAGE_ITEMS;
        if (slot === 0 || position === from) page = decoder.pageOf(list, position);
        items[position - from] = decoder.item(page, slot, 1);
      }
      return items;
    });
  }

  #hashed(tag: number, hashed: Hashed, value: Part['value']): Part {
    const decoder = this.#decoder;
    const { parts, partsPerEntry, size } = hashed;
    const copyAt = (position: number): unknown =>
      decoder.item(decoder.pageOf(parts, position), position % PAGE_ITEMS, 0);
    const keyAt = (entry: number): unknown => copyAt(entry * partsPerEntry);
    const isObject = tag === format.DICTIONARY;
    return {
      kind: isObject ? 'dictionary' : partsPerEntry === 1 ? 'set' : 'map',
      entries: { keyAt, valueAt: (entry) => copyAt((entry + 1) * partsPerEntry - 1) },
      value,
      length: () => size,
      at: async (given): Promise<Part | undefined> => {
        const key = isObject ? nameOf(given) : given;
        if (typeof key === 'symbol') return undefined;
        const entry = await this.#reading.run(() => findKey(hashed, key, keyAt));
        return entry === undefined ? undefined : this.item(parts, (entry + 1) * partsPerEntry - 1);
      },
      keys: async (): Promise<unknown[]> => {
        checkArrayLength(size);
        let bytesLeft = decoder.size;
        const keys = await this.#reading.each(size, (entry) => {
          const position = entry * partsPerEntry;
          const bytes = this.#edge(parts, position, 1) - this.#edge(parts, position, 0);
          const key = keyAt(entry);
          // The values are not read, and it is their pointers that keep keys from overlapping.
          if ((bytesLeft -= bytes) < 0) throw damaged();
          return key;
        });
        return isObject ? inPropertyOrder(keys.map(asString)) : keys;
      },
    };
  }
}

export async function anyPart(place: Place): Promise<Part> {
  const stored = place.stored;
  const decoder = await place.body.reading.run(
    () => new RemoteDecoder(stored.field('words').list().view),
  );
  return new AnyParts(decoder).item(decoder.root, 0);
}
