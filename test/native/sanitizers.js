// Runs the addon's tests on both binaries, built with sanitizers. Arguments go to mocha.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { root } from '../../scripts/run.js';
import { prepareSanitized, sanitizedRoot } from './sanitized.js';

const OF_EITHER_BINARY = [
  'test/native/*.test.js',
  'test/sux/{*kernels,rear-coded-list}.test.js',
  'test/io/mem-case.test.js',
];

// These choose the binary of each of their processes.
const OF_BOTH_BINARIES = ['test/io/mapping*.test.js'];

const env = prepareSanitized();
const mocha = path.join(root, 'node_modules/mocha/bin/mocha.js');

for (const [addon, files] of [
  ['v8', [...OF_EITHER_BINARY, ...OF_BOTH_BINARIES]],
  ['napi', OF_EITHER_BINARY],
]) {
  console.log(`With sanitizers, and EPSERDE_ADDON=${addon}`);
  const options = { cwd: sanitizedRoot, stdio: 'inherit', env: { ...env, EPSERDE_ADDON: addon } };
  // Tests of kernels would skip themselves if the binary did not load.
  const load = "assert(require('./dist/node/addon/addon.js').loadAddon())";
  const test = [mocha, '--timeout=0', ...files];
  for (const args of [
    ['--eval', load],
    [...test, ...process.argv.slice(2)],
  ]) {
    if (spawnSync(process.execPath, args, options).status !== 0) process.exit(1);
  }
}
