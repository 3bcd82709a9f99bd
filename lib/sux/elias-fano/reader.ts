// The queries of an Elias–Fano list, whose arguments list.ts has checked. Value number i is
// its low bits, and a bucket: the position of one number i in the high bits, less i.

import { ITERATOR_PROTOTYPE } from '../../support/iterables.js';
import { answerBatch, batchQueries, kernelsFor } from '../common/kernels.js';
import type { BitFieldVec } from '../bits/bit-field-vec.js';
import type { BitVec } from '../bits/bit-vec.js';
import { buildInventory } from '../rank-select/build-inventory.js';
import { type Queries, beyondNumbers, damaged, isIndex } from '../common/checks.js';
import type { EliasFanoParts } from './struct.js';
import { indexesOf } from '../rank-select/indexed-bits.js';
import type { Inventory } from '../rank-select/inventory.js';
import { NO_SELECTS, type QuickSelects } from '../rank-select/quick-queries.js';
import {
  asInteger,
  nextOne,
  prefetch,
  quotient,
  trailingZeros,
  wordAt,
  wordIndex,
} from '../common/words.js';

/** An item that a search found. */
export interface Found<Value = number> {
  /** Its position in the list. */
  index: number;
  /** The item. */
  value: Value;
}

/** A bucket's values are compared one by one up to this many, and then by bisection. */
const LINEAR_STEPS = 8;

/** @internal Its members are not `#private`, whose longer bytecode V8 would inline less of. */
export class EliasFanoReader {
  /** An inventory that the high bits lack is built by the first query that needs it. */
  declare ones: Inventory | undefined;
  declare zeros: Inventory | undefined;
  declare private quickOnes: QuickSelects;
  declare private quickZeros: QuickSelects;
  declare private readonly length: number;
  declare private readonly upperBound: bigint;
  declare private readonly bound: number;
  declare private readonly bucketSize: number;
  declare private readonly lowBits: BitFieldVec;
  declare private readonly highBits: BitVec;
  declare private readonly words: Int32Array;

  constructor({ upperBound, lowBits, highBits }: EliasFanoParts) {
    const { ones, zeros } = indexesOf(highBits);
    this.ones = ones;
    this.zeros = zeros;
    this.quickOnes = ones?.quick ?? NO_SELECTS;
    this.quickZeros = zeros?.quick ?? NO_SELECTS;
    this.length = lowBits.length;
    this.upperBound = upperBound;
    this.bound = asInteger(Math.min(Number(upperBound), Number.MAX_SAFE_INTEGER));
    this.bucketSize = asInteger(2 ** lowBits.bitWidth);
    this.lowBits = lowBits;
    this.highBits = highBits.vector;
    this.words = highBits.vector.words;
    ones?.confirmOnes(this.length);
    zeros?.confirmOnes(this.length);
  }

  valueAt(index: number): number {
    // The low bits come first, so that their cache miss overlaps those of the selection.
    const low = this.lowBits.rounded(index);
    return this.join(this.selectOne(index) - index, low);
  }

  bigValueAt(index: number): bigint {
    const bucket = BigInt(this.selectOne(index) - index);
    const value = (bucket << BigInt(this.lowBits.bitWidth)) + this.lowBits.getBig(index)!;
    if (value < 0n || value > this.upperBound) throw this.disagreement();
    return value;
  }

  valuesAt(indices: Queries): Float64Array {
    const queries = batchQueries(indices);
    const ones = this.inventoryOfOnes();
    const { getManyEliasFano } = kernelsFor(queries.length);
    const { words, size, bitWidth } = this.lowBits;
    const high = ones.forKernels();
    if (getManyEliasFano !== undefined && high !== undefined && this.lowBits.suitsKernels()) {
      return answerBatch(
        queries,
        (answers) => getManyEliasFano(queries, answers, words, size, bitWidth, this.bound, ...high),
        (index) => (isIndex(index, size) ? this.valueAt(index) : undefined),
      );
    }
    const answers = ones.selectMany(queries);
    for (let i = 0; i < answers.length; i++) {
      const index = queries[i]!;
      const position = answers[i]!;
      if (position >= 0) answers[i] = this.join(position - index, this.lowBits.rounded(index));
    }
    return answers;
  }

  /** Not a generator, which would take several times as long as the decoding does. */
  valuesFrom(from: number): IterableIterator<number> {
    let index = from;
    let position = from > 0 && from < this.length ? this.selectOne(from) : 0;
    const iterator = {
      __proto__: ITERATOR_PROTOTYPE,
      next: (): IteratorResult<number> => {
        if (index >= this.length) return { done: true, value: undefined };
        const one = nextOne(this.words, position);
        const value = this.join(one - index, this.lowBits.rounded(index));
        position = one + 1;
        index++;
        return { done: false, value };
      },
    };
    return iterator as Iterator<number> as IterableIterator<number>;
  }

  /** Whether `indexOf`, `firstFrom` and `lastBelow` take this query. */
  isInBuckets(query: unknown): query is number {
    return (
      Number.isInteger(query) &&
      (query as number) >= 0 &&
      (query as number) <= this.bound &&
      this.length > 0
    );
  }

  indexOf(query: number): number {
    const bucket = this.bucketOf(query);
    const low = query - bucket * this.bucketSize;
    const position = this.seek(bucket, low);
    const index = position - bucket;
    return this.isOne(position) && this.lowAt(index) === low ? index : -1;
  }

  firstFrom(query: number): Found | undefined {
    const bucket = this.bucketOf(query);
    const position = this.seek(bucket, query - bucket * this.bucketSize);
    const index = position - bucket;
    if (index === this.length) return undefined;
    return { index, value: this.join(this.oneFrom(position, index) - index, this.lowAt(index)) };
  }

  lastBelow(query: number): Found | undefined {
    const bucket = this.bucketOf(query);
    const position = this.seek(bucket, query - bucket * this.bucketSize);
    const index = position - bucket - 1;
    if (index < 0) return undefined;
    return { index, value: this.join(this.oneBefore(position, index) - index, this.lowAt(index)) };
  }

  /** The number of values below any query. */
  countBelow(query: number | bigint): number {
    if (query <= 0 || this.length === 0) return 0;
    if (query > this.upperBound) return this.length;
    if (typeof query === 'number') {
      const bucket = this.bucketOf(query);
      return this.seek(bucket, query - bucket * this.bucketSize) - bucket;
    }
    let [start, end] = [0, this.length];
    while (start < end) {
      const middle = Math.floor((start + end) / 2);
      if (this.bigValueAt(middle) < query) start = middle + 1;
      else end = middle;
    }
    return start;
  }

  private bucketOf(query: number): number {
    const { bitWidth } = this.lowBits;
    return query <= 0x7fffffff && bitWidth < 32
      ? query >> bitWidth
      : quotient(query, this.bucketSize);
  }

  /**
   * The position in the high bits of the bucket's first value with at least these low bits, or else of
   * the zero that ends the bucket. Less the bucket, that is the number of smaller values.
   */
  private seek(bucket: number, low: number): number {
    let position = bucket === 0 ? 0 : this.selectZero(bucket - 1) + 1;
    for (let steps = 0; this.isOne(position) && this.lowAt(position - bucket) < low; position++) {
      if (++steps === LINEAR_STEPS) {
        position = this.bisect(bucket, low, position);
        break;
      }
    }
    if (position < bucket || position - bucket > this.length) throw this.disagreement();
    return position;
  }

  private bisect(bucket: number, low: number, from: number): number {
    let [start, end] = [from, this.selectZero(bucket)];
    while (start < end) {
      const middle = Math.floor((start + end) / 2);
      if (this.lowAt(middle - bucket) < low) start = middle + 1;
      else end = middle;
    }
    return start;
  }

  /** The position of value number `index`, the first from `position` on. It is mostly close by. */
  private oneFrom(position: number, index: number): number {
    const word = wordAt(this.words, wordIndex(position)) >> position;
    return word === 0 ? this.selectOne(index) : position + trailingZeros(word);
  }

  /** The position of value number `index`, the last before `position`. */
  private oneBefore(position: number, index: number): number {
    const last = position - 1;
    const word = wordAt(this.words, wordIndex(last)) << (31 - (last & 31));
    return word === 0 ? this.selectOne(index) : last - Math.clz32(word);
  }

  private isOne(position: number): boolean {
    return ((wordAt(this.words, wordIndex(position)) >> position) & 1) !== 0;
  }

  /** The low bits at an index that was derived from the high bits, and so may be damaged. */
  private lowAt(index: number): number {
    if (index < 0 || index >= this.length) throw this.disagreement();
    return this.lowBits.rounded(index);
  }

  private join(bucket: number, low: number): number {
    const value = bucket * this.bucketSize + low;
    if (value >= 0 && value <= this.bound) return value;
    throw this.outOfRange(value);
  }

  private selectOne(rank: number): number {
    const quick = this.quickOnes;
    const position = quick.scan(quick.sampled(rank), rank);
    return position >= 0 ? position : this.inventoryOfOnes().select(rank);
  }

  private selectZero(rank: number): number {
    const quick = this.quickZeros;
    const from = quick.sampled(rank);
    // The low bits that a search will compare are fetched while the high bits are.
    const { words, bitWidth } = this.lowBits;
    const near = Math.imul(quick.othersNear(from, rank) >> 5, bitWidth);
    if (near >= 0 && near < words.length) prefetch(words, near);
    const position = quick.scan(from, rank);
    return position >= 0 ? position : this.inventoryOfZeros().select(rank);
  }

  private inventoryOfOnes(): Inventory {
    this.ones ??= this.newInventory(false);
    this.quickOnes = this.ones.quick;
    return this.ones;
  }

  private inventoryOfZeros(): Inventory {
    this.zeros ??= this.newInventory(true);
    this.quickZeros = this.zeros.quick;
    return this.zeros;
  }

  private newInventory(ofZeros: boolean): Inventory {
    const sampling = { scheme: 'adaptive', ofZeros, log2PerInventory: 11, log2Words: 3 } as const;
    return buildInventory(sampling, this.highBits, this.length);
  }

  private outOfRange(value: number): Error {
    return value > 0 && this.upperBound > Number.MAX_SAFE_INTEGER
      ? beyondNumbers('getBig, succBig, predBig or iterBigFrom', this.words)
      : this.disagreement();
  }

  private disagreement(): Error {
    return damaged('the high bits of an Elias–Fano list disagree with its size', this.words);
  }
}
