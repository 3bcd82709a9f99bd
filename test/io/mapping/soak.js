// Uses mappings in every way for a long time, on both binaries, and fails unless descriptors,
// mappings, threads and memory stay flat, and no deleted file stays mapped. Linux only.
// Usage: soak.js [seconds for each binary]
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { liveMappings } from '#lib/node/mapping/mapping.js';
import { Numbers, storeNumbers } from './numbers.js';
import { makeFile, MIB, settleAt } from './support.js';

const LENGTH = 2 ** 17;
const WARM_UP_ROUNDS = 4;
const LEAST_ROUNDS = 12;

/** How far the second half of a run may exceed the first. */
const SLACK = {
  'deleted files': 0,
  descriptors: 0,
  threads: 1,
  mappings: 64,
  'settled MiB': 24,
  'peak MiB': 256,
};

/** What the second half may never exceed. */
const MOST = { 'deleted files': 0, 'peak MiB': 1536 };

/** Many times the stated wait, for a busy machine, yet less than V8 idles before it collects. */
const DISK_PATIENCE_MS = 5000;

const statusOf = (field) =>
  Number(new RegExp(`^${field}:\\s+(\\d+)`, 'm').exec(fs.readFileSync('/proc/self/status'))[1]);

let opens = 0;

function use(held, options) {
  assert.equal(held.uncase()[LENGTH / 2], LENGTH / 2 + 1);
  if (options) held.close(options);
  opens++;
}

async function round() {
  for (let i = 0; i < 10_000; i++) use(Numbers.mmap('file.eps'), {});
  for (let i = 0; i < 1000; i++)
    use(Numbers.mmap('file.eps'), i % 2 ? { detach: true } : undefined);
  for (let i = 0; i < 100; i++) {
    use(Numbers.loadMmap('file.eps'), {});
    assert.throws(() => Numbers.mmap('wrong'), { code: 'ERR_EPSERDE_INVALID_MAGIC' });
    const held = Numbers.mmap('file.eps');
    const prefetching = held.prefetch();
    use(held, { detach: i % 2 === 0 });
    await prefetching;
  }
  storeNumbers('file.eps', LENGTH);
  for (const task of ['open', 'prefetch']) {
    const workerData = { task, file: makeFile(MIB, 'of-worker') };
    const worker = new Worker(new URL('worker.js', import.meta.url), { workerData });
    await once(worker, 'message');
    await worker.terminate();
  }
}

const deletedFiles = () =>
  fs.readFileSync('/proc/self/maps', 'latin1').split('/swapped.eps (deleted)').length - 1;

/** Swaps a file as a server does, and counts the old ones that stay mapped with no help from here. */
async function deletedAfterSwaps() {
  swapFile();
  const deadline = Date.now() + DISK_PATIENCE_MS;
  while (deletedFiles() > 0 && Date.now() < deadline) await setTimeout(50);
  return deletedFiles();
}

function swapFile() {
  for (let i = 0; i < 20; i++) {
    const held = Numbers.mmap(storeNumbers('swapped.eps', LENGTH));
    // Two young collections make its buffer old.
    globalThis.gc({ type: 'minor' });
    globalThis.gc({ type: 'minor' });
    use(held, {});
  }
  fs.rmSync('swapped.eps');
}

async function sample() {
  // This starts the kernel's record of the peak afresh.
  fs.writeFileSync('/proc/self/clear_refs', '5');
  await round();
  await settleAt(0);
  const deleted = await deletedAfterSwaps();
  await settleAt(0);
  return {
    'deleted files': deleted,
    descriptors: fs.readdirSync('/proc/self/fd').length,
    threads: statusOf('Threads'),
    mappings: fs.readFileSync('/proc/self/maps', 'latin1').split('\n').length,
    'settled MiB': Math.round(statusOf('VmRSS') / 1024),
    'peak MiB': Math.round(statusOf('VmHWM') / 1024),
  };
}

async function soak(seconds) {
  storeNumbers('file.eps', LENGTH);
  makeFile(MIB, 'wrong');
  const end = Date.now() + 1000 * seconds;
  for (let i = 0; i < WARM_UP_ROUNDS; i++) await sample();
  const samples = [];
  while (samples.length < LEAST_ROUNDS || Date.now() < end) samples.push(await sample());
  const halves = [samples.slice(0, samples.length / 2), samples.slice(samples.length / 2)];
  const rounds = WARM_UP_ROUNDS + samples.length;
  console.log(`${process.env.EPSERDE_ADDON}: ${opens} opens, ${2 * rounds} workers terminated`);
  for (const [name, slack] of Object.entries(SLACK)) {
    const [early, late] = halves.map((half) => Math.max(...half.map((one) => one[name])));
    const isFlat = late <= early + slack && late <= (MOST[name] ?? Infinity);
    console.log(
      `  ${name}: ${early} in the first half, ${late} in the second${isFlat ? '' : ': FAILED'}`,
    );
    if (!isFlat) process.exitCode = 1;
  }
  assert.equal(liveMappings(), 0);
}

const [seconds = '120', role] = process.argv.slice(2);
assert.ok(Number(seconds) >= 0, 'Usage: npm run test:soak -- [seconds for each binary]');

if (role === 'child') {
  await soak(Number(seconds));
} else {
  for (const addon of ['v8', 'napi']) {
    const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'epserde-soak-'));
    const { status } = spawnSync(
      process.execPath,
      ['--expose-gc', process.argv[1], seconds, 'child'],
      {
        cwd,
        env: { ...process.env, EPSERDE_ADDON: addon },
        stdio: 'inherit',
      },
    );
    fs.rmSync(cwd, { recursive: true });
    if (status !== 0) process.exitCode = 1;
  }
}
