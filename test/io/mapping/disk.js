// A deleted file keeps its space on the disk for as long as it is mapped.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { setImmediate, setTimeout } from 'node:timers/promises';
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

export const scenarios = {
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
