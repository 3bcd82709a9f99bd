// The ε-copy of a dynamic value: arrays are sequences, and large objects look their properties up.

import { closedError } from '../../codec/locate.js';
import { MappedSeq } from '../../codec/seq.js';
import { finish } from '../../errors.js';
import { HOLDINGS, type Holdings, type Span, spanIn } from '../../holdings.js';
import { hashKey } from '../../map/key-bytes.js';
import { checkSlotCount, probe } from '../../map/slots.js';
import { type Properties, lazyObject, plainObject } from '../lazy-object.js';
import { type Container, Cursor, damagedValue } from './cursor.js';
import { decodeWhole } from './decode.js';
import { appendPropertyName } from './keys.js';
import * as tags from './tags.js';

/** An object of up to this many bytes is made at once, as an ordinary one. */
const PLAIN_OBJECT_BYTES = 1024;

export class DynamicView {
  readonly cursor: Cursor;
  readonly #file: string | undefined;

  constructor(bytes: Uint8Array, file: string | undefined) {
    this.cursor = new Cursor(bytes);
    this.#file = file;
  }

  /** The value at `at`, which must not pass `limit`. */
  valueAt(at: number, limit: number): unknown {
    const { cursor } = this;
    const end = cursor.endOf(at, limit);
    const tag = cursor.view.getUint8(at);
    if (tag !== tags.ARRAY && tag !== tags.OBJECT) return decodeWhole(cursor, at, end, false);
    const parts = new Parts(cursor, cursor.container(at, end));
    if (tag === tags.ARRAY) {
      return new MappedSeq(
        parts.count,
        (index) => this.later(() => this.valueAt(parts.find(index), end)),
        parts,
      );
    }
    const properties = new DynamicProperties(this, parts);
    return end - at <= PLAIN_OBJECT_BYTES
      ? plainObject(properties.pairs(parts.count))
      : lazyObject(properties);
  }

  /** Runs an access that comes after loading, and completes its errors. */
  later<Result>(access: () => Result): Result {
    try {
      return access();
    } catch (error) {
      throw this.cursor.bytes.length === 0 ? closedError(this.#file) : finish(error, this.#file);
    }
  }
}

/** Finds the items of an array, or the keys of an object, by position. */
class Parts {
  readonly count: number;
  /** Where the samples begin, and so where all else ends. */
  readonly samples: number;
  readonly #cursor: Cursor;
  readonly #container: Container;
  #lastIndex = 0;
  #lastAt: number;

  constructor(cursor: Cursor, container: Container) {
    const { tag, count, first, end } = container;
    this.count = count;
    this.samples = end - 4 * tags.sampleCount(tag, count);
    this.#cursor = cursor;
    this.#container = container;
    this.#lastAt = first;
    if (this.samples < first) throw damagedValue();
  }

  get first(): number {
    return this.#container.first;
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
    const cursor = this.#cursor;
    const { tag, head, first } = this.#container;
    const sample = Math.floor(index / tags.SAMPLE_STRIDE);
    let from = this.#lastIndex;
    let at = this.#lastAt;
    if (from > index || from < sample * tags.SAMPLE_STRIDE) {
      from = sample * tags.SAMPLE_STRIDE;
      at = sample === 0 ? first : head + cursor.view.getUint32(this.samples + 4 * sample, true);
    }
    for (let skips = (index - from) * (tag === tags.OBJECT ? 2 : 1); skips > 0; skips--) {
      at = cursor.endOf(at, this.samples);
    }
    // A part that began before the first could be its own ancestor.
    if (at < first) throw damagedValue();
    this.#lastIndex = index;
    this.#lastAt = at;
    return at;
  }
}

class DynamicProperties implements Properties {
  readonly size: number;
  readonly #view: DynamicView;
  readonly #parts: Parts;
  #table: { slots: Uint32Array; seed: number } | undefined;
  #keys: string[] | undefined;

  constructor(view: DynamicView, parts: Parts) {
    this.size = parts.count;
    this.#view = view;
    this.#parts = parts;
  }

  keys(): string[] {
    return this.#view.later(() =>
      Array.from({ length: this.size }, (_, index) => this.#keyAt(index)),
    );
  }

  findEntry(key: string): { readonly value: unknown } | undefined {
    return this.#view.later(() => {
      const index = this.#indexOf(key);
      return index < 0 ? undefined : { value: this.#valueAt(index) };
    });
  }

  pairs(count: number): [string, unknown][] {
    return Array.from({ length: count }, (_, index) => [this.#keyAt(index), this.#valueAt(index)]);
  }

  firstPairs(count: number): [string, unknown][] {
    return this.#view.later(() => this.pairs(count));
  }

  [HOLDINGS](): Holdings {
    return { length: this.size, span: this.#parts.spanOf(0, this.size) };
  }

  #indexOf(key: string): number {
    if (this.size <= tags.MAX_UNHASHED_PROPERTIES) return (this.#keys ??= this.keys()).indexOf(key);
    const { slots, seed } = (this.#table ??= this.#readTable());
    if (slots.length === 0) throw damagedValue();
    const hash = hashKey(appendPropertyName, seed, key)!;
    return (
      probe(slots, hash, this.size, (index) => (this.#keyAt(index) === key ? index : undefined)) ??
      -1
    );
  }

  #readTable(): { slots: Uint32Array; seed: number } {
    const { cursor } = this.#view;
    const end = this.#parts.samples - 8;
    const count = end >= this.#parts.first ? cursor.view.getUint32(end, true) : 0;
    checkSlotCount(count, this.size);
    if (end - 4 * count < this.#parts.first) throw damagedValue();
    const { buffer, byteOffset } = cursor.aligned(end - 4 * count, end, 4);
    return {
      slots: new Uint32Array(buffer, byteOffset, count),
      seed: cursor.view.getUint32(end + 4, true),
    };
  }

  #keyAt(index: number): string {
    const { cursor } = this.#view;
    const at = this.#parts.find(index);
    return cursor.key(at, cursor.endOf(at, this.#parts.samples));
  }

  #valueAt(index: number): unknown {
    const limit = this.#parts.samples;
    return this.#view.valueAt(this.#view.cursor.endOf(this.#parts.find(index), limit), limit);
  }
}
