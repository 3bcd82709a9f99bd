// The ε-copy of a dynamic value: arrays are sequences, and large objects look their properties up.

import { closedError } from '../../codec/walk/locate.js';
import { ComputedSeq } from '../../codec/seq/computed-seq.js';
import { addErrorContext } from '../../support/errors.js';
import { FOOTPRINT, type Footprint } from '../../support/footprint.js';
import type { Table } from '../map/check-slots.js';
import { hashKey, keyBytes } from '../map/key-bytes.js';
import { probe } from '../map/slots.js';
import { type Properties, lazyObject, plainObject } from '../lazy-object.js';
import { Cursor, damagedValue } from './cursor.js';
import { decodeWhole } from './decode.js';
import { appendPropertyName } from './keys.js';
import { Parts } from './parts.js';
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
      return new ComputedSeq(
        parts.count,
        (index) => this.later(() => this.valueAt(parts.find(index), parts.limitOf(index))),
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
      throw this.cursor.bytes.length === 0
        ? closedError(this.#file)
        : addErrorContext(error, this.#file);
    }
  }
}

class DynamicProperties implements Properties {
  readonly size: number;
  readonly #view: DynamicView;
  readonly #parts: Parts;
  #table: Table | undefined;
  #keys: string[] | undefined;

  constructor(view: DynamicView, parts: Parts) {
    this.size = parts.count;
    this.#view = view;
    this.#parts = parts;
  }

  keys(): string[] {
    return this.#view.later(() =>
      Array.from({ length: this.size }, (_, index) => this.#parts.keyAt(index)),
    );
  }

  findEntry(key: string): { readonly value: unknown } | undefined {
    return this.#view.later(() => {
      const index = this.#indexOf(key);
      return index < 0 ? undefined : { value: this.#valueAt(index) };
    });
  }

  *entries(): Generator<[string, unknown]> {
    for (let index = 0; index < this.size; index++)
      yield this.#view.later(() => this.#pairAt(index));
  }

  pairs(count: number): [string, unknown][] {
    return Array.from({ length: count }, (_, index) => this.#pairAt(index));
  }

  firstPairs(count: number): [string, unknown][] {
    return this.#view.later(() => this.pairs(count));
  }

  [FOOTPRINT](): Footprint {
    return { length: this.size, span: this.#parts.spanOf(0, this.size) };
  }

  #indexOf(key: string): number {
    if (this.size <= tags.MAX_UNHASHED_PROPERTIES) return (this.#keys ??= this.keys()).indexOf(key);
    const { slots, seed } = (this.#table ??= this.#parts.readTable());
    if (slots.length === 0) throw damagedValue();
    const hash = hashKey(seed, keyBytes(appendPropertyName, key)!);
    return (
      probe(slots, hash, this.size, (index) =>
        this.#parts.keyAt(index) === key ? index : undefined,
      ) ?? -1
    );
  }

  #pairAt(index: number): [string, unknown] {
    return [this.#parts.keyAt(index), this.#valueAt(index)];
  }

  #valueAt(index: number): unknown {
    const limit = this.#parts.limitOf(index);
    return this.#view.valueAt(this.#view.cursor.endOf(this.#parts.find(index), limit), limit);
  }
}
