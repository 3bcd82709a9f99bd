// node scripts/test.js [--slow | --no-codegen] [FILE…] [mocha's options]
//
// Runs each test file in a mocha process of its own, several at a time. Two tags in the titles of
// tests and suites say which pass runs them:
//   @slow  a sweep or a huge input, which the first pass leaves to --slow
//   @once  has nothing to do with generated code, so --no-codegen does not repeat it
// Given files and neither flag, it runs all that is in them, with code generation and without.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { root } from './run.js';

/** A test file may start processes of its own and take a gigabyte, so more would gain little. */
const JOBS = Math.min(4, os.availableParallelism());

const QUICK = { title: 'All but the slow tests', tags: { except: '@slow' } };
const EVERYTHING = { title: 'With code generation', tags: {} };
const PASS_BY_FLAG = {
  // One at a time, since some take several gigabytes of memory or disk.
  '--slow': { title: 'The slow tests', tags: { only: '@slow' }, jobs: 1 },
  '--no-codegen': {
    title: 'Without code generation',
    tags: { except: '@once' },
    nodeFlags: ['--disallow-code-generation-from-strings'],
  },
};

const isFlagOfPass = (argument) => Object.hasOwn(PASS_BY_FLAG, argument);
const isPath = (argument) =>
  /^[^-]/.test(argument) && /(^|[\\/])test([\\/]|$)|\.js$/.test(argument);

function testFilesAt(place) {
  const absolute = path.resolve(root, place);
  // Mocha expands a pattern, and reports a file that is missing.
  if (!fs.statSync(absolute, { throwIfNoEntry: false })?.isDirectory()) return [place];
  return fs
    .readdirSync(absolute, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() || entry.name.endsWith('.test.js'))
    .filter(({ name }) => name !== 'node_modules' && name !== 'target')
    .flatMap(({ name }) => testFilesAt(path.join(place, name)));
}

/** Prints a file's report in one piece when it ends, and gives its totals. */
async function runFile(file, { tags, nodeFlags = [] }, mochaOptions) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'epserde-totals-'));
  const totalsFile = path.join(folder, 'totals.json');
  const mocha = ['node_modules/mocha/bin/mocha.js', '--require', './scripts/select-tests.js'];
  const child = spawn(process.execPath, [...nodeFlags, ...mocha, file, ...mochaOptions], {
    cwd: root,
    stdio: ['ignore', 'pipe', 'pipe'],
    env: {
      ...process.env,
      EPSERDE_TEST_TAGS: JSON.stringify(tags),
      EPSERDE_TEST_TOTALS: totalsFile,
    },
  });
  const output = [];
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (part) => output.push(part));
  const [status, signal] = await once(child, 'close');
  process.stdout.write(Buffer.concat(output));

  const totals = fs.existsSync(totalsFile) && JSON.parse(fs.readFileSync(totalsFile, 'utf8'));
  fs.rmSync(folder, { recursive: true });
  if (totals && (status === 0 || totals.failed > 0)) return totals;
  console.log(`  FAIL ${file} did not finish properly (${signal ?? `exit code ${status}`})`);
  return { passed: 0, skipped: 0, ...totals, failed: 1 };
}

async function runPass(pass, files, mochaOptions) {
  console.log(pass.title);
  const waiting = files.values();
  const results = [];
  async function work() {
    for (const file of waiting)
      results.push({ file, ...(await runFile(file, pass, mochaOptions)) });
  }
  await Promise.all(Array.from({ length: pass.jobs ?? JOBS }, work));
  return results;
}

function choosePasses(flags, namesFiles) {
  if (flags.length > 0) return flags.map((flag) => PASS_BY_FLAG[flag]);
  return namesFiles ? [EVERYTHING, PASS_BY_FLAG['--no-codegen']] : [QUICK];
}

const given = process.argv.slice(2);
const paths = given.filter(isPath);
const files = (paths.length > 0 ? paths : ['test']).flatMap(testFilesAt);
const mochaOptions = given.filter((argument) => !isPath(argument) && !isFlagOfPass(argument));

const results = [];
for (const pass of choosePasses(given.filter(isFlagOfPass), paths.length > 0))
  results.push(...(await runPass(pass, files, mochaOptions)));

const failing = new Set(results.filter(({ failed }) => failed > 0).map(({ file }) => file));
if (failing.size > 0) console.log(`\nThe failures are in ${[...failing].join(' ')}`);
const [passed, failed, skipped] = ['passed', 'failed', 'skipped'].map((outcome) =>
  results.reduce((sum, totals) => sum + totals[outcome], 0),
);
console.log(`\n${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
