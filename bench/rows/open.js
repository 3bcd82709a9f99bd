import { numberAt, stringAt } from '../data/made-up.js';
import { inputFile } from '../harness/cache.js';
import { contestantsOf } from '../harness/contestants.js';
import { measure } from '../harness/timing.js';
import { middleOf, numberOpeners, stringOpeners } from '../peers/openers.js';
import { rustPeer } from '../peers/rust.js';
import { MIB_OF_NUMBERS, gibOfNumbers, manyStrings } from './sizes.js';

const opening = ({ input, load, skip }) => ({
  skip,
  async run({ size }) {
    const file = inputFile(input, size);
    const open = await load();
    const before = process.memoryUsage.rss();
    open(file);
    const added = process.memoryUsage.rss() - before;
    // An open is short and runs much code, which takes thousands of calls to be optimised.
    const options = { share: 2, maxCalls: 20_000, chargeCleanUp: true };
    const { time, result } = await measure(() => open(file), options);
    return { answer: result, times: { open: time }, bytes: { 'added by first open': added } };
  },
});

const numbers = contestantsOf(numberOpeners, opening);

export default [
  {
    name: 'open-numbers',
    title: 'Open, read one number, close',
    ...gibOfNumbers,
    expected: (size) => numberAt(middleOf(size)),
    contestants: {
      ...numbers,
      v8: { ...numbers.v8, isSlow: true },
      'epserde-1MiB': { ...numbers.epserde, size: MIB_OF_NUMBERS },
      'mmap-io-1MiB': { ...numbers['mmap-io'], size: MIB_OF_NUMBERS },
      Rust: rustPeer('open-numbers', 'epsNumbers'),
    },
    targets: [
      { figure: 'open', against: 'Rust', atMost: 1.5 },
      { figure: 'open', against: 'epserde-1MiB', atMost: 2 },
      { figure: 'added by first open', limit: 5e6 },
    ],
  },
  {
    name: 'open-strings',
    title: 'Open, read one string, close',
    ...manyStrings,
    expected: (size) => stringAt(middleOf(size)),
    contestants: {
      ...contestantsOf(stringOpeners, opening),
      Rust: rustPeer('open-strings', 'epsStrings'),
    },
    targets: [{ figure: 'open', against: 'Rust', fasterBy: 500 }],
  },
];
