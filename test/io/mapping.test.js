// Each scenario has a process of its own: the binary is chosen once for each process, counts of
// mappings start from zero, and a fault shows as a signal.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const CHILD = fileURLToPath(new URL('mapping/child.js', import.meta.url));
const SHIM_SOURCE = fileURLToPath(new URL('mapping/shim.cc', import.meta.url));

const OF_BOTH = [
  'basics',
  'lifetime',
  'disk',
  'orders',
  'workers',
  'pressure',
  'cuts',
  'refusals',
  'parts',
];
const GROUPS_BY_ADDON = { v8: [...OF_BOTH, 'uncounted'], napi: OF_BOTH, none: ['absent'] };
const SLOW_GROUPS = new Set(['orders', 'pressure']);

const IS_SLOWED = Boolean(process.env.EPSERDE_TEST_SANITIZED || process.env.EPSERDE_TEST_EMULATED);
const EMULATOR_NOTE = /^qemu: uncaught target signal .*\n/m;

const newFolder = () => fs.mkdtempSync(path.join(os.tmpdir(), 'epserde-mapping-'));

let shim;

function shimEnvironment() {
  if (shim === undefined) {
    const folder = newFolder();
    process.on('exit', () => fs.rmSync(folder, { recursive: true }));
    const output = path.join(folder, 'shim.so');
    const env = { ...process.env, LD_PRELOAD: '' };
    execFileSync(process.env.CXX ?? 'c++', ['-shared', '-fPIC', SHIM_SOURCE, '-o', output], {
      env,
    });
    shim = output;
  }
  // The library is for the emulated processor, so QEMU itself must not load it.
  if (process.env.EPSERDE_TEST_EMULATED) return { SHIM: shim, QEMU_SET_ENV: `LD_PRELOAD=${shim}` };
  return { SHIM: shim, LD_PRELOAD: `${process.env.LD_PRELOAD ?? ''} ${shim}` };
}

function runScenario(addon, scenario) {
  const { group, title, limit, needsShim } = scenario;
  const node = [process.execPath, '--expose-gc', CHILD, group, title];
  const limits = [limit, scenario.signal && '-c 0'].filter(Boolean);
  const script = `${limits.map((one) => `ulimit ${one} && `).join('')}exec "$@"`;
  const [command, ...args] = limits.length > 0 ? ['sh', '-c', script, 'sh', ...node] : node;
  const folder = newFolder();
  const { status, signal, stdout, stderr } = spawnSync(command, args, {
    cwd: folder,
    env: { ...process.env, EPSERDE_ADDON: addon, ...(needsShim && shimEnvironment()) },
    encoding: 'utf8',
    timeout: IS_SLOWED ? 1_000_000 : 100_000,
  });
  fs.rmSync(folder, { recursive: true });
  assert.equal(signal ?? status, scenario.signal ?? 0, `ended with ${signal ?? status}\n${stderr}`);
  if (scenario.signal) assert.equal(stderr.replace(EMULATOR_NOTE, ''), scenario.stderr);
  else assert.equal(stdout, 'finished\n');
}

function canRun({ platform = process.platform, limit, isUnemulated }) {
  if (isUnemulated && process.env.EPSERDE_TEST_EMULATED) return false;
  // AddressSanitizer needs terabytes of address space to start, and a limit would bind QEMU itself.
  return platform === process.platform && !(limit && IS_SLOWED);
}

async function listScenarios(group) {
  const { scenarios } = await import(`./mapping/${group}.js`);
  return Object.entries(scenarios).map(([title, needs]) => ({ group, title, ...needs }));
}

for (const [addon, groups] of Object.entries(GROUPS_BY_ADDON)) {
  const scenarios = (await Promise.all(groups.map(listScenarios))).flat();
  describe(`mapping with EPSERDE_ADDON=${addon} @once`, () => {
    for (const scenario of scenarios.filter((one) => (one.addon ?? addon) === addon)) {
      const title = scenario.title + (SLOW_GROUPS.has(scenario.group) ? ' @slow' : '');
      (canRun(scenario) ? it : it.skip)(title, () => runScenario(addon, scenario));
    }
  });
}
