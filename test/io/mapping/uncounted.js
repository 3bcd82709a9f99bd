import assert from 'node:assert/strict';
import v8 from 'node:v8';
import { loadAddon } from '#lib/node/addon/addon.js';
import { bufferOver } from '#lib/node/addon/buffers.js';
import { liveMappings, mapAnonymous } from '#lib/node/mapping/mapping.js';
import {
  assertMapped,
  countFullCollections,
  GIB,
  makeFile,
  MIB,
  onLinux,
  open,
  unemulated,
} from './support.js';

export const scenarios = {
  'opens large files without a collection': unemulated(() => {
    const file = makeFile(40 * GIB);
    const collections = countFullCollections(() => {
      for (let round = 0; round < 1000; round++) assertMapped(open(file), file);
    });
    assert.equal(collections, 0);
  }),

  'frees the pages of dropped mappings without a full collection': unemulated(() => {
    v8.setFlagsFromString('--no-concurrent-array-buffer-sweeping');
    const file = makeFile(16 * MIB);
    const collections = countFullCollections(() => {
      for (let round = 0; round < 300; round++) assertMapped(open(file, { populate: true }), file);
    });
    assert.deepEqual([collections, liveMappings() < 100], [0, true]);
  }),

  'takes the growth of the heap for no reason to collect': onLinux(() => {
    const file = makeFile(GIB);
    const kinds = [];
    loadAddon().collect = (kind) => kinds.push(kind);
    const arrays = [];
    for (let round = 0; round < 100; round++) {
      arrays.push(Array(MIB / 4).fill(0.5));
      assertMapped(open(file, { access: 'random' }), file);
    }
    assert.deepEqual([kinds, arrays.length], [[], 100]);
  }),

  'unmaps what was collected in a run of opens, though the event loop never turns'() {
    const file = makeFile(5000);
    for (let round = 0; round < 2000; round++) open(file);
    v8.setFlagsFromString('--no-concurrent-array-buffer-sweeping');
    for (let round = 0; round < 100; round++) open(file);
    globalThis.gc({ type: 'minor' });
    globalThis.gc();
    const cell = new Int32Array(new SharedArrayBuffer(4));
    for (let waits = 0; liveMappings() > 1 && waits < 6000; waits++) Atomics.wait(cell, 0, 0, 10);
    assert.ok(liveMappings() <= 1, `${liveMappings()} are left`);
  },

  'counts anonymous memory as external, and a file or a part of one not'() {
    const file = makeFile(16 * MIB);
    const before = process.memoryUsage().external;
    const buffers = [open(file), mapAnonymous(8 * MIB, {})];
    buffers.push(bufferOver(new DataView(buffers[0], MIB)));
    const added = process.memoryUsage().external - before;
    assert.equal(Math.round(added / MIB), 8);
    assertMapped(buffers[0], file);
  },

  'outlasts the whole address space in one synchronous loop': unemulated(() => {
    const file = makeFile(40 * GIB);
    for (let round = 0; round < 10_000; round++) assertMapped(open(file), file);
  }),
};
