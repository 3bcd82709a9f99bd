// The sizes and values at which the encoding of eps.any changes its form.
import assert from 'node:assert/strict';
import * as eps from 'epserde';
import * as fc from 'fast-check';
import { dictionary, range } from '../schemaless/values.js';
import { READERS, VIEWS, assertRoundTrip, assertSame, verify } from './support.js';

const around = (edges) => edges.flatMap((edge) => [edge - 1, edge, edge + 1]);
const sizeOf = (value) => eps.any.serialize(value).length - eps.any.serialize(null).length;

describe('the pages of eps.any', () => {
  it('hold lists at the edges of a page', () => {
    const items = [Number, String, (i) => [i, 0.5], (i) => ({ i }), (i) => (i % 255 ? i : null)];
    for (const length of around([1, 256, 512]))
      for (const item of items) assertRoundTrip(range(length, item));
  });

  it('hold lists at the edges of a branch @once', () => {
    for (const length of [...around([65_536]), 65_536 + 257, 2 * 65_536 + 1]) {
      const value = range(length, (i) => (i % 1000 ? i : `${i}`));
      const bytes = eps.any.serialize(value);
      verify(bytes);
      assert.deepEqual(READERS.full(bytes), value);
      for (const view of Object.values(VIEWS).map((open) => open(bytes))) {
        assert.equal(view.length, length);
        for (const i of around([0, 256, 65_280, 65_536, 65_792, length]))
          assert.equal(view[i], value[i]);
      }
    }
  });

  it('hold strings at the edges of their lengths, and slots at the edges of their widths', () => {
    for (const length of around([64, 128, 2 ** 14, 2 ** 18]))
      assertRoundTrip([
        'first',
        'x'.repeat(length - 1),
        'é'.repeat(length),
        '\ud800'.repeat(length),
      ]);
    assertRoundTrip(['first', 'x'.repeat(2 ** 22), 'first', 'last']);
  });
});

describe('the numbers of eps.any', () => {
  const digits = around([0, 2 ** 5, 2 ** 7, 2 ** 15, 2 ** 18, 2 ** 23, 2 ** 29, 2 ** 31, 2 ** 32]);
  const special = [-0, NaN, Infinity, -Infinity, 5e-324, 0.1 + 0.2, 2 ** 53, Number.MAX_VALUE];
  const numbers = range(9, (places) => digits.flatMap((n) => [n, -n].map((m) => m / 10 ** places)))
    .flat()
    .concat(special);

  it('are exact in a slot, in a run and in rows, for each width and count of places', () => {
    assertRoundTrip(numbers.map((n) => [{ n }, [n], [1, n, -1], [n, 0.5], [[n], [1e-7]]]));
  });

  it('are exact in random runs', () => {
    const runs = fc.array(fc.oneof(fc.constantFrom(...numbers), fc.nat(99)), { maxLength: 4 });
    fc.assert(
      fc.property(fc.array(runs, { maxLength: 4 }), (value) => void assertRoundTrip(value)),
      { seed: 3, numRuns: 300 },
    );
  });

  it('keep an odd row or item, wherever it comes', () => {
    for (const columns of [1, 2, 8, 9]) {
      const rows = range(260, (i) => range(columns, (j) => i / 4 - j));
      for (const odd of [[], [1, 2, 3], range(columns, String), 5, [-0, NaN]])
        for (const at of [0, 255, 256]) assertRoundTrip(rows.with(at, odd));
    }
  });

  it('are packed, and one odd number costs only its page', () => {
    const pairs = range(10_000, (i) => [(i % 300) / 100, -1]);
    assert.ok(sizeOf(pairs) < 41_000);
    assert.ok(sizeOf(pairs.with(5000, [Math.PI, 0])) < 45_000);
    assert.ok(sizeOf(range(10_000, (i) => i % 100)) < 10_500);
  });
});

describe('the hashed collections of eps.any', () => {
  const odd = [NaN, 0, '0', 0n, '', 'null', null, undefined, true, 'true', '\ud800', '\ufffd', 0.5];

  it('find each key and no other, at the edges of their tables and pages', () => {
    for (const size of around([8, 16, 128, 256])) {
      const keys = range(size, (i) => (i < odd.length ? odd[i] : `key ${i}`));
      const map = new Map(keys.map((key, i) => [key, `value ${i}`]));
      const value = { map, set: new Set(keys), object: dictionary(size, String) };
      const bytes = assertRoundTrip(value);
      for (const view of Object.values(VIEWS).map((open) => open(bytes))) {
        for (const key of [...keys, -0, 1, 1n, false, '\udc00', 'key', Symbol('s')])
          assert.deepEqual([view.map.get(key), view.set.has(key)], [map.get(key), map.has(key)]);
        for (const key of [...Object.keys(value.object), `k${size}`, '', 'toString'])
          assert.equal(view.object[key], value.object[key]);
      }
    }
  });

  it('find a key that is an object, once it has been given out', () => {
    const keys = range(30, (i) => [{ i }, [i], new Date(i), range(50, String), i][i % 5]);
    const bytes = assertRoundTrip(new Map(keys.map((key, i) => [key, i])));
    for (const view of Object.values(VIEWS).map((open) => open(bytes))) {
      assert.equal(view.has({ i: 0 }), false);
      assert.deepEqual(
        [...view.keys()].map((key) => view.get(key)),
        range(30, Number),
      );
    }
  });

  it('give 0 for a key of -0, as a Map does', () => {
    const others = range(20, String);
    assertRoundTrip(new Set([Object(-0), ...others]), new Set([0, ...others]));
  });

  it('list integer keys first, as an object does', () => {
    const object = { b: 1, 4294967295: 1, ...dictionary(300, Number), 7: 1, 4294967294: 1 };
    const shuffled = new Proxy(object, { ownKeys: () => Object.keys(object).toReversed() });
    assertRoundTrip(shuffled, { ...shuffled });
  });
});

describe('the sharing of eps.any', () => {
  it('stores a repeated string and a list of keys once', () => {
    const text = 'long '.repeat(200);
    assert.ok(sizeOf(range(1000, () => ({ [text]: text }))) < 8000);
  });

  it('stays right when the writer forgets what it has seen @once', () => {
    const row = (i) => ({ name: 'often', [`key ${i % 3}`]: 'twice' });
    const count = (bytes, text) => Buffer.from(bytes).toString('latin1').split(text).length - 1;
    const wide = dictionary(250, () => 0);
    const manyKeyLists = range(1700, (i) => ({ [`first ${i}`]: 0, ...wide }));
    const muchText = range(70, (i) => `${i}`.padEnd(2 ** 19));
    const rows = range(9, row);
    const value = [rows, manyKeyLists, rows, muchText, rows, manyKeyLists[0]];
    const bytes = eps.any.serialize(value);
    assert.equal(count(bytes, 'often'), 2);
    verify(bytes);
    const ends = (parts) => parts.map((part) => (part.length > 9 ? part.at(-1) : part));
    for (const read of Object.values(READERS)) assertSame(ends(read(bytes)), ends(value));
  });
});
