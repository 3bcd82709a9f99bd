// The class that the eight selectors extend, and the bodies of their static methods.

import { withErrorContext } from '../support/errors.js';
import { type Bits, type Place, checkBits, countBitVecLayout } from './bit-vec.js';
import { checkOptionNames } from './checks.js';
import type { Generation } from './generations.js';
import { IndexedBits } from './indexed-bits.js';
import type { Inventory } from './inventory.js';
import {
  type Layout,
  type StructureType,
  chooseGeneration,
  partLayout,
  publicType,
} from './layout.js';
import type { IndexTypeOptions } from './rank9.js';
import { type SelectorKind, type SelectorOptions, homeOf, newInventory } from './selector-kind.js';
import { selectorLayout } from './selector-layout.js';

/** Chooses among the layouts of a selector that has const parameters. */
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
    this.log2WordsPerSubinventory = kind.encoding === 'fixed1' ? undefined : log2Words;
    this.#kind = kind;
  }

  /** @internal */
  get generation(): Generation {
    return homeOf(this.#kind);
  }

  /** @internal */
  layoutIn(generation: Generation, place: Place): Layout<Bits> {
    const inner = this.inner.layoutIn(generation, place === 'highBits' ? place : 'underSelector');
    return selectorLayout(this.#kind, inner, this);
  }
}

function optionNames({ encoding }: SelectorKind): string[] {
  return encoding === 'fixed1'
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
export function selectorType<Value>(
  kind: SelectorKind,
  options: SelectorTypeOptions,
): StructureType<Value> {
  return publicType(options, ['bits', ...(kind.hasConsts ? optionNames(kind) : [])], () => {
    const inner = partLayout<Bits>('bits', options.bits, 'bits');
    const generation = chooseGeneration(options, homeOf(kind), inner);
    // Rust's checked `select` needs the count.
    return selectorLayout(kind, inner ?? countBitVecLayout(generation, {}), options);
  });
}
