// The ε-copy of a dynamic value: arrays are sequences, and objects and large Maps look their keys up.

import { closedError } from '../../codec/walk/locate.js';
import { ComputedSeq } from '../../codec/seq/computed-seq.js';
import { addErrorContext } from '../../support/errors.js';
import { FOOTPRINT, type Footprint } from '../../support/footprint.js';
import { lazyCollection } from '../lazy-collection.js';
import { type Properties, lazyObject, plainObject } from '../lazy-object.js';
import { type Cursor, SMALL_BYTES, damagedValue } from './cursor.js';
import { decodeWhole } from './decode.js';
import { DynamicEntries } from './entries.js';
import { Parts } from './parts.js';
import { smallObject } from './small-object.js';
import * as tags from './tags.js';

/** An object of up to this many bytes is made as quickly as a proxy for it. */
const TINY_BYTES = 96;

/** A string of this many bytes is kept once it is decoded. */
const LONG_TEXT_BYTES = 2 ** 15;

export class DynamicView {
  readonly readOnly = false;
  readonly cursor: Cursor;
  readonly #file: string | undefined;

  constructor(cursor: Cursor, file: string | undefined) {
    this.cursor = cursor;
    this.#file = file;
  }

  /** The value at `at`, which must not pass `limit`. `isWalk` says that all of it is likely to be read. */
  valueAt(at: number, limit: number, isWalk: boolean): unknown {
    const { cursor } = this;
    const end = cursor.endOf(at, limit);
    if (end - at >= LONG_TEXT_BYTES && !isWalk && cursor.bytes[at] === tags.STRING)
      return cursor.keep(at, 2 * (end - at), () => cursor.leaf(at, end, false));
    if (!cursor.isContainer(at)) return cursor.leaf(at, end, false);
    const container = cursor.container(at, end);
    const isSmall = end - at <= SMALL_BYTES;
    if (container.tag === tags.MAP || container.tag === tags.SET) {
      if (isSmall) return decodeWhole(cursor, at, end, false);
      return lazyCollection(this, container.tag === tags.MAP, new DynamicEntries(this, container));
    }
    const parts = new Parts(cursor, container);
    if (container.tag === tags.ARRAY) {
      const itemAt = (index: number): unknown =>
        this.later(() => this.valueAt(parts.find(index), parts.limitOf(index), isWalk));
      return new ComputedSeq(parts.count, itemAt, parts);
    }
    const properties = new DynamicProperties(this, parts);
    if (!isSmall) return lazyObject(properties);
    return isWalk || end - at <= TINY_BYTES
      ? plainObject(properties.pairs())
      : smallObject(properties);
  }

  /** Runs an access that comes after loading, and completes its errors. */
  later<Result>(access: () => Result): Result {
    try {
      // The bytes are gone once the file is closed, but the cached parts would still answer.
      if (this.cursor.bytes.length === 0) throw damagedValue();
      return access();
    } catch (error) {
      throw this.explain(error);
    }
  }

  explain(error: unknown): unknown {
    return this.cursor.bytes.length === 0
      ? closedError(this.#file)
      : addErrorContext(error, this.#file);
  }
}

class DynamicProperties implements Properties {
  readonly size: number;
  readonly #view: DynamicView;
  readonly #parts: Parts;
  /** Its keys were listed, so its values are likely to be read in full. */
  #isWalked = false;

  constructor(view: DynamicView, parts: Parts) {
    this.size = parts.count;
    this.#view = view;
    this.#parts = parts;
  }

  keys(): string[] {
    this.#isWalked = true;
    return this.#view.later(() =>
      Array.from({ length: this.size }, (_, index) => this.#parts.keyAt(index)),
    );
  }

  has(key: string): boolean {
    return this.#view.later(() => this.#parts.indexOf(key) >= 0);
  }

  findEntry(key: string): { readonly value: unknown } | undefined {
    return this.#view.later(() => {
      const index = this.#parts.indexOf(key);
      return index < 0 ? undefined : { value: this.#valueAt(index, this.#isWalked) };
    });
  }

  *entries(): Generator<[string, unknown]> {
    for (let index = 0; index < this.size; index++)
      yield this.#view.later(() => this.#pairAt(index));
  }

  pairs(): [string, unknown][] {
    return this.firstPairs(this.size);
  }

  firstPairs(count: number): [string, unknown][] {
    return this.#view.later(() => {
      const pairs: [string, unknown][] = [];
      while (pairs.length < count) pairs.push(this.#pairAt(pairs.length));
      return pairs;
    });
  }

  [FOOTPRINT](): Footprint {
    return { length: this.size, span: this.#parts.spanOf(0, this.size) };
  }

  #pairAt(index: number): [string, unknown] {
    return [this.#parts.keyAt(index), this.#valueAt(index, true)];
  }

  #valueAt(index: number, isWalk: boolean): unknown {
    const limit = this.#parts.limitOf(index);
    return this.#view.valueAt(
      this.#view.cursor.endOf(this.#parts.find(index), limit),
      limit,
      isWalk,
    );
  }
}
