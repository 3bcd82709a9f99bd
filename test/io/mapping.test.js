// Each scenario has a process of its own: the binary is chosen once for each process, counts of
// mappings start from zero, and a fault shows as a signal.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const CHILD = fileURLToPath(new URL('mapping/child.js', import.meta.url));

const GROUPS_BY_ADDON = {
  v8: ['basics', 'lifetime', 'workers', 'pressure', 'uncounted'],
  napi: ['basics', 'lifetime', 'workers', 'pressure'],
  none: ['absent'],
};

function runScenario(addon, { group, title, addressSpace }) {
  const node = [process.execPath, '--expose-gc', CHILD, group, title];
  const [command, ...args] = addressSpace
    ? ['sh', '-c', `ulimit -v ${addressSpace / 1024} && exec "$@"`, 'sh', ...node]
    : node;
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'epserde-mapping-'));
  const { status, signal, stdout, stderr } = spawnSync(command, args, {
    cwd: folder,
    env: { ...process.env, EPSERDE_ADDON: addon },
    encoding: 'utf8',
    timeout: 100_000,
  });
  fs.rmSync(folder, { recursive: true });
  assert.equal(signal ?? status, 0, `ended with ${signal ?? status}\n${stderr}`);
  assert.equal(stdout, 'finished\n');
}

async function listScenarios(group) {
  const { scenarios } = await import(`./mapping/${group}.js`);
  return Object.entries(scenarios).map(([title, needs]) => ({ group, title, ...needs }));
}

for (const [addon, groups] of Object.entries(GROUPS_BY_ADDON)) {
  const scenarios = (await Promise.all(groups.map(listScenarios))).flat();
  describe(`mapping with EPSERDE_ADDON=${addon} @once`, () => {
    for (const scenario of scenarios) {
      const canRun = (scenario.platform ?? process.platform) === process.platform;
      (canRun ? it : it.skip)(scenario.title, () => runScenario(addon, scenario));
    }
  });
}
