import assert from 'node:assert/strict';
import * as eps from 'epserde';
import { failure } from '../support/errors.js';
import { range } from './values.js';

/** Each stop links to the next few, so the shortest cycle is long and the paths are countless. */
function ring(size, links, collect = (stops) => stops) {
  const stops = range(size, (id) => ({ id }));
  for (const stop of stops)
    stop.next = collect(range(links, (k) => stops[(stop.id + k + 1) % size]));
  return stops;
}

/** It has no cycle, and `width ** levels` paths. */
function layers(levels, width) {
  return levels === 0 ? 1 : Array(width).fill(layers(levels - 1, width));
}

const loop = { name: 'loop' };
loop.self = loop;

const CYCLIC = {
  'a ring of arrays': [ring(30, 3), `[0]${'.next[0]'.repeat(30)}`],
  'a ring of Maps': [
    ring(20, 2, (stops) => new Map(stops.map((stop, i) => [`to ${i}`, stop]))),
    `[0]${'.next.entries[0].value'.repeat(20)}`,
  ],
  'a ring with many links': [ring(900, 100), `[0]${'.next[0]'.repeat(49)}.next`],
};

describe('a value whose objects are linked', () => {
  const CALLS = {
    'eps.serialize': [eps.serialize, 'INVALID_VALUE'],
    'eps.toFull': [eps.toFull, 'LIMIT'],
  };

  for (const [name, [value, field]] of Object.entries(CYCLIC)) {
    for (const [callName, [call, code]] of Object.entries(CALLS)) {
      it(`is refused by ${callName} with the path of its cycle, in ${name}`, () => {
        assert.throws(() => call(value), failure(code, { field, message: /cycle/ }));
      });
    }
  }

  it('is refused where the cycle lies in irregular data', () => {
    assert.throws(
      () => eps.serialize(ring(30, 3, (stops) => new Set(stops))),
      failure('INVALID_VALUE', { field: `[0]${'.next[0]'.repeat(30)}.next`, message: /cycle/ }),
    );
  });

  it('is refused by eps.any, and by a type that it does not fit, and is measured by memSize', () => {
    const [stops, field] = CYCLIC['a ring of arrays'];
    assert.throws(
      () => eps.any.serialize(stops),
      failure('INVALID_VALUE', { field, message: /cycle/ }),
    );
    assert.throws(
      () => eps.vec(eps.struct('app::Stop', { next: eps.vec(eps.u32) })).serialize(stops),
      failure('INVALID_VALUE', { field: '[0].next[0]' }),
    );
    assert.ok(eps.memSize([ring(100, 10), layers(40, 10)]) < 100_000);
  });

  it('is refused though the cycle comes after billions of paths, shallow or deep', () => {
    for (const shared of [layers(6, 100), range(40, Number).reduce((l) => ({ l, r: l }), 1)]) {
      assert.throws(
        () => eps.serialize({ shared: [shared], loop }),
        failure('INVALID_VALUE', { field: 'loop.self', message: /cycle/ }),
      );
    }
  });

  it('is stored and copied in full if it has no cycle', () => {
    const key = { deep: range(20, Number).reduce((inner) => ({ inner }), 1) };
    const value = { wide: layers(3, 20), key, map: new Map([[key, key]]) };
    assert.deepEqual(eps.deserializeFull(eps.serialize(value)), value);
    assert.deepEqual(eps.toFull(value), value);
  });
});
