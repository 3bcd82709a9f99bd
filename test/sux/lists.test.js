import assert from 'node:assert/strict';
import * as eps from 'epserde';
import {
  CompIntList,
  EfSeq,
  EliasFano,
  MappedRearCodedList,
  PartialArray,
  PrefixSumIntList,
} from 'epserde/sux';
import { useScratchFolder } from '../support/scratch.js';
import { assertIntegers, assertPartial, seeded } from './plain-data.js';
import { assertRefuses, copiesOf } from './support.js';

const range = (length, itemAt) => Array.from({ length }, (_, i) => itemAt(i));

/** Around each power of two, where a code grows and where numbers give way to bigints. */
const nearPowers = (bits) =>
  range(bits, (i) => 2n ** BigInt(i + 1)).flatMap((n) => [n - 2n, n - 1n, n]);
const narrowed = (value) => (value <= Number.MAX_SAFE_INTEGER ? Number(value) : value);

describe('the lists of integers', () => {
  for (const [Class, bits] of [
    [CompIntList, 63],
    [PrefixSumIntList, 60],
  ]) {
    it(`a ${Class.name} holds values of every width, given in any form`, () => {
      for (const values of [
        [],
        [0n],
        nearPowers(31),
        nearPowers(50),
        nearPowers(bits).toReversed(),
      ]) {
        for (const given of [values, values.map(narrowed).values(), BigUint64Array.from(values)]) {
          for (const list of copiesOf(Class.from(given))) assertIntegers(list, values);
        }
      }
    });

    it(`a ${Class.name} refuses what is no unsigned integer, by its position`, () => {
      for (const value of [-1, 1.5, NaN, '1', null, 2 ** 53, 2n ** 64n]) {
        assertRefuses(() => Class.from([1, value]), 'INVALID_VALUE', /0 to 2\^64 - 1/, '[1]');
      }
      assertRefuses(() => Class.from(7), 'INVALID_VALUE', /iterable of integers/);
      assertRefuses(() => Class.from([1]).get(0.5), 'INVALID_VALUE', /an integer/);
      assertRefuses(
        () => Class.type().serialize([1]),
        'INVALID_VALUE',
        RegExp(`${Class.name}.from`),
      );
      assertRefuses(() => Class.type({ sux: '0.13' }), 'INVALID_TYPE', /has no/);
    });
  }

  it('a PrefixSumIntList gives its sums, and refuses one of 2^64', () => {
    assert.deepEqual(
      [-1, 0, 1, 2, 3].map((n) => PrefixSumIntList.from([4, 3]).prefixSum(n)),
      [undefined, 0, 4, 7, undefined],
    );
    const list = PrefixSumIntList.from([2 ** 52, 2 ** 52, 1]);
    assert.deepEqual(
      [[...list], list.prefixSum(1), list.prefixSum(4), list.prefixSumBig(3)],
      [[2 ** 52, 2 ** 52, 1], 2 ** 52, undefined, 2n ** 53n + 1n],
    );
    assertRefuses(() => list.prefixSum(2), 'LIMIT', /use prefixSumBig/);
    assertRefuses(
      () => PrefixSumIntList.from([2n ** 64n - 1n, 0, 1]),
      'INVALID_VALUE',
      /sum below/,
      '[2]',
    );
  });

  it('a CompIntList counts from its min, and stays exact where that takes it past 2^53', () => {
    const min = 2n ** 53n - 4n;
    const values = [0n, 3n, 4n, 5n, 2n ** 40n].map((step) => min + step);
    assertIntegers(CompIntList.from(values), values);
    assert.deepEqual(
      [CompIntList.from(values).min, CompIntList.from([5], { min: 2 }).min],
      [min, 2n],
    );
    assertRefuses(
      () => CompIntList.from([5, 1], { min: 2 }),
      'INVALID_VALUE',
      /at least min/,
      '[1]',
    );
    assertRefuses(() => CompIntList.from([], { min: -1 }), 'INVALID_VALUE', /for min/);
    assertRefuses(
      () => CompIntList.from([0, 2n ** 64n - 1n]),
      'INVALID_VALUE',
      /less than min/,
      '[1]',
    );
  });

  it('a CompIntList is stored only in words that hold it', () => {
    const stored = (values, options) =>
      copiesOf(CompIntList.from(values), CompIntList.type(options));
    for (const values of [[0, 254], [1, 255], [255], [200, 255, 231]]) {
      for (const list of stored(values, { word: 'u8' })) assertIntegers(list, values);
    }
    for (const values of [
      [0, 255],
      [200, 256],
    ]) {
      assertRefuses(
        () => stored(values, { word: 'u8' }),
        'INVALID_VALUE',
        /value 1, 25., is too large/,
      );
    }
    assertRefuses(() => stored([256], { word: 'u8' }), 'INVALID_VALUE', /min that fits/);
    assertRefuses(
      () => stored([0, 120, 2n ** 62n], { unaligned: true }),
      'INVALID_VALUE',
      /too wide/,
    );
  });
});

describe('MappedRearCodedList', () => {
  it('keeps the order and the repeats of strings and of bytes', () => {
    const below = seeded(1);
    const letter = () => ['a', 'b', '\0', '\uffee', '😀'][below(5)];
    for (const length of [0, 1, 2, 300]) {
      const items = range(length, () => range(below(5), letter).join(''));
      const bytes = items.map((item) => new TextEncoder().encode(item));
      for (const [given, options] of [
        [items, { ratio: 3 }],
        [bytes, { bytes: true }],
      ]) {
        for (const list of copiesOf(MappedRearCodedList.from(given.values(), options))) {
          assert.deepEqual(
            [[...list], list.get(length), list.get(-1)],
            [given, undefined, undefined],
          );
        }
      }
    }
  });

  it('refuses an item by its position among those given', () => {
    for (const item of ['\ud800', 1, new Uint8Array(1)]) {
      assertRefuses(
        () => MappedRearCodedList.from(['z', item]),
        'INVALID_VALUE',
        /a string/,
        '[1]',
      );
    }
    assertRefuses(
      () => MappedRearCodedList.from(['a'], { bytes: true }),
      'INVALID_VALUE',
      /Uint8Array/,
      '[0]',
    );
    assertRefuses(() => MappedRearCodedList.type({ map: eps.u8 }), 'INVALID_TYPE', /map must be/);
  });
});

describe('PartialArray', () => {
  const file = useScratchFolder();
  const valueType = eps.i32;

  it('takes pairs in any order, and is stored dense or sparse as its type says', () => {
    const pairs = [
      [0, -1],
      [63, 0],
      [64, 5],
      [700, 9],
    ];
    for (const [built, sparse] of [
      [false, false],
      [false, true],
      [true, false],
      [true, true],
    ]) {
      const array = PartialArray.from(new Map(pairs.toReversed()), {
        valueType,
        length: 705,
        sparse: built,
      });
      const copies = copiesOf(array, PartialArray.type({ valueType, sparse }));
      assert.deepEqual(
        copies.map((copy) => copy.isSparse),
        [built, sparse, sparse],
      );
      for (const copy of copies) assertPartial(copy, 705, pairs);
    }
  });

  it('chooses its length and its index from the pairs', () => {
    const chosen = (pairs) => {
      const { length, isSparse } = PartialArray.from(pairs, { valueType });
      return [length, isSparse];
    };
    assert.deepEqual([[], [[7, 1]], [[8, 1]]].map(chosen), [
      [0, false],
      [8, false],
      [9, true],
    ]);
  });

  it('holds values of any type, and opens with no type in hand', () => {
    const Point = eps.struct('app::Point', { x: eps.f64, y: eps.f64 }, { zeroCopy: true });
    const Tagged = eps.struct('app::Tagged', { tag: eps.string }, { generics: [eps.string] });
    const VALUES = [
      [Point, { x: 1, y: 2 }],
      [Tagged, { tag: 'a' }],
      [eps.option(eps.string), null],
      [eps.vec(eps.string), ['a']],
      [eps.date, new Date(5)],
      [eps.map(eps.string, eps.u8), new Map([['a', 1]])],
      [eps.any, { a: [1] }],
    ];
    for (const [type, value] of VALUES) {
      const array = PartialArray.from([[30, value]], { valueType: type });
      eps.store(file(), { array }, { sync: false });
      eps.verify(file());
      assert.deepEqual([...eps.loadFull(file()).array.entries()], [[30, value]]);
      assert.deepEqual(eps.toFull(eps.mmap(file()).uncase().array.get(30)), value);
      assert.deepEqual(eps.typeOf(file()).mmap(file()).uncase().array.clone().get(30), value);
    }
  });

  it('holds other structures, which its name spells', () => {
    const array = PartialArray.from([[2, EliasFano.from([4, 9])]], { valueType: EfSeq() });
    assert.equal(eps.deserializeEps(array.type.serialize(array)).get(2).get(1), 9);
  });

  it('refuses bad pairs and options', () => {
    const refuses = (pairs, options, ...expected) =>
      assertRefuses(() => PartialArray.from(pairs, { valueType, ...options }), ...expected);
    for (const position of [-1, 0.5, 5, '1', 1n]) {
      refuses(
        [
          [0, 0],
          [position, 0],
        ],
        { length: 5 },
        'INVALID_VALUE',
        /position below 5/,
        '[1]',
      );
    }
    refuses(
      [
        [3, 0],
        [1, 0],
        [3, 1],
      ],
      {},
      'INVALID_VALUE',
      /position 3 is given twice/,
    );
    refuses([7], {}, 'INVALID_VALUE', /a pair/, '[0]');
    refuses(
      [
        [9, 1],
        [4, 1],
        [7, 'x'],
      ],
      {},
      'INVALID_VALUE',
      /"x"|'x'/,
      '[2]',
    );
    refuses([], { length: -1 }, 'INVALID_VALUE', /the length/);
    refuses([], { length: 2 ** 52, sparse: false }, 'LIMIT', /words/);
    refuses([], { valueType: undefined }, 'INVALID_TYPE', /valueType must be a type/);
    assertRefuses(() => PartialArray.type(), 'INVALID_TYPE', /valueType must be a type/);
    assertRefuses(() => PartialArray.type({ valueType, sux: '0.10' }), 'INVALID_TYPE', /has no/);
    assertRefuses(() => PartialArray.type({ valueType, unaligned: true }), 'INVALID_TYPE', /dense/);
  });

  it('refuses JSON.stringify a length that its file does not bound', () => {
    assert.equal(JSON.stringify(PartialArray.from([[1, 7]], { valueType })), '[null,7]');
    assertRefuses(
      () => JSON.stringify(PartialArray.from([[2 ** 21, 7]], { valueType })),
      'LIMIT',
      /iterate/,
    );
  });
});
