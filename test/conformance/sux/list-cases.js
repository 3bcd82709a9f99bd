// The cases of the partial arrays and of the lists that are made of other structures.
// `rust/functions/src/bin/judge-lists` has the same names.
import assert from 'node:assert/strict';
import * as eps from 'epserde';
import {
  CompIntList,
  EfSeq,
  EliasFano,
  MappedRearCodedList,
  PartialArray,
  PrefixSumIntList,
} from 'epserde/sux';
import { assertIntegers, assertMonotone, assertPartial, seeded } from '../../sux/plain-data.js';
import { BITS, SORTED, UNSORTED, VALUES, numbers } from './inputs.js';

function positions(length, oneIn) {
  const below = seeded(length);
  const all = Array.from({ length }, (_, at) => at);
  return numbers(
    length,
    all.filter(() => below(oneIn) === 0),
  );
}

const POSITIONS = {
  empty: positions(0, 1),
  small: positions(700, 9),
  'no-values': numbers(100, []),
  'all-values': positions(1024, 1),
  ends: numbers(513, [0, 512]),
  long: positions(300_000, 20),
};

const FAR_APART = { ...POSITIONS, 'far-apart': numbers(2 ** 53 - 2, [3, 2 ** 32, 2 ** 53 - 3]) };

function partial(inputs, valueAt, options) {
  const { valueType, sparse = false } = options;
  const pairsOf = ({ values }) => values.map((at) => [at, valueAt(at)]);
  return {
    inputs,
    type: PartialArray.type(options),
    build: (input) =>
      PartialArray.from(pairsOf(input), { valueType, sparse, length: input.parameter }),
    verify: (array, input) => assertPartial(array, input.parameter, pairsOf(input)),
  };
}

const numberAt = (at) => (at % 1000) * 7;

function mapped(inputs, options) {
  const { bytes, sorted = true } = options;
  const itemsOf = ({ items }) =>
    items.map((item) => (bytes ? new TextEncoder().encode(item) : item));
  return {
    inputs,
    type: MappedRearCodedList.type(options),
    build: (input) => MappedRearCodedList.from(itemsOf(input), { ratio: input.ratio, bytes }),
    verify: (list, input) => assert.deepEqual([...list], itemsOf(input)),
    // Our builder always sorts, and Rust's unsorted list has another order.
    hasManySolutions: !sorted,
  };
}

/** Values from `min` on, whose distances from it have up to `bits` bits. */
function integers(length, min, bits) {
  const below = seeded(bits);
  const random = () => (BigInt(below(2 ** 32)) << 32n) | BigInt(below(2 ** 32));
  return numbers(
    min,
    Array.from({ length }, () => min + BigInt.asUintN(below(bits + 1), random())),
  );
}

const NARROW = { empty: numbers(0n, []), small: integers(150, 3n, 9), zeros: integers(70, 0n, 0) };
const INTEGERS = { ...NARROW, long: integers(20_000, 0n, 40) };

/** Codes that begin at a byte, where sux 0.15 can read more of them as one word than 0.14 can. */
const BYTE_CODES = numbers(0n, [255n, 2n ** 59n]);

function integerList(Class, inputs, options) {
  return {
    inputs,
    type: Class.type(options),
    build: ({ values, parameter }) => Class.from(values, { min: parameter }),
    verify: (list, { values }) => assertIntegers(list, values),
  };
}

function nested(type, wrap) {
  return {
    inputs: { small: VALUES.small },
    type,
    isNested: true,
    build: ({ values, parameter }) => wrap(EliasFano.from(values, { upperBound: parameter })),
    verify(value, { values }) {
      for (const list of value instanceof EliasFano ? [value] : value) assertMonotone(list, values);
    },
  };
}

function since12(sux) {
  return {
    'partial-dense': partial(POSITIONS, numberAt, { sux, valueType: eps.u32 }),
    'partial-sparse': partial(FAR_APART, numberAt, { sux, valueType: eps.u32, sparse: true }),
    mapped: mapped({ ...SORTED, ...UNSORTED }, { sux }),
    'mapped-bytes': mapped(UNSORTED, { sux, bytes: true }),
    'mapped-unsorted': mapped(UNSORTED, { sux, sorted: false }),
    'mapped-slice': mapped(UNSORTED, { sux, map: eps.boxedSlice(eps.usize) }),
    'vec-of-ef-seq': nested(eps.vec(EfSeq({ sux })), (list) => [list, list]),
    'option-of-ef-seq': nested(eps.option(EfSeq({ sux })), (list) => list),
  };
}

function since14(sux) {
  const sums = { ...INTEGERS, largest: numbers(0n, [5n, 2n ** 63n, 7n, 2n ** 63n - 13n, 0n]) };
  const codes = {
    ...INTEGERS,
    largest: numbers(1n, [1n, 2n ** 53n - 1n, 2n ** 53n, 2n ** 64n - 1n, 2n]),
    wide: integers(400, 0n, 63),
    'large-min': integers(50, 2n ** 60n, 20),
    'byte-codes': BYTE_CODES,
  };
  const small = { small: POSITIONS.small };
  const unaligned = { sux, unaligned: true };
  return {
    'partial-strings': partial(small, (at) => `é${at}`, { sux, valueType: eps.string }),
    'partial-vectors': partial(small, (at) => new Uint16Array(at % 3).fill(at), {
      sux,
      valueType: eps.vec(eps.u16),
      sparse: true,
    }),
    'partial-unaligned': partial(small, numberAt, {
      ...unaligned,
      valueType: eps.u32,
      sparse: true,
    }),
    'prefix-sums': integerList(PrefixSumIntList, sums, { sux }),
    'prefix-sums-unaligned': integerList(PrefixSumIntList, INTEGERS, unaligned),
    comp: integerList(CompIntList, codes, { sux }),
    'comp-u16': integerList(
      CompIntList,
      { ...NARROW, wide: integers(99, 1n, 15) },
      { sux, word: 'u16' },
    ),
    'comp-unaligned': integerList(CompIntList, INTEGERS, { ...unaligned, word: 'u64' }),
  };
}

const lacking = (unsupported) => ({ inputs: { small: BITS.few }, unsupported });

const UNSUPPORTED = {
  select9: lacking('Select9'),
  'vec-of-select9': lacking('Select9'),
  'rank-small': lacking('RankSmall'),
  'select-over-rank-small': lacking('RankSmall'),
};

/** The structures of a version, if it has any. */
export function lists(version) {
  if (!['0.15.4', '0.14.0', '0.12.3'].includes(version)) return {};
  const structures = {
    ...since12(version),
    ...(version !== '0.12.3' && since14(version)),
    ...(version === '0.15.4' && UNSUPPORTED),
  };
  for (const each of Object.values(structures)) each.program = 'lists';
  return structures;
}
