// The files whose schemas are compiled, in TypeScript by `npm test` and in Rust by the live run.
import * as eps from 'epserde';
import { FLIGHT_COLUMNS, flightAt } from '../../table/support.js';
import { cases } from '../cases/index.js';
import { generateCases } from '../random/index.js';

const range = (count, itemAt) => Array.from({ length: count }, (_, i) => itemAt(i));

/** One struct with a field for each case, so that one compilation serves them all. */
function gathered(table) {
  const column = (key) =>
    Object.fromEntries(
      Object.entries(table).map(([name, entry]) => [name.replace(/\W/g, '_'), entry[key]]),
    );
  return { type: eps.struct('gathered::All', column('type')), value: column('value') };
}

// A file does not hold a transform, so its value would come back as another.
const { transform: _, ...untransformed } = cases;

const Wrapper = (T) => eps.struct('util::wrap::Wrapper', { inner: T }, { generics: [T] });
const Point = eps.struct('geo::shapes::Point', { x: eps.f32, y: eps.f32 }, { zeroCopy: true });
const Tagged = (T) => eps.struct('util::Tagged', [T, eps.phantom(eps.vec(T))], { generics: [T] });
const City = eps.struct('geo::City', { at: Point, type: eps.string });

/** Names that hide those of each language's prelude. */
const Shadows = eps.struct('geo::shadows::Vec', {
  items: eps.vec(eps.struct('geo::shadows::String', [eps.string])),
  eps: eps.struct('geo::shadows::eps', {}),
  span: eps.struct('geo::shadows::Span', [
    eps.range(eps.u8),
    eps.struct('geo::shadows::core::Inner', {}),
  ]),
  class: eps.struct('geo::shadows::class', { map: eps.struct('geo::shadows::TItems', [eps.u8]) }),
});

export const ODD_KEY = 'odd \x1b[0m\u202e\'"`${0}\\ */\n key';

const DOCUMENT = {
  rows: range(300, (i) => ({ id: i, tags: ['a', i / 4] })),
  index: new Map(range(20, (i) => [`k${i}`, 2n ** 64n])),
  vector: Float64Array.of(0.5),
};

const Flights = eps.table(
  { ...FLIGHT_COLUMNS, type: eps.optional(eps.string), 'gate name': eps.string },
  { index: ['origin', 'at', 'delay'] },
);

const Stop = eps.enum('geo::Stop', {
  End: null,
  Named: [eps.string],
  At: { at: Point, n: eps.i128 },
});
const STOPS = [
  { tag: 'End' },
  { tag: 'Named', value: 'Zürich' },
  { tag: 'At', value: { at: { x: 1, y: 2 }, n: -(2n ** 70n) } },
];
const Routes = eps.table(
  { stops: eps.vec(Stop), from: eps.option(City), fares: eps.map(eps.u16, eps.f32) },
  { module: 'geo::routes' },
);
const Cities = eps.table(
  { name: eps.string, city: City },
  { module: 'geo::cities', index: ['name'] },
);

const Rare = eps.struct('geo::Rare', {
  words: eps.struct('geo::Words', [eps.char, eps.nonZero(eps.u128), eps.usize, eps.boxedStr]),
  empty: eps.struct('geo::Empties', [
    eps.unit,
    eps.rangeFull,
    eps.phantom(eps.u8),
    eps.struct('geo::No', {}),
  ]),
  grid: eps.array(eps.boxedSlice(eps.bool), 2),
  pair: eps.tuple(eps.f32, 2),
  spans: eps.struct('geo::Spans', [eps.rangeInclusive(eps.u8), eps.rangeTo(eps.u8)]),
  outcome: eps.result(eps.bound(eps.u8), eps.option(eps.option(eps.string))),
});
const RARE = [
  { tag: 'Ok', value: { tag: 'Excluded', value: 3 } },
  { tag: 'Err', value: { some: null } },
].map((outcome, i) => ({
  words: ['✈', 2n ** 100n + 1n, BigInt(i), 'é'],
  empty: [null, null, null, {}],
  grid: [[true], range(9 * i, (k) => k > 7)],
  pair: [i, 0.5],
  spans: [{ start: i, end: 2 }, { end: 3 }],
  outcome,
}));

/** Without a `type`, a file is stored with no schema. With `isExact`, Rust must write our bytes back. */
export const files = {
  fixed: gathered(untransformed),
  random: gathered(generateCases('1', 60).cases),
  builtin: { type: eps.vec(eps.option(eps.string)), value: ['a', null] },
  crates: {
    type: eps.struct('geo::Atlas', {
      origin: Wrapper(Point),
      names: Wrapper(Wrapper(eps.vec(eps.string))),
      tagged: Tagged(eps.string),
      cities: eps.map(eps.string, City),
      nested: eps.map(eps.u64, eps.map(eps.u8, eps.bool), { module: 'geo::maps' }),
      count: eps.u64.asNumber(),
      shadows: Shadows,
    }),
    value: {
      origin: { inner: { x: 1, y: 2 } },
      names: { inner: { inner: ['a', 'b'] } },
      tagged: ['t', null],
      cities: new Map(range(1000, (i) => [`city ${i}`, { at: { x: i, y: -1 }, type: 'town' }])),
      nested: new Map([[2n ** 63n, new Map([[1, true]])]]),
      count: 3,
      shadows: { items: [['s']], eps: {}, span: [{ start: 1, end: 2 }, {}], class: { map: [1] } },
    },
  },
  inferred: {
    value: {
      rows: [
        { id: 1, type: 'a', note: null, at: new Date(86_400_000), pair: ['x', 1.5] },
        { id: 300, type: 'b', note: 'n', at: new Date(0), pair: ['y', 2], extra: null },
        { id: 2, type: 'c', note: null, at: new Date(1), pair: ['z', 3], extra: true },
      ],
      'first name': 'Ada',
      [ODD_KEY]: -1,
      ['__proto__']: { self: 1 },
      counts: Object.fromEntries(range(600, (i) => [`word ${i}`, i])),
      date: { map: new Map([[7, { big: 2n ** 64n }]]) },
      set: new Set(['p', 'q']),
      vector: Float32Array.of(0.5, 1.5),
      bytes: Buffer.from('hi'),
      parts: [{ any: 1 }, { any: 'two' }],
    },
  },
  any: { type: eps.any, value: DOCUMENT },
  anyFields: {
    type: eps.struct('app::Event', { id: eps.u8, body: eps.any, rest: eps.vec(eps.any) }),
    value: { id: 7, body: DOCUMENT, rest: [null, DOCUMENT] },
  },
  table: {
    isExact: true,
    type: Flights,
    value: range(20_000, (i) => ({
      ...flightAt(i),
      ...(i % 2 && { type: 'jet' }),
      'gate name': `gate ${i}`,
    })),
  },
  tables: {
    isExact: true,
    type: eps.struct('geo::Network', { routes: Routes, cities: Cities, closed: Cities }),
    value: {
      routes: range(40, (i) => ({
        stops: STOPS.slice(i % 4),
        from: i % 2 ? { at: { x: i, y: 0 }, type: 'port' } : null,
        fares: new Map(range(i, (k) => [k, k / 2])),
      })),
      cities: [{ name: 'Oslo', city: { at: { x: 1, y: 2 }, type: 'town' } }],
      closed: [],
    },
  },
  rareColumns: {
    type: eps.struct('geo::Twice', { table: eps.table({ rare: Rare }), rows: eps.vec(Rare) }),
    value: { table: RARE.map((rare) => ({ rare })), rows: RARE },
  },
  irregular: { value: [...range(20, (i) => i), 'end'] },
};

export function storeFile(path, { type = eps, value }) {
  type.store(path, value, { sync: false });
}
