import assert from 'node:assert/strict';
import fs from 'node:fs';
import v8 from 'node:v8';
import { liveMappings, mapAnonymous } from '#lib/node/mapping/mapping.js';
import {
  assertMapped,
  countFullCollections,
  GIB,
  makeFile,
  MIB,
  moveMemory,
  onLinux,
  open,
  settleAt,
  withLimit,
} from './support.js';

function openAndDrop(file, times) {
  for (let round = 0; round < times; round++) assert.equal(open(file)?.byteLength, file.size);
}

export const scenarios = {
  async 'exhausts nothing in 200,000 synchronous opens, and spares what is reachable'() {
    const file = makeFile(5000);
    // Of another size, so that a later mapping at the same address cannot pass for one of these.
    const spared = makeFile(100);
    const kept = new Uint8Array(open(spared));
    const moved = moveMemory(open(spared));
    // Each buffer lives long enough to be promoted, so that only a full collection frees it.
    const recent = [];
    for (let round = 0; round < 200_000; round++) {
      recent[round % 20_000] = open(file);
      assertMapped(recent[round % 20_000], file);
    }
    assertMapped(kept.buffer, spared);
    if (moved) assertMapped(await moved, spared);
  },

  async 'gives everything back after a loop'() {
    openAndDrop(makeFile(5000), 50_000);
    await settleAt(0);
  },

  'does not let the pages of dropped mappings pile up': onLinux(() => {
    v8.setFlagsFromString('--no-concurrent-array-buffer-sweeping');
    const file = makeFile(16 * MIB);
    // Each buffer lives long enough to grow old.
    const buffers = [];
    for (let round = 0; round < 600; round++) {
      buffers[round % 24] = open(file, { populate: true });
      assert.ok(process.memoryUsage.rss() < 5 * GIB, `${process.memoryUsage.rss()} bytes`);
    }
  }),

  'does not let dropped anonymous memory pile up'() {
    // On a busy machine the thread that frees collected buffers falls behind by any amount.
    v8.setFlagsFromString('--no-concurrent-array-buffer-sweeping');
    let most = 0;
    for (let round = 0; round < 80; round++) {
      // Filled, as by a load: untouched mappings can be made faster than V8 marks its heap.
      assert.equal(new Uint8Array(mapAnonymous(32 * MIB, {})).fill(1).length, 32 * MIB);
      most = Math.max(most, liveMappings());
    }
    assert.ok(most < 30, `${most} were mapped at once`);
  },

  'declines, with few collections, while too many mappings are in use': onLinux(() => {
    // Where the limit is far above its default, this only checks that nothing is declined early.
    const limit = Number(fs.readFileSync('/proc/sys/vm/max_map_count', 'utf8'));
    const attempts = 70_000;
    const file = makeFile(100);
    const held = [];
    const collections = countFullCollections(() => {
      for (let round = 0; round < attempts; round++) held.push(open(file));
    });
    assert.equal(held.filter(Boolean).length, Math.min(attempts, Math.ceil(limit * 0.75)));
    assert.ok(collections < 100, `${collections} collections`);
    held.length = 0;
    for (let round = 0; round < limit / 16 && !held[0]; round++) held[0] = open(file);
    assertMapped(held[0] ?? open(file), file);
  }),

  'collects before address space runs out': withLimit('-v', 32 * GIB, () => {
    const file = makeFile(GIB);
    for (let round = 0; round < 100; round++) {
      assertMapped(open(file), file);
      assert.ok(liveMappings() <= 16, `${liveMappings()} GiB are mapped`);
    }
  }),

  'collects before the limit on data is reached': withLimit('-d', 8 * GIB, () => {
    const file = makeFile(GIB);
    for (let round = 0; round < 20; round++) {
      assertMapped(open(file), file);
      assert.ok(liveMappings() <= 4, `${liveMappings()} GiB are mapped`);
    }
  }),

  'collects and tries again when the system has no room': withLimit('-v', 16 * GIB, () => {
    // With this much taken by others, one file fits and two do not.
    const ballast = Array.from({ length: 9 }, () => new ArrayBuffer(GIB));
    openAndDrop(makeFile(3.5 * GIB), 5);
    assert.equal(liveMappings(), 1, `beside ${ballast.length} GiB`);
  }),
};
