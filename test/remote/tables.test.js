import assert from 'node:assert/strict';
import * as eps from 'epserde';
import { openRemote } from 'epserde/remote';
import * as fc from 'fast-check';
import { failure } from '../support/errors.js';
import { runs } from '../support/random-types.js';
import { FLIGHT_COLUMNS, flightAt, range } from '../table/support.js';
import { assertMatches, openHard, sourceOf, stored } from './support.js';

const Flights = eps.table(FLIGHT_COLUMNS, { index: ['id', 'origin', 'delay'] });

const bounds = (values) => fc.record({ gte: values, lt: values }, { requiredKeys: [] });
const ids = fc.nat(41_000);
const delays = fc.integer({ min: -60, max: 160 });
const where = (column, ...tests) =>
  fc.oneof(...tests).map((wanted) => (rows) => rows.where(column, wanted));
const edges = fc.oneof(fc.integer({ min: -20, max: 20 }), fc.integer({ min: -9000, max: 9000 }));
const steps = fc.oneof(
  where('id', ids, bounds(ids)),
  where('origin', fc.constantFrom('SFO', 'Zürich', 'none', { prefix: 'S' }, { gt: 'LAX' })),
  where('delay', fc.constant(null), delays, bounds(delays)),
  where('late', fc.boolean()),
  where('kind', fc.constant('cargo')),
  where('at', bounds(fc.nat(500_000).map((i) => new Date(Date.UTC(2024, 0, 1) + 60_000 * i)))),
  fc.tuple(edges, edges).map((range2) => (rows) => rows.slice(...range2)),
  fc.nat(50).map((count) => (rows) => rows.slice(0, count)),
);

describe('a remote table', () => {
  let bytes;
  before(() => (bytes = stored(Flights, range(40_000, flightAt))));

  it('answers each chain of where and slice as a mapped one does', async () => {
    const [local, remote] = [Flights.deserializeEps(bytes), await openRemote(sourceOf(bytes))];
    const property = fc.asyncProperty(
      fc.array(steps, { minLength: 1, maxLength: 4 }),
      async (chain) => {
        const [expected, actual] = [local, remote].map((rows) =>
          chain.reduce((r, step) => step(r), rows),
        );
        assert.equal(await actual.length(), expected.length);
        assert.deepEqual(await actual.at(-1).value(), expected.at(-1));
        const [all, some] =
          expected.length < 2000
            ? [actual, expected]
            : [actual, expected].map((r) => r.slice(90, 190));
        assert.deepEqual(await all.value(), some.toArray());
      },
    );
    await fc.assert(property, runs(60));
  });

  it('has the parts of its full copy, with no cache', async () => {
    const { handle, full } = await openHard(Flights, range(9000, flightAt));
    await assertMatches(handle, full);
    const wanted = full.filter(({ origin, late }) => origin === 'SEA' && late);
    assert.deepEqual(await handle.where('origin', 'SEA').where('late', true).value(), wanted);
  });

  it('may be empty', async () => {
    const file = await openRemote(sourceOf(stored(Flights, [])));
    await assertMatches(file, []);
    assert.deepEqual(await file.where('id', 1).where('late', true).value(), []);
  });

  it('stops a search with no index once it has the rows', async () => {
    const file = await openRemote(sourceOf(bytes));
    const before = file.stats.bytes;
    assert.equal((await file.where('late', true).slice(0, 10).value()).at(-1).id, 27);
    assert(file.stats.bytes - before < bytes.length / 3, `${file.stats.bytes} of ${bytes.length}`);
  });

  it('is not walked, however few its batches are', async () => {
    const file = await openRemote(sourceOf(bytes));
    assert.equal(await file.length(), 40_000);
    assert(file.stats.requests <= 4, `${file.stats.requests} requests`);
  });

  it('is searched by the columns of a newer type', async () => {
    const Newer = eps.table(
      { from: eps.string, id: eps.u64, gate: eps.string },
      { index: ['from'], aliases: { from: ['origin'] }, defaults: { gate: 'A' } },
    );
    const file = await openRemote(sourceOf(bytes), { type: Newer, evolve: true });
    const search = (rows) =>
      rows.where('from', 'JFK').where('gate', 'A').where('id', { gt: 39_900n });
    const expected = search(Newer.deserializeEps(bytes, { evolve: true })).toArray();
    assert(expected.length > 5);
    assert.deepEqual(await search(file).value(), expected);
  });

  it('refuses the tests that a mapped one does', async () => {
    const file = await openRemote(sourceOf(bytes));
    const refusal = (message, field) => failure('INVALID_VALUE', { message, field });
    await assert.rejects(file.at('origin').value(), refusal(/by rows/, 'origin'));
    await assert.rejects(file.where('orign', 'SFO').value(), refusal(/is no column/));
    await assert.rejects(file.where('tags', 'a').length(), refusal(/has no order/));
    await assert.rejects(file.where('id', 'one').value(), refusal(/a number/, 'id'));
    assert.throws(() => file.where('id', '>', 5), refusal(/too many arguments/));
  });
});
