// Files that were not written with evolution in mind: by Rust, by inference and by the first release.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import * as eps from 'epserde';
import { EliasFano } from 'epserde/sux';
import { cases } from '../conformance/cases/index.js';
import { rustFile } from '../conformance/dialects/files.js';
import { cases as oldCases } from '../conformance/dialects/fixed-cases.js';
import { RELEASES, seriesOf } from '../conformance/dialects/releases.js';
import { inferred, offsets, track } from '../format/released/values.js';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';
import { E, S, assertEveryLoaderReads, assertReads, assertRefused, evolve } from './support.js';

const { u8, u32, u64, f64, string, option, optional, vec } = eps;
const count = (length, make) => Array.from({ length }, (_, i) => make(i));
const released = (name) => new URL(`../format/released/trailer-1-${name}.eps`, import.meta.url);

describe("evolving Rust's files @once", () => {
  /** An option around the whole type makes every part of it go through the comparison. */
  function assertReadsInOption({ type }, read) {
    const wrapped = option(type.transform({ decode: (value) => ({ value }), nullable: false }));
    const options = { evolve: { from: [S({ other: u8 }), type] } };
    for (const load of ['deserializeFull', 'deserializeEps'])
      assert.deepEqual(
        eps.toFull(read(wrapped, load, options).value),
        eps.toFull(read(type, load)),
      );
  }

  it('reads every case of epserde 0.13', () => {
    for (const [name, testCase] of Object.entries(cases)) {
      const bytes = readFileSync(
        new URL(`../conformance/files/epserde-0.13/${name}.eps`, import.meta.url),
      );
      assertReadsInOption(testCase, (type, load, options) => type[load](bytes, options));
    }
  });

  it('reads every case of format 1', () => {
    let files = 0;
    for (const [name, testCase] of Object.entries(oldCases)) {
      const distinct = new Map(
        Object.keys(RELEASES)
          .filter((release) => !testCase.dependsOnCompiler?.(seriesOf(release)))
          .map((release) => rustFile(name, release))
          .filter(Boolean)
          .map((bytes) => [bytes.toString('base64'), bytes]),
      );
      for (const bytes of distinct.values()) {
        assertReadsInOption(testCase, (type, load, options) => type[load](bytes, options));
        files++;
      }
    }
    assert.ok(files > 100, `${files} files`);
  });

  it('picks the old type by its hashes, and asks for it', () => {
    const [V1, V2] = [S({ a: u8 }), S({ a: u8, b: string })];
    const V3 = S({ b: string, a: u32 }, { defaults: { b: 'none' } });
    const options = { evolve: { from: [V1, V2] } };
    assertReads(V3, V1.serialize({ a: 1 }), { b: 'none', a: 1 }, options);
    assertReads(V3, V2.serialize({ a: 1, b: 'x' }), { b: 'x', a: 1 }, options);
    assertReads(V3, V3.serialize({ a: 1, b: 'x' }), { b: 'x', a: 1 }, options);
    assertRefused(V3, V1.serialize({ a: 1 }), /evolve: { from: \[Old] }/);
    assertRefused(V3, V1.serialize({ a: 1 }), /no type in from has its hashes/, {
      evolve: { from: [V2] },
    });
  });

  it('needs no old type where the name spells it', () => {
    assertReads(vec(option(u64)), vec(u8).serialize([1]), [1n]);
  });

  it('does not round an integer that the old type reads as a number', () => {
    const options = { evolve: { from: [S([vec(u64.asNumber())])] } };
    const bytes = S([vec(u64)]).serialize([[2n ** 53n + 1n]]);
    for (const type of [f64, eps.i64])
      assert.throws(() => S([vec(type)]).deserializeFull(bytes, options), failure('LIMIT'));
  });
});

describe('evolving the released files', () => {
  const Track = eps.struct(
    'maps::Route',
    {
      stops: eps.record(option(u64)),
      title: string,
      positions: vec(S({ y: f64, x: f64, z: option(f64) })),
      kinds: vec(
        E(
          { Fly: { type: eps.char }, Drive: [eps.u128], Walk: null },
          { aliases: { Drive: ['Ride'] } },
        ),
      ),
    },
    { defaults: { title: '' }, aliases: { positions: ['points'] } },
  );
  const expected = {
    stops: Object.fromEntries([...track.stops].map(([key, stop]) => [key, stop && BigInt(stop)])),
    title: '',
    positions: [{ y: -2, x: 1, z: null }],
    kinds: [{ tag: 'Walk' }, { tag: 'Drive', value: 7n }, { tag: 'Fly', value: { type: '✈' } }],
  };

  for (const name of ['format-2.0', 'format-1.1'])
    it(`reads ${name}`, () => assertEveryLoaderReads(Track, released(name), expected));

  it('reads inferred data through a type that came later', async () => {
    const type = S({
      rows: vec(S({ id: u32, 'odd key': optional(option(string)), pair: S([string, f64]) })),
      words: eps.record(u32),
      tags: eps.set(string),
      when: eps.date,
      big: vec(eps.u128),
      irregular: eps.any,
      column: vec(S({ mixed: eps.any })),
    });
    const { raw: _raw, clamped: _clamped, ...kept } = inferred;
    await assertEveryLoaderReads(type, released('inferred'), kept);
    const withList = S({ offsets: EliasFano.type(), note: optional(string) });
    assert.deepEqual([...withList.mmap(released('sux'), { evolve }).uncase().offsets], offsets);
  });
});

describe('evolving what eps.store inferred', () => {
  const file = useScratchFolder();

  it('lays a typed array over an array of numbers, in bytes that are misaligned', () => {
    const stored = eps.serialize({ scores: [0.5, 2] });
    const bytes = new Uint8Array(stored.length + 1).subarray(1);
    bytes.set(stored);
    const type = S({ scores: vec(f64) });
    assert.equal(type.deserializeEps(stored, { evolve }).scores.buffer, stored.buffer);
    assertReads(type, bytes, { scores: Float64Array.of(0.5, 2) });
  });

  it('takes any type for a place that held no value', async () => {
    eps.store(file(), [{ tags: [], scores: [], left: null, notes: {}, byId: new Map() }]);
    const Row = S({
      tags: vec(string),
      scores: vec(u64),
      left: option(eps.date),
      notes: eps.record(u8),
      byId: eps.map(string, u8),
    });
    const row = { tags: [], scores: new BigUint64Array(0), left: null, notes: {}, byId: new Map() };
    await assertEveryLoaderReads(vec(Row), file(), [row]);
    assertReads(vec(Row), eps.serialize([]), []);
  });

  it('reads an object as a record or a map, however many keys it has', () => {
    for (const length of [2, 500]) {
      const pairs = count(length, (i) => [`word ${i}`, i]);
      const bytes = eps.serialize(Object.fromEntries(pairs));
      assertReads(eps.record(u32), bytes, Object.fromEntries(pairs));
      assertReads(eps.map(string, u32), bytes, new Map(pairs));
    }
    assertReads(vec(eps.record(u32)), eps.serialize([{ a: 1, b: 2 }, { b: 3 }]), [
      { a: 1, b: 2 },
      { b: 3 },
    ]);
  });

  it('goes by keys where the names made for Rust are alike', () => {
    const bytes = eps.serialize({ '名 前': 'name', '住 所': 'address' });
    const swapped = eps.typeOf(eps.serialize({ '住 所': '', '名 前': '' }));
    assertReads(swapped, bytes, { '住 所': 'address', '名 前': 'name' });
  });

  it('says what to do about irregular data', () => {
    const bytes = eps.serialize([{ a: 1 }, { a: 'two' }]);
    assertRefused(
      vec(S({ a: string })),
      bytes,
      /is irregular data in the file.*read it as eps.any/,
    );
    const reordered = eps.serialize([
      { a: 1, b: 'x' },
      { b: 'y', a: 4 },
    ]);
    assertRefused(
      vec(S({ a: u8, b: string })),
      reordered,
      /is irregular data.*keys differ in order/,
    );
  });

  it('says what reads a field that is both missing and null', () => {
    const rows = [{ a: 1, b: null }, { a: 2, b: 'x' }, { a: 3 }];
    const bytes = eps.serialize(rows);
    const message =
      /since `\[].b` is sometimes missing and sometimes null in the file \(.*optional\(eps.option/;
    for (const b of [string, option(string), optional(string)])
      assertRefused(vec(S({ a: u8, b })), bytes, message);
    assertReads(vec(S({ a: u8, b: optional(option(string)) })), bytes, rows);
  });
});
