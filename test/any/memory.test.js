import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import * as eps from 'epserde';
import { range } from '../schemaless/values.js';
import { inNewProcess } from '../support/child.js';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';
import { READERS, VIEWS, assertSame, everything } from './support.js';

const LAZY_PARTS = ['rows', 'byKey', 'map', 'set'];

describe('copies of a view of eps.any', () => {
  const value = everything();
  const bytes = eps.any.serialize(value);

  for (const [mode, open] of Object.entries(VIEWS)) {
    it(`structuredClone refuses a ${mode} part, and takes its full copy`, () => {
      for (const key of LAZY_PARTS) {
        const part = open(bytes)[key];
        assert.throws(() => structuredClone({ part }), { name: 'DataCloneError' });
        assertSame(structuredClone(eps.toFull(part)), value[key]);
      }
    });

    it(`toFull of a ${mode} part can be changed, and shares nothing`, () => {
      const view = open(bytes);
      const copy = eps.toFull(view);
      copy.rows[1].at.push(0);
      copy.binary[0].fill(0);
      copy.map.clear();
      assertSame(view, value);
      assertSame(eps.toFull(view), value);
    });
  }

  it('toFull has the changes that were made deep inside', () => {
    const [view, copy] = [VIEWS.lazy(bytes), READERS.full(bytes)];
    for (const root of [view, copy]) {
      root.rows[280].at[0] = root.map.get(1).i = 'changed';
      root.byKey.k0.pop();
      root.date.setTime(0);
    }
    assertSame(eps.toFull(view), copy);
  });
});

describe('the memory of eps.any @once', () => {
  const fileNamed = useScratchFolder();

  it('is gone after a close that detaches, and each access says so', () => {
    const file = fileNamed();
    eps.any.store(file, everything(), { sync: false });
    const uses = [
      ({ root }) => root.texts,
      ({ rows }) => rows[299],
      ({ rows }) => rows.map(String),
      ({ byKey }) => byKey.k7,
      ({ byKey }) => 'absent' in byKey,
      ({ byKey }) => Object.keys(byKey),
      ({ map }) => map.get(1),
      ({ set }) => [...set],
      ...LAZY_PARTS.map((key) => (parts) => eps.toFull(parts[key])),
    ];
    for (const readOnly of [false, true]) {
      for (const call of ['mmap', 'loadMem']) {
        const held = eps.any[call](file, { readOnly });
        const root = held.uncase();
        const { rows, byKey, map, set } = root;
        held.close({ detach: true });
        for (const use of uses)
          assert.throws(() => use({ root, rows, byKey, map, set }), failure('CLOSED', { file }));
      }
    }
  });

  it('takes writes to a typed array without changing the file', () => {
    const file = fileNamed();
    eps.any.store(file, everything(), { sync: false });
    const { binary } = eps.mmap(file).uncase();
    binary[0][0] = 9;
    assert.deepEqual([binary[0][0], eps.loadFull(file).binary[0][0]], [9, 1.5]);
  });

  it('is measured as about the stored bytes, without being read', () => {
    const rows = range(20_000, (i) => ({ name: `row ${i}` }));
    for (const value of [rows, { rows }, new Set(rows)]) {
      const bytes = eps.any.serialize(value);
      for (const open of Object.values(VIEWS)) {
        const size = eps.memSize(open(bytes));
        assert.ok(Math.abs(size - bytes.length) < 5000, `${size} for ${bytes.length}`);
      }
      assert.ok(eps.memSize(READERS.full(bytes)) > 2 * bytes.length);
    }
  });

  it('is not kept alive by a few strings', () => {
    const file = fileNamed();
    eps.any.store(
      file,
      range(20_000, (i) => `${i}`.padEnd(100 + (i % 2) * 300, '.')),
      { sync: false },
    );
    function keepFew(library, path) {
      const used = () => {
        for (let i = 0; i < 3; i++) globalThis.gc();
        const { heapUsed, external, arrayBuffers } = process.memoryUsage();
        return heapUsed + Math.max(0, external - arrayBuffers);
      };
      const few = (texts) => texts.filter((_, i) => i % 101 === 0);
      const reads = [() => library.loadFull(path), () => library.any.loadMem(path).uncase()];
      few(reads[1]());
      const before = used();
      const kept = reads.map((read) => few(read()));
      return { growth: used() - before, last: kept.map((texts) => parseInt(texts.at(-1))) };
    }
    const { growth, last } = inNewProcess(keepFew, [file], { NODE_OPTIONS: '--expose-gc' });
    assert.deepEqual(last, [19_998, 19_998]);
    assert.ok(growth < 1e6, `${growth} bytes of a file of 5 MB`);
  });

  it('holds one copy of a long shared string, in a read-only part and in the copies of many', () => {
    const file = fileNamed();
    const texts = ['a', 'b', 'c'].map((letter) => letter.repeat(400_000));
    const uses = range(500, (i) => texts[i % 3]);
    const rows = range(500, () => [texts[0], ...range(60, () => null)]);
    eps.any.store(file, [texts, uses, rows], { sync: false });
    function keepAll(library, path) {
      const [, list, parts] = library.mmap(path, { readOnly: true }).uncase();
      const copies = Array.from({ length: 500 }, (_, i) => library.toFull(parts[(7 * i) % 500]));
      return [[...list].length, copies.at(-1)[0].length];
    }
    const lengths = inNewProcess(keepAll, [file], { NODE_OPTIONS: '--max-old-space-size=64' });
    assert.deepEqual(lengths, [500, 400_000]);
  });

  it('holds one copy of a long key, however many key lists have it', () => {
    const file = fileNamed();
    const long = 'k'.repeat(200_000);
    const groups = range(300, (i) => Array(30).fill({ [i]: i, [long]: 0 }));
    eps.any.store(file, groups, { sync: false });
    const lastOf = (library, path) => Object.values(library.loadFull(path).at(-1).at(-1));
    const values = inNewProcess(lastOf, [file], { NODE_OPTIONS: '--max-old-space-size=64' });
    assert.deepEqual(values, [299, 0]);
  });

  it('does not fill the heap: a view throws and names readOnly, which stays flat', () => {
    const file = fileNamed();
    const row = range(50, () => ({}));
    eps.any.store(
      file,
      range(40_000, () => row),
      { sync: false },
    );
    function scan(library, path) {
      const opens = [
        () => library.mmap(path, { readOnly: true }).uncase(),
        () => library.mmap(path).uncase(),
        () => library.loadFull(path),
      ];
      return opens.map((open) => {
        try {
          return open().reduce((sum, items) => sum + items.length, 0);
        } catch (error) {
          return `${error.code} ${/readOnly/.test(error.message)}`;
        }
      });
    }
    const outcomes = inNewProcess(scan, [file], { NODE_OPTIONS: '--max-old-space-size=96' });
    assert.deepEqual(outcomes, [2_000_000, 'ERR_EPSERDE_LIMIT true', 'ERR_EPSERDE_LIMIT true']);
  });

  it('does not fill the heap of a worker, whatever its resourceLimits @slow', () => {
    const script = fileURLToPath(new URL('../package/project/fill-heap.mjs', import.meta.url));
    execFileSync(process.execPath, [script, fileNamed()]);
  });
});
