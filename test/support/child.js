import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';

/**
 * The source of a module that calls `work(eps, ...args)`. `work` sees none of its surroundings, and
 * the arguments are JSON.
 */
export function scriptOf(work, ...args) {
  return `import * as eps from '${import.meta.resolve('epserde')}';
    const result = await (${work})(eps, ...${JSON.stringify(args)});`;
}

/** Runs `work` as `scriptOf` does in a new process, and gives its JSON result. */
export function inNewProcess(work, args = [], env = {}) {
  const script = `${scriptOf(work, ...args)} console.log(JSON.stringify(result ?? null));`;
  const { status, signal, stdout, stderr } = spawnSync(
    process.execPath,
    ['--input-type=module', '--eval', script],
    { encoding: 'utf8', env: { ...process.env, ...env }, timeout: 100_000 },
  );
  assert.equal(signal ?? status, 0, stderr);
  return stdout === '' ? undefined : JSON.parse(stdout);
}
