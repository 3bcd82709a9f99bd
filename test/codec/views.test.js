// What the values that are read share with their bytes, and which memory can be written and read.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import vm from 'node:vm';
import * as eps from 'epserde';
import { bytesOf, fileOf, pad, u64 } from '../support/bytes.js';
import { failure } from '../support/errors.js';
import { plain } from '../support/plain.js';
import { useScratchFolder } from '../support/scratch.js';
import { WRITERS } from '../support/writers.js';

const Table = eps.struct('t::Table', { names: eps.vec(eps.string), values: eps.vec(eps.f64) });
const table = { names: ['a', '\ufffd'], values: Float64Array.from({ length: 100 }, (_, i) => i) };

function placed(bytes, offset, Memory = ArrayBuffer) {
  const view = new Uint8Array(new Memory(offset + bytes.length + 8), offset, bytes.length);
  view.set(bytes);
  return view;
}

describe('views and copies', () => {
  const file = useScratchFolder();

  it('lays an ε-copy over aligned bytes', () => {
    const bytes = placed(Table.serialize(table), 24);
    const { values } = Table.deserializeEps(bytes);
    assert.equal(values.buffer, bytes.buffer);
    assert.equal(values.byteOffset + values.byteLength, 24 + bytes.length);
  });

  it('makes one copy of misaligned bytes', () => {
    const type = eps.vec(eps.vec(eps.f64));
    const bytes = placed(type.serialize([[1], [2]], { trailer: true }), 4);
    const [first, second] = type.deserializeEps(bytes);
    assert.deepEqual([first[0], second[0]], [1, 2]);
    assert.notEqual(first.buffer, bytes.buffer);
    assert.equal(first.buffer, second.buffer);
  });

  it('shares nothing between a full copy and its bytes, or between two results', () => {
    const bytes = Table.serialize(table);
    const again = Table.serialize(table);
    const copy = Table.deserializeFull(bytes);
    bytes.fill(0);
    assert.deepEqual(copy, table);
    assert.deepEqual(Table.deserializeFull(again), table);
  });

  it('reads any kind of bytes, at any offset', () => {
    const bytes = Table.serialize(table, { trailer: true });
    const foreign = vm.runInNewContext(`new Uint8Array(${bytes.length})`);
    foreign.set(bytes);
    const pooled = bytesOf('ffffff', bytes).subarray(3);
    assert.notEqual(pooled.byteOffset, 0);
    const { buffer } = placed(bytes, 16);
    const shared = placed(bytes, 8, SharedArrayBuffer);
    for (const source of [
      pooled,
      bytes.buffer,
      new DataView(buffer, 16, bytes.length),
      shared,
      foreign,
      foreign.buffer,
    ]) {
      assert.deepEqual(Table.deserializeFull(source), table);
      assert.deepEqual(plain(Table.deserializeEps(source)), table);
    }
  });

  it('does not read past the end of a view', () => {
    const cut = Table.serialize(table).subarray(0, -1);
    assert.throws(() => Table.deserializeEps(cut), failure('TRUNCATED', { field: 'values' }));
  });

  it('refuses what is not bytes', () => {
    for (const source of ['file.eps', [1], null, undefined, { byteLength: 8 }]) {
      assert.throws(() => Table.deserializeFull(source), failure('INVALID_VALUE'));
      assert.throws(() => Table.deserializeEps(source), failure('INVALID_VALUE'));
    }
  });

  it("lays an ε-copy over mmap-io's Buffer", async () => {
    // It is compiled for one version of Node, and on another must fail this test alone.
    const { default: mmapIo } = await import('../mmap-io/index.js');
    Table.store(file(), table);
    const fd = fs.openSync(file(), 'r');
    const mapped = mmapIo.map(fs.fstatSync(fd).size, mmapIo.PROT_READ, mmapIo.MAP_SHARED, fd, 0);
    fs.closeSync(fd);
    const view = Table.deserializeEps(mapped);
    assert.equal(view.values.buffer, mapped.buffer);
    assert.deepEqual(plain(view), table);
  });

  it('writes values of another realm', async () => {
    const foreign = vm.runInNewContext(
      "({ names: ['a', '\\ufffd'], values: Float64Array.from({ length: 100 }, (_, i) => i) })",
    );
    for (const write of Object.values(WRITERS)) {
      assert.deepEqual(Table.deserializeFull(await write(Table, foreign, file())), table);
    }
  });

  it('writes only the range of a typed array, whatever its length', async () => {
    const type = eps.vec(eps.u16);
    const whole = new Uint16Array(new SharedArrayBuffer(2 ** 22)).map((_, i) => i * 7);
    for (const length of [16, 17, 32_767, 32_768, 2 ** 20 + 1]) {
      const part = whole.subarray(3, 3 + length);
      const expected = fileOf(
        type,
        u64(length),
        pad(2),
        new Uint8Array(whole.buffer, 6, 2 * length),
      );
      for (const write of Object.values(WRITERS)) {
        assert.ok(expected.equals(await write(type, part, file())));
      }
    }
  });

  for (const [item, Floats, nan] of [
    [eps.f32, Float32Array, 'a207807f'],
    [eps.f64, Float64Array, 'a20700000000f07f'],
  ]) {
    it(`keeps the bits of a signalling NaN in a ${Floats.name} of any length`, () => {
      const type = eps.vec(item);
      for (const length of [1, 100]) {
        const bytes = fileOf(type, u64(length), pad(Floats.BYTES_PER_ELEMENT), nan.repeat(length));
        for (const floats of [type.deserializeEps(bytes), type.deserializeFull(bytes)]) {
          assert.deepEqual(Buffer.from(type.serialize(floats)), bytes);
        }
      }
    });
  }
});
