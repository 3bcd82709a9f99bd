import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import { inNewProcess } from '../support/child.js';
import { failure } from '../support/errors.js';
import { plain } from '../support/plain.js';
import { useScratchFolder } from '../support/scratch.js';

const Point = eps.struct('t::Point', { x: eps.f32, on: eps.bool }, { zeroCopy: true });
const Table = eps.struct('t::Table', {
  values: eps.vec(eps.f64),
  names: eps.vec(eps.string),
  points: eps.vec(Point),
  text: eps.string,
});
const table = {
  values: Float64Array.of(3, 1, 2),
  names: ['a', 'b'],
  points: [{ x: 1, on: true }],
  text: 'x'.repeat(100_000),
};

const BACKENDS = { mmap: 'mmap', loadMmap: 'anonymous', loadMem: 'memory', loadMemAsync: 'memory' };

describe('MemCase @once', () => {
  const file = useScratchFolder();
  beforeEach(() => Table.store(file(), table, { sync: false }));

  for (const [method, backend] of Object.entries(BACKENDS)) {
    describe(`from ${method}`, () => {
      const open = () => Table[method](file());

      it('has its backend and size, and one value over its memory', async () => {
        const held = await open();
        assert.deepEqual([held.backend, held.byteLength], [backend, fs.statSync(file()).size]);
        assert.equal(held.uncase(), held.uncase());
        assert.equal(held.uncase().values.buffer.byteLength, held.byteLength);
      });

      it('refuses use once it is closed, while views that are held stay right', async () => {
        for (const close of ['close', Symbol.dispose]) {
          const held = await open();
          const view = held.uncase();
          held[close]();
          held[close]();
          assert.throws(() => held.uncase(), failure('CLOSED', { file: file() }));
          await assert.rejects(held.prefetch(), failure('CLOSED'));
          assert.deepEqual(plain(view), table);
        }
      });

      it('empties every view when it is detached', async () => {
        const held = await open();
        const view = held.uncase();
        const { values, names, points } = view;
        const [xs, ons] = [points.field('x'), points.field('on')];
        held.close({ detach: true });
        assert.equal(values.length, 0);
        const reads = [names, names.slice(1), points, xs, ons].map((seq) => () => seq.at(0));
        for (const read of [
          ...reads,
          () => points.bytes,
          () => points.field('x'),
          () => view.text,
        ]) {
          assert.throws(read, failure('CLOSED', { file: file() }));
        }
        assert.throws(
          () => Table.store(file(), view),
          failure('INVALID_VALUE', { field: 'values' }),
        );
      });

      it('outlives its file', async () => {
        const view = (await open()).uncase();
        Table.store(file(), { ...table, values: [], names: [] });
        fs.unlinkSync(file());
        assert.deepEqual(plain(view), table);
      });

      it('keeps a stray write from the file and from other MemCases', async () => {
        const [first, second] = [(await open()).uncase(), (await open()).uncase()];
        first.values.fill(9);
        assert.equal(first.values[0], 9);
        assert.deepEqual(
          [second.values, Table.loadFull(file()).values],
          [table.values, table.values],
        );
      });
    });
  }

  it('reads a large mapped file whatever lies across the end of its first bytes', () => {
    const values = new Float64Array(2 ** 19).fill(0.5);
    const fields = { text: eps.string, id: eps.u64, names: eps.vec(eps.string) };
    for (const [nameLength, textLength] of [
      ...Array.from({ length: 14 }, (_, i) => [1, 410 + 5 * i]),
      ...[400, 460, 470, 480, 600].map((length) => [length, 3]),
    ]) {
      const type = eps.struct(`t::${'N'.repeat(nameLength)}`, {
        ...fields,
        values: eps.vec(eps.f64),
      });
      const value = { text: 'x'.repeat(textLength), id: 7n, names: ['é', 'b'], values };
      type.store(file(), value, { sync: false });
      for (const held of [type.mmap(file()), eps.mmap(file())]) {
        assert.deepEqual(plain(held.uncase()), value);
      }
    }
  });

  it('encases a value of the heap', async () => {
    const held = eps.MemCase.encase(table);
    assert.deepEqual([held.backend, held.byteLength], ['none', 0]);
    await held.prefetch();
    assert.equal(held.uncase(), table);
    held.close({ detach: true });
    assert.equal(table.values.length, 3);
    assert.throws(() => held.uncase(), failure('CLOSED'));
  });

  it('stays open if the options of close are bad', () => {
    const held = Table.mmap(file());
    assert.throws(() => held.close({ detach: 1 }), failure('INVALID_VALUE'));
    assert.equal(held.uncase().names.at(0), 'a');
  });

  it('can be detached during a prefetch', async () => {
    eps.vec(eps.u8).store(file(), new Uint8Array(2 ** 26), { sync: false });
    const held = eps.vec(eps.u8).mmap(file());
    const reports = [];
    const prefetching = held.prefetch({ onProgress: (bytes) => reports.push(bytes) });
    held.close({ detach: true });
    await prefetching;
    assert.ok(reports.every((bytes) => bytes < held.byteLength));
  });

  it('can be opened and closed 200,000 times in one synchronous loop @slow', () => {
    eps.vec(eps.u32).store(file(), [1]);
    const loop = ({ vec, u32 }, path) => {
      const type = vec(u32);
      let mapped = 0;
      for (let i = 0; i < 200_000; i++) {
        const held = type.mmap(path);
        if (held.backend === 'mmap') mapped += held.uncase()[0];
        held.close();
      }
      return mapped;
    };
    assert.equal(inNewProcess(loop, [file()]), 200_000);
  });
});
