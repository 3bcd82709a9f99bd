import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { detach, liveMappings, mapAnonymous, prefetchRange } from '#lib/node/mapping/mapping.js';
import { makeFile, open } from './support.js';

async function warningsOf(work) {
  const warnings = [];
  process.on('warning', (warning) => warnings.push(warning));
  await work();
  await setImmediate();
  return warnings;
}

export const scenarios = {
  async 'declines every mapping, with one warning'() {
    const warnings = await warningsOf(() => {
      assert.equal(open(makeFile(100)), undefined);
      assert.equal(mapAnonymous(100, {}), undefined);
      assert.equal(liveMappings(), 0);
    });
    assert.deepEqual(
      warnings.map(({ code }) => code),
      ['ERR_EPSERDE_NO_ADDON'],
    );
  },

  async 'prefetches and detaches a heap buffer, with no warning'() {
    const view = new Uint8Array(100);
    const warnings = await warningsOf(async () => {
      await prefetchRange(view.buffer, 0, 100);
      detach(view.buffer);
    });
    assert.deepEqual([view.length, warnings], [0, []]);
  },

  'refuses an unknown EPSERDE_ADDON'() {
    process.env.EPSERDE_ADDON = 'off';
    assert.throws(() => mapAnonymous(1, {}), { code: 'ERR_EPSERDE_NO_ADDON', message: /"off"/ });
  },
};
