import type { AnyType } from '../../api/type.js';
import { invalidValue, withErrorContext } from '../../support/errors.js';
import { SizedIterable } from '../../support/iterables.js';
import { checkOption } from '../../support/options.js';
import { forwardToOriginal } from '../../support/originals.js';
import { BitFieldVec } from '../bits/bit-field-vec.js';
import { type BitVec, type Bits, isBits } from '../bits/bit-vec.js';
import {
  type Queries,
  asArrayLike,
  badArgument,
  checkCount,
  checkIterable,
  checkOptionNames,
  isIndex,
  noAnswer,
  notConstructible,
} from '../common/checks.js';
import { defineType, partType, publicType } from '../common/define-type.js';
import { type Builder, Structure } from '../common/structure.js';
import { indexesOf } from '../rank-select/indexed-bits.js';
import { SelectAdaptConst, SelectZeroAdaptConst } from '../rank-select/selectors.js';
import { CURRENT } from '../versions/generations.js';
import {
  type StructureType,
  type TypeOptions,
  type VersionedType,
  type Word,
  chooseGeneration,
} from '../versions/versioned-type.js';
import { EliasFanoEncoder, largestOf } from './encoder.js';
import { commonListTypes } from './lookalikes.js';
import { EliasFanoReader, type Found } from './reader.js';
import {
  type EliasFanoForm,
  type EliasFanoParts,
  type StoredEnds,
  eliasFanoStruct,
  indexedHighBits,
  plainLowBits,
  verifyEliasFano,
} from './struct.js';

/** How an {@link EliasFano} list is built. */
export interface EliasFanoOptions {
  /** No value is larger. The default is the last value. */
  upperBound?: number | bigint | undefined;
  /** Wraps the high bits in selectors. By default, in the Const ones for both ones and zeros. */
  selectors?: ((highBits: BitVec) => Bits) | undefined;
}

/** Chooses among the Rust types of an {@link EliasFano} list. */
export interface EliasFanoTypeOptions extends TypeOptions {
  /** The Rust type of the values, from sux 0.14. The default is `'usize'`. */
  word?: Word | undefined;
  /** The type of the high bits, with their selectors. The default is that of `EfSeqDict`. */
  highBits?: AnyType | undefined;
  /** The type of the low bits: one that `BitFieldVec.type` gives, with the same `word`. */
  lowBits?: AnyType | undefined;
}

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
  readonly length: number = 0;
  /** No value is larger. */
  readonly upperBound: bigint;
  /** @internal The upper bound is below 2^53. */
  readonly hasSafeValues: boolean;
  /** @internal */
  readonly lowBits: BitFieldVec;
  /** @internal */
  readonly highBits: Bits;
  readonly #reader: EliasFanoReader;

  /** @internal */
  constructor(parts: EliasFanoParts) {
    if (!(parts?.lowBits instanceof BitFieldVec)) throw notConstructible(new.target);
    super();
    const { upperBound, lowBits, highBits } = parts;
    this.length = lowBits.length;
    this.upperBound = upperBound;
    this.hasSafeValues = upperBound <= Number.MAX_SAFE_INTEGER;
    this.lowBits = lowBits;
    this.highBits = highBits;
    this.#reader = new EliasFanoReader(parts);
  }

  /** @internal */
  memoryParts(): Record<string, unknown> {
    const { lowBits, highBits } = this;
    const { ones, zeros } = indexesOf(highBits);
    return {
      lowBits,
      highBits,
      onesInventory: ones === undefined ? this.#reader.ones : undefined,
      zerosInventory: zeros === undefined ? this.#reader.zeros : undefined,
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
    const all = asArrayLike(items);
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
    return withErrorContext(() => {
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
      const highBits = partType<Bits>('highBits', options.highBits, 'bits');
      const lowBits = partType<BitFieldVec>('lowBits', options.lowBits, 'fields');
      const generation = chooseGeneration(options, CURRENT, highBits, lowBits);
      return eliasFanoType({
        word,
        highBits: highBits ?? indexedHighBits(generation),
        lowBits: lowBits ?? plainLowBits(generation, word),
      });
    });
  }

  /** The value at an index. */
  get(index: number): number | undefined {
    return isIndex(index, this.length) ? this.#reader.valueAt(index) : noAnswer(index);
  }

  /** The value at an index, as a bigint. */
  getBig(index: number): bigint | undefined {
    return isIndex(index, this.length) ? this.#reader.bigValueAt(index) : noAnswer(index);
  }

  /** The value at each index; `NaN` where there is none. */
  getMany(indices: Queries): Float64Array {
    return this.#reader.valuesAt(indices);
  }

  /** The index of the first value equal to this one, or -1. */
  indexOf(value: number | bigint): number {
    const reader = this.#reader;
    if (reader.isInBuckets(value)) return reader.indexOf(value);
    const index = this.#countBelow(value);
    return this.getBig(index) === BigInt(value) ? index : -1;
  }

  /** Whether the list holds a value. */
  has(value: number | bigint): boolean {
    return this.indexOf(value) >= 0;
  }

  /** The first value that is at least this one. */
  succ(value: number | bigint): Found | undefined {
    const reader = this.#reader;
    return reader.isInBuckets(value)
      ? reader.firstFrom(value)
      : this.#found(this.#countBelow(value));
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
    const reader = this.#reader;
    return reader.isInBuckets(value)
      ? reader.lastBelow(value)
      : this.#found(this.#countBelow(value) - 1);
  }

  /** `succ`, with a bigint for the value. */
  succBig(value: number | bigint): Found<bigint> | undefined {
    return this.#foundBig(this.#countBelow(value));
  }

  /** `pred`, with a bigint for the value. */
  predBig(value: number | bigint): Found<bigint> | undefined {
    return this.#foundBig(this.#countBelow(following(value)) - 1);
  }

  /** The values from an index on. Each costs much less than a `get`. */
  iterFrom(index: number): IterableIterator<number> {
    checkCount('the index', index);
    return this.#reader.valuesFrom(index);
  }

  /** The values from an index on, as bigints. */
  iterBigFrom(index: number): IterableIterator<bigint> {
    checkCount('the index', index);
    return this.#bigValues(index);
  }

  /** A copy on the heap. */
  clone(): EliasFano {
    const { upperBound, lowBits, highBits } = this;
    const parts = { upperBound, lowBits: lowBits.clone(), highBits: highBits.clone() };
    return new EliasFano(parts).typedAs(this);
  }

  /** The values in order. */
  [Symbol.iterator](): IterableIterator<number> {
    return this.#reader.valuesFrom(0);
  }

  /** @internal */
  override printedParameters(): object {
    return { upperBound: this.upperBound };
  }

  /** @internal */
  defaultType(): VersionedType {
    const { generation } = this.highBits;
    return eliasFanoType({
      word: 'usize',
      highBits: this.highBits.typeIn(generation, 'highBits'),
      lowBits: plainLowBits(generation, 'usize'),
    });
  }

  *#bigValues(from: number): IterableIterator<bigint> {
    for (let index = from; index < this.length; index++) yield this.getBig(index)!;
  }

  #countBelow(value: number | bigint): number {
    return this.#reader.countBelow(narrowed(value));
  }

  #found(index: number): Found | undefined {
    return isIndex(index, this.length) ? { index, value: this.get(index)! } : undefined;
  }

  #foundBig(index: number): Found<bigint> | undefined {
    return isIndex(index, this.length) ? { index, value: this.getBig(index)! } : undefined;
  }

  static {
    forwardToOriginal(this, (self) => #reader in self);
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
export function eliasFanoType(form: EliasFanoForm): VersionedType<Structure> {
  const { word, highBits, lowBits } = form;
  const parameters = ['EliasFano', word, highBits.key, lowBits.key];
  return defineType(
    'list',
    highBits.generation,
    parameters,
    (self) =>
      eliasFanoStruct(
        form,
        (parts) => new EliasFano(parts).readAs(self()),
        (list) => {
          if (list instanceof EliasFano) return list;
          throw invalidValue('an EliasFano (see EliasFano.from)', list);
        },
      ),
    (list, ends: StoredEnds) => verifyEliasFano(list as EliasFano, ends),
    { lookalikes: () => commonListTypes(eliasFanoType) },
  );
}
