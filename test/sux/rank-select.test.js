import assert from 'node:assert/strict';
import {
  BitFieldVec,
  BitVec,
  Rank9,
  SelectAdapt,
  SelectAdaptConst,
  SelectFixed1,
  SelectFixed2,
  SelectZeroAdapt,
  SelectZeroAdaptConst,
  SelectZeroFixed1,
  SelectZeroFixed2,
} from 'epserde/sux';
import * as fc from 'fast-check';
import { check, plainBits, sampling } from './arbitraries.js';
import { assertBits, bitVecOf, bitsOfRuns } from './plain-data.js';
import { assertRefuses, copiesOf } from './support.js';

const asGiven = (options) => options;

/** Each pair of selectors, and how to make any sampling one that it takes. */
const PAIRS = [
  [SelectAdapt, SelectZeroAdapt, asGiven],
  [SelectAdaptConst, SelectZeroAdaptConst, asGiven],
  [SelectFixed1, SelectZeroFixed1, ({ log2PerInventory }) => ({ log2PerInventory })],
  [
    SelectFixed2,
    SelectZeroFixed2,
    (options) => ({
      ...options,
      log2PerInventory: Math.max(options.log2PerInventory, options.log2WordsPerSubinventory + 2),
    }),
  ],
];

describe('rank and select @once', () => {
  it('Rank9 counts as plain bits do', () => {
    check([plainBits], 40, (plain) => {
      for (const copy of copiesOf(Rank9.from(bitVecOf(plain)))) assertBits(copy, plain, ['rank']);
    });
  });

  for (const [Ones, Zeros, allowed] of PAIRS) {
    it(`${Ones.name} and ${Zeros.name} find what plain bits hold, stacked either way`, () => {
      check([plainBits, fc.option(sampling), fc.boolean()], 40, (plain, wanted, zerosFirst) => {
        const options = wanted === null ? {} : allowed(wanted);
        const [Inner, Outer] = zerosFirst ? [Zeros, Ones] : [Ones, Zeros];
        const stack = Outer.from(Inner.from(bitVecOf(plain), options), options);
        for (const copy of copiesOf(stack)) {
          assert.deepEqual([copy.constructor, copy.inner.constructor], [Outer, Inner]);
          assertBits(copy, plain, ['select', 'selectZero']);
        }
      });
    });
  }

  it('a selector stored without a count works it out', () => {
    check([plainBits], 20, (plain) => {
      for (const [Selector, query] of [
        [SelectAdapt, 'select'],
        [SelectZeroAdaptConst, 'selectZero'],
      ]) {
        const type = Selector.type({ bits: BitVec.type() });
        assertBits(type.deserializeEps(type.serialize(bitVecOf(plain))), plain, [query]);
      }
    });
  });

  it('a stack passes on every query, and can be unwrapped', () => {
    const plain = bitsOfRuns([3, 2, 600, 1, 9]);
    const vector = bitVecOf(plain);
    const stack = SelectZeroFixed1.from(SelectFixed2.from(Rank9.from(vector)));
    assertBits(stack, plain, ['rank', 'select', 'selectZero']);
    assertBits(Rank9.from(SelectAdapt.from(vector)), plain, ['rank', 'select']);
    assert.equal(stack.inner.inner.inner, vector);
    assert.deepEqual([...stack], [...vector]);
    assert.deepEqual(
      [stack, stack.inner].map((each) => [each.log2PerInventory, each.log2WordsPerSubinventory]),
      [
        [8, undefined],
        [10, 2],
      ],
    );
  });

  it('rank takes bits outside the vector for zeros', () => {
    const bits = Rank9.from(BitVec.from([1, 0, 1]));
    assert.deepEqual(
      [-5, 3, 10].map((p) => [bits.rank(p), bits.rankZero(p)]),
      [
        [0, 0],
        [2, 1],
        [2, 8],
      ],
    );
  });

  it('names the index that a query needs', () => {
    const vector = BitVec.from([1, 0]);
    assertRefuses(() => Rank9.from(vector).select(0), 'INVALID_TYPE', /select; add a selector/);
    assertRefuses(
      () => SelectAdapt.from(vector).selectZeroMany([0]),
      'INVALID_TYPE',
      /SelectZeroAdapt/,
    );
    assertRefuses(() => SelectAdapt.from(vector).rank(0), 'INVALID_TYPE', /add a Rank9/);
  });

  it('refuses bad arguments and options', () => {
    const bits = SelectAdapt.from(Rank9.from(BitVec.from([1, 0])));
    for (const query of ['rank', 'rankZero', 'select']) {
      for (const argument of [0.5, NaN, '0', 0n])
        assertRefuses(() => bits[query](argument), 'INVALID_VALUE', /an integer/);
    }
    assertRefuses(() => bits.rankMany([0, NaN]), 'INVALID_VALUE', /an integer/, '[1]');
    assertRefuses(() => bits.selectMany([0, 0.5]), 'INVALID_VALUE', /an integer/, '[1]');
    assertRefuses(() => Rank9.from([true]), 'INVALID_VALUE', /BitVec\.from/);
    assertRefuses(() => SelectAdapt.from(new BitFieldVec(1)), 'INVALID_VALUE', /BitVec\.from/);
    assertRefuses(
      () => SelectAdapt.from(bits, { log2PerInventory: 31 }),
      'INVALID_VALUE',
      /0 to 30/,
    );
    assertRefuses(
      () => SelectFixed2.from(bits, { log2PerInventory: 3 }),
      'INVALID_VALUE',
      /4 to 30/,
    );
    assertRefuses(
      () => SelectFixed1.from(bits, { log2WordsPerSubinventory: 1 }),
      'INVALID_VALUE',
      /no option/,
    );
  });
});

// The pages of zeros are never written, so these take little memory.
describe('up to 2^31 bits, where 32-bit arithmetic ends @once', () => {
  it('ranks and selects at the end of the longest vector', () => {
    const tail = [300, 1, 2, 70, 40, 9];
    const plain = bitsOfRuns([2 ** 31 - 2 ** 17 - 422, ...tail]);
    const ranked = Rank9.from(bitVecOf(plain));
    for (const log2PerInventory of [5, 11]) {
      assertBits(SelectAdaptConst.from(ranked, { log2PerInventory }), plain, ['rank', 'select']);
    }
  });

  it('gets the last fields of every width, whether or not one load holds them', () => {
    for (let bitWidth = 1; bitWidth <= 33; bitWidth++) {
      for (const bitCount of [1024, 2 ** 31, 2 ** 31 + 64]) {
        const vector = new BitFieldVec(bitWidth, Math.floor(bitCount / bitWidth));
        const largest = 2 ** bitWidth - 1;
        for (let index = vector.length - 9; index < vector.length; index++) {
          vector.set(index, largest);
          assert.deepEqual([vector.get(index), vector.get(index + 1) ?? 0], [largest, 0]);
        }
      }
    }
  });
});

describe('past 2^32 bits @once @slow', () => {
  it('ranks and selects, in the widest span too', () => {
    const plain = bitsOfRuns([1, 20, 2 ** 31, 3, 2 ** 31 + 7, 200, 70_000, 150, 40]);
    const ranked = Rank9.from(bitVecOf(plain));
    const dense = { log2PerInventory: 5, log2WordsPerSubinventory: 1 };
    assertBits(SelectZeroAdapt.from(SelectAdapt.from(ranked, dense)), plain, [
      'rank',
      'select',
      'selectZero',
    ]);
  });

  it('gets and sets fields', () => {
    const vector = new BitFieldVec(61, 80_000_000);
    const indices = [2 ** 31 / 61, 2 ** 32 / 61, 79_999_999].map(Math.floor);
    for (const index of indices) vector.set(index, 2n ** 61n - BigInt(index));
    assert.deepEqual(
      indices.map((index) => [vector.get(index - 1), vector.getBig(index)]),
      indices.map((index) => [0, 2n ** 61n - BigInt(index)]),
    );
  });
});
