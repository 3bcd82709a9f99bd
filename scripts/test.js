// Runs mocha twice: with generated codecs, then with the closures that stand in where code
// generation is forbidden. Arguments go to mocha; with no test file among them, all files run.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { root } from './run.js';

const PASSES = [
  // The condition gives the separate modules, which tests of internals share with the library.
  { title: 'With code generation', nodeFlags: ['--conditions=epserde-modules'], mochaFlags: [] },
  {
    title: 'Bundled, without code generation',
    nodeFlags: ['--disallow-code-generation-from-strings'],
    mochaFlags: ['--require', './scripts/skip-once.js'],
  },
];

function mochaArguments() {
  const given = process.argv.slice(2);
  const namesFiles = given.some((argument) => /(^|[\\/])test[\\/]|\.js$/.test(argument));
  return namesFiles ? given : ['test/**/*.test.js', ...given];
}

function runPass({ title, nodeFlags, mochaFlags }) {
  console.log(title);
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'epserde-totals-'));
  const file = path.join(folder, 'totals.json');
  const { status, signal } = spawnSync(
    process.execPath,
    [...nodeFlags, 'node_modules/mocha/bin/mocha.js', ...mochaFlags, ...mochaArguments()],
    { cwd: root, stdio: 'inherit', env: { ...process.env, EPSERDE_TEST_TOTALS: file } },
  );
  const totals = fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : undefined;
  fs.rmSync(folder, { recursive: true });
  if (totals && (status === 0 || totals.failed > 0)) return totals;
  console.log(`  FAIL mocha did not finish properly (${signal ?? `exit code ${status}`})`);
  return { passed: 0, skipped: 0, ...totals, failed: 1 };
}

const results = PASSES.map(runPass);
const [passed, failed, skipped] = ['passed', 'failed', 'skipped'].map((outcome) =>
  results.reduce((sum, totals) => sum + totals[outcome], 0),
);
console.log(`\n${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
