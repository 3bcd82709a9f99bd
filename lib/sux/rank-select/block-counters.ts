// The counters of Rank9. Each block of 512 bits has two 64-bit words: the ones before the block, and
// seven 9-bit counts of the ones before each later 64-bit word of it, the first in the highest bits.

import { viewOf } from '../../support/bytes.js';
import { invalidData } from '../../support/errors.js';
import { forwardToOriginal } from '../../support/originals.js';
import { type BitVec, verifyCount } from '../bits/bit-vec.js';
import {
  type Queries,
  badItem,
  copyQueries,
  damaged,
  isIndex,
  unlessDamaged,
} from '../common/checks.js';
import { answerBatch, batchQueries, kernelsFor } from '../common/kernels.js';
import {
  BATCH,
  TWO_32,
  copyBits,
  getU64,
  newWords,
  popcountBoth,
  prefetch,
  setU64,
  wordAt,
  wordIndex,
} from '../common/words.js';
import { QuickRanks } from './quick-queries.js';

const BLOCK_BITS = 512;
const BLOCK_WORDS = BLOCK_BITS / 32;

export class BlockCounters {
  readonly counters: Int32Array;
  readonly ones: number;
  readonly quick: QuickRanks;
  readonly #view: DataView;
  readonly #bits: Int32Array;
  readonly #length: number;

  constructor({ words, length }: BitVec, counters: Int32Array) {
    const blocks = Math.ceil(length / BLOCK_BITS);
    if (counters.length !== 4 * (blocks + 1)) {
      throw invalidData(`a Rank9 of ${length} bits has ${counters.length / 4} counters`);
    }
    this.counters = counters;
    this.ones = getU64(counters, 4 * blocks);
    if (this.ones > length) throw invalidData(`a Rank9 of ${length} bits claims ${this.ones} ones`);
    this.#view = viewOf(counters);
    this.#bits = words;
    this.#length = length;
    this.quick = new QuickRanks(words, length, counters, this.ones);
  }

  /** The ones before an integer position. */
  rank(position: number): number {
    if (position >= this.#length) return this.ones;
    if (position < 0) return 0;
    const bits = this.#bits;
    const index = wordIndex(position);
    const isUpperHalf = index & 1;
    const inWord = popcountBoth(
      wordAt(bits, index) & ~(-1 << position),
      bits[index - isUpperHalf]! & -isUpperHalf,
    );
    const block = index < TWO_32 ? index >>> 4 : Math.floor(index / BLOCK_WORDS);
    const beforeBlock = getU64(this.counters, 4 * block);
    const word = (index >>> 1) & 7;
    const shift = 63 - 9 * word;
    // Two bytes hold any count. The first word has none, and masking it spares a branch.
    const pair = this.#view.getUint16(16 * block + 8 + (shift >> 3), true);
    const rank = beforeBlock + ((pair >> (shift & 7)) & 0x1ff & (-word >> 31)) + inWord;
    if (rank > position || rank > this.ones)
      throw damaged('a counter of a Rank9 is too large', bits);
    return rank;
  }

  rankMany(positions: Queries): Float64Array {
    const queries = batchQueries(positions);
    const { rankMany } = kernelsFor(queries.length);
    if (rankMany === undefined) return this.#rankInPlace(copyQueries(queries));
    return answerBatch(
      queries,
      (answers) => rankMany(queries, answers, this.#bits, this.counters, this.#length, this.ones),
      (position) => this.rank(position),
    );
  }

  #rankInPlace(positions: Float64Array): Float64Array {
    for (let from = 0; from < positions.length; from += BATCH) {
      const to = Math.min(from + BATCH, positions.length);
      // So short a loop has many more cache misses under way at once than that of the queries.
      for (let i = from; i < to; i++) {
        const position = positions[i]!;
        if (!isIndex(position, this.#length)) continue;
        const index = wordIndex(position);
        prefetch(this.#bits, index);
        prefetch(this.counters, 4 * (index >>> 4));
      }
      for (let i = from; i < to; i++) {
        const position = positions[i]!;
        if (!Number.isInteger(position)) throw badItem('an integer', position, i);
        positions[i] = this.rank(position);
      }
    }
    return positions;
  }

  static {
    forwardToOriginal(this, (self) => #view in self);
  }
}

/** Fills in the counts within one block, and returns its ones. */
function countBlock(bits: Int32Array, start: number, counters: Int32Array, at: number): number {
  let low = 0;
  let high = 0;
  let ones = 0;
  for (let index = start; index < start + BLOCK_WORDS; index += 2) {
    high = (high << 9) | (low >>> 23);
    low = (low << 9) | ones;
    ones += popcountBoth(bits[index]!, bits[index + 1]!);
  }
  counters[at + 2] = low;
  counters[at + 3] = high;
  return ones;
}

export function buildCounters(vector: BitVec): BlockCounters {
  const { words, length } = vector;
  const blocks = Math.ceil(length / BLOCK_BITS);
  const whole = Math.floor(length / BLOCK_BITS);
  const counters = newWords(2 * (blocks + 1));
  // A padded copy of the last block keeps bounds and stray bits out of the loop.
  const tail = new Int32Array(BLOCK_WORDS);
  tail.set(copyBits(words, length % BLOCK_BITS, whole * BLOCK_WORDS));
  const done = kernelsFor(whole).countBlocks?.(words, counters, whole) ?? 0;
  let ones = getU64(counters, 4 * done);
  for (let block = done; block < blocks; block++) {
    ones +=
      block < whole
        ? countBlock(words, block * BLOCK_WORDS, counters, 4 * block)
        : countBlock(tail, 0, counters, 4 * block);
    setU64(counters, 4 * block + 4, ones);
  }
  return new BlockCounters(vector, counters);
}

export function verifyCounters(counters: BlockCounters, vector: BitVec): void {
  const { words, length } = vector;
  for (let position = 0, ones = 0; position < length; position += 64) {
    if (unlessDamaged(() => counters.rank(position)) !== ones) {
      throw invalidData(`a Rank9 miscounts the ones before bit ${position}`);
    }
    const index = wordIndex(position);
    ones += popcountBoth(words[index]!, words[index + 1]!);
  }
  verifyCount({ vector, storedOnes: counters.ones });
}
