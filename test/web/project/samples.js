// The values that Node stores and the job then reads and writes again.
import * as eps from 'epserde';
import * as sux from 'epserde/sux';
import { Track, inferred, offsets, track } from './released.js';

export const range = (length, make) => Array.from({ length }, (_, i) => make(i));

/** Short and long texts take different paths, and a decoder drops a leading BOM unless told not to. */
export const texts = [
  'a',
  'Zürich',
  'Война и мир',
  '東京😀',
  '\ufeffled',
  '\ufffd',
  '\0\x7f\x80\xff',
]
  .flatMap((text) => [0, 1, 3, 9, 40, 5000].map((times) => text.repeat(times)))
  .concat('é😀x'.repeat(200_000));

export const plain = {
  texts,
  numbers: Float64Array.from(range(5000, (i) => i / 3)),
  rows: range(2000, (i) => ({ id: i, name: `név ${i}`, score: i % 3 ? i / 8 : null })),
  lengths: new Map(texts.slice(0, -1).map((text) => [text, text.length])),
  squares: new Map(range(500, (i) => [i, i * i])),
  irregular: [
    1,
    '\ufeffa',
    [null, { deep: ['東京'.repeat(99), 2n ** 70n] }],
    new Date(7),
    '\udc00',
  ],
};

export const nested = {
  ...plain,
  byName: Object.fromEntries(range(300, (i) => [`név ${i}`, [i / 4, -i]])),
  members: new Set(range(50, String)),
  extras: [undefined, -0, NaN],
};

export const Flights = eps.table(
  {
    id: eps.u64,
    at: eps.date,
    origin: eps.string,
    delay: eps.option(eps.i32),
    tags: eps.vec(eps.string),
    crew: eps.option(eps.struct('app::Crew', { size: eps.u8, rested: eps.bool })),
  },
  { index: ['id', 'origin'] },
);

/** Enough for several batches, and for several pages of an index. */
export const flights = range(9000, (i) => ({
  id: BigInt(9000 - i),
  at: new Date(60_000 * i),
  origin: ['SFO', '東京', 'SEA', '\ufeffled'][i % 4],
  delay: i % 7 ? (i % 90) - 20 : null,
  tags: range(i % 3, (k) => `tág ${i + k}`),
  crew: i % 2 ? { size: i % 9, rested: i % 3 === 0 } : null,
}));

export const ones = range(3000, (i) => 3 * i);
export const words = range(500, (i) => `${['ant', 'zèbre', '\ufeff'][i % 3]} ${i}`).toSorted(
  sux.compareUtf8,
);
const bits = () => sux.BitVec.from(range(9000, (i) => i % 3 === 0));

export const SELECTORS = ['Adapt', 'AdaptConst', 'Fixed1', 'Fixed2'];

/** Each structure under the name of its class. */
export const structures = () => ({
  BitVec: bits(),
  CountBitVec: sux.CountBitVec.from(bits()),
  BitFieldVec: sux.BitFieldVec.from(ones),
  Rank9: sux.Rank9.from(bits()),
  SelectAdapt: sux.SelectAdapt.from(bits()),
  SelectZeroAdapt: sux.SelectZeroAdapt.from(bits()),
  SelectAdaptConst: sux.SelectAdaptConst.from(bits()),
  SelectZeroAdaptConst: sux.SelectZeroAdaptConst.from(bits()),
  SelectFixed1: sux.SelectFixed1.from(bits()),
  SelectZeroFixed1: sux.SelectZeroFixed1.from(bits()),
  SelectFixed2: sux.SelectFixed2.from(bits()),
  SelectZeroFixed2: sux.SelectZeroFixed2.from(bits()),
  EliasFano: sux.EliasFano.from(ones),
  RearCodedList: sux.RearCodedList.from(words),
  PartialArray: sux.PartialArray.from(
    ones.map((at, i) => [at, words[i % 500]]),
    { valueType: eps.string },
  ),
  MappedRearCodedList: sux.MappedRearCodedList.from(words.toReversed()),
  PrefixSumIntList: sux.PrefixSumIntList.from(ones),
  CompIntList: sux.CompIntList.from(ones),
  VFunc: sux.VFunc.from(ones.map((key, i) => [key, i])),
  VFilter: sux.VFilter.from(words),
  SignedFunc: sux.SignedFunc.from(words),
});

/** The bytes of each file that Node writes. */
export const WRITERS = {
  plain: () => eps.serialize(plain),
  any: () => eps.any.serialize(nested, { trailer: true }),
  table: () => Flights.serialize(flights, { trailer: true }),
  offsets: () => eps.serialize({ offsets: sux.EliasFano.from(offsets) }),
  irregular: () => eps.serialize(inferred.irregular),
  track: () => Track.serialize(track),
  'track-trailer': () => Track.serialize(track, { trailer: true }),
  'track-format-1': () => Track.serialize(track, { format: '0.12', trailer: true }),
  ...Object.fromEntries(
    Object.keys(structures()).map((name) => [name, () => eps.serialize(structures()[name])]),
  ),
};
