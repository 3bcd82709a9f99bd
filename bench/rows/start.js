import { execFileSync } from 'node:child_process';
import { numberAt } from '../data/made-up.js';
import { inputFile } from '../harness/cache.js';
import { inBench } from '../harness/folders.js';
import { measure } from '../harness/timing.js';
import { gibOfNumbers } from './sizes.js';

// Variables such as NODE_OPTIONS and NODE_EXTRA_CA_CERTS add work, and noise, to every start.
const env = {};

const starting = (script, input = 'epsNumbers') => ({
  async run({ size }) {
    const args = [inBench('scripts', script), inputFile(input, size)];
    const { time, result } = await measure(() => execFileSync(process.execPath, args, { env }), {
      share: 4,
    });
    // The peak of this process says nothing about the one that was timed.
    return { answer: Number(result), times: { process: time }, bytes: { peak: null } };
  },
});

const empty = { ...starting('start-empty.js'), idle: true };

const numbers = {
  name: 'start',
  title: 'A new process, from its start to its exit after one answer',
  ...gibOfNumbers,
  expected: (size) => numberAt(size - 1),
  contestants: {
    epserde: starting('start-typed.js'),
    'epserde-no-schema': starting('start-schemaless.js'),
    empty,
  },
  targets: [
    { figure: 'process', against: 'empty', atMost: 1.2 },
    { figure: 'process', of: 'epserde-no-schema', against: 'empty', atMost: 1.2 },
  ],
};

const any = {
  name: 'start-any',
  title: 'A new process, from its start to its exit after one answer from browser-compat-data',
  items: '× the data set',
  size: 1,
  largestSize: 1,
  quickSize: 1,
  contestants: {
    epserde: starting('start-any.js', 'epsCompat'),
    JSON: starting('start-json.js', 'jsonCompat'),
    empty: { ...starting('start-empty.js', 'jsonCompat'), idle: true },
  },
  targets: [{ figure: 'process', against: 'empty', atMost: 1.4 }],
};

export default [numbers, any];
