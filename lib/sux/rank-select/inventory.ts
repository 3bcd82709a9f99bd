// The index of every selector. It has a record for each 2^log2PerInventory ones (or zeros): a word
// with the position of the first, then a subinventory that samples the others. A query scans the bits
// from the nearest sample. The record's span, up to the next record, decides the form of the samples:
//
//   scheme    span         top bits  subinventory
//   fixed1    any          0         none
//   fixed2    < 2^16       0         16-bit distances
//             larger       1         64-bit distances
//   adaptive  <= 2^16      0         16-bit distances
//             <= 2^32      10        an index into the spill, then 32-bit distances that go on there
//             larger       11        an index into the spill, then every position, likewise
//
// Except in fixed1, one last word ends the last span.

import { invalidData } from '../../support/errors.js';
import { forwardToOriginal } from '../../support/originals.js';
import type { KernelInventory } from '../../support/sux-kernels.js';
import type { BitVec } from '../bits/bit-vec.js';
import {
  type Queries,
  copyQueries,
  damaged,
  isIndex,
  noBatchAnswer,
  unlessDamaged,
} from '../common/checks.js';
import { answerBatch, batchQueries, kernelsFor } from '../common/kernels.js';
import {
  BATCH,
  TWO_32,
  countOnesBetween,
  getU64,
  nextOne,
  prefetch,
  skipOnes,
  wordAt,
  wordIndex,
} from '../common/words.js';
import { QuickSelects } from './quick-queries.js';

export const MAX_LOG2_PER_INVENTORY = 30;
export const MAX_LOG2_WORDS = 16;
export const MAX_SPAN_16 = 2 ** 16;
export const TAG_32 = 0x80000000 | 0;
export const TAG_64 = 0xc0000000 | 0;

export type InventoryScheme = 'fixed1' | 'fixed2' | 'adaptive';

export interface Sampling {
  readonly scheme: InventoryScheme;
  readonly ofZeros: boolean;
  readonly log2PerInventory: number;
  /** The 64-bit words of a subinventory; 0 in fixed1, which has none. */
  readonly log2Words: number;
}

/** The 32-bit words of a record. */
export function recordSize({ scheme, log2Words }: Sampling): number {
  return scheme === 'fixed1' ? 2 : 2 + (2 << log2Words);
}

export function log2PerSample16({ log2PerInventory, log2Words }: Sampling): number {
  return Math.max(0, log2PerInventory - log2Words - 2);
}

/** A wider span is sampled more densely, so that scans stay as short. */
export function log2PerSample32(sampling: Sampling, span: number): number {
  return Math.max(0, log2PerSample16(sampling) - (32 - Math.clz32(span / 2 ** 15)));
}

export function lastWord({ scheme }: Sampling, length: number): number {
  return scheme === 'adaptive' ? Math.max(1, length) : length;
}

/** An inventory as the kernels take it. They read only 16-bit samples, which fixed1 lacks. */
export function kernelInventory(
  { scheme, ofZeros, log2PerInventory, log2Words }: Sampling,
  bits: Int32Array,
  records: Int32Array,
  length: number,
  count: number,
): KernelInventory | undefined {
  if (scheme === 'fixed1') return undefined;
  return [bits, records, length, count, +ofZeros, log2PerInventory, log2Words];
}

export class Inventory {
  readonly sampling: Sampling;
  readonly records: Int32Array;
  readonly spill: Int32Array;
  readonly quick: QuickSelects;
  readonly #bits: Int32Array;
  readonly #length: number;
  readonly #flip: number;
  readonly #recordSize: number;
  readonly #recordCount: number;
  readonly #log2PerRecord: number;
  readonly #log2PerSample: number;
  readonly #hasSamples: boolean;
  /** -1 until it is known. */
  #count: number = -1;

  /** `ones` is their number in the vector, if that is stored. */
  constructor(
    sampling: Sampling,
    vector: BitVec,
    ones: number | undefined,
    records: Int32Array,
    spill: Int32Array,
  ) {
    this.sampling = sampling;
    this.records = records;
    this.spill = spill;
    this.#bits = vector.words;
    this.#length = vector.length;
    this.#flip = sampling.ofZeros ? -1 : 0;
    this.#recordSize = recordSize(sampling);
    this.#log2PerRecord = sampling.log2PerInventory;
    this.#log2PerSample = log2PerSample16(sampling);
    this.#hasSamples = sampling.scheme !== 'fixed1';
    const end = this.#hasSamples ? records.length - 2 : records.length;
    this.#recordCount = end / this.#recordSize;
    if (
      !isIndex(this.#recordCount, Math.ceil(this.#length / (1 << this.#log2PerRecord)) + 1) ||
      (this.#hasSamples && getU64(records, end) !== lastWord(sampling, this.#length))
    ) {
      throw invalidData(`a selector's inventory does not fit its ${this.#length} bits`);
    }
    this.quick = new QuickSelects(vector.words, this.#hasSamples ? vector.length : 0, records, [
      this.#flip,
      this.#recordSize,
      this.#log2PerRecord,
      this.#log2PerSample,
    ]);
    if (ones !== undefined) this.confirmOnes(ones);
  }

  /** How many bits it can select. Where no count is stored, the first call counts the last span. */
  get count(): number {
    return this.#count >= 0 ? this.#count : this.#countLastSpan();
  }

  /** Takes the vector's number of ones from a structure that stores it. */
  confirmOnes(ones: number): void {
    const count = this.sampling.ofZeros ? this.#length - ones : ones;
    const isPossible = Math.ceil(count / (1 << this.#log2PerRecord)) === this.#recordCount;
    if (!isPossible || count < 0 || (this.#count >= 0 && count !== this.#count)) {
      throw invalidData(`a selector's inventory does not fit its ${ones} ones`);
    }
    this.#setCount(count);
  }

  /** The position for a rank below `count`. */
  select(rank: number): number {
    const sampled = this.#narrowSample(rank);
    if (sampled < 0) return this.#selectInWideSpan(rank);
    return this.#scan(sampled, rank, this.#log2PerSample, sampled + MAX_SPAN_16);
  }

  /** The record of a rank samples one in 2^this of its bits. */
  log2PerSampleAt(rank: number): number {
    const { sampling } = this;
    if (!this.#hasSamples) return this.#log2PerRecord;
    const at = this.#recordOf(rank);
    const high = wordAt(this.records, at + 1);
    if (high >= 0) return this.#log2PerSample;
    if (sampling.scheme === 'fixed2') return this.#log2PerRecord - sampling.log2Words;
    if ((high & TAG_64) === TAG_64) return 0;
    return log2PerSample32(sampling, this.#endOf(at) - this.#startOf(at));
  }

  /** The position for each rank, or `NaN`. */
  selectMany(ranks: Queries): Float64Array {
    const queries = batchQueries(ranks);
    const { selectMany } = kernelsFor(queries.length);
    const inventory = this.forKernels();
    if (selectMany === undefined || inventory === undefined) {
      return this.#selectInPlace(copyQueries(queries));
    }
    return answerBatch(
      queries,
      (answers) => selectMany(queries, answers, ...inventory),
      (rank) => (isIndex(rank, this.count) ? this.select(rank) : undefined),
    );
  }

  forKernels(): KernelInventory | undefined {
    return kernelInventory(this.sampling, this.#bits, this.records, this.#length, this.count);
  }

  #selectInPlace(ranks: Float64Array): Float64Array {
    const { count } = this;
    for (let from = 0; from < ranks.length; from += BATCH) {
      const to = Math.min(from + BATCH, ranks.length);
      // A scan's mispredicted end stops the processor from running ahead, so a loop without one first
      // brings the words into the cache, many at a time.
      for (let i = from; i < to; i++) {
        const rank = ranks[i]!;
        const sampled = isIndex(rank, count) ? this.#narrowSample(rank) : -1;
        if (sampled >= 0) prefetch(this.#bits, wordIndex(sampled));
      }
      for (let i = from; i < to; i++) {
        const rank = ranks[i]!;
        ranks[i] = isIndex(rank, count) ? this.select(rank) : noBatchAnswer(rank, i);
      }
    }
    return ranks;
  }

  /** The sampled position nearest below a rank, or -1 if its record has no 16-bit distances. */
  #narrowSample(rank: number): number {
    const { records } = this;
    const at = this.#recordOf(rank);
    const high = wordAt(records, at + 1);
    if (high < 0 || !this.#hasSamples) return -1;
    const start = high === 0 ? records[at]! >>> 0 : getU64(records, at);
    const sample = (rank & ~(-1 << this.#log2PerRecord)) >>> this.#log2PerSample;
    return start + ((records[at + 2 + (sample >>> 1)]! >>> (sample << 4)) & 0xffff);
  }

  #recordOf(rank: number): number {
    const log2 = this.#log2PerRecord;
    return (rank < TWO_32 ? rank >>> log2 : Math.floor(rank / (1 << log2))) * this.#recordSize;
  }

  #startOf(at: number): number {
    const tag = this.sampling.scheme === 'adaptive' ? TAG_64 : TAG_32;
    return (wordAt(this.records, at + 1) & ~tag) * TWO_32 + (this.records[at]! >>> 0);
  }

  #endOf(at: number): number {
    const next = at + this.#recordSize;
    return next < this.records.length ? this.#startOf(next) : this.#length;
  }

  #selectInWideSpan(rank: number): number {
    const at = this.#recordOf(rank);
    const log2 = this.log2PerSampleAt(rank);
    const sampled = this.#wideSample(at, (rank & ~(-1 << this.#log2PerRecord)) >>> log2);
    return this.#scan(sampled, rank, log2, this.#endOf(at));
  }

  #wideSample(at: number, sample: number): number {
    const { records, sampling } = this;
    const start = this.#startOf(at);
    if (sampling.scheme === 'fixed1') return start;
    if (sampling.scheme === 'fixed2') return start + getU64(records, at + 2 + 2 * sample);
    if ((records[at + 1]! & TAG_64) === TAG_32) return start + this.#wideWord(at, sample);
    if (sample === 0) return start;
    return this.#wideWord(at, 2 * sample - 1) * TWO_32 + this.#wideWord(at, 2 * sample - 2);
  }

  /** A word of the samples that start in a record and go on in the spill. */
  #wideWord(at: number, index: number): number {
    const local = this.#recordSize - 4;
    if (index < local) return this.records[at + 4 + index]! >>> 0;
    return wordAt(this.spill, 2 * getU64(this.records, at + 2) + index - local) >>> 0;
  }

  #scan(sampled: number, rank: number, log2PerSample: number, end: number): number {
    const skip = rank & ~(-1 << log2PerSample);
    const position = skipOnes(this.#bits, this.#flip, sampled, skip, Math.min(end, this.#length));
    if (position < 0) throw this.#disagreement();
    return position;
  }

  #disagreement(): Error {
    return damaged("a selector's inventory disagrees with its bits", this.#bits);
  }

  #countLastSpan(): number {
    const last = this.#recordCount - 1;
    if (last < 0) return this.#setCount(0);
    const start = this.#startOf(last * this.#recordSize);
    const ones = countOnesBetween(this.#bits, start, this.#length);
    const count = this.sampling.ofZeros ? this.#length - start - ones : ones;
    const perRecord = 1 << this.#log2PerRecord;
    if (count < 1 || count > perRecord) throw this.#disagreement();
    return this.#setCount(last * perRecord + count);
  }

  #setCount(count: number): number {
    this.quick.setCount(count);
    return (this.#count = count);
  }

  static {
    forwardToOriginal(this, (self) => #bits in self);
  }
}

/** Checks each sample and each record's last rank. A query scans between those, so it is right too. */
export function verifyInventory(inventory: Inventory, vector: BitVec): void {
  const { words, length } = vector;
  const { ofZeros, log2PerInventory } = inventory.sampling;
  const flip = ofZeros ? -1 : 0;
  const count = ofZeros ? length - vector.recountOnes() : vector.recountOnes();
  if (unlessDamaged(() => inventory.count) !== count) {
    throw invalidData(
      `a selector's inventory does not fit its ${count} ${ofZeros ? 'zeros' : 'ones'}`,
    );
  }
  const perRecord = 2 ** log2PerInventory;
  let rank = 0;
  let position = count > 0 ? nextOne(words, 0, flip) : 0;
  const isRightAt = (next: number): boolean => {
    position = skipOnes(words, flip, position, next - rank, length);
    rank = next;
    return inventory.select(rank) === position;
  };
  const isRightFrom = (first: number): boolean => {
    const end = Math.min(first + perRecord, count);
    const step = 2 ** inventory.log2PerSampleAt(first);
    for (let next = first; next < end; next += step) if (!isRightAt(next)) return false;
    return isRightAt(end - 1);
  };
  for (let first = 0; first < count; first += perRecord) {
    if (unlessDamaged(() => isRightFrom(first)) !== true) {
      throw invalidData(`a selector's inventory disagrees with its bits near rank ${rank}`);
    }
  }
}
