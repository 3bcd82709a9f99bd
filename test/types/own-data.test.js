// The types for JavaScript's own data: optional fields, any names, sets and records.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { Readable } from 'node:stream';
import * as eps from 'epserde';
import { failure } from '../support/errors.js';
import { LOADERS } from '../support/loaders.js';
import { useScratchFolder } from '../support/scratch.js';

const { u8, string } = eps;
const S = (fields, options) => eps.struct('t::S', fields, options);
const each = (keys, value) => Object.fromEntries(keys.map((key) => [key, value]));
const ODD_NAMES = ['', '-', '+', 'self', '2024', 'a b', 'a-b', 'a_b', '名 前', '\ud800', '💥'];
ODD_NAMES.push('a"];throw 1;//', 'x'.repeat(2000), 'x'.repeat(2001), `a${'𐐀'.repeat(600)}`);

describe("types for JavaScript's own data", () => {
  const file = useScratchFolder();

  async function assertKept(type, value) {
    type.store(file(), value, { sync: false });
    for (const load of Object.values(LOADERS))
      assert.deepEqual(eps.toFull(await load(type, file())), value);
    assert.deepEqual(eps.loadFull(file()), value);
    eps.verify(file());
  }

  it('leaves out the property of an optional field, and tells it from null', async () => {
    const Row = S({ a: eps.optional(u8), b: eps.optional(eps.option(u8)), c: u8 });
    await assertKept(eps.vec(Row), [{ c: 1 }, { a: 0, b: null, c: 2 }, { b: 3, c: 3 }]);
    await assertKept(eps.enum('t::E', { A: { a: eps.optional(u8) } }), { tag: 'A', value: {} });
    assert.throws(() => Row.serialize({ a: null, c: 1 }), failure('INVALID_VALUE', { field: 'a' }));
  });

  it('gives an optional field the bytes of an Option', () => {
    for (const value of [{}, { a: 1 }]) {
      assert.deepEqual(
        S({ a: eps.optional(u8) }).serialize(value),
        S({ a: eps.option(u8) }).serialize(value),
      );
    }
  });

  it('keeps fields and variants of any name', async () => {
    await assertKept(S(each(ODD_NAMES, u8)), each(ODD_NAMES, 7));
    await assertKept(S(each(ODD_NAMES, u8), { zeroCopy: true }), each(ODD_NAMES, 7));
    await assertKept(eps.vec(eps.enum('t::E', each(ODD_NAMES, null))), ODD_NAMES);
  });

  it('makes the Rust names that the manual gives', () => {
    const made = { 'a-b': 'a_b', 'c.d e': 'c_d_e', $ref: '_x24ref', '1st': 'field_1st' };
    assert.equal(
      S(each(Object.keys(made), u8)).typeHash,
      S(each(Object.values(made), u8)).typeHash,
    );
  });

  it('tells odd names apart in the hash, when they trade places', () => {
    for (const names of [
      ['+', '*'],
      ['a b', 'a-b'],
      ['名 前', '住 所'],
    ]) {
      assert.notEqual(S(each(names, u8)).typeHash, S(each(names.toReversed(), u8)).typeHash);
    }
  });

  it('keeps sets and records, small and large', async () => {
    for (const length of [0, 3, 300]) {
      const keys = Array.from({ length }, (_, i) => (i === 1 ? '__proto__' : `key ${i}`));
      await assertKept(eps.set(string), new Set(keys));
      await assertKept(eps.set(eps.u64), new Set(keys.map((_, i) => BigInt(i))));
      await assertKept(eps.record(eps.vec(string)), each(keys, ['a']));
    }
    assert.throws(() => eps.set(string).serialize(['a']), failure('INVALID_VALUE'));
    assert.throws(() => eps.record(u8).serialize(new Map()), failure('INVALID_VALUE'));
  });

  it('reports a stream in a record that fails before its turn', async () => {
    const late = new Readable({ objectMode: true, read() {} });
    async function* early() {
      late.destroy(new Error('broken'));
      await new Promise(setImmediate);
      yield 'a';
    }
    const stored = eps.record(eps.vec(string)).storeAsync(file(), { a: early(), b: late });
    await assert.rejects(stored, /broken/);
  });

  it('can say what inference stores', () => {
    const value = { 'first-name': 'a', tags: new Set(['b']) };
    eps.store(file(), [value, { tags: new Set() }]);
    const Item = eps.struct('eps::Item', {
      'first-name': eps.optional(string),
      tags: eps.set(string),
    });
    assert.deepEqual(eps.vec(Item).loadFull(file())[0], value);
  });

  it('reads through a transform with no encode, and refuses to write it', () => {
    const OnlyRead = S({ a: u8.transform({ decode: String }) });
    S({ a: u8 }).store(file(), { a: 1 });
    const before = fs.readFileSync(file());
    assert.deepEqual(OnlyRead.loadFull(file()), { a: '1' });
    assert.throws(
      () => OnlyRead.store(file(), { a: '1' }),
      failure('INVALID_TYPE', { field: 'a', message: /no encode/ }),
    );
    assert.deepEqual(fs.readFileSync(file()), before);
  });

  it('writes the same file with defaults and aliases as without', () => {
    const bytes = (options, enumOptions) =>
      S({ a: u8, e: eps.enum('t::E', { A: null }, enumOptions) }, options).serialize(
        { a: 1, e: 'A' },
        { trailer: true },
      );
    assert.deepEqual(
      bytes({ defaults: { a: 2 }, aliases: { a: ['b'] } }, { aliases: { A: ['B'] } }),
      bytes(),
    );
  });
});
