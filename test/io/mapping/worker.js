// Holds some mappings, says so, and then keeps at one task until it is terminated.
import assert from 'node:assert/strict';
import { parentPort, workerData } from 'node:worker_threads';
import { bufferOver } from '#lib/node/addon/buffers.js';
import { detach, mapAnonymous, prefetchRange } from '#lib/node/mapping/mapping.js';
import { assertMapped, MIB, moveMemory, open } from './support.js';

const { task, file } = workerData;
const tasks = {
  end() {},
  idle: () => setInterval(() => {}, 1000),
  open() {
    for (;;) open(file);
  },
  read() {
    for (;;) assert.ok(Buffer.from(held[0]).includes(2));
  },
  detach() {
    for (;;) detach(open(file));
  },
  holdPart: () => held.push(bufferOver(new DataView(held[0], file.size - 2))),
  async sendPart() {
    const moved = await moveMemory(bufferOver(new DataView(held[0], file.size - 2)));
    if (moved !== undefined) parentPort.postMessage(moved, [moved]);
  },
  async prefetch() {
    for (;;) await prefetchRange(open(file), 0, file.size);
  },
};

export const held = [open(file), mapAnonymous(MIB, {})];
assertMapped(held[0], file);
parentPort.postMessage('mapped', []);
await tasks[task]();
