import { concatBytes, viewOf } from '../../support/bytes.js';
import { GrowingBytes } from '../../support/growing-bytes.js';
import { setSafeInteger } from '../shape/scalars.js';
import type { ListShape } from '../shape/shape.js';
import { COUNT_BYTES, ENTRY, ENTRY_BYTES, VectorIndex } from './vector-index.js';

/** A vector gets an entry once walking it costs this many spacings. */
const SPACINGS_PER_ENTRY = 16;

/** Thinning waits for this many samples, since most vectors end sooner and keep none. */
const MIN_SAMPLES_TO_THIN = 64;

/**
 * The bytes of body for each sample: 256 keeps the index under 3% of the file. It widens from
 * 512 MiB on, up to one page, because the index is held in memory until the body ends.
 */
function spacingAt(offset: number): number {
  return Math.min(Math.max(256, offset / 2 ** 21), 4096);
}

/**
 * A list with no lists inside it is as quickly walked as looked up, up to this length. One that holds
 * typed arrays, as a table's batches do, would cost a remote reader a request for each of them.
 */
export function longestUnindexed({ height, item }: ListShape): number {
  return height === 1 && !item.isLong ? 8 : 0;
}

/** A vector whose items are going by. */
class OpenVector {
  start = 0;
  stride = 1;
  firstSample = 0;
  /** The position of the item that is to be sampled next. */
  due = 0;
  /** The builder's `jumpable`, and the length of its entries, when the vector began. */
  jumpable = 0;
  entriesLength = 0;
}

/**
 * Builds the index while a body is written, or in one pass over a body that has none. Vectors nest,
 * so they are opened and closed like brackets.
 */
export class IndexBuilder {
  readonly #entries = new GrowingBytes();
  readonly #samples = new GrowingBytes();
  readonly #open: OpenVector[] = [];
  #depth = 0;
  /** The samples of all open vectors, innermost last. */
  #pending = new Float64Array(8);
  #pendingCount = 0;
  /** Bytes so far that a reader will jump over, and that so need no samples of outer vectors. */
  #jumpable = 0;

  open(start: number): void {
    const vector = (this.#open[this.#depth++] ??= new OpenVector());
    vector.start = start;
    vector.stride = 1;
    vector.due = 0;
    vector.firstSample = this.#pendingCount;
    vector.jumpable = this.#jumpable;
    vector.entriesLength = this.#entries.length;
  }

  /** Indexes a whole vector. `goThrough` moves the cursor past the items from one position to another. */
  add(
    cursor: { readonly offset: number },
    shape: ListShape,
    length: number,
    goThrough: (from: number, to: number) => void,
  ): void {
    this.open(cursor.offset);
    for (let from = 0; from < length;)
      goThrough(from, (from = Math.min(this.reach(from, cursor.offset), length)));
    this.close(cursor.offset, shape, length);
  }

  /** Hears where an item of the open vector begins, and returns the next item that it must hear of. */
  reach(position: number, offset: number): number {
    const vector = this.#open[this.#depth - 1]!;
    if (position < vector.due) return vector.due;
    const count = this.#pendingCount - vector.firstSample;
    if (count >= MIN_SAMPLES_TO_THIN && count % 2 === 0 && this.#isTooDense(vector, offset)) {
      this.#thin(vector);
    }
    if (this.#pendingCount === this.#pending.length) {
      const grown = new Float64Array(2 * this.#pendingCount);
      grown.set(this.#pending);
      this.#pending = grown;
    }
    this.#pending[this.#pendingCount++] = offset;
    return (vector.due += vector.stride);
  }

  close(end: number, shape: ListShape, length: number): void {
    const vector = this.#open[--this.#depth]!;
    const spacing = spacingAt(end);
    const isLong = this.#walkedBytes(vector, end) >= SPACINGS_PER_ENTRY * spacing;
    if (isLong && length > longestUnindexed(shape)) {
      while (this.#isTooDense(vector, end)) this.#thin(vector);
      this.#addEntry(vector, end, shape.height);
      this.#jumpable = vector.jumpable + (end - vector.start) - spacing;
    }
    this.#pendingCount = vector.firstSample;
  }

  /** The index, in pieces. */
  finish(): Uint8Array[] {
    const count = new DataView(new ArrayBuffer(COUNT_BYTES));
    setSafeInteger(count, 0, this.#entries.length / ENTRY_BYTES);
    return [new Uint8Array(count.buffer), this.#entries.used(), this.#samples.used()];
  }

  toIndex(): VectorIndex {
    return new VectorIndex(viewOf(concatBytes(this.finish())));
  }

  #walkedBytes(vector: OpenVector, offset: number): number {
    return offset - vector.start - (this.#jumpable - vector.jumpable);
  }

  #isTooDense(vector: OpenVector, offset: number): boolean {
    const count = this.#pendingCount - vector.firstSample;
    return (count - 1) * spacingAt(offset) > this.#walkedBytes(vector, offset);
  }

  #thin(vector: OpenVector): void {
    let kept = vector.firstSample;
    for (let i = kept; i < this.#pendingCount; i += 2) this.#pending[kept++] = this.#pending[i]!;
    this.#pendingCount = kept;
    vector.stride *= 2;
  }

  #addEntry(
    { start, stride, firstSample, entriesLength: at }: OpenVector,
    end: number,
    height: number,
  ): void {
    const sampleBytes = end - start < 2 ** 32 ? 4 : 8;
    const samplesAt = this.#samples.claim((this.#pendingCount - firstSample) * sampleBytes);
    for (let i = firstSample, to = samplesAt; i < this.#pendingCount; i++, to += sampleBytes) {
      if (sampleBytes === 4) this.#samples.view.setUint32(to, this.#pending[i]! - start, true);
      else setSafeInteger(this.#samples.view, to, this.#pending[i]! - start);
    }
    // Inner vectors close first, but entries are in the order in which vectors begin.
    const innerEnd = this.#entries.claim(ENTRY_BYTES);
    const { bytes, view } = this.#entries;
    bytes.copyWithin(at + ENTRY_BYTES, at, innerEnd);
    setSafeInteger(view, at + ENTRY.start, start);
    setSafeInteger(view, at + ENTRY.end, end);
    setSafeInteger(view, at + ENTRY.samples, samplesAt);
    view.setUint32(at + ENTRY.height, height, true);
    view.setUint8(at + ENTRY.strideLog2, Math.log2(stride));
    view.setUint8(at + ENTRY.sampleBytes, sampleBytes);
  }
}
