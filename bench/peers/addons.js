// The peers that must be compiled. Each build has a copy of its package to itself, so that the
// builds for several versions of Node lie side by side, and a timed run cannot load a quick one.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { compileDependency, compileMmapIo } from '../../scripts/dependencies.js';
import { whenStale } from '../../scripts/stale.js';
import { inBench } from '../harness/folders.js';

/** Optimising SQLite takes minutes, and a quick run times nothing. */
const isUnoptimised = (name) => name === 'better-sqlite3' && 'EPSERDE_BENCH_QUICK' in process.env;

const buildFolder = (name) =>
  inBench('.addons', `${process.versions.modules}${isUnoptimised(name) ? '-quick' : ''}`);

/** The folder of a peer's compiled copy. */
export const addonFolder = (name) => `${buildFolder(name)}/node_modules/${name}`;

export const requireAddon = (name) => createRequire(import.meta.url)(addonFolder(name));

export function buildAddon(name) {
  const [from, to] = [inBench('node_modules', name), addonFolder(name)];
  whenStale({ stamp: `${to}/.stamp`, inputs: [`${from}/package.json`] }, () => {
    fs.rmSync(to, { recursive: true, force: true });
    fs.cpSync(from, to, { recursive: true, filter: (file) => file !== `${from}/build` });
  });
  const flags = isUnoptimised(name) ? { env: { CFLAGS: '-O0', CXXFLAGS: '-O0' } } : {};
  if (name === 'mmap-io') compileMmapIo(buildFolder(name));
  else compileDependency(buildFolder(name), name, flags);
}
