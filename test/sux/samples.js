// A small value of every layout that has code of its own, and every query that it answers.
import * as eps from 'epserde';
import {
  BitFieldVec,
  BitVec,
  CompIntList,
  CountBitVec,
  EliasFano,
  MappedRearCodedList,
  PartialArray,
  PrefixSumIntList,
  Rank9,
  RearCodedList,
  SelectAdapt,
  SelectAdaptConst,
  SelectFixed1,
  SelectFixed2,
  SelectZeroAdapt,
  SelectZeroAdaptConst,
  SelectZeroFixed1,
  SelectZeroFixed2,
  SignedFunc,
  VFilter,
  VFunc,
} from 'epserde/sux';
import { bitVecOf, bitsOfRuns } from './plain-data.js';

const DENSE = { log2PerInventory: 3, log2WordsPerSubinventory: 0 };
const bits = () => bitVecOf(bitsOfRuns([2, 9, 1, 1, 30, 4, 70, 11, 3]));
const wide = () => bitVecOf(bitsOfRuns([0, 11, 66_000, 10]));
const VALUES = [0, 3, 3, ...Array(12).fill(40), 41, 700, 9000];
const WORDS = ['', 'a', 'ab', 'abé', 'b'.repeat(130), 'bc', 'c'];

function upTo(length) {
  // Enough for a batch to go to the addon.
  const fixed = [0, 1, 2, 3, 5, 7, 8, 9, 12, 15, 17, 20, 24, 40, 70, 100, 520];
  return [...fixed, Math.max(0, length - 1)];
}

const each = (method, argumentsOf) => (structure) =>
  argumentsOf(structure).map((argument) => structure[method](argument));
const byIndex = (method) => each(method, ({ length }) => upTo(length));
const batch = (method) => (structure) =>
  Array.from(structure[method](upTo(structure.length)), (answer) =>
    Number.isNaN(answer) ? undefined : answer,
  );
const byValue = (method) => each(method, () => [0, 3, 40, 41, 42, 699, 9000]);

/** A damaged length may be huge where the items take no room, so iterations stop early. */
const walk =
  (method, from = 0) =>
  (structure) => {
    const iterator = structure[method](from);
    return Array.from({ length: 30 }, () => iterator.next().value);
  };

const ITERATE = walk(Symbol.iterator);
const GET = [byIndex('get'), ITERATE, (structure) => structure.clone().length];
const VECTOR = [...GET, (vector) => vector.push(0), (vector) => vector.set(0, 0)];
const COUNTED = [...GET, (index) => [index.countOnes(), index.countZeros(), index.get(0)]];
const RANK = [...COUNTED, byIndex('rank'), byIndex('rankZero'), batch('rankMany')];
const SELECT = [...COUNTED, byIndex('select'), batch('selectMany')];
const BOTH = [...SELECT, byIndex('selectZero'), batch('selectZeroMany')];
const FIELDS = [byIndex('getBig'), batch('getMany')];
const MONOTONE = [
  ...GET,
  ...FIELDS,
  walk('iterFrom', 4),
  walk('iterBigFrom'),
  ...['indexOf', 'succ', 'pred', 'succStrict', 'predStrict', 'succBig', 'predBig'].map(byValue),
];
const STRINGS = [
  ...GET,
  walk('iterFrom', 4),
  walk('lendFrom'),
  each('indexOf', () => [...WORDS, 'bb', 'z']),
  (list) => list.getInPlace(5, new Uint8Array(999)),
];

const INTEGERS = Array.from({ length: 20 }, (_, i) => 7 * i * i);
const byKey = (method, keys) => [each(method, () => keys), (structure) => structure.clone().length];
const valuesByKey = (keys) => [
  ...byKey('get', keys),
  each('getBig', () => keys),
  (func) => Array.from(func.getMany(keys)),
];
const functionOf = (keys, step) => VFunc.from(keys.map((key, i) => [key, step * i]));

const UNORDERED = [9, 0, 300, 1, 1, 70, 2 ** 33, 5];
const INTEGER_LIST = [...GET, byIndex('getBig')];
const PARTIAL = [...GET, walk('entries')];
const partial = (sparse) =>
  PartialArray.from(
    [0, 3, 4, 40, 99].map((at) => [at, at + 1]),
    { valueType: eps.u16, length: 101, sparse },
  );

function sample(structure, queries, type = structure.type, format = undefined) {
  return { structure, queries, type, format };
}

export function makeSamples() {
  const words = RearCodedList.from(WORDS, { ratio: 3 });
  return {
    BitVec: sample(bits(), [...VECTOR, (vector) => vector.countOnes()]),
    CountBitVec: sample(CountBitVec.from(bits()), [
      ...VECTOR,
      (vector) => SelectFixed2.from(vector).select(3),
    ]),
    BitFieldVec: sample(BitFieldVec.from(VALUES), [...FIELDS, ...VECTOR]),
    'a wide BitFieldVec': sample(BitFieldVec.from(VALUES, { bitWidth: 60 }), [
      ...FIELDS,
      ...VECTOR,
    ]),
    Rank9: sample(Rank9.from(bitVecOf(bitsOfRuns([5, 70, 500, 9]))), RANK),
    'the fitted selectors': sample(SelectZeroAdapt.from(SelectAdapt.from(bits(), DENSE)), BOTH),
    'a selector without a count': sample(
      bits(),
      SELECT,
      SelectAdaptConst.type({ bits: BitVec.type(), ...DENSE }),
    ),
    'a wide adaptive span': sample(
      SelectAdaptConst.from(wide(), { log2PerInventory: 4, log2WordsPerSubinventory: 1 }),
      SELECT,
    ),
    'the Fixed1 selectors': sample(
      SelectZeroFixed1.from(SelectFixed1.from(bits(), { log2PerInventory: 3 })),
      BOTH,
    ),
    'the Fixed2 selectors': sample(SelectZeroFixed2.from(SelectFixed2.from(bits(), DENSE)), BOTH),
    'a wide Fixed2 span': sample(SelectFixed2.from(wide(), { log2PerInventory: 4 }), SELECT),
    EliasFano: sample(EliasFano.from(VALUES), MONOTONE),
    'an EliasFano without selectors': sample(
      EliasFano.from(VALUES, { selectors: (high) => high }),
      MONOTONE,
    ),
    'an EliasFano of sux 0.3': sample(
      EliasFano.from(VALUES),
      MONOTONE,
      EliasFano.type({ sux: '0.3' }),
      '0.4',
    ),
    RearCodedList: sample(words, [...STRINGS, (list) => list.lowerBound('bb')]),
    'an unsorted RearCodedList': sample(RearCodedList.from(WORDS.toReversed()), STRINGS),
    'a RearCodedList of sux 0.3': sample(words, STRINGS, RearCodedList.type({ sux: '0.3' }), '0.4'),
    MappedRearCodedList: sample(MappedRearCodedList.from(WORDS.toReversed(), { ratio: 3 }), GET),
    PrefixSumIntList: sample(PrefixSumIntList.from(UNORDERED), [
      ...INTEGER_LIST,
      byIndex('prefixSum'),
    ]),
    CompIntList: sample(CompIntList.from(UNORDERED), INTEGER_LIST),
    'a dense PartialArray': sample(partial(false), PARTIAL),
    'a sparse PartialArray': sample(partial(true), PARTIAL),
    'a VFunc of strings': sample(functionOf(WORDS, 3), valuesByKey([...WORDS, 'z'])),
    'a VFunc of integers': sample(functionOf(INTEGERS, 2 ** 35), valuesByKey([...INTEGERS, 1])),
    VFilter: sample(VFilter.from(WORDS), byKey('has', [...WORDS, 'z'])),
    SignedFunc: sample(SignedFunc.from(WORDS), byKey('indexOf', [...WORDS, 'z'])),
  };
}

/** A version of sux from each generation, with the format that it reads. */
const VERSIONS = [
  ['0.15', undefined],
  ['0.14', '0.12'],
  ['0.12', '0.12'],
  ['0.10.0', '0.11'],
  ['0.9', '0.11'],
  ['0.7', '0.8'],
  ['0.3', '0.4'],
];

/** `typeIn` throws for a version of sux that has no such type. */
function recipes() {
  const samples = makeSamples();
  const like = (title, typeIn, structure = samples[title].structure) => ({
    structure,
    queries: samples[title].queries,
    typeIn,
  });
  const both = (Ones, Zeros, options) => (sux) =>
    Zeros.type({ bits: Ones.type({ sux, ...options }), ...options });
  const long = Array.from({ length: 200 }, (_, i) => i * i);
  const list = (title, values) =>
    like(title, (sux) => EliasFano.type({ sux }), values && EliasFano.from(values));
  const fields = (structure) => like('BitFieldVec', (sux) => BitFieldVec.type({ sux }), structure);
  const wideSpan = { log2PerInventory: 4, log2WordsPerSubinventory: 1 };
  return {
    BitVec: like('BitVec', (sux) => BitVec.type({ sux })),
    BitVecU: like('BitVec', (sux) => BitVec.type({ sux, unaligned: true })),
    CountBitVec: like('CountBitVec', (sux) => CountBitVec.type({ sux })),
    BitFieldVec: fields(),
    BitFieldVecU: like('BitFieldVec', (sux) => BitFieldVec.type({ sux, unaligned: true })),
    'a long BitFieldVec': fields(BitFieldVec.from(long)),
    'a wide BitFieldVec': fields(samples['a wide BitFieldVec'].structure),
    'a BitFieldVec of no width': fields(new BitFieldVec(0, 30)),
    Rank9: like('Rank9', (sux) => Rank9.type({ sux })),
    'the fitted selectors': like('the fitted selectors', both(SelectAdapt, SelectZeroAdapt)),
    'the Const selectors': like(
      'the fitted selectors',
      both(SelectAdaptConst, SelectZeroAdaptConst, DENSE),
    ),
    'a selector over a Rank9': {
      structure: samples.Rank9.structure,
      queries: [...new Set([...RANK, ...SELECT])],
      typeIn: (sux) => SelectAdapt.type({ bits: Rank9.type({ sux }) }),
    },
    'a selector without a count': like('a selector without a count', (sux) =>
      SelectAdaptConst.type({ bits: BitVec.type({ sux }), ...DENSE }),
    ),
    'a wide adaptive span': like('a wide adaptive span', (sux) =>
      SelectAdaptConst.type({ sux, ...wideSpan }),
    ),
    'the Fixed1 selectors': like(
      'the Fixed1 selectors',
      both(SelectFixed1, SelectZeroFixed1, { log2PerInventory: 3 }),
    ),
    'the Fixed2 selectors': like(
      'the Fixed2 selectors',
      both(SelectFixed2, SelectZeroFixed2, DENSE),
    ),
    'a wide Fixed2 span': like('a wide Fixed2 span', (sux) =>
      SelectFixed2.type({ sux, log2PerInventory: 4 }),
    ),
    EliasFano: list('EliasFano'),
    'a long EliasFano': list('EliasFano', long),
    'a dense EliasFano': list('EliasFano', [0, 1, 1, 2, 3, 3, 3]),
    'an EliasFano past 2^53': list('EliasFano', [3, 40, 2 ** 40, 2n ** 60n, 2n ** 64n - 1n]),
    'an EliasFano without selectors': like('EliasFano', (sux) =>
      EliasFano.type({ highBits: BitVec.type({ sux, boxed: true }) }),
    ),
    RearCodedList: like('RearCodedList', (sux) => RearCodedList.type({ sux })),
    'an unsorted RearCodedList': like('an unsorted RearCodedList', (sux) =>
      RearCodedList.type({ sux, sorted: false }),
    ),
    'a RearCodedList of bytes': like(
      'RearCodedList',
      (sux) => RearCodedList.type({ sux, bytes: true }),
      RearCodedList.from(
        WORDS.map((word) => Buffer.from(word)),
        { ratio: 3, bytes: true },
      ),
    ),
    MappedRearCodedList: like('MappedRearCodedList', (sux) => MappedRearCodedList.type({ sux })),
    'a MappedRearCodedList over a slice': like('MappedRearCodedList', (sux) =>
      MappedRearCodedList.type({ sux, map: eps.boxedSlice(eps.usize) }),
    ),
    PrefixSumIntList: like('PrefixSumIntList', (sux) => PrefixSumIntList.type({ sux })),
    CompIntList: like('CompIntList', (sux) => CompIntList.type({ sux })),
    'a CompIntList of u16': like(
      'CompIntList',
      (sux) => CompIntList.type({ sux, word: 'u16', unaligned: true }),
      CompIntList.from([9, 2, 300, 2, 70]),
    ),
    'a dense PartialArray': like('a dense PartialArray', (sux) =>
      PartialArray.type({ sux, valueType: eps.u16 }),
    ),
    'a sparse PartialArray': like('a sparse PartialArray', (sux) =>
      PartialArray.type({ sux, valueType: eps.u16, sparse: true }),
    ),
    'a BitVec of u8': like('BitVec', (sux) => BitVec.type({ sux, word: 'u8' })),
    'a BitFieldVec of u16': like('BitFieldVec', (sux) => BitFieldVec.type({ sux, word: 'u16' })),
    'an EliasFano of u16': like('EliasFano', (sux) => EliasFano.type({ sux, word: 'u16' })),
    'a VFunc of strings': like('a VFunc of strings', (sux) => VFunc.type({ sux })),
    'a VFunc of integers': like('a VFunc of integers', (sux) =>
      VFunc.type({ sux, keyType: 'u64' }),
    ),
    VFilter: like('VFilter', (sux) => VFilter.type({ sux })),
    'a VFilter of bytes': like('VFilter', (sux) =>
      VFilter.type({ sux, data: eps.boxedSlice(eps.u8) }),
    ),
    SignedFunc: like('SignedFunc', (sux) => SignedFunc.type({ sux })),
    'a SignedFunc of slices': like('SignedFunc', (sux) =>
      SignedFunc.type({ sux, data: eps.boxedSlice(eps.u16), hashes: eps.boxedSlice(eps.u32) }),
    ),
  };
}

/** Every kind of sample in every generation of sux that has it. */
export function makeAllSamples() {
  const samples = {};
  for (const [title, { structure, queries, typeIn }] of Object.entries(recipes())) {
    for (const [sux, format] of VERSIONS) {
      try {
        samples[`${title} of sux ${sux}`] = sample(structure, queries, typeIn(sux), format);
      } catch (error) {
        if (!/^sux .* has no /.test(error.message)) throw error;
      }
    }
  }
  return samples;
}
