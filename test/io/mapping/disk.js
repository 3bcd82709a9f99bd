// A deleted file keeps its space on the disk for as long as it is mapped.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { setImmediate, setTimeout } from 'node:timers/promises';
import * as eps from 'epserde';
import { loadAddon } from '#lib/node/addon/addon.js';
import { liveMappings, mapAnonymous } from '#lib/node/mapping/mapping.js';
import { reclaimAfterClose } from '#lib/node/mapping/reclaim.js';
import { Numbers, storeNumbers } from './numbers.js';
import { assertMapped, makeFile, MIB, onLinux, open } from './support.js';

/** Many times the stated wait, for a busy machine, yet less than V8 idles before it collects. */
const PATIENCE_MS = 5000;

/** Small enough that neither resident memory nor the size of a counted buffer prompts anything. */
const FILE_BYTES = 5000;

const deletedMappings = () =>
  fs.readFileSync('/proc/self/maps', 'utf8').split('/live (deleted)').length - 1;

/** Replaces the file, and maps the new one into a buffer that only a full collection frees. */
function swap() {
  fs.rmSync('live', { force: true });
  const buffer = open(makeFile(FILE_BYTES, 'live'));
  globalThis.gc({ type: 'minor' });
  globalThis.gc({ type: 'minor' });
  return buffer;
}

async function assertSpaceComesBack() {
  const deadline = Date.now() + PATIENCE_MS;
  while (deletedMappings() > 0 && Date.now() < deadline) await setTimeout(50);
  assert.equal(deletedMappings(), 0);
}

function recordCollections() {
  const kinds = [];
  loadAddon().collect = (kind) => kinds.push(kind);
  return kinds;
}

function closeOldMemCase() {
  const held = Numbers.mmap(storeNumbers('live', 1000));
  globalThis.gc();
  globalThis.gc();
  held.close();
}

const storeMap = () => eps.store('live', new Map([['a', 1]]), { sync: false });

/** Each leaves nothing open. `age` makes the buffers that are mapped old, as a server's work would. */
const CALLS = {
  'the calls that give no MemCase': async (age) => {
    storeMap();
    eps.readHeader('live');
    const type = eps.typeOf('live');
    eps.loadFull('live');
    await type.loadFullAsync('live');
    await eps.verifyAsync('live', { onProgress: age });
    eps.verify('live', { onProgress: age });
  },
  'an open that fails': (age) => {
    const decode = () => {
      age();
      throw new Error('refused');
    };
    const type = Numbers.transform({ decode, encode: (numbers) => numbers });
    assert.throws(() => type.mmap(storeNumbers('live', 10)), /refused/);
  },
  'a close, with an ArrayBuffer of eps.any read': (age, options) => {
    eps.any.store('live', [new ArrayBuffer(8)], { sync: false });
    const held = eps.any.mmap('live');
    const [part] = held.uncase();
    age();
    held.close(options);
    assert.equal(part.byteLength, 8);
  },
  'a detach, with an ArrayBuffer of eps.any read': (age) =>
    CALLS['a close, with an ArrayBuffer of eps.any read'](age, { detach: true }),
};

export const scenarios = {
  ...Object.fromEntries(
    Object.entries(CALLS).map(([title, call]) => [
      `gives back the space after ${title}`,
      onLinux(async () => {
        await call(() => globalThis.gc());
        fs.rmSync('live');
        assert.ok(deletedMappings() > 0);
        await assertSpaceComesBack();
      }),
    ]),
  ),

  'gives it back to a loop that only stores': onLinux(() => {
    const deadline = Date.now() + PATIENCE_MS;
    closeOldMemCase();
    do storeNumbers('live', 1000);
    while (deletedMappings() > 0 && Date.now() < deadline);
    assert.equal(deletedMappings(), 0);
  }),

  'gives it back at once to a store that finds the disk full': onLinux(async () => {
    const { write, writeSync } = fs;
    const full = Object.assign(new Error('full'), { code: 'ENOSPC' });
    for (const call of ['store', 'storeAsync']) {
      Object.assign(fs, { write, writeSync });
      closeOldMemCase();
      fs.rmSync('live');
      if (call === 'storeAsync') await setTimeout(20);
      fs.write = (...args) => (deletedMappings() > 0 ? args.at(-1)(full) : write(...args));
      fs.writeSync = (...args) => {
        if (deletedMappings() > 0) throw full;
        return writeSync(...args);
      };
      await Numbers[call]('next', [1, 2], { sync: false });
      assert.deepEqual([...Numbers.loadFull('next')], [1, 2]);
    }
  }),

  'gives back the space of closed and replaced files in an idle process': onLinux(async () => {
    const held = [swap()];
    for (let round = 0; round < 20; round++) {
      held.push(swap());
      reclaimAfterClose(held.shift());
      await setImmediate();
    }
    await assertSpaceComesBack();
    assertMapped(held[0], { size: FILE_BYTES });
  }),

  'gives it back after the close of a MemCase': onLinux(async () => {
    const held = Numbers.mmap(storeNumbers('live', 1000));
    globalThis.gc();
    globalThis.gc();
    storeNumbers('live', 1000);
    held.close();
    assert.equal(deletedMappings(), 1);
    await assertSpaceComesBack();
  }),

  'gives it back though the event loop never turns': onLinux(() => {
    const deadline = Date.now() + PATIENCE_MS;
    const cell = new Int32Array(new SharedArrayBuffer(4));
    let most = 0;
    while (deletedMappings() >= most) {
      assert.ok(Date.now() < deadline, `${most} deleted files are mapped`);
      most = deletedMappings();
      reclaimAfterClose(swap());
      Atomics.wait(cell, 0, 0, 10);
    }
  }),

  'gives it back when a view is dropped well after the close': onLinux(async () => {
    const held = [swap()];
    reclaimAfterClose(held[0]);
    fs.rmSync('live');
    await setTimeout(700);
    assertMapped(held.pop(), { size: FILE_BYTES });
    await assertSpaceComesBack();
  }),

  'asks for no collection for a closed file that still has its name': onLinux(async () => {
    const kinds = recordCollections();
    reclaimAfterClose(swap());
    await setTimeout(500);
    assert.deepEqual(kinds, []);
  }),

  'asks for none for a deleted file that is still open': onLinux(async () => {
    const kinds = recordCollections();
    const held = [swap(), mapAnonymous(MIB, {}), new ArrayBuffer(8)];
    fs.rmSync('live');
    held.slice(1).forEach(reclaimAfterClose);
    await setTimeout(500);
    assert.deepEqual([kinds, liveMappings(), held.length], [[], 2, 3]);
  }),
};
