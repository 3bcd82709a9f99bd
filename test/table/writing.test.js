import assert from 'node:assert/strict';
import fs from 'node:fs';
import { PassThrough, Readable } from 'node:stream';
import * as eps from 'epserde';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';
import { FLIGHT_COLUMNS, flightAt, range, viewOf } from './support.js';

const Flights = eps.table(FLIGHT_COLUMNS, { index: ['origin'] });

describe('writing a table', () => {
  const file = useScratchFolder();

  it('takes rows and batches of rows from any iterable or stream', async () => {
    const rows = range(9000, flightAt);
    const batches = [rows.slice(0, 10), [], rows[10], rows.slice(11)];
    const expected = Buffer.from(Flights.serialize(rows, { trailer: true }));
    for (const items of [rows, batches]) {
      const sources = [
        items.values(),
        eps.iter(rows.length, items),
        Readable.from(items),
        Readable.toWeb(Readable.from(items)),
        (async function* () {
          yield* items;
        })(),
        viewOf(Flights, items),
      ];
      for (const source of sources) {
        await Flights.storeAsync(file(), source, { sync: false });
        assert.ok(expected.equals(fs.readFileSync(file())));
      }
    }
  });

  it('copies each row at once, so that a source may reuse its objects', () => {
    const row = { id: 0, vector: new Float32Array(3) };
    function* reusing() {
      for (row.id = 0; row.id < 5; row.id++) yield (row.vector.fill(row.id), row);
    }
    const table = viewOf(eps.table({ id: eps.u8, vector: eps.array(eps.f32, 3) }), reusing());
    assert.deepEqual(
      table.toArray(),
      range(5, (id) => ({ id, vector: Float32Array.of(id, id, id) })),
    );
  });

  it('names the row and the column of a wrong value, and keeps the old file', async () => {
    Flights.store(file(), []);
    const before = fs.readFileSync(file());
    for (const [change, field] of [
      [{ delay: 1.5 }, '[9000].delay'],
      [{ origin: '\ud800' }, '[9000].origin'],
      [{ origin: undefined }, '[9000].origin'],
      [{ at: '2024-01-01' }, '[9000].at'],
      [{ late: 0 }, '[9000].late'],
      [{ kind: 'other' }, '[9000].kind'],
      [{ tags: ['a', 1] }, '[9000].tags[1]'],
      [{ tags: Readable.from([]) }, '[9000].tags'],
    ]) {
      const rows = [range(9000, flightAt), { ...flightAt(0), ...change }];
      const expected = failure('INVALID_VALUE', { field, file: file() });
      assert.throws(() => Flights.store(file(), rows), expected);
      await assert.rejects(Flights.storeAsync(file(), Readable.from(rows)), expected);
    }
    assert.deepEqual(fs.readFileSync(file()), before);
  });

  it('refuses what holds no rows', () => {
    const spent = [flightAt(0)].values();
    Flights.serialize(spent);
    for (const [rows, message] of [
      [flightAt(0), /an iterable of rows/],
      [[null], /\[0\]: expected an object/],
      [[[[flightAt(0)]]], /expected an object/],
      [eps.iter(2, [flightAt(0)]), /expected 2 items, got 1/],
      [Readable.from([]), /only by storeAsync/],
      [spent, /already been read/],
    ])
      assert.throws(() => Flights.serialize(rows), failure('INVALID_VALUE', { message }));
  });

  it('closes a stream that has stalled when it is aborted', async () => {
    const stream = new PassThrough({ objectMode: true });
    stream.write(flightAt(0));
    await assert.rejects(Flights.storeAsync(file(), stream, { signal: AbortSignal.timeout(20) }), {
      name: 'TimeoutError',
    });
    assert.ok(stream.destroyed);
  });

  it('refuses a definition that makes no table', () => {
    for (const [columns, options, message] of [
      [{}, {}, /at least one named column/],
      [[eps.u8], {}, /at least one named column/],
      [FLIGHT_COLUMNS, { index: ['orign'] }, /"orign" is no column/],
      [FLIGHT_COLUMNS, { index: 'origin' }, /must be an array/],
      [FLIGHT_COLUMNS, { index: ['tags'] }, /"tags" has no order/],
    ])
      assert.throws(() => eps.table(columns, options), failure('INVALID_TYPE', { message }));
    assert.throws(() => eps.table(FLIGHT_COLUMNS, { indexes: [] }), /"indexes" is no option/);
  });

  it('has the same type whatever the order of its indexes', () => {
    const hashOf = (index) => eps.table(FLIGHT_COLUMNS, { index }).typeHash;
    assert.equal(hashOf(['at', 'id']), hashOf(['id', 'at', 'id']));
    assert.notEqual(hashOf(['at']), hashOf(['id']));
  });
});

describe('eps.tableOf', () => {
  it('infers each column from all of the rows', () => {
    class DriverRow {
      id = 2 ** 40;
      name = null;
    }
    const rows = [
      ...range(3000, (id) => ({ id, name: `n${id}`, at: new Date(id), mixed: id })),
      { mixed: 'n/a', id: -1, name: 'b', big: 2n ** 63n, list: [{ x: 0.5 }], bytes: Buffer.of(1) },
      new DriverRow(),
    ];
    const type = eps.tableOf([rows.slice(0, 5), ...rows.slice(5)], {
      index: ['name', 'big', 'at'],
    });
    const table = eps.deserializeEps(type.serialize(rows, { trailer: true }));
    assert.deepEqual(
      table.toArray(),
      rows.map((row) => ({ ...row })),
    );
    assert.equal(table.where('big', 2n ** 63n).at(0).id, -1);
    assert.equal(table.where('name', null).at(0).id, 2 ** 40);
  });

  it('refuses what it cannot infer from, and an iterator that it has used up', () => {
    for (const [rows, message] of [
      [[], /no row with a property/],
      [[{ a: 1 }, 5], /\[1\]: expected a row/],
      [[{ a: () => {} }], /\[0\]\.a: /],
      [Readable.from([]), /name its columns with eps.table/],
    ])
      assert.throws(() => eps.tableOf(rows), failure('INVALID_VALUE', { message }));
    assert.throws(
      () => eps.tableOf(range(3000, (i) => ({ [`key ${i}`]: 1 }))),
      failure('LIMIT', { message: /eps\.any/ }),
    );
    const rows = [{ a: 1 }].values();
    assert.throws(() => eps.tableOf(rows).serialize(rows), /already been read/);
  });
});

describe('eps.date', () => {
  it('is an f64 of milliseconds, and keeps an invalid date', () => {
    assert.deepEqual(eps.date.serialize(new Date(1.5e12)), eps.f64.serialize(1.5e12));
    const Dates = eps.vec(eps.date);
    const bytes = Dates.serialize([new Date(-1), new Date(NaN)], { trailer: true });
    assert.deepEqual(
      eps.deserializeFull(bytes).map((date) => date.getTime()),
      [-1, NaN],
    );
    assert.throws(() => eps.date.serialize(0), failure('INVALID_VALUE', { message: /a Date/ }));
  });
});
