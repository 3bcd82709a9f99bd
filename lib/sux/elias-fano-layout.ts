// How sux stores an Elias–Fano list.

import { usize } from '../api/builtin-types.js';
import { struct } from '../api/derived-types.js';
import { failure, invalidData } from '../support/errors.js';
import { type BitFieldVec, bitFieldVecLayout } from './bit-field-vec.js';
import { BitVec, type Bits } from './bit-vec.js';
import { MAX_U64, highBitCount } from './elias-fano-encoder.js';
import { CURRENT, type Generation } from './generations.js';
import {
  type Layout,
  type StructureType,
  type Word,
  lacks,
  withoutDefaults,
  wordType,
} from './layout.js';
import { selectorLayout } from './selector-layout.js';
import { SELECTOR_KINDS } from './selectors.js';
import type { Structure } from './structure.js';

export interface EliasFanoParts {
  readonly upperBound: bigint;
  readonly lowBits: BitFieldVec;
  readonly highBits: Bits;
}

/** The first and the last value, which sux stores from 0.14 on. */
export interface StoredEnds {
  readonly first_val?: bigint;
  readonly last_val?: bigint;
}

export interface EliasFanoForm {
  readonly word: Word;
  readonly highBits: Layout<Bits>;
  readonly lowBits: Layout<BitFieldVec>;
}

/** Older versions give an empty list a bit for each value up to its bound. */
const MAX_EMPTY_BOUND = 2n ** 32n;

export function plainHighBits(generation: Generation): Layout<Bits> {
  return new BitVec().layoutIn(generation, 'highBits');
}

/** Those of `EfSeqDict`, or their like in the Fixed generation. */
export function indexedHighBits(generation: Generation): Layout<Bits> {
  const [ones, zeros] = generation.hasFixedSelectors
    ? [SELECTOR_KINDS.SelectFixed2, SELECTOR_KINDS.SelectZeroFixed2]
    : [SELECTOR_KINDS.SelectAdaptConst, SELECTOR_KINDS.SelectZeroAdaptConst];
  return selectorLayout(zeros, selectorLayout(ones, plainHighBits(generation), {}), {});
}

export function plainLowBits(generation: Generation, word: Word): Layout<BitFieldVec> {
  return bitFieldVecLayout(generation, { word, boxed: true });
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

export function eliasFanoType(
  { word, highBits, lowBits }: EliasFanoForm,
  decode: (parts: EliasFanoParts) => Structure,
  checkList: (list: unknown) => EliasFanoParts & { getBig(index: number): bigint | undefined },
): StructureType<Structure> {
  const { generation } = highBits;
  const { hasWordTypes, hasFixedSelectors } = generation;
  if (word !== 'usize' && !hasWordTypes) lacks(generation, 'Elias–Fano list of u64');
  const [value, count] = [wordType(generation, word), usize.asNumber()];
  if (lowBits.type.typeName.includes('u64') !== (word === 'u64')) {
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
      const parts = { upperBound: u, lowBits: low_bits, highBits: high_bits };
      checkParts(n, l, parts);
      return decode(parts);
    },
    encode: (input) => {
      const list = checkList(input);
      const { length: n, bitWidth: l } = list.lowBits;
      const ends = hasWordTypes
        ? { first_val: list.getBig(0) ?? MAX_U64, last_val: list.getBig(n - 1) ?? 0n }
        : {};
      const high_bits = highBitsToStore(generation, list);
      return { n, u: list.upperBound, l, ...ends, low_bits: list.lowBits, high_bits };
    },
  });
}
