import fs from 'node:fs';
import v8 from 'node:v8';
import { filled, numberAt } from '../data/made-up.js';
import { Numbers, Strings } from '../data/types.js';
import { sumNumbers, weighStrings } from '../harness/answers.js';
import { inputFile } from '../harness/cache.js';
import { readLines } from '../harness/lines.js';
import { readPieces } from '../harness/pieces.js';
import { measureStore } from '../harness/storing.js';
import { asNumbers, below2GiB } from '../peers/mmap-io.js';
import { rustPeer } from '../peers/rust.js';
import { gibOfNumbers, manyStrings } from './sizes.js';

const storing = (makeValue, consume) => (write, read, skip) => ({
  skip,
  async run({ size, scratch }) {
    const value = makeValue(size);
    const figures = await measureStore(scratch, () => write(scratch, value));
    return { ...figures, answer: consume(read(scratch)) };
  },
});

const storingNumbers = storing((size) => filled(Float64Array, size, numberAt), sumNumbers);
const storingStrings = storing((size) => readLines(inputFile('stringLines', size)), weighStrings);

const ours = (type) => [
  (file, value) => type.store(file, value, { sync: false }),
  (file) => type.mmap(file).uncase(),
];

/** One call for each GiB, since a single one stops short of 2 GiB. */
function writePlainly(file, numbers) {
  const fd = fs.openSync(file, 'w');
  for (let from = 0; from < numbers.length; from += gibOfNumbers.size) {
    fs.writeFileSync(fd, numbers.subarray(from, from + gibOfNumbers.size));
  }
  fs.closeSync(fd);
}

const sumPieces = (file) => Array.from(readPieces(file), (piece) => sumNumbers(asNumbers(piece)));

export default [
  {
    name: 'store-numbers',
    title: 'Store numbers in a new file, with the trailer and no sync',
    ...gibOfNumbers,
    // The array and the file's pages must both fit in memory.
    largestSize: 2 ** 30,
    contestants: {
      epserde: storingNumbers(...ours(Numbers)),
      writeFileSync: storingNumbers(writePlainly, sumPieces),
      v8: {
        isSlow: true,
        ...storingNumbers(
          (file, value) => fs.writeFileSync(file, v8.serialize(value)),
          (file) => v8.deserialize(fs.readFileSync(file)),
          below2GiB(8),
        ),
      },
      Rust: rustPeer('store-numbers', 'epsNumbers'),
    },
    targets: [{ figure: 'store', against: 'writeFileSync', atMost: 1.3 }],
  },
  {
    name: 'store-strings',
    title: 'Store strings in a new file, with the trailer and no sync',
    ...manyStrings,
    contestants: {
      epserde: storingStrings(...ours(Strings)),
      Rust: rustPeer('store-strings', 'stringLines'),
    },
    targets: [{ figure: 'store', against: 'Rust', atMost: 1.5 }],
  },
];
