// The types of Elias–Fano lists, under the names that sux and webgraph give them.

import { checkOption } from '../../support/options.js';
import { publicType } from '../common/define-type.js';
import type { Structure } from '../common/structure.js';
import type { SelectorOptions } from '../rank-select/selector-kind.js';
import { CURRENT, FIXED, type Generation } from '../versions/generations.js';
import {
  type StructureType,
  type TypeOptions,
  type VersionedType,
  type Word,
  chooseGeneration,
  lacks,
} from '../versions/versioned-type.js';
import { type EliasFano, eliasFanoType } from './list.js';
import { type Selected, aliasForm } from './struct.js';

/** Chooses among the Rust types `EfSeq`, `EfDict` and `EfSeqDict`. */
export interface EfTypeOptions extends TypeOptions {
  /** The Rust type of the values, from sux 0.14. The default is `'usize'`. */
  word?: Word | undefined;
  /** The type that Rust's `try_into_unaligned` gives, from sux 0.14. */
  unaligned?: boolean | undefined;
}

/** @internal */
export function aliasType(
  generation: Generation,
  selected: Selected,
  { word = 'usize', unaligned }: EfTypeOptions,
  consts?: SelectorOptions,
): VersionedType<Structure> {
  checkOption('word', word, 'string');
  return eliasFanoType(aliasForm(generation, selected, { word, unaligned }, consts));
}

function suxAlias(
  name: string,
  selected: Selected,
  options: EfTypeOptions,
): StructureType<EliasFano> {
  return publicType(options, ['word', 'unaligned'], () => {
    const generation = chooseGeneration(options, CURRENT);
    return generation === FIXED
      ? lacks(generation, name)
      : aliasType(generation, selected, options);
  });
}

function webgraphAlias(selected: Selected, options: TypeOptions): StructureType<EliasFano> {
  return publicType(options, [], () => {
    const generation = chooseGeneration(options, CURRENT);
    const [form, log2PerInventory, log2WordsPerSubinventory] = generation.hasWordTypes
      ? [{ word: 'u64', unaligned: true } as const, 11, 3]
      : [{}, 12, 4];
    return aliasType(generation, selected, form, { log2PerInventory, log2WordsPerSubinventory });
  });
}

/** Rust's `EfSeq`: the type of an {@link EliasFano} list with an index for `get`. */
export function EfSeq(options: EfTypeOptions = {}): StructureType<EliasFano> {
  return suxAlias('EfSeq', ['ones'], options);
}

/** Rust's `EfDict`: the type of an {@link EliasFano} list with an index for searches. */
export function EfDict(options: EfTypeOptions = {}): StructureType<EliasFano> {
  return suxAlias('EfDict', ['zeros'], options);
}

/** Rust's `EfSeqDict`: the type of an {@link EliasFano} list with both indexes. */
export function EfSeqDict(options: EfTypeOptions = {}): StructureType<EliasFano> {
  return suxAlias('EfSeqDict', ['ones', 'zeros'], options);
}

/** The type of webgraph's `.ef` files, by default of 0.7. For those of webgraph 0.6, pass `sux: '0.12'`. */
export function EF(options: TypeOptions = {}): StructureType<EliasFano> {
  return webgraphAlias(['ones'], options);
}

/** The type of webgraph's `.dcf` files, with the option of {@link EF}. */
export function DCF(options: TypeOptions = {}): StructureType<EliasFano> {
  return webgraphAlias(['ones', 'zeros'], options);
}
