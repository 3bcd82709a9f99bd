import { addErrorContext, failure } from '../../support/errors.js';
import { forwardToOriginal, originalOf } from '../../support/originals.js';
import {
  type BitVec,
  type Bits,
  type Nesting,
  addNumBitsType,
  checkStoredOnes,
} from '../bits/bit-vec.js';
import {
  type Queries,
  badArgument,
  isIndex,
  noAnswer,
  notConstructible,
} from '../common/checks.js';
import { Structure } from '../common/structure.js';
import type { Generation } from '../versions/generations.js';
import type { VersionedType } from '../versions/versioned-type.js';
import type { BlockCounters } from './block-counters.js';
import type { Inventory } from './inventory.js';
import { NO_RANKS, NO_SELECTS, type QuickRanks, type QuickSelects } from './quick-queries.js';

/** @internal What one layer adds to those below it. */
export interface Addition {
  readonly counters?: BlockCounters;
  readonly inventory?: Inventory;
  readonly ones?: number;
}

function missing(query: string, index: string): never {
  throw addErrorContext(
    failure('INVALID_TYPE', `these bits have no index for ${query}; add ${index}`),
  );
}

function checkedSelect(inventory: Inventory, rank: number): number | undefined {
  return isIndex(rank, inventory.count) ? inventory.select(rank) : noAnswer(rank);
}

/**
 * An index over a bit vector, or over another index. It answers the queries of every index that it
 * wraps; a query that none of them serves is an error.
 */
export abstract class IndexedBits<Inner extends Bits = Bits> extends Structure implements Bits {
  /** What it wraps. The vector at the bottom can no longer be changed. */
  readonly inner: Inner;
  /** The number of bits. */
  readonly length: number;
  /** @internal */
  readonly vector: BitVec;
  /** @internal */
  readonly storedOnes: number | undefined;
  // Each layer holds the indexes of the whole stack, so a query takes no detour through it.
  /** @internal */
  readonly counters: BlockCounters | undefined;
  /** @internal */
  readonly ones: Inventory | undefined;
  /** @internal */
  readonly zeros: Inventory | undefined;
  readonly #quickRanks: QuickRanks = NO_RANKS;
  readonly #quickOnes: QuickSelects = NO_SELECTS;
  readonly #quickZeros: QuickSelects = NO_SELECTS;

  /** @internal */
  constructor(inner: Inner, addition: Addition) {
    const { counters, inventory, ones } = addition ?? {};
    if (inventory === undefined && ones === undefined) throw notConstructible(new.target);
    super();
    const below = indexesOf(inner);
    this.inner = inner;
    this.length = inner.length;
    this.vector = inner.vector;
    this.storedOnes = ones ?? inner.storedOnes;
    this.counters = counters ?? below.counters;
    this.ones = inventory?.sampling.ofZeros === false ? inventory : below.ones;
    this.zeros = inventory?.sampling.ofZeros ? inventory : below.zeros;
    this.#quickRanks = this.counters?.quick ?? NO_RANKS;
    this.#quickOnes = this.ones?.quick ?? NO_SELECTS;
    this.#quickZeros = this.zeros?.quick ?? NO_SELECTS;
    this.vector.freeze();
  }

  /** @internal */
  memoryParts(): Record<string, unknown> {
    const below = indexesOf(this.inner);
    const inventory = [this.ones, this.zeros].find(
      (own) => own !== below.ones && own !== below.zeros,
    );
    return {
      inner: this.inner,
      counters: this.counters === below.counters ? undefined : this.counters?.counters,
      inventory: inventory?.records,
      spill: inventory?.spill,
    };
  }

  /** The bit at a position. */
  get(position: number): boolean | undefined {
    return this.vector.get(position);
  }

  /** The number of ones. */
  countOnes(): number {
    return this.storedOnes ?? this.ones?.count ?? this.length - this.zeros!.count;
  }

  /** The number of zeros. */
  countZeros(): number {
    return this.length - this.countOnes();
  }

  /** The number of ones before a position. Bits past the end count as zeros. */
  rank(position: number): number {
    if (!(#quickRanks in this)) return originalOf<IndexedBits>(this).rank(position);
    const rank = this.#quickRanks.rank(position);
    return rank >= 0 ? rank : this.#checkedRank(position);
  }

  /** The number of zeros before a position. Bits past the end count as zeros. */
  rankZero(position: number): number {
    const ones = this.rank(position);
    return Math.max(0, position - ones);
  }

  /** The position of the one that has `rank` ones before it. */
  select(rank: number): number | undefined {
    if (!(#quickRanks in this)) return originalOf<IndexedBits>(this).select(rank);
    const position = this.#quickOnes.select(rank);
    return position >= 0 ? position : checkedSelect(this.#ones(), rank);
  }

  /** The position of the zero that has `rank` zeros before it. */
  selectZero(rank: number): number | undefined {
    const position = this.#quickZeros.select(rank);
    return position >= 0 ? position : checkedSelect(this.#zeros(), rank);
  }

  /** `rank` of each position. */
  rankMany(positions: Queries): Float64Array {
    return this.#counters().rankMany(positions);
  }

  /** `select` of each rank; `NaN` where there is no answer. */
  selectMany(ranks: Queries): Float64Array {
    return this.#ones().selectMany(ranks);
  }

  /** `selectZero` of each rank; `NaN` where there is no answer. */
  selectZeroMany(ranks: Queries): Float64Array {
    return this.#zeros().selectMany(ranks);
  }

  /** A copy on the heap of the bits and of every index over them. */
  clone(): this {
    return this.copyOver(this.inner.clone() as Inner).typedAs(this) as this;
  }

  /** The bits in order. */
  [Symbol.iterator](): IterableIterator<boolean> {
    return this.vector[Symbol.iterator]();
  }

  /** @internal A copy of this layer, over a copy of what it wraps. */
  abstract copyOver(inner: Inner): IndexedBits<Inner>;

  /** @internal */
  override printedParameters(): object {
    return { inner: this.inner };
  }

  /** @internal */
  abstract get generation(): Generation;

  /** @internal */
  abstract typeIn(generation: Generation, nesting: Nesting): VersionedType<Bits>;

  /** @internal */
  defaultType(): VersionedType {
    return this.typeIn(this.generation, 'alone');
  }

  #checkedRank(position: number): number {
    if (!Number.isInteger(position)) throw badArgument('an integer', position);
    return this.#counters().rank(position);
  }

  #counters(): BlockCounters {
    return this.counters ?? missing('rank', 'a Rank9');
  }

  #ones(): Inventory {
    return this.ones ?? missing('select', 'a selector such as SelectAdapt');
  }

  #zeros(): Inventory {
    return this.zeros ?? missing('selectZero', 'a selector such as SelectZeroAdapt');
  }

  static {
    forwardToOriginal(this, (self) => #quickRanks in self, ['rank', 'select']);
  }
}

/** @internal */
export function indexesOf(bits: Bits): Partial<Pick<IndexedBits, 'counters' | 'ones' | 'zeros'>> {
  return bits instanceof IndexedBits ? bits : {};
}

/** A count that Rust stored around an index. Around a plain vector, it makes a `CountBitVec`. */
class AddNumBits extends IndexedBits {
  constructor(inner: Bits, ones: number) {
    checkStoredOnes(ones, inner.length);
    super(inner, { ones });
    this.ones?.confirmOnes(ones);
    this.zeros?.confirmOnes(ones);
  }

  copyOver(inner: Bits): IndexedBits {
    return new AddNumBits(inner, this.storedOnes!);
  }

  get generation(): Generation {
    return this.inner.generation;
  }

  typeIn(generation: Generation, nesting: Nesting): VersionedType<Bits> {
    return countedIndexType(this.inner.typeIn(generation, nesting));
  }
}

/** @internal */
export function countedIndexType(inner: VersionedType<Bits>): VersionedType<Bits> {
  return addNumBitsType(inner, (bits, ones) => new AddNumBits(bits, ones));
}
