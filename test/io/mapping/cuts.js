// Another program cuts or rewrites a mapped file.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { failure } from '../../support/errors.js';
import { Numbers, storeNumbers } from './numbers.js';
import { makeFile, MIB, onLinux, unemulated, withShim } from './support.js';

const report = (name = 'cut.eps') =>
  `epserde: ${name}: the file was cut short while it was mapped, or its disk failed, so the process cannot go on. Replace a mapped file by renaming a new one over it, as store does, and never by writing in place; or copy it with loadMem.\n`;

const OTHER = 'the other handler ran\n';

/** Marks a scenario that must die of SIGBUS, having printed just this. */
function dying(stderr, scenario) {
  return Object.assign(onLinux(scenario), { signal: 'SIGBUS', stderr });
}

function mapAndCut(name = 'cut.eps', options = {}) {
  const held = Numbers.mmap(storeNumbers(name, 100_000, options));
  const numbers = held.uncase();
  fs.truncateSync(name, 10_000);
  return { held, numbers };
}

function otherLibrary(action) {
  process.env.SHIM_ACTION = action;
  process.dlopen({ exports: {} }, process.env.SHIM);
}

async function hearSentSignal() {
  const heard = once(process, 'SIGBUS');
  const keepAlive = setInterval(() => {}, 1000);
  process.kill(process.pid, 'SIGBUS');
  await heard;
  clearInterval(keepAlive);
}

async function startWorker(task, file) {
  const worker = new Worker(new URL('worker.js', import.meta.url), { workerData: { task, file } });
  await once(worker, 'message');
  return worker;
}

/** A module whose function reads just past its one page of memory. */
const STRAY_READ = Buffer.from(
  '0061736d010000000105016000017f030201000503010001070501016600000a0b010900418080042802000b',
  'hex',
);

export const scenarios = {
  'names a cut file among many, while workers map and unmap': dying(report(), async () => {
    await Promise.all(['open', 'detach'].map((task) => startWorker(task, makeFile(5000))));
    const other = storeNumbers('other.eps', 10);
    const mapOthers = () => Array.from({ length: 100 }, () => Numbers.mmap(other));
    const [before, { numbers }, after] = [mapOthers(), mapAndCut(), mapOthers()];
    assert.fail(`${numbers.at(-1)} was read, beside ${before.length + after.length} files`);
  }),

  'prints a path that cannot fool a terminal': dying(report('é\\u001b[2J\\u000a\\u202e.eps'), () =>
    mapAndCut('é\u001b[2J\n\u202e.eps').numbers.at(-1),
  ),

  'names a file that a worker reads': dying(report(), async () => {
    const worker = await startWorker('read', { ...makeFile(MIB, 'cut.eps'), name: 'cut.eps' });
    fs.truncateSync('cut.eps');
    await once(worker, 'exit');
  }),

  'names a file that a prefetch touches, on an old kernel': withShim(
    dying(report(), () => {
      process.env.SHIM_ADVICE_ERRNO = '22';
      return mapAndCut().held.prefetch();
    }),
  ),

  'serves a listener of SIGBUS that came earlier': dying(report(), async () => {
    process.on('SIGBUS', () => {});
    const { numbers } = mapAndCut();
    await hearSentSignal();
    numbers.at(-1);
  }),

  'serves a listener of SIGBUS that comes later': dying(report(), async () => {
    const { numbers } = mapAndCut();
    process.on('SIGBUS', () => {});
    await hearSentSignal();
    numbers.at(-1);
  }),

  'outlasts listeners of SIGBUS that come and go': dying(report(), async () => {
    const { numbers } = mapAndCut();
    for (let round = 0; round < 40; round++) await hearSentSignal();
    numbers.at(-1);
  }),

  'serves a native handler that came earlier': withShim(
    dying(report() + OTHER, () => {
      otherLibrary('handle');
      const { numbers } = mapAndCut();
      otherLibrary('fault');
      numbers.at(-1);
    }),
  ),

  'is served by a native handler that comes later': withShim(
    dying(OTHER + report(), () => {
      const { numbers } = mapAndCut();
      otherLibrary('handle');
      otherLibrary('fault');
      numbers.at(-1);
    }),
  ),

  'gets ahead of a later handler, and calls it once': withShim(
    dying(OTHER + report() + OTHER, async () => {
      process.on('SIGBUS', () => {});
      const { numbers } = mapAndCut();
      otherLibrary('handle');
      Numbers.mmap(storeNumbers('other.eps', 10));
      otherLibrary('fault');
      await hearSentSignal();
      numbers.at(-1);
    }),
  ),

  "leaves another library's bus error alone": withShim(
    dying('', () => {
      mapAndCut();
      otherLibrary('fault');
    }),
  ),

  'leaves a SIGBUS that was sent alone': dying('', async () => {
    mapAndCut();
    process.kill(process.pid, 'SIGBUS');
    await setTimeout(60_000);
  }),

  "leaves WebAssembly's traps working": dying(report(), () => {
    const { numbers } = mapAndCut();
    const { f } = new WebAssembly.Instance(new WebAssembly.Module(STRAY_READ)).exports;
    assert.throws(f, { name: 'RuntimeError', message: /out of bounds/ });
    numbers.at(-1);
  }),

  'fails a prefetch, and system calls that are given a cut view': unemulated(async () => {
    const { held, numbers } = mapAndCut();
    await assert.rejects(held.prefetch(), failure('TRUNCATED', { file: 'cut.eps' }));
    assert.throws(() => fs.writeFileSync('copy', numbers), { code: 'EFAULT' });
    assert.equal(numbers[1000], 1001);
  }),

  'refuses to uncase after a cut inside the last page, or a rewrite': onLinux(() => {
    for (const length of [10, 100_000]) {
      const bytesOf = (numbers) => Numbers.serialize(numbers, { trailer: true });
      const numbers = Numbers.loadFull(storeNumbers('cut.eps', length));
      for (const bytes of [
        bytesOf(numbers).subarray(0, -12),
        bytesOf(numbers.with(5, 0)),
        bytesOf([...numbers, 0]),
      ]) {
        const [used, unused] = [0, 1].map(() => Numbers.mmap(storeNumbers('cut.eps', length)));
        const second = Numbers.mmap('cut.eps');
        second.uncase();
        fs.writeFileSync('cut.eps', bytes);
        for (const held of [unused, second]) {
          assert.throws(() => held.uncase(), failure('TRUNCATED', { file: 'cut.eps' }));
        }
        // Its file was replaced by a rename.
        assert.deepEqual(used.uncase(), numbers);
      }
    }
  }),

  'takes no stray write for a change of the file'() {
    for (const trailer of [true, false]) {
      const held = Numbers.mmap(storeNumbers(`${trailer}.eps`, 100_000, { trailer }));
      for (let round = 0; round < 3; round++) assert.equal(held.uncase().fill(round)[0], round);
    }
  },
};
