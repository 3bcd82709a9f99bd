import { SizedIterable } from '../codec/iter.js';
import { finishing, invalidValue } from '../errors.js';
import { MAX_KERNEL_WIDTH } from '../native/sux-kernels.js';
import { checkOption } from '../options.js';
import type { AnyType } from '../type.js';
import { answerBatch, batchQueries, kernelsFor } from './accelerate.js';
import { BitFieldVec } from './bit-field-vec.js';
import { type BitVec, type Bits, isBits } from './bit-vec.js';
import { buildInventory } from './build-inventory.js';
import {
  type Queries,
  badArgument,
  beyondNumbers,
  checkCount,
  checkIterable,
  checkOptionNames,
  damaged,
  isIndex,
  noAnswer,
  notConstructible,
} from './checks.js';
import { EliasFanoEncoder, largestOf } from './elias-fano-encoder.js';
import {
  type EliasFanoForm,
  type EliasFanoParts,
  eliasFanoType,
  indexedHighBits,
  plainLowBits,
} from './elias-fano-layout.js';
import { CURRENT } from './generations.js';
import { indexesOf } from './indexed-bits.js';
import type { Inventory } from './inventory.js';
import {
  type Layout,
  type StructureType,
  type TypeOptions,
  type Word,
  chooseGeneration,
  defineLayout,
  partLayout,
  publicType,
} from './layout.js';
import { SelectAdaptConst, SelectZeroAdaptConst } from './selectors.js';
import { type Builder, Structure } from './structure.js';
import { prefetch, trailingZeros, wordAt, wordIndex } from './words.js';

/** An item that a search found. */
export interface Found<Value = number> {
  /** Its position in the list. */
  index: number;
  /** The item. */
  value: Value;
}

/** How an {@link EliasFano} list is built. */
export interface EliasFanoOptions {
  /** No value is larger. The default is the last value. */
  upperBound?: number | bigint | undefined;
  /** Wraps the high bits in selectors. By default, in the Const ones for both ones and zeros. */
  selectors?: ((highBits: BitVec) => Bits) | undefined;
}

/** Chooses among the layouts of an {@link EliasFano} list. */
export interface EliasFanoTypeOptions extends TypeOptions {
  /** The Rust type of the values, from sux 0.14. The default is `'usize'`. */
  word?: Word | undefined;
  /** The type of the high bits, with their selectors. The default is that of `EfSeqDict`. */
  highBits?: AnyType | undefined;
  /** The type of the low bits: one that `BitFieldVec.type` gives, with the same `word`. */
  lowBits?: AnyType | undefined;
}

/** A bucket's values are compared one by one up to this many, and then by bisection. */
const LINEAR_STEPS = 8;

/** Makes an iterator iterable, with the helpers (`take`, `map`, …) of runtimes that have them. */
const ITERATOR_PROTOTYPE: object = Object.getPrototypeOf(Object.getPrototypeOf([].values()));

function bothSelectors(highBits: BitVec): Bits {
  return SelectZeroAdaptConst.from(SelectAdaptConst.from(highBits));
}

/** A query as a number, if one holds it exactly. */
function narrowed(value: number | bigint): number | bigint {
  if (Number.isSafeInteger(value)) return value;
  if (typeof value !== 'bigint') throw badArgument('a safe integer or a bigint', value);
  return value > Number.MAX_SAFE_INTEGER ? value : Math.max(-1, Number(value));
}

function following(value: number | bigint): number | bigint {
  const query = narrowed(value);
  return typeof query === 'number' && query < Number.MAX_SAFE_INTEGER
    ? query + 1
    : BigInt(query) + 1n;
}

/**
 * A non-decreasing list of integers below 2^64, in about 2.6 + log2(upperBound / length) bits each. A
 * result of 2^53 or more is an error, except from the methods that give a bigint.
 */
export class EliasFano extends Structure {
  /** The number of values. */
  readonly length: number;
  /** No value is larger. */
  readonly upperBound: bigint;
  /** @internal */
  readonly lowBits: BitFieldVec;
  /** @internal */
  readonly highBits: Bits;
  readonly #words: Int32Array;
  readonly #bound: number;
  readonly #bucketSize: number;
  readonly #bucketsPerUnit: number;
  #ones: Inventory | undefined;
  #zeros: Inventory | undefined;

  /** @internal */
  constructor(parts: EliasFanoParts) {
    if (!(parts?.lowBits instanceof BitFieldVec)) throw notConstructible(new.target);
    super();
    const { upperBound, lowBits, highBits } = parts;
    const { ones, zeros } = indexesOf(highBits);
    this.length = lowBits.length;
    this.upperBound = upperBound;
    this.lowBits = lowBits;
    this.highBits = highBits;
    this.#words = highBits.vector.words;
    this.#bound = Math.min(Number(upperBound), Number.MAX_SAFE_INTEGER);
    this.#bucketSize = 2 ** lowBits.bitWidth;
    this.#bucketsPerUnit = 1 / this.#bucketSize;
    this.#ones = ones;
    this.#zeros = zeros;
    ones?.confirmOnes(this.length);
    zeros?.confirmOnes(this.length);
  }

  /** @internal */
  heldParts(): Record<string, unknown> {
    const { lowBits, highBits } = this;
    const { ones, zeros } = indexesOf(highBits);
    // An inventory that the high bits lack is built by the first query that needs it.
    return {
      lowBits,
      highBits,
      onesInventory: ones === undefined ? this.#ones : undefined,
      zerosInventory: zeros === undefined ? this.#zeros : undefined,
    };
  }

  /**
   * A list of these values. An iterator's are gathered in an array first, unless it comes as
   * `eps.iter(length, values)` and with an `upperBound`.
   */
  static from(
    values: Iterable<number | bigint> | SizedIterable<Iterable<number | bigint>>,
    options: EliasFanoOptions = {},
  ): EliasFano {
    checkOptionNames(options, ['upperBound', 'selectors']);
    const items = values instanceof SizedIterable ? values.items : values;
    checkIterable('integers', items);
    const { upperBound, selectors } = options;
    if (values instanceof SizedIterable && upperBound !== undefined) {
      const builder = EliasFano.builder({ length: values.length, upperBound, selectors });
      for (const value of items) builder.push(value);
      return builder.build();
    }
    const all =
      Array.isArray(items) || ArrayBuffer.isView(items) ? (items as number[]) : [...items];
    const { length } = values instanceof SizedIterable ? values : all;
    const builder = EliasFano.builder({
      length,
      upperBound: upperBound ?? largestOf(all),
      selectors,
    }) as EliasFanoBuilder;
    builder.fill(all);
    return builder.build();
  }

  /** A builder for exactly `length` values, which holds nothing but the list itself. */
  static builder(
    options: EliasFanoOptions & { length: number; upperBound: number | bigint },
  ): Builder<number | bigint, EliasFano> {
    return finishing(() => {
      checkOptionNames(options, ['length', 'upperBound', 'selectors']);
      const { length, upperBound, selectors = bothSelectors } = options;
      checkOption('selectors', selectors, 'function');
      return new EliasFanoBuilder(length, upperBound, selectors);
    });
  }

  /** The Rust type, by default `EfSeqDict<usize>` of sux 0.15. */
  static type(options: EliasFanoTypeOptions = {}): StructureType<EliasFano> {
    return publicType(options, ['word', 'highBits', 'lowBits'], () => {
      const { word = 'usize' } = options;
      checkOption('word', word, 'string');
      const highBits = partLayout<Bits>('highBits', options.highBits, 'bits');
      const lowBits = partLayout<BitFieldVec>('lowBits', options.lowBits, 'fields');
      const generation = chooseGeneration(options, CURRENT, highBits, lowBits);
      return eliasFanoLayout({
        word,
        highBits: highBits ?? indexedHighBits(generation),
        lowBits: lowBits ?? plainLowBits(generation, word),
      });
    });
  }

  /** The value at an index. */
  get(index: number): number | undefined {
    if (!isIndex(index, this.length)) return noAnswer(index);
    // The low bits come first, so that their cache miss overlaps those of the selection.
    const low = this.lowBits.rounded(index);
    return this.#join(this.#selectOne(index) - index, low);
  }

  /** The value at an index, as a bigint. */
  getBig(index: number): bigint | undefined {
    if (!isIndex(index, this.length)) return noAnswer(index);
    const bucket = BigInt(this.#selectOne(index) - index);
    const value = (bucket << BigInt(this.lowBits.bitWidth)) + this.lowBits.getBig(index)!;
    if (value < 0n || value > this.upperBound) throw this.#disagreement();
    return value;
  }

  /** The value at each index; `NaN` where there is none. */
  getMany(indices: Queries): Float64Array {
    const queries = batchQueries(indices);
    const ones = (this.#ones ??= this.#newInventory(false));
    const { getManyEliasFano } = kernelsFor(queries.length);
    const { words, size, bitWidth } = this.lowBits;
    const high = ones.forKernels();
    if (getManyEliasFano !== undefined && high !== undefined && bitWidth <= MAX_KERNEL_WIDTH) {
      return answerBatch(
        queries,
        (answers) =>
          getManyEliasFano(queries, answers, words, size, bitWidth, this.#bound, ...high),
        (index) => this.get(index),
      );
    }
    const answers = ones.selectMany(queries);
    for (let i = 0; i < answers.length; i++) {
      const index = queries[i]!;
      const position = answers[i]!;
      if (position >= 0) answers[i] = this.#join(position - index, this.lowBits.rounded(index));
    }
    return answers;
  }

  /** The index of the first value equal to this one, or -1. */
  indexOf(value: number | bigint): number {
    const query = narrowed(value);
    if (typeof query === 'bigint') {
      const index = this.#countBelow(query);
      return this.getBig(index) === query ? index : -1;
    }
    if (query < 0 || query > this.#bound || this.length === 0) return -1;
    const bucket = this.#bucketOf(query);
    const position = this.#seek(bucket, query);
    const index = position - bucket;
    const isEqual =
      this.#isOne(position) && this.#lowAt(index) === query - bucket * this.#bucketSize;
    return isEqual ? index : -1;
  }

  /** Whether the list holds a value. */
  has(value: number | bigint): boolean {
    return this.indexOf(value) >= 0;
  }

  /** The first value that is at least this one. */
  succ(value: number | bigint): Found | undefined {
    const query = narrowed(value);
    if (!this.#isInBuckets(query)) return this.#found(this.#countBelow(query));
    const bucket = this.#bucketOf(query);
    const position = this.#seek(bucket, query);
    const index = position - bucket;
    if (index === this.length) return undefined;
    return { index, value: this.#join(this.#oneFrom(position, index) - index, this.#lowAt(index)) };
  }

  /** The first value that is greater than this one. */
  succStrict(value: number | bigint): Found | undefined {
    return this.succ(following(value));
  }

  /** The last value that is at most this one. */
  pred(value: number | bigint): Found | undefined {
    return this.predStrict(following(value));
  }

  /** The last value that is less than this one. */
  predStrict(value: number | bigint): Found | undefined {
    const query = narrowed(value);
    if (!this.#isInBuckets(query)) return this.#found(this.#countBelow(query) - 1);
    const bucket = this.#bucketOf(query);
    const position = this.#seek(bucket, query);
    const index = position - bucket - 1;
    if (index < 0) return undefined;
    return {
      index,
      value: this.#join(this.#oneBefore(position, index) - index, this.#lowAt(index)),
    };
  }

  /** `succ`, with a bigint for the value. */
  succBig(value: number | bigint): Found<bigint> | undefined {
    return this.#foundBig(this.#countBelow(narrowed(value)));
  }

  /** `pred`, with a bigint for the value. */
  predBig(value: number | bigint): Found<bigint> | undefined {
    return this.#foundBig(this.#countBelow(following(value)) - 1);
  }

  /** The values from an index on. Each costs much less than a `get`. */
  iterFrom(index: number): IterableIterator<number> {
    checkCount('the index', index);
    return this.#values(index);
  }

  /** The values from an index on, as bigints. */
  iterBigFrom(index: number): IterableIterator<bigint> {
    checkCount('the index', index);
    return this.#bigValues(index);
  }

  /** The values in order. */
  [Symbol.iterator](): IterableIterator<number> {
    return this.#values(0);
  }

  /** @internal */
  defaultLayout(): Layout {
    const { generation } = this.highBits;
    return eliasFanoLayout({
      word: 'usize',
      highBits: this.highBits.layoutIn(generation, 'highBits'),
      lowBits: plainLowBits(generation, 'usize'),
    });
  }

  /** Not a generator, which would take several times as long as the decoding does. */
  #values(from: number): IterableIterator<number> {
    let index = from;
    let position = from > 0 && from < this.length ? this.#selectOne(from) : 0;
    const iterator = {
      __proto__: ITERATOR_PROTOTYPE,
      next: (): IteratorResult<number> => {
        if (index >= this.length) return { done: true, value: undefined };
        const one = this.#scanForOne(position);
        const value = this.#join(one - index, this.lowBits.rounded(index));
        position = one + 1;
        index++;
        return { done: false, value };
      },
    };
    return iterator as Iterator<number> as IterableIterator<number>;
  }

  #scanForOne(from: number): number {
    for (let position = from; ; position += 32 - (position & 31)) {
      const word = wordAt(this.#words, wordIndex(position)) >> position;
      if (word !== 0) return position + trailingZeros(word);
    }
  }

  *#bigValues(from: number): IterableIterator<bigint> {
    for (let index = from; index < this.length; index++) yield this.getBig(index)!;
  }

  #isInBuckets(query: number | bigint): query is number {
    return typeof query === 'number' && query >= 0 && query <= this.#bound && this.length > 0;
  }

  #bucketOf(query: number): number {
    return Math.floor(query * this.#bucketsPerUnit);
  }

  /**
   * The position in the high bits of the bucket's first value that is at least the query, or else of
   * the zero that ends the bucket. Less the bucket, that is the number of smaller values.
   */
  #seek(bucket: number, query: number): number {
    const low = query - bucket * this.#bucketSize;
    let position = bucket === 0 ? 0 : this.#startOfBucket(bucket);
    for (let steps = 0; this.#isOne(position) && this.#lowAt(position - bucket) < low; position++) {
      if (++steps === LINEAR_STEPS) return this.#bisect(bucket, low, position);
    }
    if (position < bucket || position - bucket > this.length) throw this.#disagreement();
    return position;
  }

  #startOfBucket(bucket: number): number {
    const zeros = (this.#zeros ??= this.#newInventory(true));
    const { words, bitWidth } = this.lowBits;
    // The low bits that the search will compare are fetched while the high bits are.
    const near = wordIndex(Math.max(0, zeros.othersNear(bucket - 1)) * bitWidth);
    if (near < words.length) prefetch(words, near);
    return zeros.select(bucket - 1) + 1;
  }

  #bisect(bucket: number, low: number, from: number): number {
    let [start, end] = [from, this.#selectZero(bucket)];
    while (start < end) {
      const middle = Math.floor((start + end) / 2);
      if (this.#lowAt(middle - bucket) < low) start = middle + 1;
      else end = middle;
    }
    return start;
  }

  /** The number of values below any query. */
  #countBelow(query: number | bigint): number {
    if (query <= 0 || this.length === 0) return 0;
    if (query > this.upperBound) return this.length;
    if (typeof query === 'number') {
      const bucket = this.#bucketOf(query);
      return this.#seek(bucket, query) - bucket;
    }
    let [start, end] = [0, this.length];
    while (start < end) {
      const middle = Math.floor((start + end) / 2);
      if (this.getBig(middle)! < query) start = middle + 1;
      else end = middle;
    }
    return start;
  }

  /** The position of value number `index`, the first from `position` on. It is mostly close by. */
  #oneFrom(position: number, index: number): number {
    const word = wordAt(this.#words, wordIndex(position)) >> position;
    return word === 0 ? this.#selectOne(index) : position + trailingZeros(word);
  }

  /** The position of value number `index`, the last before `position`. */
  #oneBefore(position: number, index: number): number {
    const last = position - 1;
    const word = wordAt(this.#words, wordIndex(last)) << (31 - (last & 31));
    return word === 0 ? this.#selectOne(index) : last - Math.clz32(word);
  }

  #isOne(position: number): boolean {
    return (wordAt(this.#words, wordIndex(position)) & (1 << position)) !== 0;
  }

  /** The low bits at an index that was derived from the high bits, and so may be damaged. */
  #lowAt(index: number): number {
    if (index < 0 || index >= this.length) throw this.#disagreement();
    return this.lowBits.rounded(index);
  }

  #join(bucket: number, low: number): number {
    const value = bucket * this.#bucketSize + low;
    if (value >= 0 && value <= this.#bound) return value;
    throw value > 0 && this.upperBound > Number.MAX_SAFE_INTEGER
      ? beyondNumbers('getBig, succBig, predBig or iterBigFrom')
      : this.#disagreement();
  }

  #found(index: number): Found | undefined {
    return isIndex(index, this.length) ? { index, value: this.get(index)! } : undefined;
  }

  #foundBig(index: number): Found<bigint> | undefined {
    return isIndex(index, this.length) ? { index, value: this.getBig(index)! } : undefined;
  }

  #selectOne(rank: number): number {
    return (this.#ones ??= this.#newInventory(false)).select(rank);
  }

  #selectZero(rank: number): number {
    return (this.#zeros ??= this.#newInventory(true)).select(rank);
  }

  /** Stands in for a selector that the list was stored without. */
  #newInventory(ofZeros: boolean): Inventory {
    const sampling = { encoding: 'adaptive', ofZeros, log2PerInventory: 11, log2Words: 3 } as const;
    return buildInventory(sampling, this.highBits.vector, this.length);
  }

  #disagreement(): Error {
    return damaged('the high bits of an Elias–Fano list disagree with its size', this.#words);
  }
}

class EliasFanoBuilder extends EliasFanoEncoder implements Builder<number | bigint, EliasFano> {
  readonly #selectors: (highBits: BitVec) => Bits;

  constructor(length: number, upperBound: number | bigint, selectors: (highBits: BitVec) => Bits) {
    super(length, upperBound);
    this.#selectors = selectors;
  }

  build(): EliasFano {
    this.checkComplete();
    const { upperBound, lowBits, highBits: vector } = this;
    vector.freeze();
    const highBits = this.#selectors(vector);
    if (!isBits(highBits) || highBits.vector !== vector) {
      throw badArgument('selectors to return its argument, or an index over it', highBits);
    }
    return new EliasFano({ upperBound, lowBits, highBits });
  }
}

/** @internal */
export function eliasFanoLayout(form: EliasFanoForm): Layout<Structure> {
  const { word, highBits, lowBits } = form;
  const parameters = ['EliasFano', word, highBits.key, lowBits.key];
  return defineLayout('list', highBits.generation, parameters, (self) =>
    eliasFanoType(
      form,
      (parts) => new EliasFano(parts).readAs(self()),
      (list) => {
        if (list instanceof EliasFano) return list;
        throw invalidValue('an EliasFano (see EliasFano.from)', list);
      },
    ),
  );
}
