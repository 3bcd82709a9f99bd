import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import { cases } from '../conformance/cases/index.js';
import { bytesOf, fileOf, u64 } from '../support/bytes.js';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';

/** Gives at most `most` bytes at a time, and notes what it is asked for. */
function readerOf(pieces, most = Infinity) {
  const data = Buffer.concat(pieces);
  return {
    position: 0,
    calls: 0,
    furthest: 0,
    largestBuffer: 0,
    read(bytes) {
      this.calls++;
      this.furthest = Math.max(this.furthest, this.position + bytes.length);
      this.largestBuffer = Math.max(this.largestBuffer, bytes.buffer.byteLength);
      const count = data.copy(bytes, 0, this.position, Math.min(this.position + most, data.length));
      this.position += count;
      return count;
    },
  };
}

const Row = eps.struct('t::Row', { name: eps.string, tags: eps.vec(eps.option(eps.string)) });
const Rows = eps.vec(Row);
const rows = (length) => Array.from({ length }, (_, i) => ({ name: `n${i}`, tags: ['a', null] }));

describe('deserializeFull from a reader', () => {
  const file = useScratchFolder();

  it("reads each of Rust's files, and asks for no byte past it", () => {
    for (const [name, { type, value }] of Object.entries(cases)) {
      const url = new URL(`../conformance/files/epserde-0.13/${name}.eps`, import.meta.url);
      const bytes = fs.readFileSync(url);
      for (const most of [3, Infinity]) {
        const reader = readerOf([bytes, bytes], most);
        assert.deepEqual(type.deserializeFull(reader), value, name);
        assert.deepEqual([reader.position, reader.furthest], [bytes.length, bytes.length], name);
        assert.deepEqual(type.deserializeFull(reader), value, name);
      }
    }
  });

  it('reads values of either format and of any kind from a descriptor, in turn', () => {
    const values = [
      [Rows, rows(3), { format: '0.12' }],
      [eps.any, { a: [1, 'b'] }],
      [eps.map(eps.string, eps.u8), new Map([['a', 1]])],
      [eps.table({ id: eps.u32 }), [{ id: 1 }]],
      [eps.vec(eps.f64), new Float64Array(100_000).fill(0.5)],
      [eps.string, 'é'.repeat(100_000)],
    ];
    const pieces = values.map(([type, value, options]) => type.serialize(value, options));
    fs.writeFileSync(file(), Buffer.concat(pieces));
    const fd = fs.openSync(file());
    try {
      for (const [type, value] of values) assert.deepEqual(type.deserializeFull(fd), value);
      assert.throws(() => Rows.deserializeFull(fd), failure('TRUNCATED', { message: /is empty/ }));
    } finally {
      fs.closeSync(fd);
    }
  });

  it('reads a long vector in few calls', () => {
    const reader = readerOf([Rows.serialize(rows(20_000))]);
    assert.deepEqual(Rows.deserializeFull(reader), rows(20_000));
    assert.ok(reader.calls < 100, `${reader.calls} calls`);
  });

  it('leaves a trailer unread, unless the option asks for it', () => {
    for (const length of [0, 1, 2, 3, 5000]) {
      const bytes = Rows.serialize(rows(length), { trailer: true });
      for (const most of [1, 7, Infinity]) {
        const reader = readerOf([bytes, bytes], most);
        assert.deepEqual(Rows.deserializeFull(reader, { trailer: true }), rows(length));
        assert.deepEqual([reader.position, reader.furthest], [bytes.length, bytes.length]);
        assert.deepEqual(Rows.deserializeFull(reader), rows(length));
        const advice = failure('INVALID_MAGIC', { message: /trailer: true/ });
        assert.throws(() => Rows.deserializeFull(reader), advice);
      }
    }
  });

  it('refuses a missing or cut trailer that was asked for', () => {
    const [bare, whole] = [false, true].map((trailer) => Rows.serialize(rows(1), { trailer }));
    const read = (...pieces) => Rows.deserializeFull(readerOf(pieces), { trailer: true });
    assert.throws(() => read(bare), failure('TRUNCATED', { message: /no trailer/ }));
    assert.throws(() => read(bare, bare), failure('TRUNCATED', { message: /no trailer/ }));
    assert.throws(() => read(whole.subarray(0, -1)), failure('CHECKSUM'));
  });

  it('reports data that is cut anywhere', () => {
    const bytes = Rows.serialize(rows(2));
    for (let size = 0; size < bytes.length; size++) {
      const reader = readerOf([bytes.subarray(0, size)]);
      assert.throws(() => Rows.deserializeFull(reader), failure('TRUNCATED'));
    }
  });

  it('takes memory for the bytes that arrive, and not for those that a length claims', () => {
    for (const type of [eps.string, eps.vec(eps.u64), Rows]) {
      for (const length of [2n ** 28n, 2n ** 45n, 2n ** 64n - 1n]) {
        const reader = readerOf([fileOf(type, bytesOf(u64(length), Buffer.alloc(5000)))]);
        assert.throws(() => type.deserializeFull(reader), failure('TRUNCATED'));
        assert.ok(reader.largestBuffer <= 8192);
      }
    }
    const Units = eps.vec(eps.unit);
    const reader = readerOf([fileOf(Units, u64(2n ** 40n))]);
    assert.throws(() => Units.deserializeFull(reader), failure('LIMIT'));
  });

  it('checks the header before it reads the value', () => {
    const reader = readerOf([Rows.serialize(rows(9))]);
    assert.throws(() => eps.u8.deserializeFull(reader), failure('TYPE_HASH'));
    assert.equal(reader.position, eps.readHeader(Rows.serialize([])).byteLength);
    const json = readerOf([Buffer.from('{"a":1}')]);
    assert.throws(() => Rows.deserializeFull(json), failure('INVALID_MAGIC', { message: /JSON/ }));
  });

  it('evolves from a type that is listed', () => {
    const Named = eps.vec(eps.struct('t::Row', { name: eps.string }));
    const reader = readerOf([Rows.serialize(rows(1)), eps.u8.serialize(7)]);
    assert.deepEqual(Named.deserializeFull(reader, { evolve: { from: [Rows] } }), [{ name: 'n0' }]);
    assert.equal(eps.u8.deserializeFull(reader), 7);
  });

  it('refuses a type of format 1 whose padding only the size can tell', () => {
    const type = eps.struct('Both', {
      a: eps.array(eps.rangeTo(eps.u32), 1),
      b: eps.array(eps.u128, 1),
    });
    const reader = readerOf([type.serialize({ a: [{ end: 1 }], b: [1n] }, { format: '0.10' })]);
    assert.throws(() => type.deserializeFull(reader), failure('VERSION', { message: /readMem/ }));
  });

  it('refuses what is no reader', () => {
    for (const reader of [-1, 1.5, { read: 1 }, { read: async () => 1 }, { read: () => 1e9 }])
      assert.throws(() => Rows.deserializeFull(reader), failure('INVALID_VALUE'));
  });
});
