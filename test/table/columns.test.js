import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import { BitVec, EliasFano } from 'epserde/sux';
import * as fc from 'fast-check';
import { EPS_LOADERS, FULL_LOADERS } from '../support/loaders.js';
import { runs, sketches, typeOf, valuesOf } from '../support/random-types.js';
import { useScratchFolder } from '../support/scratch.js';
import { WRITERS } from '../support/writers.js';
import { FLIGHT_COLUMNS, flightAt, mix, range, viewOf } from './support.js';

function assertReads(table, rows) {
  assert.equal(table.length, rows.length);
  assert.deepEqual(table.toArray(), rows);
  for (let i = rows.length - 1; i >= 0; i -= 1 + (rows.length >> 6))
    assert.deepEqual(table.at(i), rows[i]);
}

describe('the columns of a table', () => {
  const file = useScratchFolder();

  it('hold values of any type, which come back as full copies', () => {
    const columns = sketches(3).chain((sketch) =>
      fc.record({
        sketch: fc.constant(sketch),
        pool: fc.array(valuesOf(sketch), { minLength: 1, maxLength: 6 }),
        count: fc.constantFrom(1, 16, 17, 100),
      }),
    );
    fc.assert(
      fc.property(columns, ({ sketch, pool, count }) => {
        const type = eps.table({ id: eps.u32, value: typeOf(sketch) });
        const rows = range(count, (id) => ({ id, value: pool[mix(id, pool.length)] }));
        const bytes = type.serialize(rows, { trailer: true });
        assert.deepEqual(type.deserializeFull(bytes), rows);
        const table = type.deserializeEps(bytes);
        assertReads(table, rows);
        // These batches are copies.
        const [batch] = table.where('id', { gte: 0 }).batches();
        assert.equal(batch.columns.value.values.length > 0, true);
        eps.verify(bytes);
        assert.equal(eps.typeOf(bytes).typeHash, type.typeHash);
      }),
      runs(300),
    );
  });

  it("hold the library's own kinds of value, and other tables", () => {
    const type = eps.table({
      any: eps.any,
      map: eps.map(eps.string, eps.vec(eps.u8)),
      set: eps.option(eps.set(eps.u32)),
      record: eps.record(eps.date),
      bits: BitVec.type(),
      sorted: EliasFano.type(),
      table: eps.table({ n: eps.u8, s: eps.string }, { index: ['s'] }),
    });
    const rows = range(50, (i) => ({
      any: i % 2 ? { i, list: [null, 'x'] } : `text ${i}`,
      map: new Map(range(i, (k) => [`key ${k}`, Uint8Array.of(k)])),
      set: i % 3 ? new Set([i, 1000]) : null,
      record: { [`day ${i}`]: new Date(i) },
      bits: BitVec.from([true, i % 2 === 0]),
      sorted: EliasFano.from([i, 2 * i]),
      table: range(i % 4, (n) => ({ n, s: `${i}` })),
    }));
    const plain = ({ bits, sorted, ...rest }) => ({
      ...rest,
      bits: [...bits],
      sorted: [...sorted],
    });
    type.store(file(), rows);
    eps.verify(file());
    for (const read of [type.loadFull(file()), eps.mmap(file()).uncase(), eps.loadFull(file())])
      assert.deepEqual(read.map(plain), rows.map(plain));
  });

  it('may have any name, and may be missing', () => {
    const columns = { 'first name': eps.string, ['__proto__']: eps.u8, length: eps.u8 };
    const type = eps.table(
      { ...columns, constructor: eps.optional(eps.option(eps.u8)) },
      { index: ['__proto__', 'first name', 'constructor'] },
    );
    const rows = [{ constructor: 1 }, { constructor: null }, {}].map((rest, i) => ({
      'first name': 'a',
      ['__proto__']: i,
      length: 7,
      ...rest,
    }));
    const table = eps.deserializeEps(type.serialize(rows, { trailer: true }));
    assertReads(table, rows);
    assert.deepEqual(table.where('__proto__', 1).toArray(), [rows[1]]);
    assert.deepEqual(table.where('constructor', null).toArray(), rows.slice(1));
  });

  it('are written alike by every writer, and read alike by every loader', async () => {
    const type = eps.struct('test::Airport', {
      name: eps.string,
      flights: eps.table(FLIGHT_COLUMNS, { index: ['origin', 'at'] }),
      after: eps.u8,
    });
    const value = { name: 'a', flights: range(20_000, flightAt), after: 1 };
    for (const trailer of [false, true]) {
      const expected = Buffer.from(type.serialize(value, { trailer }));
      for (const [name, write] of Object.entries(WRITERS))
        assert.ok(expected.equals(await write(type, value, file(), { trailer })), name);
      fs.writeFileSync(file(), expected);
      for (const load of Object.values(FULL_LOADERS))
        assert.deepEqual((await load(type, file())).flights.slice(-900), value.flights.slice(-900));
      for (const load of Object.values(EPS_LOADERS)) {
        const { flights, after } = await load(type, file());
        assert.equal(after, 1);
        assertReads(flights.slice(8000, 8400), value.flights.slice(8000, 8400));
      }
    }
  });

  it('may be empty, in either format', () => {
    const type = eps.table(FLIGHT_COLUMNS, { index: ['origin', 'at'] });
    for (const format of [undefined, '0.12']) {
      const bytes = type.serialize([], { trailer: true, format });
      eps.verify(bytes);
      assert.deepEqual(type.deserializeFull(bytes), []);
      const table = eps.deserializeEps(bytes);
      assert.deepEqual(table.where('origin', 'a').sortedBy('at').toArray(), []);
      assert.deepEqual([...table.batches()], []);
    }
  });

  it('give repeated strings a dictionary, and other strings none', () => {
    const type = eps.table({ text: eps.string });
    const bytesPerRow = (textAt) =>
      type.serialize(range(50_000, (i) => ({ text: textAt(i) }))).length / 50_000;
    assert.ok(bytesPerRow((i) => `a long name ${mix(i, 200)}`) < 1.2);
    assert.ok(bytesPerRow((i) => `a long name ${mix(i, 3000)}`) < 4);
    assert.ok(bytesPerRow((i) => `${1e9 + i}`) < 11.4);
    assert.ok(bytesPerRow((i) => 'x'.repeat(3000) + (i % 100)) < 30);
  });

  it('follow strings that change from distinct to repeated and back', () => {
    const textAt = (i) =>
      Math.floor(i / 30_000) % 2 ? `é${i % 9}` : `text ${i - (i % 500 === 1)}`;
    const rows = range(150_000, (i) => ({ text: textAt(i) }));
    const type = eps.table({ text: eps.string });
    assertReads(viewOf(type, rows), rows);
  });

  it('end a batch early for huge rows, and still find each row', () => {
    const rows = range(3000, (i) => ({ text: i % 600 === 5 ? `${i}é`.repeat(1e6) : `${i}` }));
    const table = viewOf(eps.table({ text: eps.string }, { index: ['text'] }), rows);
    assert.ok(new Set([...table.batches()].map(({ length }) => length)).size > 1);
    assertReads(table, rows);
    assert.equal(table.where('text', rows[1205].text).length, 1);
  });
});
