// Splits non-decreasing values in two. The low bits of each go to a vector of fields. The rest, its
// bucket, is written in unary: value number i sets bit `bucket + i` of the high bits.

import { MAX_KERNEL_WIDTH } from '../../support/sux-kernels.js';
import { isKernelNumbers, kernelsFor } from '../common/kernels.js';
import { BitFieldVec, fitsIn } from '../bits/bit-field-vec.js';
import { BitVec } from '../bits/bit-vec.js';
import { badArgument, badItem, checkCount, misuse } from '../common/checks.js';
import { wordIndex } from '../common/words.js';

const U64_RANGE = 'an integer from 0 to 2^64 - 1 (a bigint from 2^53 on)';

function checkNext(value: number | bigint, previous: number | bigint, index: number): void {
  if (!fitsIn(64, value)) throw badItem(U64_RANGE, value, index);
  if (value < previous) throw badItem(`at least the previous value, ${previous}`, value, index);
}

/** The last value, once all are known to be in order. */
export function largestOf(values: ArrayLike<number | bigint>): number | bigint {
  let previous: number | bigint = 0;
  for (let index = 0; index < values.length; index++) {
    const value = values[index]!;
    checkNext(value, previous, index);
    previous = value;
  }
  return previous;
}

export function highBitCount(length: number, upperBound: bigint, lowWidth: number): number {
  return length + Number(upperBound >> BigInt(lowWidth)) + 1;
}

export class EliasFanoEncoder {
  readonly upperBound: bigint;
  readonly lowBits: BitFieldVec;
  readonly highBits: BitVec;
  readonly #bound: number;
  readonly #bucketsPerUnit: number;
  #count: number = 0;
  /** Infinity once the values pass 2^53, which sends every later one down the slow path. */
  #previous: number = 0;
  #previousBig: bigint = 0n;

  constructor(length: number, upperBound: number | bigint) {
    checkCount('the length', length);
    if (!fitsIn(64, upperBound)) throw badArgument(`${U64_RANGE} for upperBound`, upperBound);
    this.upperBound = BigInt(upperBound);
    const lowWidth = length === 0 ? 0 : (this.upperBound / BigInt(length)).toString(2).length - 1;
    this.lowBits = new BitFieldVec(lowWidth, length);
    this.highBits = new BitVec(length === 0 ? 1 : highBitCount(length, this.upperBound, lowWidth));
    this.#bound = Math.min(Number(upperBound), Number.MAX_SAFE_INTEGER);
    this.#bucketsPerUnit = 2 ** -lowWidth;
  }

  push(value: number | bigint): void {
    if (this.#count === this.lowBits.size) {
      throw badItem(`only ${this.#count} values`, value, this.#count);
    }
    const isUsual =
      typeof value === 'number' &&
      Number.isInteger(value) &&
      value >= this.#previous &&
      value <= this.#bound;
    if (!isUsual) return this.#pushChecked(value);
    this.#put(Math.floor(value * this.#bucketsPerUnit), value);
    this.#previous = value;
  }

  /** Gives a new encoder its values. */
  fill(values: ArrayLike<number | bigint>): void {
    const { words, size, bitWidth } = this.lowBits;
    if (isKernelNumbers(values) && values.length === size && bitWidth <= MAX_KERNEL_WIDTH) {
      const { packEliasFano } = kernelsFor(size);
      this.#count = packEliasFano?.(values, words, bitWidth, this.highBits.words, this.#bound) ?? 0;
      this.#previous = values[this.#count - 1] ?? 0;
    }
    for (let index = this.#count; index < values.length; index++) this.push(values[index]!);
  }

  checkComplete(): void {
    const { length } = this.lowBits;
    if (this.#count < length) throw misuse(`expected ${length} values, got ${this.#count}`);
  }

  #pushChecked(value: number | bigint): void {
    const index = this.#count;
    checkNext(value, this.#previous < Infinity ? this.#previous : this.#previousBig, index);
    if (value > this.upperBound) {
      throw badItem(`at most the upper bound, ${this.upperBound}`, value, index);
    }
    const big = BigInt(value);
    this.#put(Number(big >> BigInt(this.lowBits.bitWidth)), big);
    this.#previous = big <= Number.MAX_SAFE_INTEGER ? Number(big) : Infinity;
    this.#previousBig = big;
  }

  #put(bucket: number, value: number | bigint): void {
    const index = this.#count++;
    const position = bucket + index;
    this.lowBits.putLowBits(index, value);
    this.highBits.words[wordIndex(position)]! |= 1 << position;
  }
}
