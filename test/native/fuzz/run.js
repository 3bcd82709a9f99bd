// Fuzzes all targets at once, under AddressSanitizer and UBSan.
//   --seconds N   how long, 600 by default; the corpus is kept for the next run
//   --quick       a fixed number of runs from a fixed seed and a new corpus
//   --replay FILE runs one input that a failure saved
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { localNodeDir, runtimeFacts } from '../../../scripts/node-gyp.js';
import { root, run } from '../../../scripts/run.js';
import { whenStale } from '../../../scripts/stale.js';
import { clangLibrary, prepareSanitized, sanitizedRoot } from '../sanitized.js';

const QUICK_RUNS = { calls: 30_000, twins: 3000 };

// The binaries share their kernels, and differ only in the calls that map.
const JOBS = [
  ['calls', 'v8'],
  ['calls', 'napi'],
  ['twins', 'v8'],
];

const { values: options } = parseArgs({
  options: {
    seconds: { type: 'string', default: '600' },
    quick: { type: 'boolean' },
    replay: { type: 'string' },
  },
});
if (!/^[1-9]\d*$/.test(options.seconds)) throw new Error('--seconds takes a positive integer');

const env = prepareSanitized();
const output = path.join(root, 'target/fuzz');
const driver = path.join(output, 'driver.node');

function compileDriver() {
  const source = path.join(root, 'test/native/fuzz/driver.cc');
  whenStale({ stamp: `${driver}.stamp`, inputs: [source], facts: runtimeFacts }, () => {
    run('clang++', [
      ...'-std=c++17 -O1 -shared -fPIC -DNODE_ADDON_API_DISABLE_CPP_EXCEPTIONS'.split(' '),
      `-I${path.join(localNodeDir() ?? process.env.npm_config_nodedir, 'include/node')}`,
      `-I${path.join(root, 'node_modules/node-addon-api')}`,
      source,
      clangLibrary('fuzzer_no_main', 'a'),
      `-o${driver}`,
    ]);
  });
}

function flagsFor(target, name) {
  const corpus = path.join(output, options.quick ? `${name}-quick` : name);
  if (options.quick) fs.rmSync(corpus, { recursive: true, force: true });
  fs.mkdirSync(corpus, { recursive: true });
  const limits = options.quick
    ? ['-seed=1', `-runs=${QUICK_RUNS[target]}`]
    : [`-max_total_time=${options.seconds}`, '-entropic_scale_per_exec_time=1'];
  return [
    corpus,
    ...(options.replay ? [path.resolve(options.replay)] : [...limits, corpus]),
    `-artifact_prefix=${path.join(output, name)}-`,
    ...'-max_len=4096 -timeout=120 -rss_limit_mb=4096 -malloc_limit_mb=2048'.split(' '),
    ...'-detect_leaks=0 -print_funcs=0'.split(' '),
  ];
}

async function fuzz(target, route) {
  const name = `${target}-${route}`;
  const log = path.join(output, `${name}.log`);
  const fd = fs.openSync(log, 'w');
  // Node's handler of SIGSEGV would hide the sanitizer's.
  const node = ['--disable-wasm-trap-handler', 'test/native/fuzz/child.js'];
  const child = spawn(process.execPath, [...node, driver, target, ...flagsFor(target, name)], {
    cwd: sanitizedRoot,
    stdio: ['ignore', fd, fd],
    // The driver comes first, since the sanitizer has idle stand-ins for libFuzzer's hooks.
    env: { ...env, LD_PRELOAD: `${driver} ${env.LD_PRELOAD}`, EPSERDE_ADDON: route },
  });
  const [status] = await once(child, 'exit');
  const text = fs.readFileSync(log, 'utf8');
  const [, runs, edges] = /^#(\d+)\s+DONE\s+cov: (\d+)/m.exec(text) ?? [];
  if (status !== 0 || !(options.replay || runs)) {
    console.error(`${name}: FAILED\n${text.replaceAll(/^#\d+\s.*\n/gm, '')}`);
    process.exitCode = 1;
  } else if (options.replay) {
    console.log(`${name}: passed`);
  } else {
    const [, counters] = /\((\d+) inline 8-bit counters\)/.exec(text);
    console.log(`${name}: ${runs} executions reached ${edges} of ${counters} edges`);
  }
}

fs.mkdirSync(output, { recursive: true });
compileDriver();
// A second instance of the library, which will run without the addon.
const portable = path.join(sanitizedRoot, 'portable');
fs.rmSync(portable, { recursive: true, force: true });
// With its own package.json, so that its imports of `#platform` stay inside it.
for (const part of ['dist', 'package.json']) {
  fs.cpSync(path.join(root, part), path.join(portable, part), { recursive: true });
}

const jobs = JOBS.filter(
  (job) => !options.replay || path.basename(options.replay).startsWith(job.join('-')),
);
if (jobs.length === 0) throw new Error('The name of a saved input starts with its target');
await Promise.all(jobs.map((job) => fuzz(...job)));
