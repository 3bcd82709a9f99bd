// How sux stores a selector.

import { array, boxedSlice, phantom, u64, unit, usize, vec } from '../../api/builtin-types.js';
import { type ConstArgument, constant, struct } from '../../api/derived-types.js';
import { invalidData } from '../../support/errors.js';
import { type Bits, checkBits, countBitVecType } from '../bits/bit-vec.js';
import { defineType } from '../common/define-type.js';
import { asU64s, asWords, newWords } from '../common/words.js';
import { FIXED, type Generation } from '../versions/generations.js';
import {
  type StructureType,
  type VersionedType,
  lacks,
  withoutDefaults,
} from '../versions/versioned-type.js';
import { buildInventory } from './build-inventory.js';
import { indexesOf } from './indexed-bits.js';
import {
  Inventory,
  MAX_LOG2_PER_INVENTORY,
  MAX_LOG2_WORDS,
  type Sampling,
  log2PerSample16,
  verifyInventory,
} from './inventory.js';
import {
  type SelectorKind,
  type SelectorOptions,
  constSampling,
  defaultConsts,
  newInventory,
  newestGenerationOf,
} from './selector-kind.js';

/** The inventory that a type stores: that of the value if it is the same, or else a new one. */
function inventoryFor(kind: SelectorKind, bits: Bits, wanted?: Sampling): Inventory {
  const present = indexesOf(checkBits(bits))[kind.ofZeros ? 'zeros' : 'ones'];
  if (present?.sampling.scheme === kind.scheme) {
    const { log2PerInventory, log2Words } = present.sampling;
    if (wanted === undefined) return present;
    if (log2PerInventory === wanted.log2PerInventory && log2Words === wanted.log2Words) {
      return present;
    }
  }
  if (wanted === undefined) return newInventory(kind, bits, {});
  return buildInventory(wanted, bits.vector, bits.countOnes());
}

type Decode = (
  sampling: Sampling,
  stored: { bits: Bits; inventory: BigUint64Array; spill?: BigUint64Array },
) => Bits;

function constArguments(
  kind: SelectorKind,
  generation: Generation,
  { log2PerInventory, log2Words }: Sampling,
): { constants: ConstArgument[]; areDefaults: boolean } {
  // From 0.14 on the defaults are expressions, and then Rust spells every argument.
  const defaults = generation.hasWordTypes ? [] : defaultConsts(kind, generation);
  const names = [
    `LOG2_${kind.ofZeros ? 'ZEROS' : 'ONES'}_PER_INVENTORY`,
    `LOG2_${generation.hasWordTypes ? 'WORDS' : 'U64'}_PER_SUBINVENTORY`,
  ];
  const values = kind.scheme === 'fixed1' ? [log2PerInventory] : [log2PerInventory, log2Words];
  return {
    constants: values.map((value, i) =>
      constant(names[i]!, usize, value, value === defaults[i] ? { default: value } : {}),
    ),
    areDefaults: values.every((value, i) => value === defaults[i]),
  };
}

function constStruct(
  kind: SelectorKind,
  { type: inner, generation, key }: VersionedType<Bits>,
  sampling: Sampling,
  decode: Decode,
): StructureType<Bits> {
  const { scheme } = kind;
  const words = scheme === 'adaptive' ? boxedSlice(usize) : vec(scheme === 'fixed1' ? usize : u64);
  const rest = {
    adaptive: { spill: words },
    fixed1: { _marker: phantom(array(unit, sampling.log2PerInventory)) },
    fixed2: {},
  }[scheme] as { spill: typeof words };
  const { constants, areDefaults } = constArguments(kind, generation, sampling);
  const isDefaultInner = generation === FIXED && key === countBitVecType(FIXED, {}).key;
  const generics = withoutDefaults(
    [
      [inner, isDefaultInner],
      [words, true],
    ],
    constants,
    areDefaults,
  );
  return struct(
    `sux::rank_sel::${kind.path}`,
    { bits: inner, inventory: words, ...rest },
    { generics },
  ).transform<Bits>({
    decode: (stored) => decode(sampling, stored),
    encode: (bits) => {
      const { records, spill } = inventoryFor(kind, bits, sampling);
      const stored = { bits, inventory: asU64s(records) };
      return scheme === 'adaptive' ? { ...stored, spill: asU64s(spill) } : (stored as never);
    },
  });
}

/** The fields that `SelectAdapt` derives from its sampling. */
function derivedFields(sampling: Sampling): [sub16: number, mask: number, sub16Mask: number] {
  const sub16 = log2PerSample16(sampling);
  return [sub16, 2 ** sampling.log2PerInventory - 1, 2 ** sub16 - 1];
}

function fittedStruct(
  kind: SelectorKind,
  { type: inner, generation }: VersionedType<Bits>,
  decode: Decode,
): StructureType<Bits> {
  const { scheme, ofZeros } = kind;
  const [words, number] = [boxedSlice(usize), usize.asNumber()];
  // The field's name varies, and the cast lets one conversion serve both.
  const wordsField =
    `log2_${generation.hasWordTypes ? 'words' : 'u64'}_per_subinventory` as 'log2_words_per_subinventory';
  const fields = {
    bits: inner,
    inventory: words,
    spill: words,
    log2_ones_per_inventory: number,
    log2_ones_per_sub16: number,
    [wordsField]: number,
    ones_per_inventory_mask: number,
    ones_per_sub16_mask: number,
  };
  return struct(`sux::rank_sel::${kind.path}`, fields, { generics: [inner] }).transform<Bits>({
    decode: (stored) => {
      const { log2_ones_per_inventory: log2PerInventory, [wordsField]: log2Words } = stored;
      const sampling = { scheme, ofZeros, log2PerInventory, log2Words };
      const [sub16, mask, sub16Mask] = derivedFields(sampling);
      if (
        log2PerInventory > MAX_LOG2_PER_INVENTORY ||
        log2Words > MAX_LOG2_WORDS ||
        stored.log2_ones_per_sub16 !== sub16 ||
        stored.ones_per_inventory_mask !== mask ||
        stored.ones_per_sub16_mask !== sub16Mask
      ) {
        throw invalidData("a selector's parameters are out of range, or disagree");
      }
      return decode(sampling, stored);
    },
    encode: (bits) => {
      const { records, spill, sampling } = inventoryFor(kind, bits);
      const [sub16, mask, sub16Mask] = derivedFields(sampling);
      return {
        bits,
        inventory: asU64s(records),
        spill: asU64s(spill),
        log2_ones_per_inventory: sampling.log2PerInventory,
        log2_ones_per_sub16: sub16,
        [wordsField]: sampling.log2Words,
        ones_per_inventory_mask: mask,
        ones_per_sub16_mask: sub16Mask,
      };
    },
  });
}

/** @internal */
export function selectorType(
  kind: SelectorKind,
  inner: VersionedType<Bits>,
  options: SelectorOptions,
): VersionedType<Bits> {
  const { generation } = inner;
  if (newestGenerationOf(kind).hasFixedSelectors !== generation.hasFixedSelectors) {
    lacks(generation, kind.path.split('::')[1]!);
  }
  const consts = kind.hasConsts ? constSampling(kind, generation, options) : undefined;
  const parameters = consts === undefined ? [] : [consts.log2PerInventory, consts.log2Words];
  return defineType(
    'bits',
    generation,
    [kind.path, inner.key, ...parameters],
    (self) => {
      const decode: Decode = (sampling, { bits, inventory, spill }) => {
        const { vector, storedOnes } = bits;
        const spilled = spill === undefined ? newWords(0) : asWords(spill);
        const index = new Inventory(sampling, vector, storedOnes, asWords(inventory), spilled);
        return new kind.Class(kind, bits, index).readAs(self());
      };
      return consts === undefined
        ? fittedStruct(kind, inner, decode)
        : constStruct(kind, inner, consts, decode);
    },
    (bits) => verifyInventory(indexesOf(bits)[kind.ofZeros ? 'zeros' : 'ones']!, bits.vector),
  );
}
