import assert from 'node:assert/strict';
import * as eps from 'epserde';
import { toArrow } from 'epserde/arrow';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';
import { FLIGHT_COLUMNS, asInBatches, flightAt, range, rowsOfBatches } from '../table/support.js';
import {
  E,
  S,
  assertEveryLoaderReads,
  assertReads,
  assertRefused,
  bytesOf,
  evolve,
} from './support.js';

const { u8, u32, string, option, table } = eps;

describe('an evolved table', () => {
  const file = useScratchFolder();
  const Old = table(FLIGHT_COLUMNS, { index: ['id', 'origin', 'kind'] });
  const New = table(
    {
      from: option(string),
      id: eps.u64,
      gate: string,
      kind: E(
        { cargo: null, private: null, regular: null },
        { aliases: { private: ['charter'], regular: ['scheduled'] } },
      ),
      delay: option(eps.f64),
      at: eps.date,
      note: eps.optional(string),
    },
    { index: ['at', 'gate'], defaults: { gate: 'A1' }, aliases: { from: ['origin'] } },
  );
  const flights = range(17_000, flightAt);
  const KINDS = { cargo: 'cargo', charter: 'private', scheduled: 'regular' };
  const rows = flights.map(({ origin, id, kind, delay, at }) => ({
    from: origin,
    id: BigInt(id),
    gate: 'A1',
    kind: KINDS[kind],
    delay,
    at,
  }));
  const bytes = bytesOf(Old, flights);
  const view = New.deserializeEps(bytes, { evolve });

  it('is read by every loader', () => {
    Old.store(file(), flights.slice(0, 50), { sync: false });
    return assertEveryLoaderReads(New, file(), rows.slice(0, 50));
  });

  it('is searched and sorted, whichever side has an index', () => {
    const { at } = rows[77];
    const CONDITIONS = [
      ['id', { gte: 16_990n }, (row) => row.id >= 16_990n],
      ['from', { prefix: 'Z' }, (row) => row.from === 'Zürich'],
      ['from', null, () => false],
      ['kind', 'private', (row) => row.kind === 'private'],
      ['at', at, (row) => Number(row.at) === Number(at)],
      ['gate', 'A1', () => true],
      ['gate', { gt: 'A1' }, () => false],
      ['note', undefined, () => true],
    ];
    const ids = (found) => found.map(({ id }) => id);
    for (const [column, wanted, test] of CONDITIONS)
      assert.deepEqual(ids(view.where(column, wanted)), ids(rows.filter(test)), column);
    assert.deepEqual(
      ids(view.sortedBy('kind')),
      ids(rows.toSorted((a, b) => a.kind.localeCompare(b.kind))),
    );
  });

  it('uses the index of a column that was renamed and widened', () => {
    const stored = bytesOf(
      table({ a: u8 }, { index: ['a'] }),
      range(200, (a) => ({ a })),
    );
    // Without its column, only the index can find a row.
    const column = table({ a: u8 }, { index: ['a'] })
      .deserializeEps(stored)
      .batches()
      .next().value.columns.a;
    column.values.fill(0);
    const evolved = table({ b: eps.u64 }, { aliases: { b: ['a'] } }).deserializeEps(stored, {
      evolve,
    });
    assert.equal(evolved.where('b', 150n).length, 1);
  });

  it('gives batches in the forms of its own type, over the file where nothing changed', () => {
    assert.ok([...view.batches()].length > 1);
    assert.deepEqual(
      rowsOfBatches(view),
      rows.map((row) => asInBatches({ ...row, note: null })),
    );
    const [{ columns }] = view.batches();
    assert.ok(
      columns.id.values instanceof BigUint64Array && columns.delay.values instanceof Float64Array,
    );
    assert.equal(columns.at.values.buffer, bytes.buffer);
  });

  it('goes to Arrow as one stored with its own type does', () => {
    const native = New.deserializeEps(New.serialize(rows.slice(0, 20)));
    const [actual, expected] = [view.slice(0, 20), native].map((each) => toArrow(each));
    assert.equal(String(actual.schema), String(expected.schema));
    assert.equal(String(actual), String(expected));
  });

  it('gives batches of a changed column whose transform has no encode', () => {
    const type = table({ a: u32.transform({ decode: (a) => a + 1 }) });
    const evolved = type.deserializeEps(bytesOf(table({ a: u8 }), [{ a: 1 }]), { evolve });
    assert.deepEqual(rowsOfBatches(evolved), [{ a: 2 }]);
  });

  it('fails only at the rows with a variant that it lacks', () => {
    const evolved = table({ kind: E({ cargo: null }) }).deserializeEps(bytes, { evolve });
    const row = flights.findIndex(({ kind }) => kind === 'charter');
    assert.throws(() => evolved.at(row), failure('TYPE_HASH', { field: `[${row}].kind` }));
    assert.deepEqual(
      evolved.where('kind', 'cargo').toArray(),
      flights.filter(({ kind }) => kind === 'cargo').map(({ kind }) => ({ kind })),
    );
  });

  it('reads what tableOf inferred, and may keep none of its columns', () => {
    const given = [{ id: 1, left: null }];
    const stored = bytesOf(eps.tableOf(given), given);
    assertReads(table({ id: u32, left: option(eps.date) }), stored, given);
    assertReads(table({ other: option(u8) }), stored, [{ other: null }]);
  });

  it('is refused with the paths of its columns', () => {
    const type = table({ id: u8, gate: string });
    assertRefused(
      type,
      bytes,
      /`\[]\.id` is u32 in the file and u8 here; the field `\[]\.gate` was added/,
    );
    assertRefused(eps.vec(S({ id: u32 })), bytes, /the value is Table in the file/);
    assertRefused(type, bytesOf(eps.vec(S({ id: u8 })), []), /and Table here/);
  });
});
