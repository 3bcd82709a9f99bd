import assert from 'node:assert/strict';
import fs from 'node:fs';
import { Readable } from 'node:stream';
import { inspect } from 'node:util';
import * as eps from 'epserde';
import * as fc from 'fast-check';
import { halfSipHash } from '#lib/extensions/map/half-siphash.js';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';

const Counts = eps.map(eps.string, eps.u32);

/** The struct that a map is stored as, which is what Rust declares. */
function structOf(key, value) {
  const generics = [key, value];
  const Entry = eps.struct('eps::Entry', { key, value }, { generics });
  return eps.struct(
    'eps::Map',
    { entries: eps.vec(Entry), slots: eps.vec(eps.u32), seed: eps.u32 },
    { generics },
  );
}

function* numbered(count) {
  for (let i = 0; i < count; i++) yield [`key ${i}`, i];
}

describe('eps.map', () => {
  const file = useScratchFolder();

  const KEYS = {
    string: [eps.string, fc.string({ unit: 'binary', maxLength: 50 })],
    u8: [eps.u8, fc.nat(255)],
    i32: [eps.i32, fc.integer()],
    u64: [eps.u64, fc.bigInt(0n, 2n ** 64n - 1n)],
    i128: [eps.i128, fc.bigInt(-(2n ** 127n), 2n ** 127n - 1n)],
    'i64 as a number': [eps.i64.asNumber(), fc.maxSafeInteger()],
  };
  for (const [name, [K, keys]] of Object.entries(KEYS)) {
    it(`agrees with a Map, for keys of ${name}`, () => {
      const T = eps.map(K, eps.option(eps.string));
      const maps = fc
        .array(fc.tuple(keys, fc.option(fc.string())), { maxLength: 120, size: 'max' })
        .map((pairs) => new Map(pairs));
      const property = fc.property(maps, fc.array(keys), (map, others) => {
        const bytes = T.serialize(map);
        assert.deepEqual([...T.deserializeFull(bytes)], [...map]);
        const stored = T.deserializeEps(bytes);
        assert.equal(stored.size, map.size);
        for (const list of ['entries', 'keys', 'values'])
          assert.deepEqual([...stored[list]()], [...map[list]()]);
        for (const key of [...map.keys(), ...others]) {
          assert.deepEqual([stored.has(key), stored.get(key)], [map.has(key), map.get(key)]);
        }
        assert.deepEqual(T.serialize(stored), bytes);
        assert.deepEqual(T.serialize(map.entries()), bytes);
      });
      fc.assert(property, { seed: 1, numRuns: 40 });
    });
  }

  it('is an ordinary struct of vectors', () => {
    const Plain = structOf(eps.string, eps.u32);
    assert.deepEqual(
      [Counts.typeName, Counts.typeHash, Counts.alignHash],
      [Plain.typeName, Plain.typeHash, Plain.alignHash],
    );
    assert.deepEqual(Plain.deserializeFull(Counts.serialize([['a', 1]])).entries, [
      { key: 'a', value: 1 },
    ]);
    assert.equal(
      eps.map(eps.u8, eps.u8, { module: 'geo::index' }).typeName,
      'geo::index::Map<u8, u8>',
    );
  });

  for (const size of [3, 300]) {
    it(`finds nothing under a key of another type, among ${size} keys`, () => {
      const words = Counts.deserializeEps(
        Counts.serialize([...numbered(size), ['1', 1], ['\ufffd', 2]]),
      );
      for (const key of [1, 1n, null, undefined, {}, Symbol('1'), '\ud800'])
        assert.equal(words.has(key), false);
      const Wide = eps.map(eps.u64, eps.u32);
      const ids = Wide.deserializeEps(
        Wide.serialize(Array.from({ length: size }, (_, i) => [i, i + 7])),
      );
      assert.deepEqual([ids.get(2), ids.get(2n), ids.get(-0)], [9, 9, 7]);
      for (const key of ['2', 2.5, -1, NaN, 2n ** 64n + 2n]) assert.equal(ids.get(key), undefined);
      for (const Key of [eps.u16, eps.u64.asNumber()]) {
        const Plain = eps.map(Key, eps.u32);
        const numbers = Plain.deserializeEps(
          Plain.serialize(Array.from(ids, ([i]) => [Number(i), 1])),
        );
        assert.deepEqual([numbers.has(2), numbers.has(2n)], [true, false]);
      }
    });

    it(`refuses a repeated key among ${size}, and says where both are`, () => {
      assert.throws(
        () => Counts.serialize([...numbered(size), ['key 1', 0]]),
        failure('INVALID_VALUE', {
          field: `entries[${size}].key`,
          message: /"key 1" is already the key of entry 1/,
        }),
      );
      const ids = [...Array.from({ length: size }, (_, i) => [i, 0]), [1n, 0]];
      assert.throws(
        () => eps.map(eps.u64, eps.u8).serialize(ids),
        failure('INVALID_VALUE', { message: /already/ }),
      );
    });

    it(`gives the path of a bad pair, key or value after ${size} good ones`, () => {
      for (const [pair, field] of [
        [['a'], ''],
        ['ab', ''],
        [[1, 1], '.key'],
        [['a', -1], '.value'],
      ]) {
        assert.throws(
          () => Counts.serialize([...numbered(size), pair]),
          failure('INVALID_VALUE', { field: `entries[${size}]${field}` }),
        );
      }
    });
  }

  it('refuses a plain object, and key types that it cannot hash', () => {
    assert.throws(
      () => Counts.serialize({ a: 1 }),
      failure('INVALID_VALUE', { message: /Object\.entries/ }),
    );
    for (const K of [eps.f64, eps.bool, eps.vec(eps.u8), 'string'])
      assert.throws(() => eps.map(K, eps.u8), failure('INVALID_TYPE'));
  });

  it('is written from a generator, eps.iter, an async iterable and a stream', async () => {
    const expected = Counts.serialize(new Map(numbered(50_000)), { trailer: true });
    const sources = [
      numbered(50_000),
      eps.iter(50_000, numbered(50_000)),
      Readable.from(numbered(50_000)),
      eps.iter(50_000, Readable.from(numbered(50_000))),
    ];
    for (const source of sources) {
      await Counts.storeAsync(file(), source, { sync: false });
      assert.ok(fs.readFileSync(file()).equals(expected));
    }
    assert.equal((await Counts.loadFullAsync(file())).get('key 49999'), 49_999);
  });

  it('destroys a stalled stream when its store is aborted', async () => {
    const stream = new Readable({ objectMode: true, read() {} });
    const controller = new AbortController();
    setImmediate(() => controller.abort());
    await assert.rejects(Counts.storeAsync(file(), stream, { signal: controller.signal }), {
      name: 'AbortError',
    });
    assert.ok(stream.destroyed);
  });

  it('nests, comes back without its type, and prints', () => {
    const Index = eps.struct('app::Index', {
      terms: eps.map(eps.string, eps.map(eps.u32, eps.vec(eps.f32))),
      version: eps.u8,
    });
    Index.store(file(), { terms: [['a', [[7, [0.5]]]]], version: 2 });
    const expected = { terms: new Map([['a', new Map([[7, Float32Array.of(0.5)]])]]), version: 2 };
    assert.deepEqual(eps.loadFull(file()), expected);
    assert.deepEqual(eps.mmap(file()).uncase().terms.get('a').get(7), Float32Array.of(0.5));
    const printed = inspect(Counts.deserializeEps(Counts.serialize(numbered(12))));
    assert.match(
      printed,
      /^StoredMap\(12\) {\n {2}'key 0' => 0,.*'key 9' => 9,\n {2}\.\.\. 2 more items\n}$/s,
    );
  });

  it('leaves its seed when keys were chosen to collide under it', () => {
    const view = new DataView(new ArrayBuffer(4));
    const pairs = [];
    for (let key = 0; pairs.length < 1000; key++) {
      view.setUint32(0, key, true);
      if ((halfSipHash(0, view, 0, 4) & 2047) === 0) pairs.push([key, pairs.length]);
    }
    const T = eps.map(eps.u32, eps.u32);
    const bytes = T.serialize(pairs);
    const { slots, seed } = structOf(eps.u32, eps.u32).deserializeFull(bytes);
    assert.notEqual(seed, 0);
    const runs = Array.from(slots, (slot) => (slot === 0 ? ' ' : 'x'))
      .join('')
      .split(' ');
    assert.ok(runs.every((run) => run.length < 200));
    const stored = T.deserializeEps(bytes);
    for (const [key, value] of pairs) assert.equal(stored.get(key), value);
  });

  it('tells apart keys of one hash, even when a value looks up another key', () => {
    const byHash = new Map();
    let twins;
    for (let i = 0; twins === undefined; i++) {
      const key = `key ${String(i).padStart(7, '0')}`;
      const hash = halfSipHash(0, new DataView(Uint8Array.from(Buffer.from(key)).buffer), 0, 11);
      if (byHash.has(hash)) twins = [byHash.get(hash), key];
      byHash.set(hash, key);
    }
    const others = [...'abcdefgh'].map((key) => [key, 0]);
    const open = (type, pairs) => type.deserializeEps(type.serialize([...pairs, ...others]));
    const one = open(Counts, [[twins[0], 1]]);
    assert.deepEqual([one.get(twins[0]), one.get(twins[1])], [1, undefined]);
    const decode = (count) => count + one.get(twins[0]);
    const Meddling = eps.map(eps.string, eps.u32.transform({ encode: (count) => count, decode }));
    const both = open(Meddling, [
      [twins[0], 10],
      [twins[1], 20],
    ]);
    assert.deepEqual([both.get(twins[0]), both.get(twins[1])], [11, 21]);
  });

  it('answers a damaged table with an error or a miss, and a repeated key with an error', () => {
    const Plain = structOf(eps.string, eps.u32);
    const sound = Plain.deserializeFull(Counts.serialize(numbered(9)));
    const open = (change) => Counts.deserializeEps(Plain.serialize({ ...sound, ...change }));
    assert.throws(() => open({ slots: new Uint32Array(17) }), failure('INVALID_DATA'));
    assert.throws(
      () => open({ slots: sound.slots.map((slot) => slot | 15) }).get('key 1'),
      failure('INVALID_DATA'),
    );
    assert.equal(open({ slots: new Uint32Array(16).fill(1) }).get('absent'), undefined);
    const twice = Plain.serialize({ ...sound, entries: [sound.entries[0], sound.entries[0]] });
    assert.throws(() => Counts.deserializeFull(twice), failure('INVALID_DATA'));
  });

  it('throws CLOSED once its memory is detached', () => {
    Counts.store(file(), numbered(20));
    const memCase = Counts.mmap(file());
    const map = memCase.uncase();
    memCase.close({ detach: true });
    assert.throws(() => map.get('key 1'), failure('CLOSED', { file: file() }));
  });

  it('holds more keys than a Map can @once @slow', () => {
    const count = 2 ** 24 + 5;
    const T = eps.map(eps.u32, eps.u8);
    const pairs = (function* () {
      for (let i = 0; i < count; i++) yield [3 * i, i % 251];
    })();
    T.store(file(), pairs, { sync: false });
    const map = T.mmap(file()).uncase();
    assert.equal(map.size, count);
    for (let i = count - 1; i >= 0; i -= 9973)
      assert.deepEqual([map.get(3 * i), map.has(3 * i + 1)], [i % 251, false]);
    assert.throws(() => T.loadFull(file()), failure('LIMIT', { message: /mmap/ }));
  });
});
