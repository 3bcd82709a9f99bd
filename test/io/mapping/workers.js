import assert from 'node:assert/strict';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { assertMapped, makeFile, MIB, open, settleAt } from './support.js';

async function start(task, file) {
  const worker = new Worker(new URL('worker.js', import.meta.url), { workerData: { task, file } });
  const exit = once(worker, 'exit');
  assert.deepEqual(await once(worker, 'message'), ['mapped']);
  return { worker, exit };
}

export const scenarios = {
  async 'outlives the only workers that loaded it'() {
    const file = makeFile(MIB);
    for (let round = 0; round < 3; round++) {
      const { exit } = await start('end', file);
      assert.deepEqual(await exit, [0]);
    }
    await settleAt(0);
  },

  async "frees a terminated worker's mappings, and only those"() {
    const file = makeFile(64 * MIB);
    const own = open(file);
    for (let round = 0; round < 3; round++) {
      await Promise.all(
        ['idle', 'open', 'detach', 'prefetch'].map(async (task) => {
          const { worker } = await start(task, file);
          await worker.terminate();
        }),
      );
    }
    await settleAt(1);
    assertMapped(own, file);
  },

  async 'exits while workers are busy'() {
    const file = makeFile(64 * MIB);
    await Promise.all([start('open', file), start('prefetch', file)]);
    setImmediate(() => process.exit(0));
  },
};
