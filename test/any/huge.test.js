// Values past 4 GiB, and past the heap.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import * as eps from 'epserde';
import { NODE_VERSIONS, nodeOf } from '../package/node-versions.js';
import { scriptOf } from '../support/child.js';
import { useScratchFolder } from '../support/scratch.js';

const range = (count, itemAt) => Array.from({ length: count }, (_, i) => itemAt(i));

const isLinuxX64 = process.platform === 'linux' && process.arch === 'x64';

/** Reads every row, and gives their number and the most heap in use; or the error. */
function scan(epserde, path, how) {
  try {
    const { rows } =
      how === 'loadFull'
        ? epserde.any.loadFull(path)
        : epserde.any.mmap(path, { readOnly: how === 'readOnly' }).uncase();
    let [count, peak] = [0, 0];
    for (const row of rows) {
      if (row.text.endsWith(` ${row.id}`) && row.tags[1] === `pair ${row.id >> 1}`) count++;
      if (row.id % 100_000 > 0) continue;
      globalThis.gc();
      peak = Math.max(peak, process.memoryUsage().heapUsed);
    }
    return { count, peak };
  } catch ({ code, message }) {
    return { code, message };
  }
}

(isLinuxX64 ? describe : describe.skip)('a huge eps.any @slow @once', () => {
  const file = useScratchFolder();

  it('gives what lies past 4 GiB, and passes verify', () => {
    const filler = new Uint8Array(2 ** 28).fill(7, -1);
    const late = {
      numbers: [1, 2.5, Math.PI, 2n ** 70n, new Date(5)],
      strings: ['short', 'é😀', 'long '.repeat(50_000), '\ud800'],
      shared: range(600, (i) => ({ early: 'on both sides', late: `late ${i % 7}` })),
      words: Object.fromEntries(range(600, (i) => [`w${i}`, i])),
      map: new Map(range(600, (i) => [`k${i}`, { i }])),
      vector: Float64Array.of(0.5, 1.5),
      buffer: Uint8Array.of(1, 2, 3).buffer,
    };
    const value = { early: 'on both sides', filler: range(17, () => filler), late };
    eps.any.store(file(), value, { sync: false });
    assert.ok(fs.statSync(file()).size > 2 ** 32);
    for (const readOnly of [false, true]) {
      const stored = eps.any.mmap(file(), { readOnly });
      const root = stored.uncase();
      assert.ok(root.late.vector.byteOffset > 2 ** 32);
      assert.deepEqual(
        [root.early, root.filler[16].at(-1), root.late.map.get('k599').i, root.late.words.w599],
        [value.early, 7, 599, 599],
      );
      assert.deepEqual(eps.toFull(root.late), late);
      for (const key of ['numbers', 'strings', 'shared', 'words', 'vector', 'buffer'])
        assert.deepEqual(root.late[key], late[key]);
      assert.deepEqual([...root.late.map], [...late.map]);
      stored.close({ detach: true });
    }
    eps.verify(file());
  });

  for (const major of [NODE_VERSIONS[0], NODE_VERSIONS.at(-1)]) {
    it(`is scanned in a small heap with readOnly, and refused without, on Node ${major}`, () => {
      const count = 1_000_000;
      function* rows() {
        for (let id = 0; id < count; id++)
          yield { id, text: `${'x'.repeat(100)} ${id}`, tags: ['all', `pair ${id >> 1}`] };
      }
      eps.any.store(file(), { rows: rows() }, { sync: false });
      assert.ok(fs.statSync(file()).size > 100 * 2 ** 20);
      const run = (how) => {
        const script = `${scriptOf(scan, file(), how)} console.log(JSON.stringify(result));`;
        const flags = ['--max-old-space-size=64', '--expose-gc', '--input-type=module'];
        const { status, signal, stdout, stderr } = spawnSync(
          nodeOf(major),
          [...flags, '--eval', script],
          { encoding: 'utf8' },
        );
        assert.equal(signal ?? status, 0, `${how}: ${stderr}`);
        return JSON.parse(stdout);
      };
      const flat = run('readOnly');
      assert.equal(flat.count, count, flat.message);
      assert.ok(flat.peak < 24 * 2 ** 20, `${flat.peak} bytes of heap`);
      for (const how of ['default', 'loadFull']) {
        const { code, message } = run(how);
        assert.equal(code, 'ERR_EPSERDE_LIMIT', how);
        assert.match(message, /readOnly: true/);
      }
    });
  }
});
