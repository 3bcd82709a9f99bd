import { numberAt, stringAt } from '../data/made-up.js';
import { inputFile } from '../harness/cache.js';
import { contestantsOf } from '../harness/contestants.js';
import { noteUnless } from '../harness/notes.js';
import { bytesFromDisk, evict, needsLinux } from '../harness/page-cache.js';
import { measure, measureOnce } from '../harness/timing.js';
import { middleOf, numberOpeners, stringOpeners } from '../peers/openers.js';
import { needsCargo, runRust } from '../peers/rust.js';
import { gibOfNumbers, manyStrings } from './sizes.js';

const WARM_UP_SIZE = 1000;

async function whenEvicted(file, trial) {
  evict(file);
  const before = bytesFromDisk();
  const result = await trial();
  const read = bytesFromDisk() - before;
  noteUnless(read > 0, 'nothing came from a disk, so the cache was not cold');
  return { ...result, bytes: { ...result.bytes, 'read from disk': read } };
}

const opening = ({ input, load, skip }) => ({
  skip,
  async run({ size }) {
    const [file, other] = [size, WARM_UP_SIZE].map((count) => inputFile(input, count));
    const open = await load();
    // Warms the code on another file, since pages that are still mapped cannot be evicted.
    await measure(() => open(other), { maxCalls: 200 });
    return whenEvicted(file, async () => {
      const { time, result } = await measureOnce(() => open(file));
      return { answer: result, times: { open: time } };
    });
  },
});

const rustOpening = (job, input) => ({
  skip: needsCargo,
  run({ size, scratch }) {
    const file = inputFile(input, size);
    runRust(job, inputFile(input, WARM_UP_SIZE), scratch, 0);
    return whenEvicted(file, () => runRust(job, file, scratch, 0));
  },
});

// Reading the whole file would only time the disk.
const { v8: _, ...mappers } = numberOpeners;
const shared = { skip: needsLinux, targets: [{ figure: 'open', against: 'Rust' }] };

export default [
  {
    name: 'cold-numbers',
    title: 'Open, read one number, close, with the file out of the page cache',
    ...gibOfNumbers,
    ...shared,
    expected: (size) => numberAt(middleOf(size)),
    contestants: {
      ...contestantsOf(mappers, opening),
      Rust: rustOpening('open-numbers', 'epsNumbers'),
    },
  },
  {
    name: 'cold-strings',
    title: 'Open, read one string, close, with the file out of the page cache',
    ...manyStrings,
    ...shared,
    expected: (size) => stringAt(middleOf(size)),
    contestants: {
      ...contestantsOf(stringOpeners, opening),
      Rust: rustOpening('open-strings', 'epsStrings'),
    },
  },
];
