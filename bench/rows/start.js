import { execFileSync } from 'node:child_process';
import { numberAt } from '../data/made-up.js';
import { inputFile } from '../harness/cache.js';
import { inBench } from '../harness/folders.js';
import { measure } from '../harness/timing.js';
import { gibOfNumbers } from './sizes.js';

// Variables such as NODE_OPTIONS and NODE_EXTRA_CA_CERTS add work, and noise, to every start.
const env = {};

const starting = (script) => ({
  async run({ size }) {
    const args = [inBench('scripts', script), inputFile('epsNumbers', size)];
    const { time, result } = await measure(() => execFileSync(process.execPath, args, { env }), {
      share: 4,
    });
    // The peak of this process says nothing about the one that was timed.
    return { answer: Number(result), times: { process: time }, bytes: { peak: null } };
  },
});

export default {
  name: 'start',
  title: 'A new process, from its start to its exit after one answer',
  ...gibOfNumbers,
  expected: (size) => numberAt(size - 1),
  contestants: {
    epserde: starting('start-typed.js'),
    'epserde-no-schema': starting('start-schemaless.js'),
    empty: { ...starting('start-empty.js'), idle: true },
  },
  targets: [
    { figure: 'process', against: 'empty', excess: 15 },
    { figure: 'process', of: 'epserde-no-schema', against: 'empty', excess: 15 },
  ],
};
