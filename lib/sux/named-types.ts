// The type that a Rust name stands for in one generation. A name leaves out the trailing arguments
// that are defaults. Each function throws an `EpserdeError` where the generation has no such type.

import type { TypeSyntax } from '../types/parse-syntax.js';
import { bitFieldVecType } from './bits/bit-field-vec.js';
import { type Bits, type VectorTypeOptions, bitVecType, countBitVecType } from './bits/bit-vec.js';
import type { Structure } from './common/structure.js';
import { eliasFanoType } from './elias-fano/list.js';
import { plainHighBits, plainLowBits } from './elias-fano/struct.js';
import { countedIndexType } from './rank-select/indexed-bits.js';
import { rank9Type } from './rank-select/rank9.js';
import { selectorType } from './rank-select/selector-type.js';
import { SELECTOR_KINDS } from './rank-select/selectors.js';
import { rearCodedType } from './rear-coded/list.js';
import type { Generation } from './versions/generations.js';
import { type VersionedType, type Word, lacks } from './versions/versioned-type.js';

const BIT_VEC = 'sux::bits::bit_vec::BitVec';
const BIT_FIELD_VEC = 'sux::bits::bit_field_vec::BitFieldVec';

function isVector(type: TypeSyntax, path: string): boolean {
  return type.name === path || type.name === `${path}U`;
}

/** The item of a slice, or else the type itself. `wordType` refuses what is no word. */
function wordNamed(type: TypeSyntax | undefined): Word {
  return ((type?.kind === 'slice' ? type.args[0] : type)?.name ?? 'usize') as Word;
}

/** `words` is a `Vec`, a boxed slice or the default. */
function vectorOptions({ name }: TypeSyntax, words: TypeSyntax | undefined): VectorTypeOptions {
  return {
    word: wordNamed(words?.args[0]),
    boxed: words?.name === 'alloc::boxed::Box',
    unaligned: name.endsWith('U'),
  };
}

export function fieldsNamed(
  type: TypeSyntax,
  generation: Generation,
): ReturnType<typeof plainLowBits> {
  if (!isVector(type, BIT_FIELD_VEC)) lacks(generation, 'such low bits');
  const [first, second] = type.args;
  // Before 0.14 the word came first. The hashes are the same, so only the name tells.
  if (generation.hasWordTypes && first?.args.length === 0) lacks(generation, 'such parameters');
  const options = generation.hasWordTypes
    ? vectorOptions(type, first)
    : { ...vectorOptions(type, second), word: wordNamed(first) };
  return bitFieldVecType(generation, options);
}

function constNamed(argument: TypeSyntax | undefined): number | undefined {
  return argument === undefined ? undefined : Number(argument.name);
}

export function bitsNamed(type: TypeSyntax, generation: Generation): VersionedType<Bits> {
  const { name, args } = type;
  const [first] = args;
  const inner = (fallback: typeof bitVecType): VersionedType<Bits> =>
    first === undefined ? fallback(generation, {}) : bitsNamed(first, generation);
  if (isVector(type, BIT_VEC)) return bitVecType(generation, vectorOptions(type, first));
  if (name === 'sux::bits::bit_vec::CountBitVec' && generation.hasFixedSelectors) {
    return countBitVecType(generation, {});
  }
  if (name === 'sux::traits::rank_sel::AddNumBits' && first !== undefined) {
    return isVector(first, BIT_VEC)
      ? countBitVecType(generation, vectorOptions(first, first.args[0]))
      : countedIndexType(bitsNamed(first, generation));
  }
  if (name === 'sux::rank_sel::rank9::Rank9') return rank9Type(inner(bitVecType));
  const kind = Object.values(SELECTOR_KINDS).find((each) => name === `sux::rank_sel::${each.path}`);
  return selectorType(kind ?? lacks(generation, 'such structure'), inner(countBitVecType), {
    log2PerInventory: constNamed(args[2]),
    log2WordsPerSubinventory: kind?.scheme === 'fixed1' ? undefined : constNamed(args[3]),
  });
}

export function eliasFanoNamed(
  { name, args }: TypeSyntax,
  generation: Generation,
): VersionedType<Structure> {
  if (name !== 'sux::dict::elias_fano::EliasFano') lacks(generation, 'such structure');
  const word = generation.hasWordTypes ? wordNamed(args[0]) : 'usize';
  const [high, low] = generation.hasWordTypes ? args.slice(1) : args;
  return eliasFanoType({
    word,
    highBits: high === undefined ? plainHighBits(generation) : bitsNamed(high, generation),
    lowBits: low === undefined ? plainLowBits(generation, word) : fieldsNamed(low, generation),
  });
}

export function rearCodedNamed({ name, args }: TypeSyntax, generation: Generation): VersionedType {
  if (name !== 'sux::dict::rear_coded_list::RearCodedList') lacks(generation, 'such structure');
  const bytes = args[0]?.kind === 'slice' && args[0].args[0]!.name === 'u8';
  return rearCodedType({ generation, sorted: args[4]?.name !== 'false', bytes });
}

export function vectorNamed(type: TypeSyntax, generation: Generation): VersionedType {
  return (isVector(type, BIT_FIELD_VEC) ? fieldsNamed : bitsNamed)(type, generation);
}
