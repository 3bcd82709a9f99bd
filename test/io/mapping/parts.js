// ArrayBuffers over a part of a mapping.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { MessageChannel, Worker } from 'node:worker_threads';
import * as eps from 'epserde';
import { loadAddon } from '#lib/node/addon/addon.js';
import { bufferOver } from '#lib/node/addon/buffers.js';
import { detach } from '#lib/node/mapping/mapping.js';
import { makeFile, MIB, moveMemory, open, settleAt } from './support.js';

const tailOf = (buffer) => bufferOver(new DataView(buffer, buffer.byteLength - 2));
const assertTail = (part) => assert.deepEqual([...new Uint8Array(part)], [0, 2]);

export const scenarios = {
  'makes a part that shares the memory of its mapping'() {
    const whole = open(makeFile(5000));
    const [part, twin] = [tailOf(whole), tailOf(whole)];
    assertTail(part);
    new Uint8Array(whole)[4998] = 9;
    assert.deepEqual([new Uint8Array(part)[0], new Uint8Array(twin)[0]], [9, 9]);
  },

  'makes no part of other bytes'() {
    const whole = open(makeFile(5000));
    assert.equal(tailOf(new ArrayBuffer(8)), undefined);
    assert.equal(bufferOver(new DataView(whole)), undefined);
    assert.equal(bufferOver(new DataView(whole, 8, 0)), undefined);
    assert.equal(bufferOver(new DataView(tailOf(whole), 1)), undefined);
    for (const range of [
      [0, 5000],
      [8, 0],
      [8, 4993],
      [5001, 1],
      [-1, 1],
    ])
      assert.throws(() => loadAddon().partOf(whole, ...range), TypeError);
    assert.equal(loadAddon().unmap(tailOf(whole)), false);
  },

  async 'keeps a mapping for as long as a part, whether it is dropped or detached'() {
    for (const end of [() => {}, detach]) {
      const parts = (() => {
        const whole = open(makeFile(MIB));
        const made = [tailOf(whole), tailOf(whole)];
        end(whole);
        return made;
      })();
      while (parts.length > 0) {
        await settleAt(1);
        assertTail(parts.pop());
      }
      await settleAt(0);
    }
  },

  'does not let a part be transferred'() {
    const part = tailOf(open(makeFile(5000)));
    const { port1 } = new MessageChannel();
    try {
      port1.postMessage(part, [part]);
    } catch (error) {
      // Node 20 copies it instead.
      assert.equal(error.name, 'DataCloneError');
    }
    port1.close();
    assert.throws(() => part.transfer(), TypeError);
    assertTail(part);
    assertTail(structuredClone(part));
  },

  async 'keeps a mapping for a part that a byte stream has moved'() {
    const moved = await moveMemory(tailOf(open(makeFile(MIB))));
    if (moved === undefined) return settleAt(0);
    await settleAt(1);
    assertTail(moved);
  },

  async "frees a worker's parts when it ends, but not one that it sent away"() {
    for (const task of ['holdPart', 'sendPart']) {
      const workerData = { task, file: makeFile(MIB) };
      const worker = new Worker(new URL('worker.js', import.meta.url), { workerData });
      const messages = [];
      worker.on('message', (message) => messages.push(message));
      assert.deepEqual(await once(worker, 'exit'), [0]);
      const [, sent] = messages;
      await settleAt(sent === undefined ? 0 : 1);
      if (sent !== undefined) assertTail(sent);
    }
  },

  'frees parts in a loop that never yields'() {
    const whole = open(makeFile(MIB));
    for (let i = 0; i < 200_000; i++) tailOf(whole);
    globalThis.gc();
    assert.ok(process.memoryUsage().heapUsed < 16 * MIB);
    assertTail(tailOf(whole));
  },

  'leaves an ArrayBuffer of eps.any in the file'() {
    eps.any.store('any.eps', { bytes: Uint8Array.of(0, 2).buffer });
    const stored = eps.any.mmap('any.eps');
    const { bytes } = stored.uncase();
    assert.equal(eps.memDbg(bytes).mappedBytes, 2);
    stored.close({ detach: true });
    assertTail(bytes);
  },
};
