import assert from 'node:assert/strict';
import * as eps from 'epserde';
import * as fc from 'fast-check';
import { failure } from '../support/errors.js';
import { runs } from '../support/random-types.js';
import { FLIGHT_COLUMNS, flightAt, mix, range, viewOf } from './support.js';

const isNull = (value) => value === null || value === undefined;
const keyOf = (value) => (value instanceof Date ? value.getTime() : value);
const rankOf = (value) => (isNull(value) ? 2 : Number(Number.isNaN(keyOf(value))));

/** The documented order, written with none of the library's code. */
function compare(a, b) {
  if (rankOf(a) > 0 || rankOf(b) > 0) return rankOf(a) - rankOf(b);
  if (typeof a === 'string') return Buffer.compare(Buffer.from(a), Buffer.from(b));
  return a < b ? -1 : Number(a > b);
}

const TESTS = { gt: (o) => o > 0, gte: (o) => o >= 0, lt: (o) => o < 0, lte: (o) => o <= 0 };

function isWanted(value, wanted) {
  if (wanted?.constructor !== Object) return compare(value, wanted) === 0;
  return (
    rankOf(value) === 0 &&
    Object.entries(wanted).every(([test, bound]) =>
      test === 'prefix'
        ? value.startsWith(bound)
        : rankOf(bound) === 0 && TESTS[test](compare(value, bound)),
    )
  );
}

const oddNumbers = fc.constantFrom(NaN, -0, 0, Infinity, -Infinity, 0.5, -1);
const texts = fc.string({
  unit: fc.constantFrom('a', 'b', '\0', '\x7f', 'é', '\uffff', '\ue000', '😀', '\u{10ffff}'),
  maxLength: 5,
});
const integers = (bits, signed) => {
  const min = signed ? -(2n ** BigInt(bits - 1)) : 0n;
  const values = fc.bigInt({ min, max: min + 2n ** BigInt(bits) - 1n });
  return bits > 32 ? values : values.map(Number);
};
const VARIANTS = ['low', 'high', 'Mid'];

/** Each kind of column: its type, its values, and other things that it can be searched for. */
const KINDS = {
  string: [eps.string, texts],
  long: [eps.string, texts.map((text) => `a long start that they share ${text}`)],
  char: [eps.char, fc.constantFrom('a', 'é', '\uffff', '😀'), texts],
  enum: [
    eps.enum('test::Level', { low: null, high: null, Mid: null }),
    fc.constantFrom(...VARIANTS),
    texts,
  ],
  bool: [eps.bool, fc.boolean()],
  date: [eps.date, fc.date({ noInvalidDate: true })],
  f64: [eps.f64, fc.oneof(fc.double(), oddNumbers), integers(64, true)],
  f32: [eps.f32, fc.oneof(fc.float(), oddNumbers), fc.double()],
  asNumber: [eps.i64.asNumber(), fc.maxSafeInteger(), oddNumbers],
  nonZero: [eps.nonZero(eps.i16), integers(16, true).filter(Boolean), oddNumbers],
  ...Object.fromEntries(
    [8, 16, 32, 64, 128].flatMap((bits) =>
      ['u', 'i'].map((sign) => [
        sign + bits,
        [
          { ...eps }[sign + bits],
          integers(bits, sign === 'i'),
          fc.oneof(oddNumbers, integers(128, true)),
        ],
      ]),
    ),
  ),
};

const column = fc
  .tuple(fc.constantFrom(...Object.keys(KINDS)), fc.boolean())
  .chain(([kind, hasNulls]) => {
    const [, values, others = values] = KINDS[kind];
    return fc
      .array(hasNulls ? fc.option(values) : values, { minLength: 1, maxLength: 80, size: 'max' })
      .chain((pool) => {
        const known = fc.constantFrom(...pool);
        const bound = fc.oneof(
          known.map((value) => value ?? fc.sample(values, { seed: 1, numRuns: 1 })[0]),
          others,
        );
        const isText = ['string', 'long', 'char', 'enum'].includes(kind);
        const prefix = bound.chain((text) =>
          fc.nat(isText ? text.length : 0).map((n) => isText && [...text].slice(0, n).join('')),
        );
        const bounds = { gt: bound, gte: bound, lt: bound, lte: bound, ...(isText && { prefix }) };
        const oneOrTwo = fc.subarray(Object.keys(bounds), { maxLength: 2 }).chain((tests) =>
          fc.record(Object.fromEntries(tests.map((test) => [test, bounds[test]])), {
            noNullPrototype: true,
          }),
        );
        const wanted = fc.array(fc.oneof(known, others, fc.constant(null), oneOrTwo, oneOrTwo), {
          minLength: 4,
          maxLength: 4,
        });
        return fc.record({
          kind: fc.constant(kind),
          hasNulls: fc.constant(hasNulls),
          pool: fc.constant(pool),
          wanted,
        });
      });
  });

const step = fc.oneof(
  { weight: 3, arbitrary: fc.tuple(fc.constant('where'), fc.constantFrom('a', 'b'), fc.nat(3)) },
  fc.tuple(fc.constant('sortedBy'), fc.constantFrom('a', 'b')),
  fc.tuple(
    fc.constant('slice'),
    fc.integer({ min: -50, max: 20 }),
    fc.option(fc.integer({ min: -20, max: 500 }), { nil: undefined }),
  ),
);

function assertSameAnswers(columns, rows, queries) {
  const expected = queries.map((steps) =>
    steps
      .reduce((kept, [method, first, second]) => {
        if (method === 'slice') return kept.slice(first, second);
        if (method === 'where') return kept.filter((row) => isWanted(row[first], second));
        return kept.toSorted((x, y) => compare(x[first], y[first]));
      }, rows)
      .map(({ id }) => id),
  );
  for (const index of [[], ['a'], ['a', 'b']]) {
    const bytes = eps
      .table({ id: eps.u32, ...columns }, { index })
      .serialize(rows, { trailer: true });
    eps.verify(bytes);
    const table = eps.deserializeEps(bytes);
    queries.forEach((steps, i) => {
      const found = steps.reduce((view, [method, ...args]) => view[method](...args), table);
      assert.equal(found.length, expected[i].length);
      assert.deepEqual(found.field('id').toArray(), expected[i]);
    });
  }
}

describe('searching a table', () => {
  it('gives what filter and toSorted do, with an index and without', () => {
    const queries = fc.array(fc.array(step, { minLength: 1, maxLength: 4 }), {
      minLength: 8,
      maxLength: 8,
    });
    fc.assert(
      fc.property(column, column, fc.constantFrom(1, 30, 400), queries, (a, b, count, drawn) => {
        const typeOf = ({ kind, hasNulls }) =>
          hasNulls ? eps.option(KINDS[kind][0]) : KINDS[kind][0];
        const rows = range(count, (id) => ({
          id,
          a: a.pool[mix(id, a.pool.length)],
          b: b.pool[mix(3 * id, b.pool.length)],
        }));
        const withValues = ([method, first, second]) =>
          method === 'where'
            ? [method, first, { a, b }[first].wanted[second]]
            : [method, first, second];
        assertSameAnswers(
          { a: typeOf(a), b: typeOf(b) },
          rows,
          drawn.map((steps) => steps.map(withValues)),
        );
      }),
      runs(200),
    );
  });

  it('does so across batches and the pages of an index', () => {
    const rows = range(70_000, (id) => ({
      id,
      a: id % 11 === 0 ? null : `key ${mix(id, 9000)}é`,
      b: id % 501 === 0 ? NaN : ((id * 7919) % 70_001) - 30_000.5,
    }));
    const fences = range(3, (i) => rows.map(({ b }) => b).toSorted(compare)[2047 + i]);
    assertSameAnswers({ a: eps.option(eps.string), b: eps.f64 }, rows, [
      [['sortedBy', 'a']],
      [
        ['sortedBy', 'b'],
        ['slice', -300],
      ],
      [
        ['where', 'a', { prefix: 'key 2' }],
        ['where', 'b', { gt: 0, lte: 3000 }],
        ['sortedBy', 'b'],
      ],
      [
        ['slice', 9000, 60_000],
        ['where', 'a', 'key 77é'],
      ],
      [['where', 'a', null]],
      [['where', 'b', NaN]],
      ...fences.flatMap((b) => [
        [['where', 'b', b]],
        [['where', 'b', { lt: b }]],
        [['where', 'b', { gt: b, lt: b + 2 }]],
      ]),
    ]);
  });

  it('goes by the stored values under a transform', () => {
    const cents = eps.i32.transform({
      decode: (n) => ({ euros: n / 100 }),
      encode: ({ euros }) => euros * 100,
    });
    for (const index of [[], ['price']]) {
      const rows = [3, 1, 2].map((euros) => ({ price: { euros } }));
      const table = viewOf(eps.table({ price: cents }, { index }), rows);
      assert.deepEqual(table.where('price', { euros: 2 }).toArray(), [rows[2]]);
      assert.deepEqual(
        table
          .where('price', { gt: { euros: 1 } })
          .sortedBy('price')
          .toArray(),
        [rows[2], rows[0]],
      );
    }
  });

  it('finds only nulls in a column that was always null', () => {
    const rows = [
      { id: 0, n: null, m: null },
      { id: 1, n: null },
    ];
    for (const index of [[], ['n', 'm']]) {
      const bytes = eps.tableOf(rows, { index }).serialize(rows, { trailer: true });
      eps.verify(bytes);
      const table = eps.deserializeEps(bytes);
      for (const name of ['n', 'm']) {
        assert.deepEqual(table.where(name, null).sortedBy(name).toArray(), rows);
        for (const wanted of [5, 'a', new Date(0), { gt: 0 }, { prefix: '' }])
          assert.equal(table.where(name, wanted).length, 0);
      }
    }
  });

  it('refuses the further arguments that other libraries take', () => {
    const table = viewOf(eps.table(FLIGHT_COLUMNS), range(10, flightAt));
    const expected = failure('INVALID_VALUE', { message: /too many arguments/ });
    assert.throws(() => table.sortedBy('id', 'desc'), expected);
    assert.throws(() => table.where('origin', '=', 'SFO'), expected);
  });

  it('leaves out a bound that is undefined', () => {
    const table = viewOf(eps.table(FLIGHT_COLUMNS), range(10, flightAt));
    assert.equal(table.where('id', { gte: 4, lt: undefined }).length, 6);
  });

  it('refuses what could only be a mistake, with an index and without', () => {
    for (const index of [[], ['id', 'at', 'origin', 'delay', 'late']]) {
      const table = viewOf(eps.table(FLIGHT_COLUMNS, { index }), range(10, flightAt));
      for (const [name, wanted, message] of [
        ['id', '7', /id: expected a number or a bigint, got the string "7"/],
        ['at', 0, /expected a Date/],
        ['late', 1, /true or false/],
        ['delay', undefined, /a value, null or a range/],
        ['delay', { gt: null }, /pass null itself/],
        ['id', { from: 1 }, /"from" is no test/],
        ['id', [1, 2], /expected a number/],
        ['id', { prefix: '1' }, /only a column of strings/],
        ['origin', { prefix: '\ud83d' }, /lone surrogate/],
        ['tags', 'a', /"tags" has no order/],
        ['orign', 'a', /"orign" is no column; the columns are "id", "at"/],
      ])
        assert.throws(() => table.where(name, wanted), failure('INVALID_VALUE', { message }));
      assert.throws(
        () => table.select('id').sortedBy('at'),
        failure('INVALID_VALUE', { message: /columns are "id"$/ }),
      );
    }
  });
});
