import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { detach, liveMappings, mapAnonymous, prefetchRange } from '#lib/io/mapping.js';
import { makeFile, open } from './support.js';

async function warningsOf(work) {
  const warnings = [];
  process.on('warning', (warning) => warnings.push(warning));
  await work();
  await setImmediate();
  return warnings;
}

/** Imports the loader from a copy of the package that has only the binaries named. */
function loaderWith(binaries) {
  const root = new URL('../../../', import.meta.url);
  for (const part of ['package.json', 'dist', ...binaries.map((name) => `build/Release/${name}`)]) {
    fs.cpSync(new URL(part, root), part, { recursive: true });
  }
  delete process.env.EPSERDE_ADDON;
  return import(pathToFileURL(path.resolve('dist/native/addon.js')));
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

  async 'says which binary is missing and how to build it'() {
    const { loadAddon } = await loaderWith([]);
    const [warning] = await warningsOf(() => assert.equal(loadAddon(), undefined));
    assert.match(warning.message, /epserde-napi\.node.*npm rebuild epserde/s);
  },

  async 'takes the Node-API binary when no V8 one fits the runtime'() {
    const { loadAddon } = await loaderWith(['epserde-napi.node']);
    assert.deepEqual(await warningsOf(() => assert.equal(loadAddon().route, 'napi')), []);
  },

  async 'prefers the V8 binary when one fits'() {
    const fitting = `epserde-v8-${process.versions.modules}.node`;
    const { loadAddon } = await loaderWith(['epserde-napi.node', fitting]);
    assert.equal(loadAddon().route, 'v8');
  },

  'refuses an unknown EPSERDE_ADDON'() {
    process.env.EPSERDE_ADDON = 'off';
    assert.throws(() => mapAnonymous(1, {}), { code: 'ERR_EPSERDE_NO_ADDON', message: /"off"/ });
  },
};
