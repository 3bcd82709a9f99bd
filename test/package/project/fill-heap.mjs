// In workers with small heaps, a part of an eps.any value that fits is read, and one that does not is
// refused. The sizes of V8's generations differ between versions of Node. Usage: fill-heap.mjs FILE
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { Worker, isMainThread, parentPort, workerData } from 'node:worker_threads';
import * as eps from 'epserde';

const LIMITS = [
  { maxOldGenerationSizeMb: 64 },
  { maxOldGenerationSizeMb: 64, maxYoungGenerationSizeMb: 8 },
  { maxOldGenerationSizeMb: 64, maxYoungGenerationSizeMb: 400 },
];

function outcomeOf(read) {
  try {
    return read();
  } catch (error) {
    return error.code;
  }
}

if (isMainThread) {
  const file = process.argv[2];
  const rows = (length) => Array(length).fill(Array.from({ length: 50 }, () => ({})));
  eps.any.store(file, { small: rows(7000), large: rows(30_000) }, { sync: false });
  for (const resourceLimits of LIMITS) {
    const worker = new Worker(import.meta.filename, { workerData: file, resourceLimits });
    assert.deepEqual(await once(worker, 'message'), [[7000, 'ERR_EPSERDE_LIMIT']]);
  }
} else {
  const open = () => eps.mmap(workerData).uncase();
  parentPort.postMessage([
    outcomeOf(() => eps.toFull(open().small).length),
    outcomeOf(() => open().large.reduce((sum, items) => sum + items.length, 0)),
  ]);
}
