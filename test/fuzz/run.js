// npm run fuzz [-- TARGET...] [--seconds N | --quick] [--seed N] [--missed]
// npm run fuzz -- TARGET --replay FILE
// A module of targets/ exports `test(input, folder)`, `makeSeeds(folder)`, the `WORDS` of its
// dictionary, and the modules that are `MEASURED` for its coverage.
import { spawn, spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { SCRATCH } from '../damage/scratch.js';
import { FINDINGS } from './engine/places.js';
import { prepare } from './engine/prepare.js';

/** The runs of the short pass, which takes about 40 s of one processor with its set-up. */
const QUICK_RUNS = {
  header: 20_000,
  'type-name': 10_000,
  trailer: 2000,
  body: 5000,
  any: 3000,
  table: 600,
  pack: 1500,
  csv: 200,
};
const NODE_FLAGS = ['--conditions=module', '--max-old-space-size=128'];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: 'string', default: '600' },
    quick: { type: 'boolean' },
    seed: { type: 'string' },
    missed: { type: 'boolean' },
    replay: { type: 'string' },
  },
});
const names = positionals.length > 0 ? positionals : Object.keys(QUICK_RUNS);
const unknown = names.find((name) => !Object.hasOwn(QUICK_RUNS, name));
if (unknown) throw new Error(`${unknown} is none of ${Object.keys(QUICK_RUNS).join(', ')}`);
const seed = Number(values.seed ?? (values.quick ? 1 : randomInt(1, 2 ** 31)));

const urlOf = (name) => new URL(`targets/${name}.js`, import.meta.url).href;

function replay(name, folder) {
  const script = `const [url, file, folder] = process.argv.slice(1);
    await (await import(url)).test((await import('node:fs')).readFileSync(file), folder);`;
  const args = ['--input-type=module', '--eval', script, urlOf(name), values.replay, folder];
  return spawnSync(process.execPath, [...NODE_FLAGS, ...args], { stdio: 'inherit' }).status ?? 1;
}

async function fuzz(name, folder) {
  const budget = values.quick ? { runs: QUICK_RUNS[name] } : { seconds: Number(values.seconds) };
  const job = JSON.stringify({ name, url: urlOf(name), folder, seed, ...budget });
  const script = path.join(import.meta.dirname, 'engine/child.js');
  const child = spawn(process.execPath, [...NODE_FLAGS, script, job], {
    stdio: ['ignore', 'inherit', 'pipe'],
  });
  let log = '';
  child.stderr.on('data', (text) => (log = (log + text).slice(-6000)));
  const [status, signal] = await once(child, 'close');
  if (status !== 0) return { name, fault: `the process ended with ${signal ?? status}:\n${log}` };
  return { name, ...JSON.parse(fs.readFileSync(path.join(folder, 'summary.json'), 'utf8')) };
}

function report(results) {
  const rows = {};
  for (const { name, fault, executions, cpuSeconds, coverage } of results) {
    if (fault !== undefined) console.log(`FAULT in ${name}: ${fault}\n`);
    if (coverage === undefined) continue;
    if (values.missed) console.log(`${name} missed, in dist/: ${coverage.missed.join(' ')}\n`);
    rows[name] = {
      executions,
      'CPU seconds': cpuSeconds,
      branches: `${coverage.reached} of ${coverage.all}`,
    };
  }
  console.table(rows);
  const faults = results.filter(({ fault }) => fault !== undefined).length;
  console.log(`${faults} faults, with seed ${seed}`);
  return Math.min(faults, 1);
}

const scratch = fs.mkdtempSync(path.join(SCRATCH, 'epserde-fuzz-'));
try {
  if (values.replay !== undefined) {
    process.exitCode = replay(names[0], scratch);
  } else {
    prepare();
    fs.mkdirSync(FINDINGS, { recursive: true });
    const runs = names.map((name) => fuzz(name, fs.mkdtempSync(path.join(scratch, name))));
    process.exitCode = report(await Promise.all(runs));
  }
} finally {
  fs.rmSync(scratch, { recursive: true });
}
