// Finds the parts of a container in a dynamic value, through its samples and its hash table.

import { type Span, spanIn } from '../../support/footprint.js';
import type { Table } from '../map/check-slots.js';
import { hashKey, keyBytes } from '../map/key-bytes.js';
import { checkSlotCount, probe } from '../map/slots.js';
import { type Container, type Cursor, damagedValue } from './cursor.js';
import { appendPropertyName } from './keys.js';
import * as tags from './tags.js';

/** Finds the items of an array, or the keys of an object, by position. */
export class Parts {
  readonly count: number;
  /** Where the samples begin, and so where all else ends. */
  readonly samples: number;
  readonly #cursor: Cursor;
  readonly #container: Container;
  #lastIndex = 0;
  #lastAt: number;
  #table: Table | undefined;

  constructor(cursor: Cursor, container: Container) {
    const { tag, count, first, end } = container;
    this.count = count;
    this.samples = end - 4 * tags.sampleCount(tag, count);
    this.#cursor = cursor;
    this.#container = container;
    this.#lastAt = first;
    if (this.samples < first) throw damagedValue();
  }

  /** The whole container for all of the parts, and otherwise those items of an array. */
  spanOf(start: number, length: number): Span | undefined {
    const cursor = this.#cursor;
    const { head, end } = this.#container;
    if (cursor.bytes.length === 0) return undefined;
    if (length === this.count) return spanIn(cursor.bytes, head, end);
    const from = this.find(start);
    return spanIn(cursor.bytes, from, cursor.endOf(this.find(start + length - 1), this.samples));
  }

  find(index: number): number {
    const { tag, first } = this.#container;
    const sample = Math.floor(index / tags.SAMPLE_STRIDE);
    let from = this.#lastIndex;
    let at = this.#lastAt;
    if (from > index || from < sample * tags.SAMPLE_STRIDE) {
      from = sample * tags.SAMPLE_STRIDE;
      at = sample === 0 ? first : this.sampleAt(sample);
    }
    for (let skips = (index - from) * (tag === tags.OBJECT ? 2 : 1); skips > 0; skips--) {
      at = this.#cursor.endOf(at, this.samples);
    }
    // A part that began before the first could be its own ancestor.
    if (at < first) throw damagedValue();
    this.#lastIndex = index;
    this.#lastAt = at;
    return at;
  }

  /** Where a part must end at the latest. If parts could overlap, a small value could be of any size. */
  limitOf(index: number): number {
    const next = Math.floor(index / tags.SAMPLE_STRIDE) + 1;
    if (next * tags.SAMPLE_STRIDE >= this.count) return this.samples;
    return Math.min(this.sampleAt(next), this.samples);
  }

  sampleAt(sample: number): number {
    return this.#container.head + this.#cursor.view.getUint32(this.samples + 4 * sample, true);
  }

  keyAt(index: number): string {
    const at = this.find(index);
    return this.#cursor.key(at, this.#cursor.endOf(at, this.limitOf(index)));
  }

  /** The position of a key, or -1. */
  indexOf(key: string): number {
    if (this.count <= tags.MAX_UNHASHED_PROPERTIES) return this.#search(key);
    const { slots, seed } = (this.#table ??= this.readTable());
    if (slots.length === 0) throw damagedValue();
    const hash = hashKey(seed, keyBytes(appendPropertyName, key)!);
    const ifKeyAt = (index: number): number | undefined =>
      this.hasKeyAt(index, key) ? index : undefined;
    return probe(slots, hash, this.count, ifKeyAt) ?? -1;
  }

  /** It starts at the last key used, as keys are often read in order. */
  #search(key: string): number {
    for (let step = 0, index = this.#lastIndex; step < this.count; step++) {
      if (this.hasKeyAt(index, key)) return index;
      if (++index === this.count) index = 0;
    }
    return -1;
  }

  hasKeyAt(index: number, key: string): boolean {
    const at = this.find(index);
    return this.#cursor.isKey(at, this.#cursor.endOf(at, this.samples), key);
  }

  /** The hash table of an object that has one, and where it starts. */
  readTable(): Table & { readonly start: number } {
    const cursor = this.#cursor;
    const { first } = this.#container;
    const end = this.samples - 8;
    const count = end >= first ? cursor.view.getUint32(end, true) : 0;
    checkSlotCount(count, this.count);
    const start = end - 4 * count;
    if (start < first) throw damagedValue();
    return {
      slots: cursor.slotsAt(start, count),
      seed: cursor.view.getUint32(end + 4, true),
      start,
    };
  }
}
