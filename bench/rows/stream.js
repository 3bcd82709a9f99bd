import fs from 'node:fs';
import { Readable } from 'node:stream';
import { itemsOf, numberAt, numberChunks, randomQueries } from '../data/made-up.js';
import { Numbers, Strings } from '../data/types.js';
import { digest } from '../harness/answers.js';
import { peakMemory } from '../harness/memory.js';
import { measureOnce } from '../harness/timing.js';

const BYTES = 5 * 2 ** 30;
const NO_SYNC = { sync: false };

/** 120 bytes, and 8 more for its length. */
const FILLER = '.'.repeat(108);
const lineAt = (index) => `${1e11 + index}${FILLER}`;

function sampleOf(items) {
  const positions = [...randomQueries(items.length, 1000), items.length - 1];
  return [items.length, digest(positions.map((position) => items.at(position)))];
}

const streaming = (type, store) => ({
  async run({ size, scratch }) {
    const { time } = await measureOnce(() => store(scratch, size));
    const bytes = { file: fs.statSync(scratch).size, peak: peakMemory() };
    return { answer: sampleOf(type.mmap(scratch).uncase()), times: { store: time }, bytes };
  },
});

const sizesFor = (itemBytes) => ({
  size: BYTES / itemBytes,
  quickSize: 2 ** 22 / itemBytes,
  largestSize: (5 * BYTES) / itemBytes,
  rounds: 1,
});

export default [
  {
    name: 'stream-numbers',
    title: 'Store chunks of unknown number from a generator, whose time is included',
    items: 'f64',
    ...sizesFor(8),
    expected: (length) => sampleOf({ length, at: numberAt }),
    contestants: {
      epserde: streaming(Numbers, (file, size) => Numbers.store(file, numberChunks(size), NO_SYNC)),
      'epserde-async': streaming(Numbers, (file, size) =>
        Numbers.storeAsync(file, Readable.from(numberChunks(size)), NO_SYNC),
      ),
    },
    targets: [
      { figure: 'peak', limit: 200e6 },
      { figure: 'peak', of: 'epserde-async', limit: 200e6 },
    ],
  },
  {
    name: 'stream-strings',
    title: 'Store strings of unknown number from a generator, whose time is included',
    items: 'strings of 120 bytes',
    ...sizesFor(128),
    expected: (length) => sampleOf({ length, at: lineAt }),
    contestants: {
      epserde: streaming(Strings, (file, size) =>
        Strings.store(file, itemsOf(size, lineAt), NO_SYNC),
      ),
    },
    targets: [{ figure: 'peak', limit: 200e6 }],
  },
];
