// What an evolved ε-copy shares with its file, and what an open leaves undone.
import assert from 'node:assert/strict';
import * as eps from 'epserde';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';
import { S, assertEveryLoaderReads, bytesOf, evolve } from './support.js';

const { u8, u16, u32, u64, f32, f64, string, option, vec } = eps;
const zeroCopy = true;
const count = (length, make) => Array.from({ length }, (_, i) => make(i));

describe('evolved views', () => {
  const file = useScratchFolder();

  it('lie over the file wherever the numbers did not change', () => {
    const old = S({
      gone: string,
      same: vec(f64),
      array: eps.array(u32, 1),
      sizes: vec(eps.usize),
    });
    const bytes = bytesOf(old, { gone: 'x', same: [1], array: [2], sizes: [3] });
    const type = S({ sizes: vec(u64), array: vec(u32), same: option(vec(f64)) });
    for (const numbers of Object.values(type.deserializeEps(bytes, { evolve })))
      assert.equal(numbers.buffer, bytes.buffer);
  });

  it('copy a long widened vector when it is first read, and once', () => {
    const old = S({ inner: S({ a: vec(u8), b: option(eps.array(u16, 2 ** 16)) }) });
    const bytes = bytesOf(old, {
      inner: { a: new Uint8Array(2 ** 16), b: new Uint16Array(2 ** 16) },
    });
    const { inner } = S({ inner: S({ b: option(vec(f32)), a: vec(u64) }) }).deserializeEps(bytes, {
      evolve,
    });
    const stored = old.deserializeEps(bytes).inner;
    stored.a[5] = stored.b[5] = 7;
    assert.deepEqual([inner.a[5], inner.b[5], Object.keys(inner)], [7n, 7, ['b', 'a']]);
    assert.equal(inner.a, inner.a);
  });

  it('copy a widened vector that is the whole value at the first uncase', () => {
    vec(u8).store(file(), new Uint8Array(2 ** 16).fill(1));
    let copies = 0;
    const type = vec(u16).transform({ decode: (numbers) => (copies++, numbers) });
    const mapped = type.mmap(file(), { evolve });
    assert.equal(copies, 0);
    assert.deepEqual(mapped.uncase(), new Uint16Array(2 ** 16).fill(1));
    assert.equal(mapped.uncase(), mapped.uncase());
    assert.equal(copies, 1);
  });

  it('read no item at the open, and find each through the index', async () => {
    const rows = count(3000, (id) => ({ id, tags: count(id % 3, String), name: `row ${id}` }));
    const old = vec(S({ id: u16, tags: vec(string), name: string }));
    S({ gone: old, rows: old }).store(file(), { gone: rows, rows });
    const Row = S({ name: string, id: u32, plan: string }, { defaults: { plan: 'free' } });
    let reads = 0;
    const counted = Row.transform({ decode: (row) => (reads++, row) });
    const view = S({ rows: vec(counted) })
      .mmap(file(), { evolve })
      .uncase();
    assert.deepEqual(
      [view.rows.at(2500), reads],
      [{ name: 'row 2500', id: 2500, plan: 'free' }, 1],
    );
    const expected = rows.map(({ id, name }) => ({ name, id, plan: 'free' }));
    await assertEveryLoaderReads(S({ rows: vec(Row) }), file(), { rows: expected });
  });

  it('let the event loop turn while a long field is skipped', async () => {
    S({ gone: vec(string), a: u8 }).store(
      file(),
      { gone: count(2 ** 17, String), a: 1 },
      { sync: false },
    );
    let reports = 0;
    const options = { evolve, onProgress: () => reports++ };
    assert.deepEqual(await S({ a: u8 }).loadFullAsync(file(), options), { a: 1 });
    assert.ok(reports > 4, `${reports} reports`);
  });

  for (const [title, options] of [
    ['zero-copy', { zeroCopy }],
    ['deep', {}],
  ]) {
    it(`give the fields and columns of zero-copy items that were stored ${title}`, () => {
      const old = vec(S({ x: f32, gone: options.zeroCopy ? u8 : string, n: u16 }, options));
      const bytes = bytesOf(
        old,
        count(4, (i) => ({ x: i, gone: options.zeroCopy ? 1 : 'a', n: 10 + i })),
      );
      const type = vec(S({ n: u64, x: f64, z: u8 }, { zeroCopy, defaults: { z: 9 } }));
      const items = type.deserializeEps(bytes, { evolve }).slice(2);
      for (const [key, expected] of Object.entries({ n: [12n, 13n], x: [2, 3], z: [9, 9] })) {
        const { values, stride } = items.column(key);
        assert.deepEqual(
          [items.field(key).toArray(), [values[0], values[stride]]],
          [expected, expected],
        );
      }
      assert.throws(() => items.field('gone'), failure('INVALID_VALUE'));
      assert.throws(() => items.bytes, failure('TYPE_HASH', { message: /another version/ }));
      assert.deepEqual(type.deserializeFull(type.serialize(items))[0], { n: 12n, x: 2, z: 9 });
    });
  }

  it('keep the bytes of zero-copy items that were only renamed', () => {
    const bytes = bytesOf(vec(S({ a: u8 }, { zeroCopy })), [{ a: 1 }, { a: 2 }]);
    const Renamed = eps.struct('u::T', { b: u8 }, { zeroCopy, aliases: { b: ['a'] } });
    assert.deepEqual(vec(Renamed).deserializeEps(bytes, { evolve }).bytes, Uint8Array.of(1, 2));
  });

  it('name the new path of a damaged value', () => {
    const bytes = bytesOf(S({ old: vec(S({ flag: eps.bool })) }), {
      old: [{ flag: true }, { flag: true }],
    });
    bytes[eps.readHeader(bytes).byteLength + 9] = 2;
    const type = S(
      { rows: vec(S({ on: eps.bool }, { aliases: { on: ['flag'] } })) },
      { aliases: { rows: ['old'] } },
    );
    const { rows } = type.deserializeEps(bytes, { evolve });
    assert.throws(() => rows.at(1), failure('INVALID_DATA', { field: 'rows[1].on' }));
  });
});
