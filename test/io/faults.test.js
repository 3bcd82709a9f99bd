// Stores whose system calls fail, below Node and libuv.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import * as eps from 'epserde';
import { scriptOf } from '../support/child.js';
import { useScratchFolder } from '../support/scratch.js';

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const hasGlibc = process.report.getReport().header.glibcVersionRuntime !== undefined;

(hasGlibc ? describe : describe.skip)('failing system calls @once @slow', () => {
  const file = useScratchFolder();
  let shim;
  before(() => {
    shim = path.join(fs.mkdtempSync(path.join(os.tmpdir(), 'epserde-shim-')), 'shim.so');
    execFileSync('c++', ['-shared', '-fPIC', '-o', shim, here('faults/shim.cc'), '-ldl']);
  });
  after(() => fs.rmSync(path.dirname(shim), { recursive: true }));

  function sweep(writer, setting) {
    const env = {
      ...process.env,
      LD_PRELOAD: shim,
      FAULTS_LOG: file('log'),
      ...setting,
      UV_USE_IO_URING: '0',
    };
    return JSON.parse(
      execFileSync(process.execPath, [here('faults/sweep.js'), writer, file('.')], { env }),
    );
  }

  for (const [route, setting, writers] of [
    ['a nameless file', {}, ['store', 'storeAsync', 'eps.store', 'pack']],
    ['a named file', { EPSERDE_ADDON: 'none' }, ['store', 'storeAsync']],
    ['a copy, where links are forbidden', { FAULTS_NO_LINKS: '1' }, ['store', 'storeAsync']],
  ]) {
    for (const writer of writers) {
      it(`leave one whole file after ${writer} by way of ${route}`, () => {
        const { calls, failedCalls, problems } = sweep(writer, setting);
        assert.deepEqual(problems, []);
        for (const call of ['stat', 'readlink', 'open', 'chown', 'unlink'])
          assert.ok(failedCalls.includes(call), call);
        // This order is what makes the file survive a power cut.
        assert.match(
          calls.join(),
          /write,(link,|close,)?chown,chmod,chown,fsync,close,rename,open folder,fsync folder,close folder/,
        );
      });
    }
  }

  it('show up a writer that works in place', () => {
    const problems = sweep('inPlace').problems.join('\n');
    assert.match(problems, /EIO at call 1, write: the path holds the wrong bytes/);
  });

  it("include the system's own limit on the size of a file", () => {
    eps.u8.store(file(), 1);
    const overflow = async ({ vec, u8 }, target) => {
      for (const method of ['store', 'storeAsync']) {
        const store = async () => vec(u8)[method](target, new Uint8Array(3_000_000));
        await store().catch(({ code }) => console.log(code));
      }
    };
    const node = [process.execPath, '--input-type=module', '--eval', scriptOf(overflow, file())];
    const { stdout } = spawnSync('sh', ['-c', 'ulimit -f 1001; exec "$@"', 'sh', ...node]);
    assert.equal(`${stdout}`, 'EFBIG\nEFBIG\n');
    assert.equal(eps.u8.loadFull(file()), 1);
    assert.deepEqual(fs.readdirSync(file('.')), ['value.eps']);
  });
});
