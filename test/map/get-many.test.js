import assert from 'node:assert/strict';
import * as eps from 'epserde';
import * as fc from 'fast-check';
import { halfSipHash } from '#lib/extensions/map/half-siphash.js';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';

const Counts = eps.map(eps.string, eps.u32);

const range = (count) => Array.from({ length: count }, (_, i) => i);
const numbered = (count) => range(count).map((i) => [`key ${i}`, i]);
const keysOf = (pairs) => pairs.map(([key]) => key);
const open = (type, pairs) => type.deserializeEps(type.serialize(pairs, { trailer: true }));

describe("a stored map's getMany", () => {
  const file = useScratchFolder();

  const KEYS = {
    string: [eps.string, (i) => `${'é😀k'.repeat(i % 4)}${'x'.repeat(i % 50)}${i || ''}`],
    u16: [eps.u16, (i) => i],
    i32: [eps.i32, (i) => 1000 - 7 * i],
    u64: [eps.u64, (i) => BigInt(i) << 40n],
    i128: [eps.i128, (i) => -(BigInt(i) << 100n)],
  };
  const Named = eps.struct('app::Named', { id: eps.u8, name: eps.string, code: eps.string });
  const VALUES = [
    [eps.f64, (i) => i / 2],
    [eps.string, (i) => 'v'.repeat(i % 30)],
    [Named, (i) => ({ id: i % 256, name: `name ${i}`, code: '' })],
    [eps.option(eps.vec(eps.u32)), (i) => (i % 3 ? new Uint32Array(i % 5).fill(i) : null)],
  ];
  for (const [name, [K, keyAt]] of Object.entries(KEYS)) {
    it(`agrees with a Map, for keys of ${name}`, () => {
      for (const [V, valueAt] of VALUES) {
        for (const size of [0, 8, 9, 1000]) {
          const map = new Map(range(size).map((i) => [keyAt(i), valueAt(i)]));
          const stored = open(eps.map(K, V), map);
          const indices = fc.array(fc.nat(size + (size >> 2)), { maxLength: 400, size: 'max' });
          const property = fc.property(indices, (some) => {
            const keys = some.map(keyAt);
            assert.deepEqual(
              stored.getMany(keys),
              keys.map((key) => map.get(key)),
            );
          });
          fc.assert(property, { seed: 1, numRuns: 5 });
        }
      }
    });
  }

  it('takes any iterable, and leaves it as it was', () => {
    const map = open(
      eps.map(eps.u32, eps.u32),
      range(500).map((i) => [i, i + 1]),
    );
    const keys = Object.freeze(range(300));
    const Stored = eps.vec(eps.u64.asNumber());
    const seq = Stored.deserializeEps(Stored.serialize(keys));
    for (const given of [keys, new Set(keys), Uint32Array.from(keys), keys.values(), seq])
      assert.deepEqual(
        map.getMany(given),
        keys.map((key) => key + 1),
      );
    assert.deepEqual(map.getMany([]), []);
    for (const given of ['key', 7, null, undefined, { length: 1 }])
      assert.throws(
        () => map.getMany(given),
        failure('INVALID_VALUE', { message: /iterable of keys/ }),
      );
  });

  it('finds nothing under a key of another type, as get does', () => {
    const long = 'x'.repeat(100_000);
    const words = open(Counts, [...numbered(500), ['', 1], ['\ufffd', 2], [long, 3]]);
    const ids = open(
      eps.map(eps.u64, eps.u8),
      range(500).map((i) => [i, 7]),
    );
    const numbers = open(
      eps.map(eps.u64.asNumber(), eps.u8),
      range(500).map((i) => [i, 7]),
    );
    const keys = [2, 2n, -0, 2.5, '2', '', '\ud800', null, undefined, {}, long, long, 'key 7'];
    for (const map of [words, ids, numbers])
      assert.deepEqual(
        map.getMany(keys),
        keys.map((key) => map.get(key)),
      );
    assert.deepEqual(words.getMany(keys).filter(Boolean), [1, 3, 3, 7]);
  });

  it('goes on past an entry that only has the same hash', () => {
    const byHash = new Map();
    let twins;
    for (let i = 0; twins === undefined; i++) {
      const key = `twin ${String(i).padStart(7, '0')}`;
      const hash = halfSipHash(0, new DataView(new TextEncoder().encode(key).buffer), 0, 12);
      if (byHash.has(hash)) twins = [byHash.get(hash), key];
      byHash.set(hash, key);
    }
    const keys = [...twins, ...keysOf(numbered(8))];
    const pairs = [...numbered(500), [twins[0], 10], [twins[1], 20]];
    assert.deepEqual(open(Counts, pairs).getMany(keys), [10, 20, ...range(8)]);
    assert.deepEqual(open(Counts, pairs.slice(0, -1)).getMany(keys), [10, undefined, ...range(8)]);
  });

  it('works behind a proxy, with no type in hand, and from within a transform', () => {
    const keys = keysOf(numbered(500));
    Counts.store(file(), numbered(500));
    const map = new Proxy(eps.mmap(file()).uncase(), {});
    assert.deepEqual(map.getMany(keys), range(500));
    const decode = (count) => count + map.getMany(keys.slice(0, 20))[19];
    const Meddling = eps.map(eps.string, eps.u32.transform({ encode: (count) => count, decode }));
    assert.deepEqual(
      Meddling.mmap(file()).uncase().getMany(keys),
      range(500).map((i) => i + 19),
    );
  });

  it('reads a map whose keys and values have been widened', () => {
    eps.map(eps.u16, eps.u8).store(
      file(),
      range(500).map((i) => [i, i % 200]),
    );
    const wide = eps.map(eps.u64, eps.u32).mmap(file(), { evolve: true }).uncase();
    assert.deepEqual(wide.getMany([...range(500).map(BigInt), 2n ** 16n]), [
      ...range(500).map((i) => i % 200),
      undefined,
    ]);
    Counts.store(file(), numbered(500));
    const counts = eps.map(eps.string, eps.u64).mmap(file(), { evolve: true }).uncase();
    assert.deepEqual(counts.getMany(keysOf(numbered(500))), range(500).map(BigInt));
  });

  it('names the entry of a damaged value', () => {
    const Flags = eps.map(eps.string, eps.bool);
    const pairs = range(500).map((i) => [`key ${i}`, true]);
    const bytes = Buffer.from(Flags.serialize(pairs, { trailer: true }));
    bytes[bytes.indexOf('key 333') + 7] = 2;
    assert.throws(
      () => Flags.deserializeEps(new Uint8Array(bytes)).getMany(keysOf(pairs)),
      failure('INVALID_DATA', { field: 'entries[333].value' }),
    );
  });

  it('answers damage anywhere with values or an EpserdeError', () => {
    const sound = Counts.serialize(numbered(300), { trailer: true });
    const keys = keysOf(numbered(300));
    let refused = 0;
    for (let at = 0; at < sound.length; at += 11) {
      const bytes = new Uint8Array(sound);
      bytes[at] ^= 0xa5;
      try {
        assert.equal(Counts.deserializeEps(bytes).getMany(keys).length, 300);
      } catch (error) {
        if (!(error instanceof eps.EpserdeError)) throw error;
        refused++;
      }
    }
    assert.ok(refused > 100);
  });

  it('throws CLOSED once its memory is detached, even halfway', () => {
    Counts.store(file(), numbered(500));
    const decode = (count) => (count === 127 ? memCase.close({ detach: true }) : count);
    const memCase = eps
      .map(eps.string, eps.u32.transform({ encode: (count) => count, decode }))
      .mmap(file());
    const map = memCase.uncase();
    for (let i = 0; i < 2; i++)
      assert.throws(() => map.getMany(keysOf(numbered(500))), failure('CLOSED', { file: file() }));
  });
});
