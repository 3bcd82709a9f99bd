import assert from 'node:assert/strict';
import { mapAnonymous } from '#lib/io/mapping.js';
import {
  assertMapped,
  countFullCollections,
  GIB,
  makeFile,
  MIB,
  onLinux,
  open,
} from './support.js';

export const scenarios = {
  'opens large files without a collection': onLinux(() => {
    const file = makeFile(40 * GIB);
    const collections = countFullCollections(() => {
      for (let round = 0; round < 1000; round++) assertMapped(open(file), file);
    });
    assert.equal(collections, 0);
  }),

  'counts anonymous memory as external, and a file not'() {
    const file = makeFile(16 * MIB);
    const before = process.memoryUsage().external;
    const buffers = [open(file), mapAnonymous(8 * MIB, {})];
    const added = process.memoryUsage().external - before;
    assert.equal(Math.round(added / MIB), 8);
    assertMapped(buffers[0], file);
  },

  'outlasts the whole address space in one synchronous loop': onLinux(() => {
    const file = makeFile(40 * GIB);
    for (let round = 0; round < 10_000; round++) assertMapped(open(file), file);
  }),
};
