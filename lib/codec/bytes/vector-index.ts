// The index of a body's long vectors of deep items. docs/format.md specifies its bytes.

import { invalidData } from '../../support/errors.js';
import { type Span, spanIn } from '../../support/footprint.js';
import { getLength } from '../shape/scalars.js';

export const COUNT_BYTES = 8;
export const ENTRY_BYTES = 32;

/** Where each part of an entry is. */
export const ENTRY = {
  start: 0,
  end: 8,
  samples: 16,
  height: 24,
  strideLog2: 28,
  sampleBytes: 29,
} as const;

export const NOT_INDEXED = -1;

const MAX_STRIDE_LOG2 = 30;

export function damagedIndex(): Error {
  return invalidData("the trailer's index does not fit the body");
}

/** The offsets of every `stride`th item of one vector. */
export class Samples {
  readonly stride: number;
  /** The mean size of an item. */
  readonly itemBytes: number;
  readonly #view: DataView;
  readonly #at: number;
  readonly #sampleBytes: number;
  readonly #start: number;
  readonly #span: number;

  constructor(view: DataView, entry: number, samplesStart: number, length: number) {
    const strideLog2 = view.getUint8(entry + ENTRY.strideLog2);
    this.stride = 1 << strideLog2;
    this.#view = view;
    this.#at = samplesStart + getLength(view, entry + ENTRY.samples);
    this.#sampleBytes = view.getUint8(entry + ENTRY.sampleBytes);
    this.#start = getLength(view, entry + ENTRY.start);
    this.#span = getLength(view, entry + ENTRY.end) - this.#start;
    this.itemBytes = Math.ceil(this.#span / length);
    const end = this.#at + Math.ceil(length / this.stride) * this.#sampleBytes;
    const isWellFormed =
      strideLog2 <= MAX_STRIDE_LOG2 && (this.#sampleBytes === 4 || this.#sampleBytes === 8);
    if (!isWellFormed || end > view.byteLength) throw damagedIndex();
  }

  /** Where the vector ends. */
  get end(): number {
    return this.#start + this.#span;
  }

  /** The bytes of the samples of `length` items. */
  spanOf(length: number): Span {
    const size = Math.ceil(length / this.stride) * this.#sampleBytes;
    return spanIn(this.#view, this.#at, this.#at + size);
  }

  /** The offset of item `sample * stride`. */
  offsetOf(sample: number): number {
    const at = this.#at + sample * this.#sampleBytes;
    const distance =
      this.#sampleBytes === 4 ? this.#view.getUint32(at, true) : getLength(this.#view, at);
    if (distance > this.#span) throw damagedIndex();
    return this.#start + distance;
  }
}

/** Reads an index in place. Its contents are untrusted, and checked as they are used. */
export class VectorIndex {
  readonly count: number;
  readonly #view: DataView;
  // The last search found no vector that starts in this range, where the next few will fall too.
  #gapStart = 0;
  #gapEnd = 0;

  constructor(view: DataView) {
    this.count = view.byteLength < COUNT_BYTES ? Infinity : getLength(view, 0);
    this.#view = view;
    if (entryAt(this.count) > view.byteLength) throw damagedIndex();
  }

  /** The entry of the vector whose first item is at `start`; `height` tells nested ones apart. */
  find(start: number, height: number): number {
    if (start >= this.#gapStart && start < this.#gapEnd) return NOT_INDEXED;
    let low = this.search(start, 0, this.count);
    // Heights fall by at least one from each vector to the next one with the same start.
    for (let above = Infinity; this.startOf(low) === start; low++) {
      const found = this.#view.getUint32(entryAt(low) + ENTRY.height, true);
      if (found === height) return entryAt(low);
      if (found < height || found >= above) return NOT_INDEXED;
      above = found;
    }
    this.#gapStart = start + 1;
    this.#gapEnd = this.startOf(low);
    return NOT_INDEXED;
  }

  endOf(entry: number): number {
    return getLength(this.#view, entry + ENTRY.end);
  }

  samplesOf(entry: number, length: number): Samples {
    return new Samples(this.#view, entry, entryAt(this.count), length);
  }

  /** The first position from `low` up to `high` whose vector starts at `start` or later. */
  protected search(start: number, low: number, high: number): number {
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (this.startOf(middle) < start) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  protected startOf(position: number): number {
    return position < this.count
      ? getLength(this.#view, entryAt(position) + ENTRY.start)
      : Infinity;
  }
}

function entryAt(position: number): number {
  return COUNT_BYTES + position * ENTRY_BYTES;
}
