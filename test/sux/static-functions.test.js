import assert from 'node:assert/strict';
import fs from 'node:fs';
import { inspect } from 'node:util';
import * as eps from 'epserde';
import { BitFieldVec, BitVec, SignedFunc, VFilter, VFunc } from 'epserde/sux';
import * as fc from 'fast-check';
import { FuseGraph, edge } from '#lib/sux/functions/fuse-graph.js';
import { useScratchFolder } from '../support/scratch.js';
import { assertRefuses, copiesOf } from './support.js';

const range = (length, itemAt = (i) => i) => Array.from({ length }, (_, i) => itemAt(i));
const numbered = (keys) => keys.map((key, i) => [key, i]);
const WORDS = range(300, (i) => `word ${i}`);
const slice = (word) => eps.boxedSlice(Reflect.get(eps, word));

/** The bits that a function of 32-bit values spends on each of them. */
function overheadOf(count) {
  const func = VFunc.from(
    (function* () {
      for (let i = 0; i < count; i++) yield [i, 2 ** 32 - 1 - i];
    })(),
  );
  const values = func.getMany(Uint32Array.from({ length: count }, (_, i) => i));
  assert(values.every((value, i) => value === 2 ** 32 - 1 - i));
  return func.retrieval.data.length / count;
}

describe('VFunc', () => {
  it('gives each key its value, built, mapped or copied', () => {
    const keys = fc.oneof(
      fc.uniqueArray(fc.string({ unit: 'binary' }), { size: 'medium' }),
      fc.uniqueArray(fc.uint8Array(), { selector: String }),
      fc.uniqueArray(fc.maxSafeInteger(), { size: 'medium' }),
      fc.uniqueArray(fc.bigInt(0n, 2n ** 64n - 1n)),
    );
    const property = fc.property(keys, fc.nat(64), (given, bits) => {
      const values = given.map((_, i) => BigInt.asUintN(bits, -(3n ** BigInt(i))));
      for (const func of copiesOf(VFunc.from(given.map((key, i) => [key, values[i]])))) {
        assert.deepEqual([func.length, func.bitWidth], [given.length, given.length && bits]);
        assert.deepEqual(
          given.map((key) => func.getBig(key)),
          values,
        );
        if (bits > 53) continue;
        assert.deepEqual(
          given.map((key) => func.get(key)),
          values.map(Number),
        );
        assert.deepEqual([...func.getMany(given)], values.map(Number));
      }
    });
    fc.assert(property, { seed: 18, numRuns: 80 });
  });

  it('takes at most 1.25 times the bits of its values, from 32 keys on', () => {
    for (let count = 32; count < 60_000; count = count < 150 ? count + 1 : Math.ceil(1.6 * count)) {
      assert(overheadOf(count) <= 1.25, `${count} keys`);
    }
  });

  it('takes ten million keys in under 1.14 times the bits @slow @once', () => {
    assert(overheadOf(10_000_000) < 1.14);
  });

  it('takes a string and its bytes, or a number and its bigint, for the same key', () => {
    const text = VFunc.from(
      new Map([
        ['é', 5],
        [Buffer.from('b'), 6],
      ]),
    );
    assert.deepEqual([text.get(Buffer.from('é')), text.get('b')], [5, 6]);
    const integers = VFunc.from([
      [7n, 1],
      [-(2 ** 40), 2],
      [0, 3],
    ]);
    assert.deepEqual([integers.get(7), integers.get(-(2n ** 40n)), integers.get(-0)], [1, 2, 3]);
    assert.deepEqual([...integers.getMany(BigInt64Array.of(0n, 7n))], [3, 1]);
    assert.deepEqual([text.keyType, integers.keyType], ['str', 'i64']);
  });

  it('answers a batch of long and short keys that spans several calls of the addon', () => {
    const keys = range(
      1500,
      (i) => `${i === 700 ? 'é' : ''}${'x'.repeat(i % 400 ? 9 : 70_000)}${i}`,
    );
    assert.deepEqual([...VFunc.from(numbered(keys)).getMany(keys)], range(1500));
  });

  it('keeps the keys of an iterator that uses one buffer for them all', () => {
    function* pairs(bytes = new Uint8Array(1)) {
      for (let i = 0; i < 200; i++) yield [bytes.fill(i), i];
    }
    assert.equal(VFunc.from(pairs()).get(Uint8Array.of(77)), 77);
  });

  it('answers for several functions in turn', () => {
    const sizes = [50, 900];
    const funcs = sizes.map((size) => VFunc.from(numbered(range(size, (i) => i + size))));
    for (let i = 0; i < 50; i++)
      assert.deepEqual(
        funcs.map((func, j) => func.get(i + sizes[j])),
        [i, i],
      );
  });

  it('never rounds a value', () => {
    const func = VFunc.from([
      ['small', 2 ** 53 - 1],
      ['large', 2n ** 53n],
    ]);
    assert.equal(func.get('small'), 2 ** 53 - 1);
    assertRefuses(() => func.get('large'), 'LIMIT', /use getBig/);
    assertRefuses(() => func.getMany(['small', 'large']), 'LIMIT', /use getBig/);
  });

  it('refuses what is no pair, key or value, with its position', () => {
    for (const [pair, message] of [
      ['ab', /a \[key, value\] pair/],
      [['b'], /a \[key, value\] pair/],
      [[5, 1], /a Uint8Array, or a string/],
      [['\ud800', 1], /no lone surrogate/],
      ...[-1, 0.5, 2 ** 53, 2n ** 64n, '1', null].map((value) => [['b', value], /2\^64 - 1/]),
    ]) {
      assertRefuses(() => VFunc.from([['a', 0], pair]), 'INVALID_VALUE', message, '[1]');
    }
    for (const keys of [
      [1, 0.5],
      [1, 2 ** 53],
      [1, 'a'],
      [2n ** 63n, -1],
      [-1, 2n ** 63n],
    ]) {
      assertRefuses(() => VFunc.from(numbered(keys)), 'INVALID_VALUE', /of type [iu]64/, '[1]');
    }
    assertRefuses(() => VFunc.from([[256, 0]], { keyType: 'u8' }), 'INVALID_VALUE', /type u8/);
    assertRefuses(() => VFunc.from({ a: 1 }), 'INVALID_VALUE', /an iterable of \[key, value\]/);
    assertRefuses(() => VFunc.from([], { keyType: 'f64' }), 'INVALID_TYPE', /keyType must be/);
  });

  it('refuses a query that cannot be a key', () => {
    const [text, integers] = [VFunc.from(numbered(WORDS)), VFunc.from([[1, 1]])];
    for (const [func, good, bad] of [
      ...[5, null, '\ud800', new Uint16Array(1)].map((key) => [text, 'a', key]),
      ...['1', -1, 0.5, 2 ** 53, 2n ** 64n].map((key) => [integers, 1, key]),
    ]) {
      assertRefuses(() => func.get(bad), 'INVALID_VALUE', /expected a key/);
      assertRefuses(() => func.getMany([good, bad]), 'INVALID_VALUE', /expected a key/, '[1]');
    }
    assertRefuses(() => text.getMany(['\ud83d', '\ude00']), 'INVALID_VALUE', /surrogate/, '[0]');
    assertRefuses(() => text.getMany('ab'), 'INVALID_VALUE', /an array or a typed array/);
  });

  it('finds edges in a graph of over 2^32 vertices as exact arithmetic does', () => {
    const words = fc.integer();
    const property = fc.property(fc.nat(30), fc.nat(), words, words, (shift, some, low, high) => {
      const segments = 2 ** (32 - shift) - 2 - (some % 2 ** (30 - shift));
      new FuseGraph(4, shift, segments).findEdge(low, high);
      const bits = (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
      const size = 1n << BigInt(shift);
      const first = (bits * BigInt(segments) * size) >> 64n;
      const second = (first + size) ^ (bits % size);
      const third = (second + size) ^ ((bits / size) % size);
      assert.deepEqual(
        Array.from(edge, (vertex) => BigInt(vertex >>> 0)),
        [first, second, third],
      );
    });
    fc.assert(property, { seed: 18, numRuns: 1000 });
  });
});

describe('VFilter and SignedFunc', () => {
  const others = range(20_000, (i) => `other ${i}`);

  it('know their keys, and let one in 2^bits of the others pass', () => {
    for (const bits of [1, 4, 8, 32, 33, 64]) {
      const [filter, index] = [VFilter, SignedFunc].map((Class) => Class.from(WORDS, { bits }));
      assert(WORDS.every((word, i) => filter.has(word) && index.indexOf(word) === i));
      const expected = others.length / 2 ** bits;
      const slack = 5 * Math.sqrt(expected);
      assert(Math.abs(others.filter((key) => filter.has(key)).length - expected) <= slack);
      assert(others.filter((key) => index.indexOf(key) >= 0).length <= expected + slack);
    }
    assert.deepEqual([VFilter.from([]).bits, SignedFunc.from([]).bits], [8, 32]);
  });

  it('refuse a number of bits that they cannot have', () => {
    for (const Class of [VFilter, SignedFunc]) {
      for (const bits of [0, 65, 1.5, '8', null]) {
        assertRefuses(() => Class.from(WORDS, { bits }), 'INVALID_VALUE', /1 to 64 for bits/);
      }
      assertRefuses(() => Class.from('abc'), 'INVALID_VALUE', /an iterable of keys/);
    }
  });
});

describe('every static function', () => {
  const file = useScratchFolder();
  const BUILDERS = [
    (keys) => VFunc.from(keys.map((key) => [key, 1])),
    VFilter.from,
    SignedFunc.from,
  ];

  it('refuses a repeated key by name', () => {
    for (const build of BUILDERS) {
      for (const [keys, message] of [
        [['a', 'b', 'a'], /repeated: the string "a" is at position 0 too/],
        [[Uint8Array.of(1, 255), Buffer.of(1, 255)], /the bytes \[01ff\]/],
        [[3, -5, -5n], /repeated: -5 is at position 1/],
        [[...range(20_000), 12_345], /repeated: 12345 is at position 12345/],
      ]) {
        assertRefuses(() => build(keys), 'INVALID_VALUE', message, `[${keys.length - 1}]`);
      }
      assertRefuses(() => build(Array(20_000).fill('same')), 'INVALID_VALUE', /"same"/, '[1]');
    }
  });

  it('holds no key of any kind when it is empty', () => {
    const [func, filter, index] = BUILDERS.map((build) => copiesOf(build([]))[1]);
    for (const key of ['', 5, -5n, new Uint8Array(1)]) {
      assert.deepEqual([func.get(key), filter.has(key), index.indexOf(key)], [0, false, -1]);
      assert.deepEqual([...func.getMany([key])], [0]);
    }
    assertRefuses(() => filter.has(null), 'INVALID_VALUE', /expected a key/);
  });

  it('prints its parameters, and says that it has no keys to list', () => {
    const built = BUILDERS.map((build) => build(WORDS));
    assert.deepEqual(
      built.map((each) => inspect(each)),
      [
        "VFunc(300) { keyType: 'str', bitWidth: 1 }",
        "VFilter(300) { keyType: 'str', bits: 8 }",
        "SignedFunc(300) { keyType: 'str', bits: 32 }",
      ],
    );
    for (const each of built) {
      assertRefuses(() => [...each], 'INVALID_VALUE', /does not keep its keys/);
      assertRefuses(() => JSON.stringify(each), 'INVALID_VALUE', /does not keep its keys/);
    }
  });

  it('has a clone that keeps its type and shares nothing with the bytes', () => {
    const type = SignedFunc.type({ sux: '0.12', data: slice('u16') });
    const bytes = new Uint8Array(type.serialize(SignedFunc.from(WORDS)));
    const clone = type.deserializeEps(bytes).clone();
    bytes.fill(0);
    assert.deepEqual([clone.indexOf(WORDS[9]), clone.type], [9, type]);
  });

  it('opens with no type, alone or as a field, in each layout', () => {
    const [func, filter, index] = [
      VFunc.from(numbered(WORDS)),
      VFilter.from(WORDS),
      SignedFunc.from(WORDS),
    ];
    for (const sux of ['0.15', '0.15.2', '0.12']) {
      const types = {
        func: VFunc.type({ sux, keyType: '&str', data: slice('u16') }),
        filter: VFilter.type({ sux, data: BitFieldVec.type({ sux, word: 'u32' }) }),
        index: SignedFunc.type({ sux, keyType: '&[u8]', hashes: slice('u32') }),
      };
      const options = { format: sux === '0.12' ? sux : undefined, sync: false };
      eps.struct('app::All', types).store(file(), { func, filter, index }, options);
      eps.verify(file());
      const all = eps.mmap(file()).uncase();
      assert(
        WORDS.every(
          (word, i) =>
            all.func.get(word) === i && all.filter.has(word) && all.index.indexOf(word) === i,
        ),
      );
      for (const [name, type] of Object.entries(types)) {
        assert.equal(all[name].type, type);
        eps.store(file('bare'), all[name], { sync: false, trailer: false });
        assert.equal(eps.loadFull(file('bare')).type, type);
      }
    }
  });

  it("reads the label names of Software Heritage's graph, as sux 0.15.2 named their type", () => {
    const type = VFunc.type({ sux: '0.15.2', keyType: '[u8]' });
    assert.equal(type.typeName, VFunc.type({ keyType: '[u8]' }).typeName);
    const written = new URL(
      '../conformance/sux/files/sux-0.15.4/func-bytes-lge.small.eps',
      import.meta.url,
    );
    assert.equal(type.deserializeFull(fs.readFileSync(written)).length, 270);
  });

  it('refuses a type that would give wrong answers', () => {
    const store = (type, value) => () => type.serialize(value);
    const func = VFunc.from(numbered(range(300)));
    assertRefuses(store(VFunc.type(), func), 'INVALID_VALUE', /hashed as u64.* are str/);
    assertRefuses(store(VFunc.type({ keyType: 'u32' }), func), 'INVALID_VALUE', /same keyType/);
    const narrow = VFunc.type({ keyType: 'usize', data: slice('u8') });
    assertRefuses(store(narrow, func), 'INVALID_VALUE', /u8 cannot hold 9-bit/);
    assertRefuses(store(VFunc.type(), VFilter.from(WORDS)), 'INVALID_VALUE', /expected a VFunc/);
    const short = SignedFunc.from(WORDS, { bits: 9 });
    assertRefuses(
      store(SignedFunc.type({ hashes: slice('u16') }), short),
      'INVALID_VALUE',
      /bits: 16/,
    );
    assertRefuses(() => VFunc.type({ sux: '0.14' }), 'INVALID_TYPE', /give sux: '0.12' or '0.15'/);
    for (const data of [BitVec.type(), slice('f64'), 'u8']) {
      assertRefuses(() => VFunc.type({ data }), 'INVALID_TYPE', /data must be/);
    }
  });

  it('says at once when its graph and its values disagree', () => {
    const func = VFunc.from(numbered(WORDS));
    const bytes = Buffer.from(func.type.serialize(func));
    const edgeAt = bytes.indexOf(Uint8Array.of(63, 0, 0, 0), 85);
    for (const at of [edgeAt, edgeAt + 4, edgeAt + 8, edgeAt + 22]) {
      const damaged = new Uint8Array(bytes).with(at, bytes[at] ^ 1);
      assertRefuses(
        () => func.type.deserializeEps(damaged),
        'INVALID_DATA',
        /parts of other sizes/,
      );
    }
  });
});
