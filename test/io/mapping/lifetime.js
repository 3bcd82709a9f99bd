import assert from 'node:assert/strict';
import fs from 'node:fs';
import { detach, liveMappings, mapAnonymous, prefetchRange } from '#lib/node/mapping/mapping.js';
import {
  assertMapped,
  GIB,
  kernelView,
  makeFile,
  MIB,
  moveMemory,
  onLinux,
  open,
  settleAt,
} from './support.js';

export const scenarios = {
  'keeps a mapping for as long as a view, even of a deleted file': onLinux(async () => {
    const file = makeFile(MIB);
    const views = [new Uint8Array(open(file), MIB - 1), new Uint8Array(mapAnonymous(MIB, {}))];
    fs.rmSync(file.name);
    await settleAt(2);
    assert.deepEqual([views[0][0], views[1][0]], [2, 0]);
    views.length = 0;
    await settleAt(0);
    assert.ok(!fs.readFileSync('/proc/self/maps', 'utf8').includes(file.name));
  }),

  'empties every view and unmaps at once on detach': onLinux(() => {
    const file = makeFile(MIB);
    for (const buffer of [open(file), mapAnonymous(MIB, {}), new ArrayBuffer(MIB)]) {
      const view = new Uint8Array(buffer);
      detach(buffer);
      detach(buffer);
      assert.deepEqual([view.length, view[0]], [0, undefined]);
    }
    assert.equal(liveMappings(), 0);
    assert.equal(kernelView(file), undefined);
  }),

  async 'does not unmap the next mapping at the address of a detached one'() {
    const file = makeFile(MIB);
    for (let round = 0; round < 100; round++) detach(open(file));
    const buffer = open(file);
    await settleAt(1);
    assertMapped(buffer, file);
  },

  'cannot be transferred to another thread'() {
    const file = makeFile(MIB);
    const buffer = open(file);
    const { port1 } = new MessageChannel();
    try {
      // Node 20 copies instead, and later versions throw.
      port1.postMessage(buffer, [buffer]);
    } catch (error) {
      assert.equal(error.name, 'DataCloneError');
    }
    port1.close();
    assertMapped(buffer, file);
  },

  async 'follows memory that moves to another buffer'() {
    const file = makeFile(MIB);
    const held = [open(file)];
    held[0] = (await moveMemory(held[0])) ?? held[0];
    await settleAt(1);
    assertMapped(held[0], file);
    detach(held[0]);
    assert.equal(liveMappings(), 0);
  },

  'survives a detach during a prefetch': onLinux(async () => {
    const file = makeFile(GIB);
    const buffer = open(file);
    const prefetches = [prefetchRange(buffer, 0, GIB), prefetchRange(buffer, MIB, MIB)];
    detach(buffer);
    assert.equal(buffer.byteLength, 0);
    await Promise.all(prefetches);
    assert.equal(liveMappings(), 0);
    assert.equal(kernelView(file), undefined);
  }),

  'exits with mappings alive and a prefetch under way'() {
    const file = makeFile(64 * MIB);
    const buffer = open(file);
    assertMapped(buffer, file);
    void prefetchRange(buffer, 0, file.size);
    setImmediate(() => process.exit(0));
  },
};
