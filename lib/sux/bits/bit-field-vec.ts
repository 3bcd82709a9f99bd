import { usize } from '../../api/builtin-types.js';
import { struct } from '../../api/derived-types.js';
import { viewOf } from '../../support/bytes.js';
import { failure, invalidData, invalidValue } from '../../support/errors.js';
import { forwardToOriginal, originalOf } from '../../support/originals.js';
import { MAX_KERNEL_WIDTH } from '../../support/sux-kernels.js';
import {
  type Queries,
  asArrayLike,
  badArgument,
  badItem,
  beyondNumbers,
  checkCount,
  checkIterable,
  checkOpen,
  checkOptionNames,
  copyQueries,
  isIndex,
  noAnswer,
  noBatchAnswer,
} from '../common/checks.js';
import { defineType, publicType } from '../common/define-type.js';
import { answerBatch, batchQueries, isKernelNumbers, kernelsFor } from '../common/kernels.js';
import {
  NO_WORDS,
  TWO_31,
  TWO_32,
  readBits,
  wordsAround,
  wordsToStore,
  writeField,
} from '../common/words.js';
import { CURRENT, type Generation } from '../versions/generations.js';
import {
  type StructureType,
  type VersionedType,
  asWord,
  bitsOfWord,
  chooseGeneration,
  withoutDefaults,
  wordType,
  wordsType,
} from '../versions/versioned-type.js';
import { VECTOR_OPTIONS, type VectorTypeOptions, vectorForm } from './bit-vec.js';
import { PackedVector } from './packed-vector.js';

const MAX_WIDTH = 64;

/** V8 keeps so few words inside their object, and a view would move them out. */
const MAX_INLINE_WORDS = 16;

const NO_BYTES: DataView = viewOf(NO_WORDS);

/** 2^width. V8 computes a power that is not a constant by a call that takes longer than a `push`. */
const LIMITS = Float64Array.from({ length: MAX_WIDTH + 1 }, (_, width) => 2 ** width);

/** @internal */
export function fitsIn(width: number, value: unknown): boolean {
  if (typeof value === 'bigint') return BigInt.asUintN(width, value) === value;
  if (!Number.isSafeInteger(value) || (value as number) < 0) return false;
  return (value as number) < LIMITS[width]!;
}

/** @internal */
export function badValue(width: number, value: unknown, index: number): Error {
  const form = width > 53 ? ' (a bigint from 2^53 on)' : '';
  return badItem(`an integer from 0 to 2^${width} - 1${form}`, value, index);
}

/** The bits of the largest value. */
function widthOf(values: ArrayLike<number | bigint>): number {
  let largest: number | bigint = 0;
  for (let index = 0; index < values.length; index++) {
    const value = values[index]!;
    if (!fitsIn(MAX_WIDTH, value)) throw badValue(MAX_WIDTH, value, index);
    if (value > largest) largest = value;
  }
  return largest > 0 ? largest.toString(2).length : 0;
}

/** A vector of unsigned integers that each take the same number of bits, from 0 to 64. */
export class BitFieldVec extends PackedVector {
  /** The bits of each value. */
  readonly bitWidth: number = 0;
  #view: DataView = NO_BYTES;
  /** The offset of the last four bytes, if every value lies within some four bytes; or else -1. */
  #lastLoad: number = -1;

  /** A vector of `length` zeros. */
  constructor(bitWidth: number, length?: number);
  constructor(bitWidth: number, length: number = 0, fill?: unknown) {
    if (fill)
      throw badArgument('only the width and the length, as a new vector is all zeros', fill);
    checkCount('bitWidth', bitWidth, 0, MAX_WIDTH);
    checkCount('the length', length);
    super(length, length * bitWidth);
    this.bitWidth = bitWidth | 0;
    this.useWords(this.words);
  }

  /**
   * A vector of these values. `bitWidth` is by default that of the largest; with it, the values of an
   * iterator are not gathered in an array first.
   */
  static from(
    values: Iterable<number | bigint>,
    options: { bitWidth?: number | undefined } = {},
  ): BitFieldVec {
    checkIterable('integers', values);
    checkOptionNames(options, ['bitWidth']);
    const { bitWidth } = options;
    if (bitWidth === undefined || Array.isArray(values) || ArrayBuffer.isView(values)) {
      const all = asArrayLike<number | bigint>(values);
      return new BitFieldVec(bitWidth ?? widthOf(all), all.length).#fill(all);
    }
    const vector = new BitFieldVec(bitWidth);
    for (const value of values) vector.push(value);
    return vector;
  }

  /** The Rust type `BitFieldVec`, of sux 0.15 by default. */
  static type(options: VectorTypeOptions = {}): StructureType<BitFieldVec> {
    return publicType(options, VECTOR_OPTIONS, () =>
      bitFieldVecType(chooseGeneration(options, CURRENT), options),
    );
  }

  /** The value at an index. One of 2^53 or more is an error. */
  get(index: number): number | undefined {
    if (!isIndex(index, this.size)) return noAnswer(index);
    const value = this.rounded(index);
    // The width comes first, since a test of the value has to wait for memory.
    if (this.bitWidth > 53 && value > Number.MAX_SAFE_INTEGER)
      throw beyondNumbers('getBig', this.words);
    return value;
  }

  /** The value at an index, as a bigint. */
  getBig(index: number): bigint | undefined {
    if (!isIndex(index, this.size)) return noAnswer(index);
    const { words, bitWidth } = this;
    if (bitWidth <= 53) return BigInt(this.rounded(index));
    const position = index * bitWidth + this.offset;
    const high = readBits(words, position + 32, bitWidth - 32);
    return (BigInt(high) << 32n) | BigInt(readBits(words, position, 32));
  }

  /** The value at each index; `NaN` where there is none. */
  getMany(indices: Queries): Float64Array {
    const queries = batchQueries(indices);
    const { getManyFields } = kernelsFor(queries.length);
    if (getManyFields !== undefined && this.bitWidth > 0 && this.suitsKernels()) {
      return answerBatch(
        queries,
        (answers) => getManyFields(queries, answers, this.words, this.size, this.bitWidth),
        (index) => this.get(index),
      );
    }
    const answers = copyQueries(queries);
    for (let i = 0; i < answers.length; i++) {
      const index = answers[i]!;
      answers[i] = isIndex(index, this.size) ? this.get(index)! : noBatchAnswer(index, i);
    }
    return answers;
  }

  /** Changes a value. A vector that was read copies its words first, so no file ever changes. */
  set(index: number, value: number | bigint): void {
    if (!isIndex(index, this.size)) throw badArgument(`an index below ${this.size}`, index);
    if (!fitsIn(this.bitWidth, value)) throw badValue(this.bitWidth, value, index);
    this.writable(this.size, this.bitWidth);
    this.putLowBits(index, value);
  }

  /** Adds a value at the end. */
  push(value: number | bigint): void {
    const index = this.size;
    if (!fitsIn(this.bitWidth, value)) throw badValue(this.bitWidth, value, index);
    this.writable(index + 1, this.bitWidth);
    this.putLowBits(index, value);
    this.size = index + 1;
  }

  /** A copy on the heap, which can be changed. */
  clone(): BitFieldVec {
    return new BitFieldVec(this.bitWidth).copyFrom(this, this.bitWidth).readAs(this.versionedType);
  }

  /** The values in order. */
  *[Symbol.iterator](): IterableIterator<number> {
    for (let index = 0; index < this.size; index++) yield this.get(index)!;
  }

  /** @internal The value at a valid index: exact below 2^53, and at least 2^53 otherwise. */
  rounded(index: number): number {
    if (!(#view in this)) return originalOf<BitFieldVec>(this).rounded(index);
    const lastLoad = this.#lastLoad;
    if (lastLoad < 0) return this.#readWords(index);
    const width = this.bitWidth;
    const position = Math.imul(index, width);
    const byte = Math.min(position >> 3, lastLoad);
    try {
      return (this.#view.getInt32(byte, true) >> (position - (byte << 3))) & ~(-1 << width);
    } catch {
      // The memory is detached. Unlike a test for that, a handler costs nothing.
      return this.#readWords(index);
    }
  }

  /** @internal The value at a valid index, as a number unless the width needs a bigint. */
  exact(index: number): number | bigint {
    return this.bitWidth <= 53 ? this.rounded(index) : this.getBig(index)!;
  }

  /** @internal */
  suitsKernels(): boolean {
    return this.offset === 0 && this.bitWidth <= MAX_KERNEL_WIDTH;
  }

  /** @internal */
  override useWords(words: Int32Array, offset: number = 0): void {
    super.useWords(words, offset);
    const { bitWidth } = this;
    const hasUsualSize = words.length > MAX_INLINE_WORDS && 32 * words.length <= TWO_31;
    const isOneLoad = hasUsualSize && (bitWidth <= 26 || bitWidth === 28);
    const [start, size] = [words.byteOffset + (offset >> 3), words.byteLength - (offset >> 3)];
    this.#lastLoad = isOneLoad ? size - 4 : -1;
    this.#view = isOneLoad ? new DataView(words.buffer, start, size) : NO_BYTES;
  }

  /** @internal */
  override printedParameters(): object {
    return { bitWidth: this.bitWidth };
  }

  /** @internal */
  override takesNoRoom(): boolean {
    return this.bitWidth === 0;
  }

  /** @internal Writes as many low bits of a value as fit, to words known to be writable. */
  putLowBits(index: number, value: number | bigint): void {
    writeField(this.words, index * this.bitWidth, this.bitWidth, value);
  }

  /** @internal */
  defaultType(): VersionedType {
    return bitFieldVecType(CURRENT, {});
  }

  /** Gives a new vector of their length its values. */
  #fill(values: ArrayLike<number | bigint>): this {
    const { words, size, bitWidth } = this;
    const isUsual = isKernelNumbers(values) && bitWidth <= MAX_KERNEL_WIDTH;
    const done = isUsual ? (kernelsFor(size).packFields?.(values, words, bitWidth) ?? 0) : 0;
    for (let index = done; index < size; index++) {
      const value = values[index]!;
      if (!fitsIn(bitWidth, value)) throw badValue(bitWidth, value, index);
      this.putLowBits(index, value);
    }
    return this;
  }

  #readWords(index: number): number {
    const { words, bitWidth } = this;
    const position = index * bitWidth + this.offset;
    if (bitWidth > 0 && bitWidth <= 32) return readBits(words, position, bitWidth);
    checkOpen(words);
    if (bitWidth === 0) return 0;
    return readBits(words, position + 32, bitWidth - 32) * TWO_32 + readBits(words, position, 32);
  }

  static {
    forwardToOriginal(this, (self) => #view in self, ['rounded']);
  }
}

/** @internal A vector that is stored with a spare word, whatever its type. */
export class PaddedFields extends BitFieldVec {}

/** @internal */
export function maskOf(bitWidth: number): bigint {
  return (1n << BigInt(bitWidth)) - 1n;
}

function decode(bits: BigUint64Array, bitWidth: number, mask: bigint, length: number): BitFieldVec {
  if (bitWidth > MAX_WIDTH || mask !== maskOf(bitWidth)) {
    throw invalidData(`a vector of ${bitWidth}-bit values has the mask ${mask}`);
  }
  return fieldsOver(bits, bitWidth, length);
}

/** @internal A vector over the words of a slice, of any width. */
export function fieldsOver(bits: BigUint64Array, bitWidth: number, length: number): BitFieldVec {
  if (8 * bits.byteLength < length * bitWidth) {
    throw invalidData(`a vector of ${length} ${bitWidth}-bit values has only ${bits.length} words`);
  }
  const [words, offset] = wordsAround(bits);
  return new BitFieldVec(bitWidth).share(words, length, offset);
}

function checkWidth(bitWidth: number, wordBits: number, unaligned: boolean): void {
  const spare = wordBits - bitWidth;
  if (spare < 0) {
    throw failure(
      'INVALID_VALUE',
      `${wordBits}-bit words cannot hold ${bitWidth}-bit values; give the type a wider word`,
    );
  }
  // Rust reads each value of an unaligned vector as one word, from the value's first byte on.
  if (!unaligned || spare >= 6 || spare === 4 || spare === 0) return;
  throw failure(
    'INVALID_VALUE',
    `an unaligned vector cannot hold ${bitWidth}-bit values; use a width up to ${wordBits - 6}, or ${wordBits - 4} or ${wordBits}`,
  );
}

/** @internal */
export function bitFieldVecType(
  generation: Generation,
  options: VectorTypeOptions,
): VersionedType<BitFieldVec> {
  const { word, boxed, unaligned } = vectorForm(generation, options);
  return defineType('fields', generation, ['BitFieldVec', word, boxed, unaligned], (self) => {
    const mask = wordType(generation, word);
    const words = wordsType(mask, boxed);
    const generics = generation.hasWordTypes
      ? [words]
      : withoutDefaults([
          [mask, word === 'usize'],
          [words, !boxed],
        ]);
    // The field's name varies, and the cast lets one conversion serve both.
    const field = (generation.hasFixedSelectors ? 'data' : 'bits') as 'bits';
    const plain = struct(
      'sux::bits::bit_field_vec::BitFieldVec',
      { [field]: words, bit_width: usize.asNumber(), mask, len: usize.asNumber() },
      { generics },
    ).transform<BitFieldVec>({
      decode: (stored) =>
        decode(stored[field], stored.bit_width, BigInt(stored.mask), stored.len).readAs(self()),
      encode: (vector) => {
        if (!(vector instanceof BitFieldVec)) throw invalidValue('a BitFieldVec', vector);
        const { bitWidth, length: len } = vector;
        const wordBits = bitsOfWord(word);
        checkWidth(bitWidth, wordBits, unaligned);
        // Rust reads the first word, and a spare one after an unaligned vector, unchecked.
        const spare = +(unaligned || vector instanceof PaddedFields);
        const count = Math.max(1, Math.ceil((len * bitWidth) / wordBits) + spare);
        const bits = wordsToStore(vector.alignedWords(), len * bitWidth, count, wordBits);
        return { [field]: bits, bit_width: bitWidth, mask: asWord(maskOf(bitWidth), word), len };
      },
    });
    if (!unaligned) return plain;
    return struct('sux::bits::bit_field_vec::BitFieldVecU', [plain], {
      generics,
    }).transform<BitFieldVec>({ decode: ([vector]) => vector, encode: (vector) => [vector] });
  });
}
