// Bits in memory. Rust's little-endian 64-bit words are read as 32-bit halves, here called words,
// since JavaScript has no cheap 64-bit integer. A position may pass 2^32: `position & 31` is exact
// for any safe integer, but a shift is not.
//
// Every instruction spared in a query lets more cache misses overlap, which explains three rules in lib/sux:
// - A helper that queries call is a `const`. A `function` could be reassigned, so V8 checks it at each call.
// - A field that queries read is only declared, or starts with a value of its type. V8 checks the
//   type of one that has ever been undefined at each read.
// - Sizes pass through `asInteger`, so that V8 uses no floating point until a structure needs it.

import { SizedIterable } from '../../support/iterables.js';
import { type NumberArray, allocating } from '../../support/typed-arrays.js';
import { allocate } from './allocate.js';
import { kernelsFor } from './kernels.js';
import { checkOpen, damaged } from './checks.js';

export const TWO_31 = 2 ** 31;
export const TWO_32 = 2 ** 32;

export const NO_WORDS: Int32Array = new Int32Array(0);

/** Queries of a batch whose cache misses overlap. */
export const BATCH = 128;

const lastPrefetched = new Int32Array(1);

/** Brings a word into the cache. JavaScript has no prefetch, and drops a read that nothing uses. */
export const prefetch = (words: Int32Array, index: number): void => {
  lastPrefetched[0] = words[index]!;
};

/** The same count. V8 keeps the result of a division as a double, even where it is a small integer. */
export function asInteger(count: number): number {
  return count < TWO_31 ? count | 0 : count;
}

/** A function of its own, since V8 compiles a use of `Math` that has never run as a slow call. */
export const quotient = (dividend: number, divisor: number): number => {
  return Math.floor(dividend / divisor);
};

export const wordIndex = (position: number): number => {
  return position <= 0x7fffffff ? position >> 5 : quotient(position, 32);
};

/** The 64-bit words that hold `bitCount` bits. */
export function u64Count(bitCount: number): number {
  return Math.ceil(bitCount / 64);
}

export function newWords(u64s: number): Int32Array {
  return allocate(`an array of ${u64s} words`, 8 * u64s, () => new Int32Array(2 * u64s));
}

/** The same words if they have room for `u64s`, or else a copy with room to spare. */
export function withRoom(words: Int32Array, u64s: number): Int32Array {
  if (2 * u64s <= words.length) return words;
  const larger = newWords(Math.max(u64s, words.length));
  larger.set(words);
  return larger;
}

/** A copy of `bitCount` bits from the word `start` on, followed by zeros. */
export function copyBits(words: Int32Array, bitCount: number, start: number = 0): Int32Array {
  checkOpen(words);
  const copy = newWords(Math.max(1, u64Count(bitCount)));
  const whole = wordIndex(bitCount);
  copy.set(words.subarray(start, start + whole));
  if ((bitCount & 31) !== 0) copy[whole] = words[start + whole]! & ~(-1 << bitCount);
  return copy;
}

export function copyOf<Items extends Int32Array | Uint8Array>(items: Items): Items {
  checkOpen(items);
  // A Buffer's own `slice` would not copy.
  const copy = (): unknown => Int32Array.prototype.slice.call(items);
  return allocate(`a copy of ${items.byteLength} bytes`, items.byteLength, copy) as Items;
}

export function asWords(stored: BigUint64Array | Uint8Array): Int32Array {
  const { buffer, byteOffset, byteLength } = stored;
  return allocating(
    `a view of ${byteLength} bytes`,
    () => new Int32Array(buffer, byteOffset, byteLength / 4),
  );
}

/**
 * Words over a slice of any width, with the number of bits that come before the slice in them. Rust
 * aligns a slice only for its own items, so the words may take in bytes on both sides of a narrow one.
 */
export function wordsAround(stored: NumberArray): [words: Int32Array, offset: number] {
  const { buffer, byteOffset, byteLength } = stored;
  const before = byteOffset % 8;
  const [start, u64s] = [byteOffset - before, Math.ceil((before + byteLength) / 8)];
  if (start + 8 * u64s <= buffer.byteLength) {
    const view = (): Int32Array => new Int32Array(buffer, start, 2 * u64s);
    return [allocating(`a view of ${byteLength} bytes`, view), 8 * before];
  }
  // A full copy ends with its last item. In a file, the structure's next field is in the way of that.
  return [copyBytes(buffer, byteOffset, byteLength), 0];
}

function copyBytes(buffer: ArrayBufferLike, start: number, count: number): Int32Array {
  const copy = newWords(Math.ceil(count / 8));
  new Uint8Array(copy.buffer).set(new Uint8Array(buffer, start, count));
  return copy;
}

/** A copy of some words without their first `offset` bits, which are whole bytes. */
export function withoutOffset(words: Int32Array, offset: number): Int32Array {
  checkOpen(words);
  return copyBytes(words.buffer, words.byteOffset + offset / 8, words.byteLength - offset / 8);
}

export function asU64s(words: Int32Array): BigUint64Array {
  checkOpen(words);
  return new BigUint64Array(words.buffer, words.byteOffset, words.length / 2);
}

const ARRAYS_BY_BITS = { 8: Uint8Array, 16: Uint16Array, 32: Uint32Array, 64: BigUint64Array };

/**
 * `count` words of `wordBits` bits to write: `bitCount` bits, then zeros, as some versions of sux count
 * stray ones. The pieces are typed as the widest, like the words of `wordType`.
 */
export function wordsToStore(
  words: Int32Array,
  bitCount: number,
  count: number,
  wordBits: number = 64,
): SizedIterable<BigUint64Array[]> {
  const all = asU64s(words);
  const whole = Math.floor(bitCount / 64);
  const tail = new BigUint64Array(u64Count(count * wordBits) - whole);
  if (bitCount % 64 !== 0) tail[0] = BigInt.asUintN(bitCount % 64, all[whole]!);
  const Piece = ARRAYS_BY_BITS[wordBits as 64];
  const first = new Piece(all.buffer, all.byteOffset, (64 * whole) / wordBits);
  return new SizedIterable(count, [first, new Piece(tail.buffer, 0, count - first.length)]);
}

export const wordAt = (words: Int32Array, index: number): number => {
  const word = words[index];
  if (word === undefined) throw damaged('an index points outside its array', words);
  return word;
};

/** The 64-bit word that starts at `index`: exact below 2^53, and at least 2^53 otherwise. */
export const getU64 = (words: Int32Array, index: number): number => {
  const high = wordAt(words, index + 1);
  const low = words[index]!;
  return high === 0 && low >= 0 ? low : (high >>> 0) * TWO_32 + (low >>> 0);
};

export function setU64(words: Int32Array, index: number, value: number): void {
  words[index] = value;
  words[index + 1] = value / TWO_32;
}

/** Each byte has the number of ones in that byte of the word and in those below. */
export const runningCounts = (word: number): number => {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101);
};

export const popcount = (word: number): number => {
  return runningCounts(word) >>> 24;
};

/** The ones of two words, in fewer steps than two counts take. */
export const popcountBoth = (first: number, second: number): number => {
  const a = (first - ((first >>> 1) & 0x55555555)) | 0;
  const b = (second - ((second >>> 1) & 0x55555555)) | 0;
  const nibbles =
    (a & 0x33333333) + ((a >>> 2) & 0x33333333) + (b & 0x33333333) + ((b >>> 2) & 0x33333333);
  return Math.imul((nibbles & 0x0f0f0f0f) + ((nibbles >>> 4) & 0x0f0f0f0f), 0x01010101) >>> 24;
};

export const trailingZeros = (word: number): number => {
  return 31 - Math.clz32(word & -word);
};

/** The position of the first one from `from` on; of the first zero, if `flip` is -1. */
export const nextOne = (words: Int32Array, from: number, flip: number = 0): number => {
  for (let position = from; ; position += 32 - (position & 31)) {
    const word = (wordAt(words, wordIndex(position)) ^ flip) >> position;
    if (word !== 0) return position + trailingZeros(word);
  }
};

/** The ones from position `from` up to `to`. */
export function countOnesBetween(words: Int32Array, from: number, to: number): number {
  checkOpen(words);
  if (from >= to) return 0;
  const first = wordIndex(from);
  const last = wordIndex(to - 1);
  let count = 0;
  let index = first;
  const { countWords } = kernelsFor(last - first);
  if (countWords !== undefined) {
    // The kernel takes whole 64-bit words.
    if (first % 2 === 1) count = popcount(words[index++]!);
    count += countWords(words.subarray(index, last));
    index = last - (last % 2);
  }
  for (; index < last; index++) count += popcount(words[index]!);
  const tail = words[last]! & (-1 >>> (31 - ((to - 1) & 31)));
  return count + popcount(tail) - popcount(words[first]! & ~(-1 << from));
}

/**
 * The position of the one that comes `skip` ones after the one at `from`; of zeros, if `flip` is -1.
 * It is -1 if `from` holds no such bit, or if the answer is not below `end`.
 */
export const skipOnes = (
  words: Int32Array,
  flip: number,
  from: number,
  skip: number,
  end: number,
): number => {
  let index = wordIndex(from);
  let word = (wordAt(words, index) ^ flip) & (-1 << from);
  if (((word >> from) & 1) === 0) return -1;
  let base = from - (from & 31);
  let rank = skip;
  let counts = runningCounts(word);
  while (rank >= counts >>> 24) {
    rank = (rank - (counts >>> 24)) | 0;
    base += 32;
    if (base >= end) return -1;
    word = words[++index]! ^ flip;
    counts = runningCounts(word);
  }
  const position = base + selectInWord(word, counts, rank);
  return position < end ? position : -1;
};

/** At `8 * byte + rank`, the position of the one of that rank in that byte. */
const SELECT_IN_BYTE = new Uint8Array(8 * 256);

for (let byte = 1; byte < 256; byte++) {
  SELECT_IN_BYTE[8 * byte] = trailingZeros(byte);
  SELECT_IN_BYTE.copyWithin(8 * byte + 1, 8 * (byte & (byte - 1)), 8 * (byte & (byte - 1)) + 7);
}

/** Finds the byte without a branch, which random bits would mispredict half the time. */
export const selectInWord = (word: number, counts: number, rank: number): number => {
  const passedBytes = ((Math.imul(rank, 0x01010101) | 0x80808080) - counts) & 0x80808080;
  const shift = 32 - Math.clz32(passedBytes);
  const rest = (rank - ((counts << 8) >> shift)) & 7;
  return shift | SELECT_IN_BYTE[(((word >> shift) & 0xff) << 3) | rest]!;
};

/** The 1 to 32 bits from `position` on, as an unsigned number. */
export const readBits = (words: Int32Array, position: number, width: number): number => {
  const index = wordIndex(position);
  const shift = position & 31;
  // A field within one word reads that word twice, which is cheaper than a branch.
  const next = wordAt(words, index + ((shift + width - 1) >> 5));
  return (((words[index]! >>> shift) | ((next << 1) << (31 - shift))) & (-1 >>> -width)) >>> 0;
};

/** Sets the 1 to 32 bits from `position` on to the low bits of `value`. */
export function writeBits(words: Int32Array, position: number, width: number, value: number): void {
  const index = wordIndex(position);
  const shift = position & 31;
  const mask = -1 >>> -width;
  const bits = value & mask;
  words[index] = (words[index]! & ~(mask << shift)) | (bits << shift);
  if (shift + width > 32) {
    words[index + 1] = (words[index + 1]! & ~(mask >>> -shift)) | (bits >>> -shift);
  }
}

/** Sets the 0 to 64 bits from `position` on to the low bits of `value`. */
export function writeField(
  words: Int32Array,
  position: number,
  width: number,
  value: number | bigint,
): void {
  if (width === 0) return;
  const isBig = typeof value === 'bigint';
  writeBits(words, position, Math.min(width, 32), isBig ? Number(value & 0xffffffffn) : value);
  if (width <= 32) return;
  writeBits(words, position + 32, width - 32, isBig ? Number(value >> 32n) : value / TWO_32);
}
