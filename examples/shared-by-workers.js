// One file shared by several workers. Each maps it by its path, and the system keeps one copy of its
// pages for all of them.
//
//   node examples/shared-by-workers.js
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Worker, isMainThread, parentPort, workerData } from 'node:worker_threads';
import * as eps from 'epserde';

const WORKERS = 4;
const READINGS = 8_000_000;

function sumShare({ file, share }) {
  const { readings } = eps.mmap(file).uncase();
  const size = Math.ceil(readings.length / WORKERS);
  return readings.subarray(share * size, (share + 1) * size).reduce((sum, value) => sum + value, 0);
}

async function sumInWorkers(file) {
  const shares = Array.from({ length: WORKERS }, async (_, share) => {
    const worker = new Worker(new URL(import.meta.url), { workerData: { file, share } });
    const [sum] = await once(worker, 'message');
    return sum;
  });
  return (await Promise.all(shares)).reduce((total, sum) => total + sum);
}

if (isMainThread) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'epserde-workers-'));
  try {
    const file = path.join(folder, 'readings.eps');
    eps.store(file, { readings: new Float64Array(READINGS).map((_, i) => i) });
    console.log(`${WORKERS} workers summed ${READINGS} readings: ${await sumInWorkers(file)}`);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
} else {
  parentPort.postMessage(sumShare(workerData));
}
