// The parts of irregular data.

import { type Container, Cursor, damagedValue } from '../../extensions/dynamic/cursor.js';
import { decodeWhole } from '../../extensions/dynamic/decode.js';
import { Parts } from '../../extensions/dynamic/parts.js';
import { inPropertyOrder } from '../../extensions/lazy-object.js';
import { isSameValue } from '../../extensions/map/key-bytes.js';
import { checkArrayLength } from '../../support/limits.js';
import type { Reading } from '../reading.js';
import type { SparseView } from '../sparse.js';
import { type Part, listPart, objectPart, plainPart, typedArrayPart } from './part.js';
import { type Place, SMALL_BYTES } from './place.js';

import * as tags from '../../extensions/dynamic/tags.js';

/** A Map or a Set has no table, so it is searched from its start, this many bytes at a time. */
const SEARCH_BYTES = 2 ** 20;

/** It finds parts where they lie. Each value holds all that it needs, so an ordinary cursor decodes it. */
class RemoteCursor extends Cursor {
  readonly stored: SparseView;

  constructor(stored: SparseView) {
    super(new Uint8Array(0), undefined, stored.asDataView);
    this.stored = stored;
  }

  copy(at: number, limit: number): unknown {
    const length = this.endOf(at, limit) - at;
    return decodeWhole(new Cursor(this.stored.bytesAt(at, length)), 0, length, true);
  }

  require(from: number, to: number): void {
    this.stored.reading.require(this.stored.start + from, this.stored.start + to);
  }

  override key(at: number, end: number): string {
    return new Cursor(this.stored.bytesAt(at, end - at)).key(0, end - at);
  }

  override isKey(at: number, end: number, key: string): boolean {
    return this.key(at, end) === key;
  }

  override slotsAt(start: number, count: number): Uint32Array {
    return this.stored.wordsAt(start, count);
  }
}

class DynamicParts {
  readonly #cursor: RemoteCursor;
  readonly #reading: Reading;

  constructor(stored: SparseView) {
    this.#cursor = new RemoteCursor(stored);
    this.#reading = stored.reading;
  }

  /** The part at `at`, which must not pass `limit`. */
  partAt(at: number, limit: number): Part {
    const cursor = this.#cursor;
    const end = cursor.endOf(at, limit);
    if (cursor.view.getUint8(at) === tags.NUMBERS) {
      const { name, start } = cursor.numbersAt(at + tags.SIZED_HEAD_BYTES, end);
      return typedArrayPart(this.#reading, name, cursor.stored.start + start, end - start);
    }
    if (!cursor.isContainer(at)) return plainPart(cursor.copy(at, end));
    if (end - at <= SMALL_BYTES) cursor.require(at, end);
    const container = cursor.container(at, end);
    const value = (): Promise<unknown> => this.#reading.run(() => cursor.copy(at, end));
    if (container.tag === tags.ARRAY) return this.#array(new Parts(cursor, container));
    if (container.tag === tags.OBJECT) return this.#object(new Parts(cursor, container), value);
    return this.#collection(container, value);
  }

  #array(parts: Parts): Part {
    const cursor = this.#cursor;
    const values = (from: number, to: number): unknown[] => {
      checkArrayLength(to - from);
      if (from === to) return [];
      const end = cursor.endOf(parts.find(to - 1), parts.limitOf(to - 1));
      const start = parts.find(from);
      if (start >= end) throw damagedValue();
      const items = new Cursor(cursor.stored.bytesAt(start, end - start));
      let at = 0;
      return Array.from({ length: to - from }, () =>
        decodeWhole(items, at, (at = items.endOf(at, end - start)), true),
      );
    };
    return listPart({
      length: parts.count,
      item: (i) => this.#reading.run(() => this.partAt(parts.find(i), parts.limitOf(i))),
      values: (from, to) => this.#reading.run(() => values(from, to)),
    });
  }

  #object(parts: Parts, value: Part['value']): Part {
    const reading = this.#reading;
    const get = (name: string): Part | undefined => {
      const index = parts.indexOf(name);
      if (index < 0) return undefined;
      const limit = parts.limitOf(index);
      return this.partAt(this.#cursor.endOf(parts.find(index), limit), limit);
    };
    const keys = async (): Promise<string[]> => {
      checkArrayLength(parts.count);
      return inPropertyOrder(await reading.each(parts.count, (index) => parts.keyAt(index)));
    };
    const part = objectPart(keys, (name) => reading.run(() => get(name)), value);
    const valueAt = (index: number): unknown => {
      const limit = parts.limitOf(index);
      return this.#cursor.copy(this.#cursor.endOf(parts.find(index), limit), limit);
    };
    const entries = { keyAt: (index: number): string => parts.keyAt(index), valueAt };
    return { ...part, kind: 'dictionary', entries, length: () => parts.count };
  }

  /** Gives the keys of a Map or a Set a run at a time, each with where its value is. */
  async *#keysOf({ tag, count, first, end }: Container): AsyncGenerator<[unknown, number][]> {
    const cursor = this.#cursor;
    const runFrom = (start: number, left: number): { keys: [unknown, number][]; next: number } => {
      const stop = Math.min(start + SEARCH_BYTES, end);
      cursor.require(start, stop);
      const keys: [unknown, number][] = [];
      let next = start;
      do {
        const valueAt = tag === tags.MAP ? cursor.endOf(next, end) : next;
        keys.push([cursor.copy(next, end), valueAt]);
        next = cursor.endOf(valueAt, end);
      } while (keys.length < left && next < stop);
      return { keys, next };
    };
    for (let [start, left] = [first, count]; left > 0;) {
      const { keys, next } = await this.#reading.run(runFrom.bind(null, start, left));
      [start, left] = [next, left - keys.length];
      yield keys;
    }
  }

  #collection(container: Container, value: Part['value']): Part {
    return {
      kind: container.tag === tags.MAP ? 'map' : 'set',
      value,
      length: () => container.count,
      at: async (key): Promise<Part | undefined> => {
        for await (const run of this.#keysOf(container)) {
          const found = run.find(([stored]) => isSameValue(stored, key));
          if (found) return this.#reading.run(() => this.partAt(found[1], container.end));
        }
        return undefined;
      },
      keys: async (): Promise<unknown[]> => {
        checkArrayLength(container.count);
        const keys: unknown[] = [];
        for await (const run of this.#keysOf(container)) for (const [key] of run) keys.push(key);
        return keys;
      },
    };
  }
}

export function dynamicPart(place: Place): Promise<Part> {
  const { stored } = place;
  return place.body.reading.run(() => {
    const { view } = stored.field('bytes').list();
    return new DynamicParts(view).partAt(0, view.byteLength);
  });
}
