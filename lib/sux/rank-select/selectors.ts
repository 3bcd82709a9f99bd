// The selectors. They differ only in their row of SELECTOR_KINDS.

import type { Bits } from '../bits/bit-vec.js';
import type { StructureType } from '../versions/versioned-type.js';
import type { IndexTypeOptions } from './rank9.js';
import {
  Selector,
  type SelectorTypeOptions,
  buildSelector,
  publicSelectorType,
} from './selector-base.js';
import type { SelectorKind, SelectorOptions } from './selector-kind.js';

type OneLevel<Options> = Omit<Options, 'log2WordsPerSubinventory'>;

/** Answers `select`, with a sampling fitted to the density of the bits. */
export class SelectAdapt<Inner extends Bits = Bits> extends Selector<Inner> {
  /** Indexes a bit vector, which can no longer be changed. */
  static from<Inner extends Bits>(bits: Inner, options: SelectorOptions = {}): SelectAdapt<Inner> {
    return buildSelector(SELECTOR_KINDS.SelectAdapt, bits, options);
  }

  /** The Rust type, by default of sux 0.15 and over `AddNumBits<BitVec>`. */
  static type(options: IndexTypeOptions = {}): StructureType<SelectAdapt> {
    return publicSelectorType(SELECTOR_KINDS.SelectAdapt, options);
  }
}

/** Answers `selectZero`, with a sampling fitted to the density of the bits. */
export class SelectZeroAdapt<Inner extends Bits = Bits> extends Selector<Inner> {
  /** Indexes a bit vector, which can no longer be changed. */
  static from<Inner extends Bits>(
    bits: Inner,
    options: SelectorOptions = {},
  ): SelectZeroAdapt<Inner> {
    return buildSelector(SELECTOR_KINDS.SelectZeroAdapt, bits, options);
  }

  /** The Rust type, by default of sux 0.15 and over `AddNumBits<BitVec>`. */
  static type(options: IndexTypeOptions = {}): StructureType<SelectZeroAdapt> {
    return publicSelectorType(SELECTOR_KINDS.SelectZeroAdapt, options);
  }
}

/** Like `SelectAdapt`, with the sampling in its type: (11, 3) by default, for half ones. */
export class SelectAdaptConst<Inner extends Bits = Bits> extends Selector<Inner> {
  /** Indexes a bit vector, which can no longer be changed. */
  static from<Inner extends Bits>(
    bits: Inner,
    options: SelectorOptions = {},
  ): SelectAdaptConst<Inner> {
    return buildSelector(SELECTOR_KINDS.SelectAdaptConst, bits, options);
  }

  /** The Rust type, by default of sux 0.15 and over `AddNumBits<BitVec>`. */
  static type(options: SelectorTypeOptions = {}): StructureType<SelectAdaptConst> {
    return publicSelectorType(SELECTOR_KINDS.SelectAdaptConst, options);
  }
}

/** Like `SelectZeroAdapt`, with the sampling in its type: (11, 3) by default, for half zeros. */
export class SelectZeroAdaptConst<Inner extends Bits = Bits> extends Selector<Inner> {
  /** Indexes a bit vector, which can no longer be changed. */
  static from<Inner extends Bits>(
    bits: Inner,
    options: SelectorOptions = {},
  ): SelectZeroAdaptConst<Inner> {
    return buildSelector(SELECTOR_KINDS.SelectZeroAdaptConst, bits, options);
  }

  /** The Rust type, by default of sux 0.15 and over `AddNumBits<BitVec>`. */
  static type(options: SelectorTypeOptions = {}): StructureType<SelectZeroAdaptConst> {
    return publicSelectorType(SELECTOR_KINDS.SelectZeroAdaptConst, options);
  }
}

/** Answers `select` from the position of one in every 2^`log2PerInventory` ones, by default 2^8. */
export class SelectFixed1<Inner extends Bits = Bits> extends Selector<Inner> {
  /** Indexes a bit vector, which can no longer be changed. */
  static from<Inner extends Bits>(
    bits: Inner,
    options: OneLevel<SelectorOptions> = {},
  ): SelectFixed1<Inner> {
    return buildSelector(SELECTOR_KINDS.SelectFixed1, bits, options);
  }

  /** The Rust type, by default of sux 0.3.1 and over a `CountBitVec`. */
  static type(options: OneLevel<SelectorTypeOptions> = {}): StructureType<SelectFixed1> {
    return publicSelectorType(SELECTOR_KINDS.SelectFixed1, options);
  }
}

/** Like `SelectFixed1`, for `selectZero`. */
export class SelectZeroFixed1<Inner extends Bits = Bits> extends Selector<Inner> {
  /** Indexes a bit vector, which can no longer be changed. */
  static from<Inner extends Bits>(
    bits: Inner,
    options: OneLevel<SelectorOptions> = {},
  ): SelectZeroFixed1<Inner> {
    return buildSelector(SELECTOR_KINDS.SelectZeroFixed1, bits, options);
  }

  /** The Rust type, by default of sux 0.3.1 and over a `CountBitVec`. */
  static type(options: OneLevel<SelectorTypeOptions> = {}): StructureType<SelectZeroFixed1> {
    return publicSelectorType(SELECTOR_KINDS.SelectZeroFixed1, options);
  }
}

/** Answers `select` from two levels of samples: (10, 2) by default, for half ones. */
export class SelectFixed2<Inner extends Bits = Bits> extends Selector<Inner> {
  /** Indexes a bit vector, which can no longer be changed. */
  static from<Inner extends Bits>(bits: Inner, options: SelectorOptions = {}): SelectFixed2<Inner> {
    return buildSelector(SELECTOR_KINDS.SelectFixed2, bits, options);
  }

  /** The Rust type, by default of sux 0.3.1 and over a `CountBitVec`. */
  static type(options: SelectorTypeOptions = {}): StructureType<SelectFixed2> {
    return publicSelectorType(SELECTOR_KINDS.SelectFixed2, options);
  }
}

/** Like `SelectFixed2`, for `selectZero`. */
export class SelectZeroFixed2<Inner extends Bits = Bits> extends Selector<Inner> {
  /** Indexes a bit vector, which can no longer be changed. */
  static from<Inner extends Bits>(
    bits: Inner,
    options: SelectorOptions = {},
  ): SelectZeroFixed2<Inner> {
    return buildSelector(SELECTOR_KINDS.SelectZeroFixed2, bits, options);
  }

  /** The Rust type, by default of sux 0.3.1 and over a `CountBitVec`. */
  static type(options: SelectorTypeOptions = {}): StructureType<SelectZeroFixed2> {
    return publicSelectorType(SELECTOR_KINDS.SelectZeroFixed2, options);
  }
}

function kind(
  path: string,
  scheme: SelectorKind['scheme'],
  Class: SelectorKind['Class'],
): SelectorKind {
  const hasConsts = scheme !== 'adaptive' || path.endsWith('Const');
  return { path, scheme, ofZeros: path.includes('Zero'), hasConsts, Class };
}

/** @internal */
export const SELECTOR_KINDS = {
  SelectAdapt: kind('select_adapt::SelectAdapt', 'adaptive', SelectAdapt),
  SelectZeroAdapt: kind('select_zero_adapt::SelectZeroAdapt', 'adaptive', SelectZeroAdapt),
  SelectAdaptConst: kind('select_adapt_const::SelectAdaptConst', 'adaptive', SelectAdaptConst),
  SelectZeroAdaptConst: kind(
    'select_zero_adapt_const::SelectZeroAdaptConst',
    'adaptive',
    SelectZeroAdaptConst,
  ),
  SelectFixed1: kind('select_fixed1::SelectFixed1', 'fixed1', SelectFixed1),
  SelectZeroFixed1: kind('select_zero_fixed1::SelectZeroFixed1', 'fixed1', SelectZeroFixed1),
  SelectFixed2: kind('select_fixed2::SelectFixed2', 'fixed2', SelectFixed2),
  SelectZeroFixed2: kind('select_zero_fixed2::SelectZeroFixed2', 'fixed2', SelectZeroFixed2),
};
