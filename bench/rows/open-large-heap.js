import { numberAt } from '../data/made-up.js';
import { inputFile } from '../harness/cache.js';
import { measure, patience } from '../harness/timing.js';
import { middleOf, numberOpeners } from '../peers/openers.js';
import { MIB_OF_NUMBERS, gibOfNumbers } from './sizes.js';

const opening = ({ input, load, skip }) => ({
  skip,
  async run({ size }) {
    const file = inputFile(input, size);
    const open = await load();
    const length = patience > 0 ? 5_000_000 : 5_000;
    globalThis.liveObjects = Array.from({ length }, (_, id) => ({ id }));
    const { time, longest, result } = await measure(() => open(file), {
      share: 2,
      maxCalls: 20_000,
    });
    return { answer: result, times: { open: time, 'longest open': longest } };
  },
});

const [epserde, mmapIo] = [numberOpeners.epserde, numberOpeners['mmap-io']].map(opening);

export default {
  name: 'open-large-heap',
  title: 'Open, read one number, close, with 5 million live objects',
  ...gibOfNumbers,
  expected: (size) => numberAt(middleOf(size)),
  contestants: {
    epserde,
    'epserde-1MiB': { ...epserde, size: MIB_OF_NUMBERS },
    'mmap-io': mmapIo,
    'mmap-io-1MiB': { ...mmapIo, size: MIB_OF_NUMBERS },
  },
  targets: [
    { figure: 'open', against: 'epserde-1MiB', atMost: 2 },
    // Stands for "no collection pause": collecting this heap takes many times as long.
    { figure: 'longest open', limit: 10 },
  ],
};
