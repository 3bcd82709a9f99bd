// How sux stores an Elias–Fano list.

import { usize } from '../../api/builtin-types.js';
import { struct } from '../../api/derived-types.js';
import { failure, invalidData, invalidValue } from '../../support/errors.js';
import { type BitFieldVec, bitFieldVecType, maskOf } from '../bits/bit-field-vec.js';
import { BitVec, type Bits } from '../bits/bit-vec.js';
import type { Structure } from '../common/structure.js';
import { nextOne } from '../common/words.js';
import type { SelectorOptions } from '../rank-select/selector-kind.js';
import { selectorType } from '../rank-select/selector-type.js';
import { SELECTOR_KINDS } from '../rank-select/selectors.js';
import { CURRENT, type Generation } from '../versions/generations.js';
import {
  type StructureType,
  type VersionedType,
  type Word,
  asWord,
  bitsOfWord,
  lacks,
  withoutDefaults,
  wordOfType,
  wordType,
} from '../versions/versioned-type.js';
import { highBitCount } from './encoder.js';

export interface EliasFanoParts {
  readonly upperBound: bigint;
  readonly lowBits: BitFieldVec;
  readonly highBits: Bits;
}

/** The first and the last value, which sux stores from 0.14 on. */
export interface StoredEnds {
  readonly first_val?: number | bigint;
  readonly last_val?: number | bigint;
}

export interface EliasFanoForm {
  readonly word: Word;
  readonly highBits: VersionedType<Bits>;
  readonly lowBits: VersionedType<BitFieldVec>;
}

/** Older versions give an empty list a bit for each value up to its bound. */
const MAX_EMPTY_BOUND = 2n ** 32n;

export function plainHighBits(generation: Generation): VersionedType<Bits> {
  return new BitVec().typeIn(generation, 'highBits');
}

/** Those of `EfSeqDict`, or their like in the Fixed generation. */
export function indexedHighBits(generation: Generation): VersionedType<Bits> {
  const [ones, zeros] = generation.hasFixedSelectors
    ? [SELECTOR_KINDS.SelectFixed2, SELECTOR_KINDS.SelectZeroFixed2]
    : [SELECTOR_KINDS.SelectAdaptConst, SELECTOR_KINDS.SelectZeroAdaptConst];
  return selectorType(zeros, selectorType(ones, plainHighBits(generation), {}), {});
}

export function plainLowBits(generation: Generation, word: Word): VersionedType<BitFieldVec> {
  return bitFieldVecType(generation, { word, boxed: true });
}

/** What the selectors over the high bits select, the innermost first. */
export type Selected = readonly ('ones' | 'zeros')[];

/** The form of `EfSeq`, `EfDict` and the other aliases, which differ in their selectors. */
export function aliasForm(
  generation: Generation,
  selected: Selected,
  { word, unaligned }: { word: Word; unaligned: boolean | undefined },
  consts: SelectorOptions = {},
): EliasFanoForm {
  const { SelectAdaptConst: ones, SelectZeroAdaptConst: zeros } = SELECTOR_KINDS;
  return {
    word,
    highBits: selected.reduce(
      (inner, bit) => selectorType({ ones, zeros }[bit], inner, consts),
      plainHighBits(generation),
    ),
    lowBits: bitFieldVecType(generation, { word, boxed: true, unaligned }),
  };
}

function checkParts(n: number, l: number, { upperBound, lowBits, highBits }: EliasFanoParts): void {
  const fitsLowBits = l < 64 && lowBits.bitWidth === l && lowBits.length === n;
  if (!fitsLowBits || (n > 0 && highBits.length !== highBitCount(n, upperBound, l))) {
    throw invalidData(
      `an Elias–Fano list of ${n} values up to ${upperBound} has parts of other sizes`,
    );
  }
  if ((highBits.storedOnes ?? n) !== n) {
    throw invalidData(`an Elias–Fano list of ${n} values has ${highBits.storedOnes} high ones`);
  }
}

/** Before 0.15, Rust searches the high bits of an empty list too, unchecked. */
function highBitsToStore(generation: Generation, parts: EliasFanoParts): Bits {
  const { upperBound, lowBits, highBits } = parts;
  if (lowBits.length > 0 || generation === CURRENT) return highBits;
  if (upperBound <= MAX_EMPTY_BOUND) {
    return new BitVec(highBitCount(0, upperBound, lowBits.bitWidth));
  }
  throw failure(
    'LIMIT',
    `sux ${generation.versions} stores an empty list as upperBound + 1 bits; give it a bound of at most 2^32`,
  );
}

export function eliasFanoStruct(
  { word, highBits, lowBits }: EliasFanoForm,
  decode: (parts: EliasFanoParts) => Structure,
  checkList: (list: unknown) => EliasFanoParts & { getBig(index: number): bigint | undefined },
): StructureType<Structure> {
  const { generation } = highBits;
  const { hasWordTypes, hasFixedSelectors } = generation;
  if (word !== 'usize' && !hasWordTypes) lacks(generation, `Elias–Fano list of ${word}`);
  const [value, count] = [wordType(generation, word), usize.asNumber()];
  const largest = maskOf(bitsOfWord(word));
  if (wordOfType(lowBits.type) !== word) {
    throw failure('INVALID_TYPE', 'an Elias–Fano list and its low bits must have the same word');
  }
  const fields = {
    ...(hasFixedSelectors ? { u: value, n: count } : { n: count, u: value }),
    l: count,
    ...(hasWordTypes ? { first_val: value, last_val: value } : {}),
    low_bits: lowBits.type,
    high_bits: highBits.type,
  } as {
    n: typeof count;
    u: typeof value;
    l: typeof count;
    low_bits: typeof lowBits.type;
    high_bits: typeof highBits.type;
  };
  const generics = withoutDefaults([
    ...(hasWordTypes ? [[value, word === 'usize'] as const] : []),
    [highBits.type, highBits.key === plainHighBits(generation).key],
    [lowBits.type, lowBits.key === plainLowBits(generation, word).key],
  ]);
  return struct('sux::dict::elias_fano::EliasFano', fields, { generics }).transform<Structure>({
    decode: ({ n, u, l, low_bits, high_bits }) => {
      const parts = { upperBound: BigInt(u), lowBits: low_bits, highBits: high_bits };
      checkParts(n, l, parts);
      return decode(parts);
    },
    encode: (input) => {
      const list = checkList(input);
      if (list.upperBound > largest) {
        throw invalidValue(`a list whose upperBound fits in ${word}`, list.upperBound);
      }
      const { length: n, bitWidth: l } = list.lowBits;
      const ends = hasWordTypes
        ? {
            first_val: asWord(list.getBig(0) ?? largest, word),
            last_val: asWord(list.getBig(n - 1) ?? 0n, word),
          }
        : {};
      const high_bits = highBitsToStore(generation, list);
      return { n, u: asWord(list.upperBound, word), l, ...ends, low_bits: list.lowBits, high_bits };
    },
  });
}

/** Checks the stored first and last value too: no query here reads them, but Rust's searches do. */
export function verifyEliasFano(
  { upperBound, lowBits, highBits }: EliasFanoParts,
  ends: StoredEnds,
): void {
  const { length, bitWidth } = lowBits;
  const { words } = highBits.vector;
  const ones = highBits.vector.recountOnes();
  if (ones !== length) {
    throw invalidData(`an Elias–Fano list of ${length} values has ${ones} high ones`);
  }
  if (length === 0) return;
  const valueAt = (index: number, one: number): bigint =>
    (BigInt(one - index) << BigInt(bitWidth)) + BigInt(lowBits.exact(index));
  let position = nextOne(words, 0);
  const first = valueAt(0, position);
  for (let index = 1; index < length; index++) {
    const next = nextOne(words, position + 1);
    if (next === position + 1 && lowBits.exact(index) < lowBits.exact(index - 1)) {
      throw invalidData(`value ${index} of an Elias–Fano list is less than the one before`);
    }
    position = next;
  }
  const last = valueAt(length - 1, position);
  if (last > upperBound) {
    throw invalidData(`an Elias–Fano list of values up to ${upperBound} ends in ${last}`);
  }
  if (BigInt(ends.first_val ?? first) !== first || BigInt(ends.last_val ?? last) !== last) {
    throw invalidData(`an Elias–Fano list from ${first} to ${last} claims other ends`);
  }
}
