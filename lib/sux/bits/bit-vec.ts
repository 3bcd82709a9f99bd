import { usize } from '../../api/builtin-types.js';
import { struct } from '../../api/derived-types.js';
import { invalidData, invalidValue, withErrorContext } from '../../support/errors.js';
import { checkOption } from '../../support/options.js';
import { checkAttached, typedArrayName } from '../../support/typed-arrays.js';
import {
  badArgument,
  badItem,
  checkCount,
  checkIterable,
  isIndex,
  noAnswer,
} from '../common/checks.js';
import { defineType, publicType } from '../common/define-type.js';
import { Structure } from '../common/structure.js';
import {
  asU64s,
  countOnesBetween,
  u64Count,
  wordAt,
  wordIndex,
  wordsAround,
  wordsToStore,
} from '../common/words.js';
import { CURRENT, FIXED, type Generation } from '../versions/generations.js';
import {
  type StructureType,
  type TypeOptions,
  type VersionedType,
  type Word,
  bitsOfWord,
  chooseGeneration,
  lacks,
  withoutDefaults,
  wordType,
  wordsType,
} from '../versions/versioned-type.js';
import { PackedVector } from './packed-vector.js';

/** What a bit vector is part of. That decides whether Rust stores its count and boxes its words. */
export type Nesting = 'alone' | 'underSelector' | 'highBits';

/** A bit vector, with or without indexes over it. */
export interface Bits extends Iterable<boolean> {
  /** The number of bits. */
  readonly length: number;
  /** The bit at a position. */
  get(position: number): boolean | undefined;
  /** The number of ones. */
  countOnes(): number;
  /** The number of zeros. */
  countZeros(): number;
  /** A copy on the heap. */
  clone(): Bits;
  /** @internal The vector under all the indexes. */
  readonly vector: BitVec;
  /** @internal The number of ones, if it is stored. */
  readonly storedOnes: number | undefined;
  /** @internal The generation that it is stored for by default. */
  readonly generation: Generation;
  /** @internal */
  typeIn(generation: Generation, nesting: Nesting): VersionedType<Bits>;
}

/** Chooses among the Rust types of `BitVec` and `BitFieldVec`. */
export interface VectorTypeOptions extends TypeOptions {
  /** The Rust type of the words. The default is `'usize'`. */
  word?: Word | undefined;
  /** The words are a boxed slice rather than a `Vec`. It matters for sux 0.4 to 0.8 only. */
  boxed?: boolean | undefined;
  /** `BitVecU` or `BitFieldVecU`, which sux has from 0.14. */
  unaligned?: boolean | undefined;
}

/** @internal */
export const VECTOR_OPTIONS: readonly string[] = ['word', 'boxed', 'unaligned'];

/** @internal The options with their defaults, as far as a generation tells them apart. */
export function vectorForm(
  generation: Generation,
  { word = 'usize', boxed = false, unaligned = false }: VectorTypeOptions,
): { word: Word; boxed: boolean; unaligned: boolean } {
  checkOption('word', word, 'string');
  checkOption('boxed', boxed, 'boolean');
  checkOption('unaligned', unaligned, 'boolean');
  if (unaligned && !generation.hasWordTypes) lacks(generation, 'unaligned vectors');
  const { boxesVectors, hasFixedSelectors } = generation;
  return { word, boxed: boxesVectors || (boxed && !hasFixedSelectors), unaligned };
}

function isBit(bit: unknown): boolean {
  return bit === true || bit === false || bit === 1 || bit === 0;
}

/** The words that a bit vector can be made from. */
type Words = BigUint64Array | Uint32Array | Uint16Array | Uint8Array;

/** A vector of bits. */
export class BitVec extends PackedVector implements Bits {
  /** A vector of `length` zeros. */
  constructor(length?: number);
  constructor(length: number = 0, fill?: unknown) {
    if (fill) throw badArgument('only the length, as a new vector is all zeros', fill);
    checkCount('the length', length);
    super(length, length);
  }

  /** A vector of these booleans, or zeros and ones. */
  static from(bits: Iterable<boolean | number>): BitVec;
  static from(bits: Iterable<boolean | number>, convert?: unknown): BitVec {
    return new BitVec().fill(bits, convert);
  }

  /**
   * A vector over the first `length` bits of these words, the lowest bit first; by default over all.
   * It shares their memory until its first change, so do not change them.
   */
  static fromWords(words: Words, length?: number): BitVec {
    if (!/^(BigUint64|Uint(32|16|8))Array$/.test(typedArrayName(words) ?? '')) {
      throw badArgument('a typed array of unsigned integers', words);
    }
    withErrorContext(() => checkAttached(words));
    const bitCount = 8 * words.byteLength;
    if (length !== undefined) checkCount('the length', length, 0, bitCount);
    return storedVector(words as BigUint64Array, length ?? bitCount);
  }

  /** The Rust type `BitVec`, of sux 0.15 by default. */
  static type(options: VectorTypeOptions = {}): StructureType<BitVec> {
    return publicType(options, VECTOR_OPTIONS, () =>
      bitVecType(chooseGeneration(options, CURRENT), options),
    );
  }

  /** The bit at a position. */
  get(position: number): boolean | undefined {
    if (!isIndex(position, this.size)) return noAnswer(position);
    const bit = position + this.offset;
    return (wordAt(this.words, wordIndex(bit)) & (1 << bit)) !== 0;
  }

  /** Changes a bit. A vector that was read copies its words first, so no file ever changes. */
  set(position: number, bit: boolean | number): void {
    if (!isIndex(position, this.size)) throw badArgument(`a position below ${this.size}`, position);
    if (!isBit(bit)) throw badItem('a boolean, 0 or 1', bit, position);
    const words = this.writable(this.size, 1);
    const index = wordIndex(position);
    words[index] = (words[index]! & ~(1 << position)) | (+bit << position);
  }

  /** Adds a bit at the end. */
  push(bit: boolean | number): void {
    const position = this.size;
    if (!isBit(bit)) throw badItem('a boolean, 0 or 1', bit, position);
    this.writable(position + 1, 1)[wordIndex(position)]! |= +bit << position;
    this.size = position + 1;
  }

  /** The number of ones, counted anew at each call. */
  countOnes(): number {
    return this.recountOnes();
  }

  /** @internal Counts the bits, whatever number is stored. */
  recountOnes(): number {
    return countOnesBetween(this.words, this.offset, this.offset + this.size);
  }

  /** The number of zeros. */
  countZeros(): number {
    return this.size - this.countOnes();
  }

  /**
   * The bits as 64-bit words over the same memory, to read only. Bits past `length` may be anything.
   * Later changes to the vector do not reach them.
   */
  asWords(): BigUint64Array {
    return asU64s(this.vector.copyOnWriteWords()).subarray(0, u64Count(this.size));
  }

  /** A copy on the heap, which can be changed. */
  clone(): BitVec {
    return new BitVec().copyFrom(this, 1).readAs(this.versionedType);
  }

  /** The bits in order. */
  *[Symbol.iterator](): IterableIterator<boolean> {
    for (let position = 0; position < this.size; position++) yield this.get(position)!;
  }

  /** @internal Gives a new vector its bits. */
  fill(bits: Iterable<boolean | number>, convert: unknown): this {
    // Array.from would call it, so ignoring it would give wrong bits.
    if (typeof convert === 'function') throw badArgument('only the bits', convert);
    if (isBits(bits)) return this.copyFrom(bits.vector, 1);
    checkIterable('booleans', bits);
    for (const bit of bits) this.push(bit);
    return this;
  }

  /** @internal A store works out a count or an index first, so later changes must not reach it. */
  override snapshot(): BitVec {
    const vector = new BitVec().share(this.copyOnWriteWords(), this.size, this.offset);
    return this.storedOnes === undefined ? vector : countedVector(vector, this.storedOnes);
  }

  /** @internal An index reads the words itself, so a vector with an offset first moves to the heap. */
  get vector(): BitVec {
    if (this.offset !== 0) this.useWords(this.alignedWords());
    return this;
  }

  /** @internal */
  get storedOnes(): number | undefined {
    return undefined;
  }

  /** @internal */
  get generation(): Generation {
    return CURRENT;
  }

  /** @internal */
  typeIn(generation: Generation, nesting: Nesting): VersionedType<Bits> {
    const isCounted =
      this.storedOnes !== undefined ||
      nesting === 'underSelector' ||
      (nesting === 'highBits' && generation.hasFixedSelectors);
    const options = { boxed: nesting === 'highBits' };
    return isCounted ? countBitVecType(generation, options) : bitVecType(generation, options);
  }

  /** @internal */
  defaultType(): VersionedType {
    return this.typeIn(this.generation, 'alone');
  }
}

/** A vector of bits that keeps the number of its ones. */
export class CountBitVec extends BitVec {
  /** @internal */
  ones: number = 0;

  /** A vector of these booleans, or zeros and ones. */
  static override from(bits: Iterable<boolean | number>): CountBitVec;
  static override from(bits: Iterable<boolean | number>, convert?: unknown): CountBitVec {
    const vector = new CountBitVec().fill(bits, convert);
    vector.ones = vector.recountOnes();
    return vector;
  }

  /** As `BitVec.fromWords`, and it counts the ones. */
  static override fromWords(words: Words, length?: number): CountBitVec {
    const vector = BitVec.fromWords(words, length);
    return countedVector(vector, vector.recountOnes());
  }

  /** The Rust type `CountBitVec` of sux 0.3.1 by default; `AddNumBits<BitVec>` from sux 0.4. */
  static override type(options: VectorTypeOptions = {}): StructureType<CountBitVec> {
    return publicType(options, VECTOR_OPTIONS, () =>
      countBitVecType(chooseGeneration(options, FIXED), options),
    );
  }

  /** Changes a bit. A vector that was read copies its words first, so no file ever changes. */
  override set(position: number, bit: boolean | number): void {
    const old = this.get(position);
    super.set(position, bit);
    this.ones += +bit - +old!;
  }

  /** Adds a bit at the end. */
  override push(bit: boolean | number): void {
    super.push(bit);
    this.ones += +bit;
  }

  /** The number of ones, in constant time. */
  override countOnes(): number {
    return this.ones;
  }

  /** A copy on the heap, which can be changed. */
  override clone(): CountBitVec {
    return CountBitVec.from(this).readAs(this.versionedType);
  }

  /** @internal */
  override get storedOnes(): number {
    return this.ones;
  }

  /** @internal */
  override get generation(): Generation {
    return FIXED;
  }
}

/** @internal A vector that is stored with a spare word, whatever its type. Nothing changes one. */
export class PaddedBits extends BitVec {
  override snapshot(): BitVec {
    return this;
  }
}

/** @internal */
export function isBits(value: unknown): value is Bits {
  return value instanceof Structure && 'vector' in value;
}

/** @internal */
export function checkBits(value: unknown): Bits {
  if (isBits(value)) return value;
  throw invalidValue('a BitVec (see BitVec.from), or an index over one', value);
}

function storedVector(stored: BigUint64Array, length: number): BitVec {
  if (8 * stored.byteLength < length) {
    throw invalidData(`a vector of ${length} bits has only ${stored.length} words`);
  }
  const [words, offset] = wordsAround(stored);
  return new BitVec().share(words, length, offset);
}

/** @internal */
export function checkStoredOnes(ones: number, length: number): void {
  if (ones > length) throw invalidData(`a vector of ${length} bits claims ${ones} ones`);
}

/** @internal */
export function verifyCount({ vector, storedOnes }: Pick<Bits, 'vector' | 'storedOnes'>): void {
  const ones = vector.recountOnes();
  if (ones !== storedOnes) throw invalidData(`a vector claims ${storedOnes} ones, and has ${ones}`);
}

function countedVector({ words, length, offset }: BitVec, ones: number): CountBitVec {
  checkStoredOnes(ones, length);
  const vector = new CountBitVec().share(words, length, offset);
  vector.ones = ones;
  return vector;
}

/** @internal */
export function bitVecType(
  generation: Generation,
  options: VectorTypeOptions,
): VersionedType<Bits> {
  const { word, boxed, unaligned } = vectorForm(generation, options);
  return defineType('bits', generation, ['BitVec', word, boxed, unaligned], (self) => {
    const words = wordsType(wordType(generation, word), boxed);
    const wordBits = bitsOfWord(word);
    if (wordBits < 64 && !generation.hasWordTypes) lacks(generation, `BitVec of ${word}`);
    // The field's name varies, and the cast lets one conversion serve both.
    const field = (generation.hasFixedSelectors ? 'data' : 'bits') as 'bits';
    const plain = struct(
      'sux::bits::bit_vec::BitVec',
      { [field]: words, len: usize.asNumber() },
      { generics: withoutDefaults([[words, word === 'usize' && !boxed]]) },
    ).transform<Bits>({
      decode: ({ [field]: bits, len }) => storedVector(bits, len).readAs(self()),
      encode: (value) => {
        const { vector, length: len } = checkBits(value);
        // Rust reads a spare word after an unaligned vector, unchecked.
        const count = Math.ceil(len / wordBits) + +(unaligned || value instanceof PaddedBits);
        return { [field]: wordsToStore(vector.words, len, count, wordBits), len };
      },
    });
    if (!unaligned) return plain;
    return struct('sux::bits::bit_vec::BitVecU', [plain], { generics: [words] }).transform<Bits>({
      decode: ([bits]) => bits,
      encode: (bits) => [bits],
    });
  });
}

/** @internal Rust's `AddNumBits`, which stores the count beside any bit vector. */
export function addNumBitsType(
  inner: VersionedType<Bits>,
  addCount: (bits: Bits, ones: number) => Bits & Structure,
): VersionedType<Bits> {
  const { generation } = inner;
  if (generation.hasFixedSelectors) lacks(generation, 'AddNumBits');
  return defineType(
    'bits',
    generation,
    ['AddNumBits', inner.key],
    (self) =>
      struct(
        'sux::traits::rank_sel::AddNumBits',
        { bits: inner.type, number_of_ones: usize.asNumber() },
        { generics: [inner.type] },
      ).transform<Bits>({
        decode: ({ bits, number_of_ones }) => addCount(bits, number_of_ones).readAs(self()),
        encode: (bits) => ({ bits, number_of_ones: checkBits(bits).countOnes() }),
      }),
    verifyCount,
  );
}

/** @internal */
export function countBitVecType(
  generation: Generation,
  options: VectorTypeOptions,
): VersionedType<Bits> {
  const plain = bitVecType(generation, options);
  if (!generation.hasFixedSelectors) {
    return addNumBitsType(plain, (bits, ones) => countedVector(bits as BitVec, ones));
  }
  return defineType(
    'bits',
    generation,
    ['CountBitVec'],
    (self) =>
      struct('sux::bits::bit_vec::CountBitVec', {
        data: wordsType(usize, false),
        len: usize.asNumber(),
        number_of_ones: usize.asNumber(),
      }).transform<Bits>({
        decode: ({ data, len, number_of_ones }) =>
          countedVector(storedVector(data, len), number_of_ones).readAs(self()),
        encode: (bits) => {
          const { vector, length: len } = checkBits(bits);
          const data = wordsToStore(vector.words, len, u64Count(len));
          return { data, len, number_of_ones: bits.countOnes() };
        },
      }),
    verifyCount,
  );
}
