// Rank and select in 32-bit arithmetic, for the usual query on fewer than 2^31 bits. The fewer
// instructions a query has, the more of its cache misses overlap those of the next, and V8 inlines
// only short bytecode. So, like the addon's kernels, these answer -1 to anything unusual, and leave
// it to the general code, which alone throws.
//
// The fields are only declared, since V8 checks the type of one that was ever undefined at each read.

import { viewOf } from '../../support/bytes.js';
import { NO_WORDS, popcount, runningCounts, selectInWord, trailingZeros } from '../common/words.js';

/** Leaves room for a position and a 16-bit distance to add up in 31 bits. */
const MAX_BITS = 2 ** 31 - 2 ** 17;

/** Up to this many ones are passed in fewer instructions than it takes to count them. */
const MAX_STEPS = 7;

const isBelow = (query: unknown, end: number): boolean => {
  return typeof query === 'number' && (query | 0) === query && query >= 0 && query < end;
};

/** Reads the counters that block-counters.ts describes. */
export class QuickRanks {
  declare private readonly bits: Int32Array;
  declare private readonly counters: Int32Array;
  declare private readonly view: DataView;
  declare private readonly end: number;
  declare private readonly ones: number;

  constructor(bits: Int32Array, length: number, counters: Int32Array, ones: number) {
    this.bits = bits;
    this.counters = counters;
    this.view = viewOf(counters);
    // The last word may have stray bits, and no count after it.
    this.end = length <= MAX_BITS ? (length - 1) & -64 : 0;
    this.ones = ones | 0;
  }

  /** Counts from the nearer end of the position's 64-bit word, which takes only one popcount. */
  rank(position: number): number {
    if (!isBelow(position, this.end)) return -1;
    const { counters } = this;
    const word = this.bits[position >> 5];
    const nearest = (position + 32) >> 6;
    const at = (nearest >> 3) << 2;
    if (word === undefined || counters[at | 1] !== 0) return -1;
    const inBlock = nearest & 7;
    const shift = 63 - 9 * inBlock;
    const pair = this.view.getUint16(((at << 2) + 8 + (shift >> 3)) | 0, true);
    const counted = (pair >> (shift & 7)) & 0x1ff & (-inBlock >> 31);
    const backward = (position << 26) >> 31;
    const between = popcount(word & (~(-1 << position) ^ backward));
    const rank = (counters[at]! + counted + (between ^ backward) - backward) | 0;
    return rank <= position && rank <= this.ones ? rank : -1;
  }
}

/** Reads the records with 16-bit samples that inventory.ts describes. */
export class QuickSelects {
  declare private readonly bits: Int32Array;
  declare private readonly records: Int32Array;
  declare private readonly length: number;
  declare private readonly flip: number;
  declare private readonly recordSize: number;
  declare private readonly log2PerRecord: number;
  declare private readonly log2PerSample: number;
  declare private readonly sampleMask: number;
  declare private readonly skipMask: number;
  declare private count: number;

  constructor(
    bits: Int32Array,
    length: number,
    records: Int32Array,
    [flip, recordSize, log2PerRecord, log2PerSample]: readonly [number, number, number, number],
  ) {
    this.bits = bits;
    this.records = records;
    this.length = length <= MAX_BITS && records.length <= MAX_BITS ? length | 0 : 0;
    this.flip = flip | 0;
    this.recordSize = recordSize | 0;
    this.log2PerRecord = log2PerRecord | 0;
    this.log2PerSample = log2PerSample | 0;
    this.sampleMask = ~(-1 << (log2PerRecord - log2PerSample));
    this.skipMask = ~(-1 << log2PerSample);
    this.count = 0;
  }

  /** It answers nothing until it knows how many bits there are to select. */
  setCount(count: number): void {
    this.count = Math.min(count, this.length) | 0;
  }

  select(rank: number): number {
    const from = this.sampled(rank);
    return this.skipMask <= MAX_STEPS ? this.step(from, rank) : this.scan(from, rank);
  }

  /** The sampled position nearest below a rank. */
  sampled(rank: number): number {
    if (!isBelow(rank, this.count)) return -1;
    const { records } = this;
    const at = Math.imul(rank >> this.log2PerRecord, this.recordSize);
    const start = records[at]!;
    if (records[at | 1] !== 0 || start < 0) return -1;
    const sample = (rank >> this.log2PerSample) & this.sampleMask;
    return (start + ((records[(at + 2 + (sample >> 1)) | 0]! >> (sample << 4)) & 0xffff)) | 0;
  }

  /** Roughly how many of the other bits come before a rank, given what `sampled` said of it. */
  othersNear(from: number, rank: number): number {
    return (from - (rank & ~this.skipMask)) | 0;
  }

  /** The position for a rank, given what `sampled` said of it. */
  scan(from: number, rank: number): number {
    const { bits, flip, length } = this;
    let index = from >> 5;
    if (from < 0 || index >= bits.length) return -1;
    let word = (bits[index]! ^ flip) & (-1 << from);
    if (((word >> from) & 1) === 0) return -1;
    const end = Math.min((from + 0x10000) | 0, length);
    for (let skip = rank & this.skipMask; ;) {
      const counts = runningCounts(word);
      if (skip < counts >>> 24) {
        const position = (index << 5) | selectInWord(word, counts, skip);
        return position < end ? position : -1;
      }
      skip = (skip - (counts >>> 24)) | 0;
      index = (index + 1) | 0;
      if (index << 5 >= end) return -1;
      word = bits[index]! ^ flip;
    }
  }

  /** `scan`, a bit at a time. */
  private step(from: number, rank: number): number {
    const { bits, flip, length } = this;
    let index = from >> 5;
    if (from < 0 || index >= bits.length) return -1;
    let word = (bits[index]! ^ flip) & (-1 << from);
    if (((word >> from) & 1) === 0) return -1;
    const end = Math.min((from + 0x10000) | 0, length);
    for (let skip = rank & this.skipMask; skip > 0; skip = (skip - 1) | 0) {
      for (word &= word - 1; word === 0; word = bits[index]! ^ flip) {
        index = (index + 1) | 0;
        if (index << 5 >= end) return -1;
      }
    }
    const position = (index << 5) | trailingZeros(word);
    return position < end ? position : -1;
  }
}

export const NO_RANKS: QuickRanks = new QuickRanks(NO_WORDS, 0, NO_WORDS, 0);
export const NO_SELECTS: QuickSelects = new QuickSelects(NO_WORDS, 0, NO_WORDS, [0, 0, 0, 0]);
