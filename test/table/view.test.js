import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import * as eps from 'epserde';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';
import { FLIGHT_COLUMNS, asInBatches, flightAt, range, rowsOfBatches, viewOf } from './support.js';

const Flights = eps.table(FLIGHT_COLUMNS, { index: ['origin'] });

describe('the ε-copy of a table', () => {
  const file = useScratchFolder();
  let rows, bytes, table;

  before(() => {
    rows = range(20_000, flightAt);
    bytes = Flights.serialize(rows);
    table = Flights.deserializeEps(bytes);
  });

  it('is a Seq of plain rows', () => {
    assert.ok(table instanceof eps.Seq);
    assert.deepEqual([table[7], table.at(-1), table.at(20_000)], [rows[7], rows.at(-1), undefined]);
    assert.deepEqual(structuredClone(table.at(8)), rows[8]);
    assert.deepEqual([...table.slice(8100, 8300)], rows.slice(8100, 8300));
    assert.deepEqual(eps.toFull(table.slice(0, 3)), rows.slice(0, 3));
    assert.equal(JSON.stringify(table.slice(-2)), JSON.stringify(rows.slice(-2)));
    assert.match(inspect(table), /^Table\(20000\) \[\n {2}\{\n {4}id: 0,/);
  });

  it('never gives the same object twice, however its accesses interleave', () => {
    const seen = [];
    table.slice(0, 300).forEach((row, i, view) => {
      row.tags.push('changed');
      if (i % 70 === 69) seen.push(view.at(i), view.at(i + 1), view.at(i + 1));
    });
    assert.equal(new Set(seen).size, 12);
    for (const row of seen) assert.deepEqual(row, rows[row.id]);
  });

  it('selects columns, in the order given', () => {
    const selected = table.select('delay', 'origin').where('origin', 'SEA').slice(0, 100);
    const expected = rows.filter(({ origin }) => origin === 'SEA').slice(0, 100);
    assert.equal(JSON.stringify(selected), JSON.stringify(expected, ['delay', 'origin']));
    assert.deepEqual(
      table.field('at').slice(50, 900).toArray(),
      rows.slice(50, 900).map(({ at }) => at),
    );
    assert.throws(
      () => selected.field('id'),
      failure('INVALID_VALUE', { message: /"id" is no column/ }),
    );
  });

  it('reads only the columns that are selected, and fails only at the row at fault', () => {
    const decode = (n) => (n === 400 ? assert.fail('read') : n);
    const type = eps.table({ id: eps.u32, other: eps.u32.transform({ decode, encode: Number }) });
    const view = viewOf(
      type,
      range(1000, (id) => ({ id, other: id })),
    );
    assert.equal(view.select('id').toArray().length, 1000);
    assert.equal(view.find(({ id }) => id === 399).other, 399);
    assert.throws(() => view.toArray(), /read/);
  });

  it('gives batches whose numbers lie over the stored bytes', () => {
    const batches = [...table.batches()];
    assert.ok(batches.length > 1);
    for (const { columns } of batches) {
      for (const array of [columns.at.values, columns.delay.values, columns.origin.codes])
        assert.equal(array.buffer, bytes.buffer);
      assert.ok(columns.delay.values instanceof Int32Array);
    }
  });

  it('gives batches of any selection', () => {
    const odd = eps.table({
      time: eps.u64.asNumber(),
      name: eps.optional(eps.string),
      initial: eps.char,
      day: eps.option(eps.u16.transform({ decode: (n) => new Date(n), encode: Number })),
    });
    const oddRows = range(99, (i) => ({
      time: 2 ** 40 + i,
      name: i % 2 ? `n${i}` : undefined,
      initial: 'é',
      day: i % 3 ? new Date(i) : null,
    }));
    assert.deepEqual(rowsOfBatches(viewOf(odd, oddRows)), oddRows.map(asInBatches));
    for (const view of [
      table,
      table.slice(100, -100),
      table.where('origin', 'SFO'),
      table.sortedBy('delay').select('delay', 'kind'),
    ])
      assert.deepEqual(rowsOfBatches(view), view.map(asInBatches));
  });

  it('says that it is closed, once its memory is detached', () => {
    Flights.store(file(), rows.slice(0, 1000));
    const mapped = Flights.mmap(file());
    const view = mapped.uncase();
    const found = view.where('origin', { prefix: 'S' });
    const [batch] = view.batches();
    view.at(5);
    mapped.close({ detach: true });
    for (const use of [
      () => view.at(5),
      () => view.field('id').at(5),
      () => view.where('origin', 'SFO'),
      () => view.sortedBy('id'),
      () => found.at(0),
      () => found.slice(1).at(0),
      () => [...view.batches()],
      () => batch.columns.id,
    ])
      assert.throws(use, failure('CLOSED', { file: file() }), String(use));
  });
});
