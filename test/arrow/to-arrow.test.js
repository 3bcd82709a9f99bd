import assert from 'node:assert/strict';
import * as arrow from 'apache-arrow';
import * as eps from 'epserde';
import { toArrow } from 'epserde/arrow';
import { BitVec, EliasFano, RearCodedList } from 'epserde/sux';
import * as fc from 'fast-check';
import { failure } from '../support/errors.js';
import { runs, sketches, typeOf, valuesOf } from '../support/random-types.js';
import { useScratchFolder } from '../support/scratch.js';
import { FLIGHT_COLUMNS, flightAt, mix, range, viewOf } from '../table/support.js';
import { rowsByFlechette, storedRows } from './support.js';

/** Compares a value with Arrow's, which has no transforms or tuples, and has its own form of an enum. */
function assertSame(actual, expected) {
  if (typeof expected === 'number' && typeof actual === 'bigint') expected = BigInt(expected);
  if (typeof expected !== 'object' || expected === null) return assert.equal(actual, expected);
  if ('wrapped' in expected) return assertSame(actual, expected.wrapped);
  if (Object.hasOwn(actual, 'value')) {
    const { tag, value } = actual;
    for (const name of Object.keys(value)) if (name !== tag) assert.equal(value[name], null);
    actual = Object.hasOwn(value, tag) ? { tag, value: value[tag] } : { tag };
  }
  assert.deepEqual(Object.keys(actual), Object.keys(expected));
  for (const key of Object.keys(expected)) assertSame(actual[key], expected[key]);
}

const typesOf = ({ schema }) =>
  Object.fromEntries(schema.fields.map(({ name, type }) => [name, String(type)]));

describe('toArrow', () => {
  const file = useScratchFolder();
  const Flights = eps.table(FLIGHT_COLUMNS, { index: ['origin'] });

  it('converts a column of any type', () => {
    const columns = sketches(3).chain((sketch) =>
      fc.record({
        sketch: fc.constant(sketch),
        pool: fc.array(valuesOf(sketch), { minLength: 1, maxLength: 6 }),
        count: fc.constantFrom(1, 9, 40),
      }),
    );
    fc.assert(
      fc.property(columns, ({ sketch, pool, count }) => {
        // A decimal has too few digits for some 128-bit integers.
        fc.pre(!/\d{39}n/.test(fc.stringify(pool)));
        const rows = range(count, (i) => ({ item: pool[mix(i, pool.length)] }));
        const table = toArrow(viewOf(eps.table({ item: typeOf(sketch) }), rows));
        assertSame(storedRows(table), rows);
        // flechette takes this name for the prototype.
        if (!JSON.stringify(sketch).includes('__proto__')) assertSame(rowsByFlechette(table), rows);
      }),
      runs(200),
    );
  });

  it('converts every view', () => {
    const flights = viewOf(Flights, range(20_000, flightAt));
    const views = [
      flights.slice(0, 0),
      flights.slice(8000, 8400),
      flights.where('origin', 'Zürich').slice(-50),
      flights.where('origin', 'none'),
      flights.where('delay', null).select('kind', 'at'),
      flights.sortedBy('origin').select('id'),
      flights.select('delay', 'origin'),
    ];
    for (const view of views) {
      const table = toArrow(view);
      assert.ok(table instanceof arrow.Table);
      assert.deepEqual(rowsByFlechette(table), view.toArray());
    }
    const table = toArrow(flights);
    assert.ok(table.batches.length > 1);
    assert.deepEqual([...table.getChild('delay')], flights.field('delay').toArray());
    assert.equal(table.getChild('delay').nullCount, flights.where('delay', null).length);
    assert.equal(table.concat(toArrow(views[1])).numRows, 20_400);
    assert.deepEqual(typesOf(toArrow(views[0])), {
      id: 'Uint32',
      at: 'Timestamp<MILLISECOND, UTC>',
      origin: 'Utf8',
      delay: 'Int32',
      late: 'Bool',
      kind: 'Dictionary<Int8, Utf8>',
      tags: 'List<Utf8>',
    });
  });

  it("shares the file's memory wherever the layouts agree", () => {
    const { id, delay, late, kind } = FLIGHT_COLUMNS;
    const shared = {
      id,
      delay,
      late,
      kind,
      big: eps.i128,
      name: eps.string,
      bytes: eps.vec(eps.u8),
    };
    const type = eps.table({ ...shared, vector: eps.option(eps.array(eps.f32, 2)) });
    const rows = range(9000, (i) => ({
      ...flightAt(i),
      big: BigInt(i),
      name: `name ${i}`,
      bytes: [1],
      vector: [i, 0],
    }));
    type.store(
      file(),
      rows.map(({ at: _at, origin: _origin, tags: _tags, ...row }) => row),
    );
    const table = type.mmap(file()).uncase();
    const { buffer } = table.batches().next().value.columns.id.values;
    const { batches } = toArrow(table);
    assert.ok(batches.length > 1);
    for (const batch of batches) {
      const dataOf = (name) => batch.getChild(name).data[0];
      for (const name of Object.keys(shared))
        assert.ok(dataOf(name).values.buffer === buffer, name);
      assert.ok(dataOf('delay').nullBitmap.buffer === buffer);
      assert.ok(dataOf('vector').children[0].values.buffer === buffer);
    }
  });

  it('gives one type to strings that have a dictionary in only some batches', () => {
    const rows = range(40_000, (i) => ({
      s: i < 20_000 ? `${i}`.padEnd(60, 'é') : ['a', 'ß'.repeat(40)][i % 2],
    }));
    const table = viewOf(eps.table({ s: eps.string }), rows);
    const areCoded = [...table.batches()].map(
      ({ length, columns }) => columns.s.values.length < length,
    );
    assert.deepEqual(new Set(areCoded), new Set([false, true]));
    assert.deepEqual(rowsByFlechette(toArrow(table)), rows);
  });

  it('splits a batch that would grow large', () => {
    const long = 'x'.repeat(2 ** 20);
    const rows = range(41, (id) => ({ id, long, vector: null }));
    const table = viewOf(
      eps.table({ id: eps.u8, long: eps.string, vector: eps.option(eps.array(eps.u8, 2 ** 20)) }),
      rows,
    );
    for (const name of ['long', 'vector']) {
      const converted = toArrow(table.select('id', name));
      assert.deepEqual(
        converted.batches.map(({ numRows }) => numRows),
        [21, 20],
      );
      assert.deepEqual(
        [...converted.getChild('id')],
        range(41, (id) => id),
      );
      assert.ok(converted.getChild(name).get(40) === rows[40][name]);
    }
    const huge = viewOf(eps.table({ v: eps.option(eps.array(eps.u8, 2 ** 31)) }), [{ v: null }]);
    assert.throws(() => toArrow(huge), failure('LIMIT', { field: '[0]' }));
  });

  it("converts the library's own kinds of value", () => {
    const rows = [
      {
        at: new Date(NaN),
        map: new Map([['a', 1]]),
        set: new Set([7]),
        record: { k: true },
        buffer: Buffer.of(1),
        gap: null,
      },
      { at: new Date(-8.64e15), map: null, set: new Set(), record: {}, buffer: Buffer.of() },
    ];
    const buffer = eps.typeOf(eps.serialize(Buffer.of()));
    const type = eps.table({
      at: eps.date,
      map: eps.option(eps.map(eps.string, eps.u8)),
      set: eps.set(eps.u16),
      record: eps.record(eps.bool),
      buffer,
      gap: eps.optional(eps.option(eps.u8)),
    });
    assert.deepEqual(rowsByFlechette(toArrow(viewOf(type, rows))), [
      {
        ...rows[0],
        at: null,
        set: Uint16Array.of(7),
        record: new Map([['k', true]]),
        buffer: Uint8Array.of(1),
      },
      { ...rows[1], set: Uint16Array.of(), record: new Map(), buffer: Uint8Array.of(), gap: null },
    ]);
  });

  it('converts a table whose type has changed since it was stored', () => {
    const kind = (variants) => eps.enum('test::Kind', variants);
    const Old = eps.table({ id: eps.u8, name: eps.string, kind: kind({ A: null }) });
    const New = eps.table(
      {
        kind: kind({ Z: null, A: null }),
        id: eps.option(eps.i32),
        title: eps.string,
        plan: eps.string,
      },
      { defaults: { plan: 'free' }, aliases: { title: ['name'] } },
    );
    const bytes = Old.serialize([{ id: 7, name: 'a', kind: 'A' }], { trailer: true });
    assert.deepEqual(rowsByFlechette(toArrow(New.deserializeEps(bytes, { evolve: true }))), [
      { kind: 'A', id: 7, title: 'a', plan: 'free' },
    ]);
  });

  it('widens the codes of a large enum', () => {
    const Large = eps.enum('test::Large', Object.fromEntries(range(200, (i) => [`V${i}`, null])));
    const rows = [{ e: 'V199' }, { e: null }, { e: 'V0' }];
    assert.deepEqual(
      rowsByFlechette(toArrow(viewOf(eps.table({ e: eps.option(Large) }), rows))),
      rows,
    );
  });

  it('names the column that Arrow cannot hold', () => {
    for (const type of [
      eps.any,
      eps.table({ n: eps.u8 }),
      BitVec.type(),
      EliasFano.type(),
      RearCodedList.type(),
    ]) {
      const table = viewOf(eps.table({ id: eps.u8, odd: eps.vec(type) }), []);
      assert.throws(
        () => toArrow(table),
        failure('INVALID_TYPE', { field: 'odd', message: /no type for \S+.*select/ }),
      );
      assert.equal(toArrow(table.select('id')).numCols, 1);
    }
    const huge = viewOf(eps.table({ n: eps.u128 }), [{ n: 2n ** 127n }]);
    assert.throws(() => toArrow(huge), failure('LIMIT', { field: 'n', message: /38 digits/ }));
  });

  it('refuses what is no table, or is closed', () => {
    for (const value of [undefined, [], viewOf(Flights, []).field('id')])
      assert.throws(
        () => toArrow(value),
        failure('INVALID_VALUE', { message: /expected a table/ }),
      );
    const bytes = new Uint8Array(Flights.serialize(range(3, flightAt)));
    const table = Flights.deserializeEps(bytes);
    structuredClone(bytes.buffer, { transfer: [bytes.buffer] });
    assert.throws(() => toArrow(table), failure('CLOSED'));
  });

  it('fails on a damaged table wherever its rows do, and otherwise gives those rows', () => {
    const { origin, delay, kind, tags } = FLIGHT_COLUMNS;
    const type = eps.table({
      origin,
      delay,
      kind,
      tags,
      name: eps.string,
      letter: eps.char,
      count: eps.nonZero(eps.u8),
      pair: eps.option(eps.array(eps.u16, 2)),
    });
    const rows = range(18, (i) => {
      const { id: _id, at: _at, late: _late, ...row } = flightAt(i);
      return { ...row, name: `é${i}é`, letter: 'é', count: 1, pair: i % 2 ? null : [i, 1] };
    });
    const bytes = type.serialize(rows);
    const outcomeOf = (read) => {
      try {
        return read(type.deserializeEps(bytes));
      } catch (error) {
        if (error instanceof eps.EpserdeError) return 'refused';
        throw error;
      }
    };
    let refusals = 0;
    for (let at = 0; at < bytes.length; at++) {
      const mask = [1, 0x80, 2][at % 3];
      bytes[at] ^= mask;
      const converted = outcomeOf((table) => rowsByFlechette(toArrow(table)));
      if (converted === 'refused') refusals++;
      else
        assert.deepEqual(
          converted,
          outcomeOf((table) => table.toArray()),
          `byte ${at}`,
        );
      bytes[at] ^= mask;
    }
    assert.ok(refusals > 100 && refusals < bytes.length);
  });
});
