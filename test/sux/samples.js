// A small value of every layout that has code of its own, and every query that it answers.
import {
  BitFieldVec,
  BitVec,
  CountBitVec,
  EliasFano,
  Rank9,
  RearCodedList,
  SelectAdapt,
  SelectAdaptConst,
  SelectFixed1,
  SelectFixed2,
  SelectZeroAdapt,
  SelectZeroFixed1,
  SelectZeroFixed2,
} from 'epserde/sux';
import { bitVecOf, bitsOfRuns } from './plain-data.js';

const DENSE = { log2PerInventory: 3, log2WordsPerSubinventory: 0 };
const bits = () => bitVecOf(bitsOfRuns([2, 9, 1, 1, 30, 4, 70, 11, 3]));
const wide = () => bitVecOf(bitsOfRuns([0, 11, 66_000, 10]));
const VALUES = [0, 3, 3, ...Array(12).fill(40), 41, 700, 9000];
const WORDS = ['', 'a', 'ab', 'abé', 'b'.repeat(130), 'bc', 'c'];

function upTo(length) {
  return [0, 1, 2, 7, 8, 9, 12, 17, 20, 24, 70, 100, length - 1].filter((each) => each >= 0);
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
const walk = (method) => (structure) => {
  const iterator = structure[method](0);
  return Array.from({ length: 30 }, () => iterator.next().value);
};

const ITERATE = walk(Symbol.iterator);
const GET = [byIndex('get'), ITERATE];
const VECTOR = [
  ...GET,
  (vector) => vector.clone().length,
  (vector) => vector.push(0),
  (vector) => vector.set(0, 0),
];
const RANK = [...GET, byIndex('rank'), byIndex('rankZero'), batch('rankMany')];
const SELECT = [...GET, byIndex('select'), batch('selectMany')];
const BOTH = [...SELECT, byIndex('selectZero'), batch('selectZeroMany')];
const FIELDS = [byIndex('getBig'), batch('getMany')];
const MONOTONE = [
  ...GET,
  ...FIELDS,
  walk('iterBigFrom'),
  ...['indexOf', 'succ', 'pred', 'succBig', 'predBig'].map(byValue),
];
const STRINGS = [
  ...GET,
  walk('lendFrom'),
  each('indexOf', () => [...WORDS, 'bb', 'z']),
  (list) => list.getInPlace(5, new Uint8Array(999)),
];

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
  };
}
