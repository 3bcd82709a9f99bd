// Input files are made once, each by a process of its own so that no trial's memory shows it.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { filesUnder, whenStale } from '../../scripts/stale.js';
import { inBench, inRepository } from './folders.js';
import { LARGE_HEAP } from './memory.js';

export const cacheFolder = path.resolve(
  process.env.EPSERDE_BENCH_CACHE ?? inBench(),
  '.bench-cache',
);

/** The path of what an export of data/inputs.js, or of a job's inputs.js, writes for this size. */
export function inputFile(name, size, job) {
  const folder = path.join(cacheFolder, `${name}-${size}`);
  const file = path.join(folder, 'input');
  const maker = job ? inBench('jobs', job, 'inputs.js') : inBench('data/inputs.js');
  const sources = [...(job ? [maker] : filesUnder(inBench('data'))), inBench('package-lock.json')];
  // A change to the library may change its files, and leaves those of the peers alone.
  if (name.startsWith('eps')) sources.push(inRepository('dist/.stamp'));
  whenStale({ stamp: path.join(folder, 'stamp'), inputs: sources }, () => {
    fs.rmSync(folder, { recursive: true, force: true });
    fs.mkdirSync(folder, { recursive: true });
    const script = inBench('scripts/make-input.js');
    execFileSync(process.execPath, [LARGE_HEAP, script, maker, name, String(size), file]);
  });
  return file;
}

/** Runs an action, then deletes the inputs that it added. */
export function withTemporaryInputs(action) {
  fs.mkdirSync(cacheFolder, { recursive: true });
  const kept = new Set(fs.readdirSync(cacheFolder));
  try {
    return action();
  } finally {
    for (const name of fs.readdirSync(cacheFolder)) {
      if (!kept.has(name)) fs.rmSync(path.join(cacheFolder, name), { recursive: true });
    }
  }
}
