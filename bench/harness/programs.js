// Runs a job's programs as a user would: each in a new process, with Node's default settings.
import { spawn } from 'node:child_process';
import { text } from 'node:stream/consumers';
import { sumNumbers } from './answers.js';
import { inBench } from './folders.js';
import { procBytes } from './memory.js';
import { bytesFromDisk } from './page-cache.js';

const PRELOAD = ['--require', inBench('scripts/wait-at-exit.cjs')];

// Variables such as NODE_OPTIONS and NODE_EXTRA_CA_CERTS add work, and noise, to every start.
const OPTIONS = { env: {}, stdio: ['ignore', 'pipe', 'inherit', 'pipe'] };

const finishOf = (child) =>
  new Promise((resolve, reject) => {
    child.stdio[3].once('data', resolve);
    child.once('exit', (status, signal) =>
      reject(new Error(`${child.spawnargs.join(' ')} ended with ${signal ?? status}`)),
    );
  });

/**
 * Starts `count` processes at once. `time` runs until the last has finished its work. `peak` is the
 * most that any held resident. `inAll` is what they then hold together, with a shared page counted once.
 */
export async function runProgram(args, count = 1) {
  const start = performance.now();
  const children = Array.from({ length: count }, () =>
    spawn(process.execPath, [...PRELOAD, ...args], OPTIONS),
  );
  const outputs = Promise.all(children.map(({ stdout }) => text(stdout)));
  try {
    await Promise.all(children.map(finishOf));
    const time = performance.now() - start;
    const read = (file, field) =>
      children.map(({ pid }) => procBytes(`/proc/${pid}/${file}`, field));
    const peak = Math.max(...read('status', 'VmHWM'));
    const inAll = sumNumbers(read('smaps_rollup', 'Pss'));
    const fromDisk = sumNumbers(children.map(({ pid }) => bytesFromDisk(pid)));
    for (const { stdio } of children) stdio[3].end();
    return { time, peak, inAll, fromDisk, outputs: await outputs };
  } finally {
    for (const child of children) child.kill();
  }
}
