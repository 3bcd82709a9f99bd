// Stand-ins for the views that readers lay over a file. They ask a reading for each number.

import type { Window } from '../codec/bytes/source.js';
import { VectorIndex } from '../codec/bytes/vector-index.js';
import { arrayIndexOf } from '../codec/seq/seq-indexing.js';
import { type Section, type Trailer, findSection } from '../format/trailer/trailer.js';
import { invalidData } from '../support/errors.js';
import type { Reading } from './reading.js';

/** A range of the file, with the methods of a little-endian DataView that readers use. */
export class SparseView {
  readonly reading: Reading;
  readonly start: number;
  readonly byteLength: number;
  #window: Window;

  constructor(reading: Reading, start: number, byteLength: number) {
    this.reading = reading;
    this.start = start;
    this.byteLength = byteLength;
    this.#window = reading.window(start, 0);
  }

  get asDataView(): DataView {
    return this as unknown as DataView;
  }

  getUint8(at: number): number {
    const position = this.#moveTo(at, 1);
    return this.#window.bytes[position]!;
  }

  getUint16(at: number): number {
    const position = this.#moveTo(at, 2);
    return this.#window.view.getUint16(position, true);
  }

  getInt32(at: number): number {
    const position = this.#moveTo(at, 4);
    return this.#window.view.getInt32(position, true);
  }

  getUint32(at: number): number {
    return this.getInt32(at) >>> 0;
  }

  getFloat64(at: number): number {
    const position = this.#moveTo(at, 8);
    return this.#window.view.getFloat64(position, true);
  }

  /** Real bytes, which may be the cache's own. */
  bytesAt(at: number, length: number): Uint8Array {
    return this.reading.slice(this.start + at, length);
  }

  /** A Uint32Array as far as `length`, an index and `subarray` go. */
  wordsAt(at: number, length: number): Uint32Array {
    const subarray = (from: number, to: number): Uint32Array => {
      const start = this.start + at;
      const stop = Math.min(to, length);
      this.reading.require(start + 4 * from, start + 4 * stop);
      const words = new Uint32Array(Math.max(0, stop - from));
      this.reading.copy(start + 4 * from, words);
      return words;
    };
    return new Proxy({ length, subarray } as Uint32Array, {
      get: (target, key): unknown => {
        const index = arrayIndexOf(key);
        return index < 0 ? Reflect.get(target, key) : this.getUint32(at + 4 * index);
      },
    });
  }

  /** The position of some bytes in the window, which it may replace. */
  #moveTo(at: number, count: number): number {
    if (!(at >= 0 && at + count <= this.byteLength)) throw invalidData('a part lies out of bounds');
    const offset = this.start + at;
    const { base, bytes } = this.#window;
    if (offset < base || offset + count > base + bytes.length)
      this.#window = this.reading.window(offset, count);
    return offset - this.#window.base;
  }
}

/** The trailer's index. Each distant step of a search is a request, so it begins with a guess. */
class SparseIndex extends VectorIndex {
  readonly #bodyEnd: number;

  constructor(reading: Reading, { offset, length }: Section, bodyEnd: number) {
    super(new SparseView(reading, offset, length).asDataView);
    this.#bodyEnd = bodyEnd;
  }

  protected override search(start: number, first: number, count: number): number {
    const guess = Math.floor((start / this.#bodyEnd) * count);
    let [low, high] = [guess, guess];
    for (let step = 64; low > first && this.startOf(low - 1) >= start; step *= 4)
      [low, high] = [Math.max(first, low - step), low - 1];
    for (let step = 64; this.startOf(high) < start; step *= 4)
      [low, high] = [high + 1, Math.min(count, high + step)];
    return super.search(start, low, high);
  }
}

/** The index in a remote file's trailer, if there is one. */
export function sparseIndex(
  reading: Reading,
  trailer: Trailer | undefined,
): VectorIndex | undefined {
  const section = findSection(trailer, 'INDX');
  return section && new SparseIndex(reading, section, trailer!.bodyEnd);
}
