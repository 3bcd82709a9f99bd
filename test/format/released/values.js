// What the files beside this one hold. Neither they nor these values may ever change: a file that a
// release has stored must open in every later one.
import * as eps from 'epserde';
import * as sux from 'epserde/sux';

const range = (length, make) => Array.from({ length }, (_, i) => make(i));
const dictionary = (size, make) => Object.fromEntries(range(size, (i) => [`k${i}`, make(i)]));

const Point = eps.struct('geo::Point', { x: eps.f32, y: eps.f32 }, { zeroCopy: true, align: 16 });
const Kind = eps.enum('geo::Kind', { Walk: null, Ride: [eps.u64], Fly: { type: eps.char } });

export const Track = eps.struct(
  'geo::Track',
  {
    names: eps.vec(eps.vec(eps.string)),
    points: eps.vec(Point),
    kinds: eps.vec(Kind),
    stops: eps.map(eps.string, eps.option(eps.u16)),
  },
  { generics: [eps.constant('N', eps.usize, 2)] },
);

export const track = {
  names: [range(600, (i) => `név ${i}`), ...range(300, (i) => [`${i}`])],
  points: [{ x: 1, y: -2 }],
  kinds: [{ tag: 'Walk' }, { tag: 'Ride', value: 7n }, { tag: 'Fly', value: { type: '✈' } }],
  stops: new Map(range(20, (i) => [`stop ${i}`, i % 2 ? i : null])),
};

export const inferred = {
  rows: [
    { id: 1, 'odd key': null, pair: ['a', 1.5] },
    { id: 300, pair: ['b', -0] },
  ],
  words: dictionary(40, Number),
  tags: new Set(range(12, String)),
  when: new Date(1e12),
  big: [2n ** 63n],
  raw: Buffer.from('raw'),
  clamped: Uint8ClampedArray.of(1),
  irregular: [
    ...[null, true, false, 5, -70, 0.5, 'a', 'x'.repeat(200), '\ud800', -(2n ** 200n), new Date(5)],
    ...[Float64Array.of(1), new Map([[1, {}]]), new Set([[]]), range(300, Number)],
    ...[dictionary(70, (i) => 'x'.repeat(i % 30)), dictionary(20, Boolean)],
  ],
  column: range(1001, (i) => ({ mixed: i % 2 ? i : '' })),
};

export const offsets = [0, 40, 40, 95];

export const Task = eps.struct('app::Task', {
  at: eps.date,
  few: eps.set(eps.u16),
  many: eps.set(eps.string),
  votes: eps.record(eps.u32),
  given: eps.optional(eps.string),
  missing: eps.optional(eps.u8),
  isNull: eps.optional(eps.option(eps.date)),
  // No Rust identifier is spelled like these, so each gets a name that is made up.
  'due-date': eps.u8,
  'due date': eps.u8,
  '2nd': eps.u8,
  '': eps.u8,
  self: eps.u8,
  state: eps.enum('app::State', { 'to do': null, 'to-do': null }),
});

export const task = {
  at: new Date(-1e12),
  few: new Set([300, 2]),
  many: new Set(range(12, (i) => `név ${i}`)),
  votes: { ...dictionary(12, Number), ['__proto__']: 99 },
  given: 'yes',
  isNull: null,
  'due-date': 1,
  'due date': 2,
  '2nd': 3,
  '': 4,
  self: 5,
  state: 'to-do',
};

export const integers = range(100, (i) => (i === 50 ? 2 ** 40 : (i * i) % 23));
export const words = range(100, (i) => `név ${(i * 37) % 100}`);
export const notes = range(10, (i) => [3 * i + 1, `note ${i}`]);

const structures = () => ({
  sums: sux.PrefixSumIntList.from(integers),
  compressed: sux.CompIntList.from(integers),
  strings: sux.MappedRearCodedList.from(words),
  dense: sux.PartialArray.from(notes, { valueType: eps.string, length: 40, sparse: false }),
  sparse: sux.PartialArray.from(notes, { valueType: eps.string, length: 1e6, sparse: true }),
  byWord: sux.VFunc.from(words.map((word, i) => [word, integers[i]])),
  byInteger: sux.VFunc.from(words.map((_, i) => [7 * i, i])),
  filter: sux.VFilter.from(words, { bits: 16 }),
  signed: sux.SignedFunc.from(words),
});

/** How each file was made. */
export const FILES = {
  'trailer-1-format-2.0.eps': (path) => Track.store(path, track),
  'trailer-1-format-1.1.eps': (path) => Track.store(path, track, { format: '0.12' }),
  'trailer-1-format-1.0.eps': (path) =>
    eps.vec(eps.string).store(path, track.names[0], { format: '0.2' }),
  'trailer-1-inferred.eps': (path) => eps.store(path, inferred),
  'trailer-1-sux.eps': (path) => eps.store(path, { offsets: sux.EliasFano.from(offsets) }),
  'trailer-1-sux-lists-and-functions.eps': (path) => eps.store(path, structures()),
  'trailer-1-fields.eps': (path) => Task.store(path, task),
};
