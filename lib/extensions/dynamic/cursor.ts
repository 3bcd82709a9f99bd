// Reads the parts of a dynamic value that hold no others. Every size in it is untrusted.

import { MAX_STRING_LENGTH } from '#platform';
import { MIN_WINDOW_BYTES } from '../../codec/bytes/source.js';
import { decodeHuge, decodeText, stringTooLong } from '../../codec/read/read-string.js';
import { textOfUnits, viewOf } from '../../support/bytes.js';
import { invalidData } from '../../support/errors.js';
import { SCALAR_SIZES } from '../../types/description.js';
import { ARRAY_ITEMS, ARRAY_NAMES, type ArrayName, bigintOfHex, viewAs } from '../kinds.js';
import { kept } from './kept.js';
import * as tags from './tags.js';

export function damagedValue(): Error {
  return invalidData('the encoding of an irregular value is broken');
}

/** A part of up to this many bytes is quickly made whole. */
export const SMALL_BYTES = 1024;

/** Where a container is. */
export interface Container {
  readonly tag: number;
  readonly head: number;
  readonly count: number;
  readonly first: number;
  readonly end: number;
}

export class Cursor {
  readonly bytes: Uint8Array;
  readonly view: DataView;

  readonly #owner: object | undefined;

  /**
   * `owner` stands for the ε-copy that the bytes are part of. With none, all of them will be read.
   * A subclass that has no `bytes` in memory gives a `view` that stands for them.
   */
  constructor(bytes: Uint8Array, owner?: object, view: DataView = viewOf(bytes)) {
    this.#owner = owner;
    this.bytes = bytes;
    this.view = view;
  }

  /** The end of the value at `at`, which must not pass `limit`. */
  endOf(at: number, limit: number): number {
    if (at >= limit) throw damagedValue();
    const tag = this.view.getUint8(at);
    let end = at + 1;
    if (tag < tags.SMALL_INTEGER) end += tag;
    else if (tag >= tags.STRING) end += 4 + (end + 4 <= limit ? this.view.getUint32(end, true) : 0);
    else if (tag >= tags.INT32) end += tag === tags.INT32 ? 4 : 8;
    if (end > limit || tag > tags.SET) throw damagedValue();
    return end;
  }

  isContainer(at: number): boolean {
    return this.view.getUint8(at) >= tags.ARRAY;
  }

  container(head: number, end: number): Container {
    let first = head + tags.SIZED_HEAD_BYTES + 1;
    let count = first <= end ? this.view.getUint8(first - 1) : Infinity;
    if (count === tags.LONG_COUNT) {
      first += 4;
      count = first <= end ? this.view.getUint32(first - 4, true) : Infinity;
    }
    if (count > end - first) throw damagedValue();
    return { tag: this.view.getUint8(head), head, count, first, end };
  }

  key(at: number, end: number): string {
    const key = this.isContainer(at) ? undefined : this.leaf(at, end, false);
    if (typeof key !== 'string') throw damagedValue();
    return key;
  }

  /** Whether the key from `at` to `end` is this one. Most are told from it without being decoded. */
  isKey(at: number, end: number, key: string): boolean {
    const { bytes } = this;
    if (bytes[at]! >= tags.SMALL_INTEGER) return this.key(at, end) === key;
    const size = end - at - 1;
    if (size < key.length) return false;
    for (let i = 0; i < key.length; i++) {
      const unit = key.charCodeAt(i);
      if (unit >= 0x80) return this.key(at, end) === key;
      if (bytes[at + 1 + i] !== unit) return false;
    }
    return size === key.length;
  }

  /** The value from `at` to `end`, which is no container. A typed array is a view unless `copy`. */
  leaf(at: number, end: number, copy: boolean): unknown {
    const { view } = this;
    const tag = view.getUint8(at);
    if (tag < tags.SMALL_INTEGER) return this.#utf8(at + 1, end);
    if (tag < tags.NULL) return tag - tags.SMALL_INTEGER;
    const start = at + tags.SIZED_HEAD_BYTES;
    switch (tag) {
      case tags.NULL:
        return null;
      case tags.FALSE:
      case tags.TRUE:
        return tag === tags.TRUE;
      case tags.INT32:
        return view.getInt32(at + 1, true);
      case tags.FLOAT:
        return view.getFloat64(at + 1, true);
      case tags.DATE:
        return new Date(view.getFloat64(at + 1, true));
      case tags.STRING:
        return this.#utf8(start, end);
      case tags.UTF16:
        if ((end - start) % 2 !== 0) throw damagedValue();
        if (end - start > 2 * MAX_STRING_LENGTH) throw stringTooLong(end - start);
        return textOfUnits(new Uint16Array(new Uint8Array(this.bytes.subarray(start, end)).buffer));
      case tags.BIGINT:
        return this.#bigint(start, end);
      default:
        return this.#numbers(start, end, copy);
    }
  }

  #utf8(start: number, end: number): string {
    if (end - start > MIN_WINDOW_BYTES) return decodeHuge(this.bytes.subarray(start, end));
    return decodeText(this.bytes, this.view, start, end);
  }

  #bigint(start: number, end: number): bigint {
    const value = bigintOfHex(this.bytes.subarray(start, end));
    if (value === undefined) throw damagedValue();
    return value;
  }

  /** The class of a typed array whose tag and size end at `at`, and where its items start. */
  numbersAt(at: number, end: number): { name: ArrayName; start: number; itemSize: number } {
    const name = at + 2 <= end ? ARRAY_NAMES[this.view.getUint8(at)] : undefined;
    if (name === undefined) throw damagedValue();
    const start = at + 2 + this.view.getUint8(at + 1);
    const itemSize = SCALAR_SIZES[ARRAY_ITEMS[name]];
    if (start > end || (end - start) % itemSize !== 0) throw damagedValue();
    return { name, start, itemSize };
  }

  slotsAt(start: number, count: number): Uint32Array {
    const { buffer, byteOffset } = this.aligned(start, start + 4 * count, 4);
    return new Uint32Array(buffer, byteOffset, count);
  }

  #numbers(at: number, end: number, copy: boolean): ArrayBufferView {
    const { name, start, itemSize } = this.numbersAt(at, end);
    const bytes = copy
      ? new Uint8Array(this.bytes.subarray(start, end))
      : this.aligned(start, end, itemSize);
    return viewAs(name, bytes);
  }

  /** Bytes at a multiple of `alignment` in memory: in place if they are, and otherwise a copy. */
  aligned(start: number, end: number, alignment: number): Uint8Array {
    const bytes = this.bytes.subarray(start, end);
    if (bytes.byteOffset % alignment === 0) return bytes;
    if (bytes.length <= SMALL_BYTES) return new Uint8Array(bytes);
    return this.keep(start, bytes.length, () => new Uint8Array(bytes));
  }

  /** What `make` gives for the part at `at`. An ε-copy keeps it, as taking about `size` bytes. */
  keep<Value>(at: number, size: number, make: () => Value): Value {
    if (this.#owner === undefined) return make();
    return kept(this.#owner, this.bytes.byteOffset + at, size, make);
  }
}
