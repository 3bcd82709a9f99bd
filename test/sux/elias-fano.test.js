import assert from 'node:assert/strict';
import * as eps from 'epserde';
import {
  BitVec,
  EliasFano,
  Rank9,
  SelectAdapt,
  SelectFixed1,
  SelectFixed2,
  SelectZeroAdapt,
  SelectZeroFixed1,
  SelectZeroFixed2,
} from 'epserde/sux';
import * as fc from 'fast-check';
import { check, monotone } from './arbitraries.js';
import { assertMonotone } from './plain-data.js';
import { assertRefuses, copiesOf } from './support.js';

const SELECTORS = {
  'the default selectors': undefined,
  'no selector': (bits) => bits,
  'SelectFixed1 alone': (bits) => SelectFixed1.from(bits, { log2PerInventory: 2 }),
  'SelectZeroFixed1 alone': (bits) => SelectZeroFixed1.from(bits),
  'the Fixed2 selectors': (bits) => SelectFixed2.from(SelectZeroFixed2.from(bits)),
  'the fitted selectors and Rank9': (bits) =>
    SelectZeroAdapt.from(SelectAdapt.from(Rank9.from(bits))),
};

describe('EliasFano @once', () => {
  for (const [title, selectors] of Object.entries(SELECTORS)) {
    it(`answers as an array does, over ${title}`, () => {
      const slack = fc.constantFrom(0n, 1n, 1000n, 2n ** 62n);
      check([monotone, slack, fc.nat(2)], selectors ? 15 : 60, (values, extra, copy) => {
        const upperBound = values.length > 0 ? values.at(-1) + extra : 9n;
        const mixed = values.map((value, i) =>
          value < 2 ** 53 && i % 7 > 0 ? Number(value) : value,
        );
        assertMonotone(copiesOf(EliasFano.from(mixed, { upperBound, selectors }))[copy], values);
      });
    });
  }

  it('holds the extremes', () => {
    const largest = 2n ** 64n - 1n;
    for (const values of [
      [],
      [0n],
      [largest],
      [0n, largest],
      [largest, largest],
      Array(300).fill(7n),
    ]) {
      for (const copy of copiesOf(EliasFano.from(values))) assertMonotone(copy, values);
    }
  });

  it('builds the same list from every kind of source', () => {
    const values = [1, 4, 4, 900];
    const builder = EliasFano.builder({ length: 4, upperBound: 900 });
    for (const value of values) builder.push(value);
    const lists = [
      builder.build(),
      EliasFano.from(Uint32Array.from(values)),
      EliasFano.from(BigUint64Array.from(values, BigInt)),
      EliasFano.from(values.values()),
      EliasFano.from(eps.iter(4, values.values())),
      EliasFano.from(eps.iter(4, values.values()), { upperBound: 900 }),
    ];
    for (const list of lists) assert.deepEqual([list.upperBound, ...list], [900n, ...values]);
  });

  it('gives the position of a value out of order or range', () => {
    const refuses = (values, options, message, field) =>
      assertRefuses(() => EliasFano.from(values, options), 'INVALID_VALUE', message, field);
    refuses([1, 9, 3], {}, /^\[2\]: expected at least the previous value, 9, got 3/, '[2]');
    refuses([1, 9, 3], { upperBound: 9 }, /previous value, 9/, '[2]');
    refuses(
      [2n ** 60n + 1n, 2n ** 60n],
      { upperBound: 2n ** 61n },
      /previous value, 1152921504606846977/,
      '[1]',
    );
    refuses([2n ** 60n, 5], { upperBound: 2n ** 61n }, /previous value/, '[1]');
    refuses([1, 9], { upperBound: 8 }, /upper bound, 8/, '[1]');
    for (const value of [-1, 0.5, NaN, 2 ** 53, 2n ** 64n, '1']) {
      for (const options of [{}, { upperBound: 2n ** 64n - 1n }])
        refuses([0, value], options, /2\^64 - 1/, '[1]');
    }
    refuses([], { upperBound: -1 }, /for upperBound/);
    refuses(eps.iter(1, [1, 2]), {}, /only 1 values/, '[1]');
    refuses(eps.iter(3, [1, 2]), { upperBound: 2 }, /expected 3 values, got 2/);
    refuses([1], { selectors: () => new BitVec(3) }, /selectors to return its argument/);
    refuses(7, {}, /iterable of integers/);
  });

  it('goes on after a builder refuses a value', () => {
    const builder = EliasFano.builder({ length: 2, upperBound: 10 });
    builder.push(5);
    assertRefuses(() => builder.push(4), 'INVALID_VALUE', /previous/);
    assertRefuses(() => builder.build(), 'INVALID_VALUE', /expected 2 values, got 1/);
    builder.push(6);
    assert.deepEqual([...builder.build()], [5, 6]);
  });

  it('refuses a query that a number cannot hold exactly', () => {
    const list = EliasFano.from([1, 2]);
    for (const method of [
      'indexOf',
      'succ',
      'pred',
      'succStrict',
      'predStrict',
      'succBig',
      'predBig',
    ]) {
      for (const query of [1.5, 2 ** 53, NaN, '1']) {
        assertRefuses(() => list[method](query), 'INVALID_VALUE', /safe integer or a bigint/);
      }
    }
    assertRefuses(() => list.iterFrom(-1), 'INVALID_VALUE', /the index/);
    assert.deepEqual([...list.iterFrom(2), ...list.iterFrom(9)], []);
  });

  it('never rounds in a batch or an iteration', () => {
    const list = EliasFano.from([1, 2n ** 53n + 1n]);
    assertRefuses(() => list.getMany([0, 1]), 'LIMIT', /getBig/);
    assertRefuses(() => [...list], 'LIMIT', /iterBigFrom/);
  });
});
