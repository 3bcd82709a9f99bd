// What tells the eight selectors apart, and how densely each samples.

import type { Bits } from '../bits/bit-vec.js';
import { buildInventory } from './build-inventory.js';
import { checkCount } from '../common/checks.js';
import { CURRENT, FIXED, type Generation } from '../versions/generations.js';
import type { IndexedBits } from './indexed-bits.js';
import {
  type InventoryScheme,
  type Inventory,
  MAX_LOG2_PER_INVENTORY,
  MAX_LOG2_WORDS,
  type Sampling,
} from './inventory.js';

/** How densely a selector samples. Denser is faster and larger. */
export interface SelectorOptions {
  /** The inventory has an entry for each 2^this ones, or zeros. */
  log2PerInventory?: number | undefined;
  /** Each entry has 2^this words of finer samples. */
  log2WordsPerSubinventory?: number | undefined;
}

/** @internal */
export interface SelectorKind {
  /** Rust's path, after `sux::rank_sel::`. */
  readonly path: string;
  readonly scheme: InventoryScheme;
  readonly ofZeros: boolean;
  /** The sampling is part of the type, rather than of the value. */
  readonly hasConsts: boolean;
  readonly Class: new (kind: SelectorKind, bits: Bits, inventory: Inventory) => IndexedBits;
}

/** The bits that an entry of `SelectAdapt` should span, and the most words that it should have. */
const TARGET_SPAN = 4096n;
const DEFAULT_LOG2_WORDS = 3;

/** @internal The newest generation that has the selector. */
export function newestGenerationOf({ scheme }: SelectorKind): Generation {
  return scheme === 'adaptive' ? CURRENT : FIXED;
}

/** @internal */
export function defaultConsts({ scheme }: SelectorKind, generation: Generation): [number, number] {
  if (scheme === 'adaptive') return [generation.log2PerInventory, DEFAULT_LOG2_WORDS];
  return scheme === 'fixed1' ? [8, 0] : [10, 2];
}

/** @internal */
export function constSampling(
  kind: SelectorKind,
  generation: Generation,
  options: SelectorOptions,
): Sampling {
  const { scheme, ofZeros } = kind;
  const defaults = defaultConsts(kind, generation);
  const { log2PerInventory = defaults[0], log2WordsPerSubinventory: log2Words = defaults[1] } =
    options;
  checkCount('log2WordsPerSubinventory', log2Words, 0, MAX_LOG2_WORDS);
  const least = scheme === 'fixed2' ? log2Words + 2 : 0;
  checkCount('log2PerInventory', log2PerInventory, least, MAX_LOG2_PER_INVENTORY);
  return { scheme, ofZeros, log2PerInventory, log2Words };
}

function bitLength(value: bigint): number {
  return value > 0n ? value.toString(2).length : 0;
}

/** The sampling that sux 0.15 chooses for the density of the bits. */
function fittedSampling(
  kind: SelectorKind,
  length: number,
  ones: number,
  options: SelectorOptions,
): Sampling {
  const count = BigInt(kind.ofZeros ? length - ones : ones);
  const bits = BigInt(Math.max(1, length));
  const {
    log2PerInventory = Math.max(0, bitLength((count * TARGET_SPAN + bits - 1n) / bits) - 1),
    log2WordsPerSubinventory = Math.max(0, Math.min(DEFAULT_LOG2_WORDS, bitLength(count - 1n) - 2)),
  } = options;
  const sampling = constSampling(kind, CURRENT, { log2PerInventory, log2WordsPerSubinventory });
  // A word holds four samples, and an entry needs no more samples than it has ones.
  return {
    ...sampling,
    log2Words: Math.min(sampling.log2Words, Math.max(0, log2PerInventory - 2)),
  };
}

/** @internal */
export function newInventory(kind: SelectorKind, bits: Bits, options: SelectorOptions): Inventory {
  const ones = bits.countOnes();
  const sampling = kind.hasConsts
    ? constSampling(kind, newestGenerationOf(kind), options)
    : fittedSampling(kind, bits.length, ones, options);
  return buildInventory(sampling, bits.vector, ones);
}
