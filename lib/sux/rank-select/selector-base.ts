// The class that the eight selectors extend, and the bodies of their static methods.

import { withErrorContext } from '../../support/errors.js';
import { forwardToOriginal } from '../../support/originals.js';
import { type Bits, type Nesting, checkBits, countBitVecType } from '../bits/bit-vec.js';
import { checkOptionNames } from '../common/checks.js';
import { partType, publicType } from '../common/define-type.js';
import { copyOf } from '../common/words.js';
import type { Generation } from '../versions/generations.js';
import {
  type StructureType,
  type VersionedType,
  chooseGeneration,
} from '../versions/versioned-type.js';
import { IndexedBits } from './indexed-bits.js';
import { Inventory } from './inventory.js';
import type { IndexTypeOptions } from './rank9.js';
import {
  type SelectorKind,
  type SelectorOptions,
  newInventory,
  newestGenerationOf,
} from './selector-kind.js';
import { selectorType } from './selector-type.js';

/** Chooses among the Rust types of a selector that has const parameters. */
export interface SelectorTypeOptions extends IndexTypeOptions, SelectorOptions {}

/** An index that answers `select`, or `selectZero`. */
export abstract class Selector<Inner extends Bits = Bits> extends IndexedBits<Inner> {
  /** The inventory has an entry for each 2^this ones, or zeros. */
  readonly log2PerInventory: number;
  /** Each entry has 2^this words of finer samples. The Fixed1 selectors have none. */
  readonly log2WordsPerSubinventory: number | undefined;
  readonly #kind: SelectorKind;

  /** @internal */
  constructor(kind: SelectorKind, inner: Inner, inventory: Inventory) {
    super(inner, { inventory });
    const { log2PerInventory, log2Words } = inventory.sampling;
    this.log2PerInventory = log2PerInventory;
    this.log2WordsPerSubinventory = kind.scheme === 'fixed1' ? undefined : log2Words;
    this.#kind = kind;
  }

  /** @internal */
  copyOver(inner: Inner): Selector<Inner> {
    const kind = this.#kind;
    const { sampling, records, spill } = (kind.ofZeros ? this.zeros : this.ones)!;
    const copy = new Inventory(
      sampling,
      inner.vector,
      inner.storedOnes,
      copyOf(records),
      copyOf(spill),
    );
    return new kind.Class(kind, inner, copy) as Selector<Inner>;
  }

  /** @internal */
  override printedParameters(): object {
    const { log2PerInventory, log2WordsPerSubinventory, inner } = this;
    const finer = log2WordsPerSubinventory === undefined ? {} : { log2WordsPerSubinventory };
    return { log2PerInventory, ...finer, inner };
  }

  /** @internal */
  get generation(): Generation {
    return newestGenerationOf(this.#kind);
  }

  /** @internal */
  typeIn(generation: Generation, nesting: Nesting): VersionedType<Bits> {
    const inner = this.inner.typeIn(generation, nesting === 'highBits' ? nesting : 'underSelector');
    return selectorType(this.#kind, inner, this);
  }

  static {
    forwardToOriginal(this, (self) => #kind in self);
  }
}

function optionNames({ scheme }: SelectorKind): string[] {
  return scheme === 'fixed1'
    ? ['log2PerInventory']
    : ['log2PerInventory', 'log2WordsPerSubinventory'];
}

/** @internal The body of a selector's static `from`. */
export function buildSelector<Built>(
  kind: SelectorKind,
  bits: Bits,
  options: SelectorOptions,
): Built {
  return withErrorContext(() => {
    checkOptionNames(options, optionNames(kind));
    return new kind.Class(kind, bits, newInventory(kind, checkBits(bits), options)) as Built;
  });
}

/** @internal The body of a selector's static `type`. */
export function publicSelectorType<Value>(
  kind: SelectorKind,
  options: SelectorTypeOptions,
): StructureType<Value> {
  return publicType(options, ['bits', ...(kind.hasConsts ? optionNames(kind) : [])], () => {
    const inner = partType<Bits>('bits', options.bits, 'bits');
    const generation = chooseGeneration(options, newestGenerationOf(kind), inner);
    // Rust's checked `select` needs the count.
    return selectorType(kind, inner ?? countBitVecType(generation, {}), options);
  });
}
