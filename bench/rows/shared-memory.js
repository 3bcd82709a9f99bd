import { fork } from 'node:child_process';
import { numberAt } from '../data/made-up.js';
import { sumOver } from '../harness/answers.js';
import { inputFile } from '../harness/cache.js';
import { inBench } from '../harness/folders.js';
import { procBytes } from '../harness/memory.js';
import { needsLinux } from '../harness/page-cache.js';
import { below2GiB } from '../peers/mmap-io.js';
import { gibOfNumbers } from './sizes.js';

const PROCESSES = 8;

const nextMessage = (child) =>
  new Promise((resolve, reject) => {
    child.once('message', resolve);
    child.once('exit', (status, signal) =>
      reject(new Error(`A scan ended with ${signal ?? status}`)),
    );
  });

const proportionalMemory = (children) =>
  sumOver(children.length, (i) => procBytes(`/proc/${children[i].pid}/smaps_rollup`, 'Pss'));

const sharing = (library, input) => ({
  async run({ size }) {
    const args = [library, inputFile(input, size)];
    const children = Array.from({ length: PROCESSES }, () =>
      fork(inBench('scripts/scan-and-wait.js'), args),
    );
    try {
      await Promise.all(children.map(nextMessage));
      const before = proportionalMemory(children);
      for (const child of children) child.send('scan');
      const answer = await Promise.all(children.map(nextMessage));
      return {
        answer,
        bytes: { 'added in all': proportionalMemory(children) - before, peak: null },
      };
    } finally {
      for (const child of children) child.kill();
    }
  },
});

export default {
  name: 'shared-memory',
  title: 'The proportional memory of eight processes that have scanned one file',
  ...gibOfNumbers,
  rounds: 1,
  skip: needsLinux,
  expected: (size) => Array(PROCESSES).fill(sumOver(size, numberAt)),
  contestants: {
    epserde: sharing('epserde', 'epsNumbers'),
    'mmap-io': { ...sharing('mmap-io', 'rawNumbers'), skip: below2GiB(8) },
  },
  targets: [{ figure: 'added in all', limit: (size) => 1.1 * 8 * size }],
};
