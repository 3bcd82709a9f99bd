import fs from 'node:fs';
import { filled, numberAt, stringAt } from '../data/made-up.js';
import { Numbers, Points, Strings } from '../data/types.js';
import { sumNumbers, sumOver, weighString, weighStrings } from '../harness/answers.js';
import { inputFile } from '../harness/cache.js';
import { measure } from '../harness/timing.js';
import { asNumbers, below2GiB, loadMmapIo } from '../peers/mmap-io.js';
import { gibOfNumbers } from './sizes.js';

const scanning = (open, scan, skip) => ({
  skip,
  async run({ size }) {
    const data = await open(size);
    const { time, result } = await measure(() => scan(data), { share: 2 });
    return { answer: result, times: { scan: time } };
  },
});

const mapped = (type, input) => (size) => type.mmap(inputFile(input, size)).uncase();

function sumColumn(points) {
  const { values, stride } = points.column('y');
  let sum = 0;
  for (let i = 0; i < values.length; i += stride) sum += values[i];
  return sum;
}

function sumField(points) {
  const ys = points.field('y');
  let sum = 0;
  for (let i = 0; i < ys.length; i++) sum += ys.at(i);
  return sum;
}

function sumFieldByIterator(points) {
  let sum = 0;
  for (const y of points.field('y')) sum += y;
  return sum;
}

function sumEveryThird(numbers) {
  let sum = 0;
  for (let i = 1; i < numbers.length; i += 3) sum += numbers[i];
  return sum;
}

function weighByIndex(strings) {
  let sum = 0;
  for (let i = 0; i < strings.length; i++) sum += weighString(strings.at(i));
  return sum;
}

const arrowColumn = (library) => async (size) => {
  const { tableFromIPC } = await import(library);
  return tableFromIPC(fs.readFileSync(inputFile('arrowStrings', size))).getChildAt(0);
};

export default [
  {
    name: 'scan-numbers',
    title: 'Sum mapped numbers',
    ...gibOfNumbers,
    // The heap's copy and the mapped file must both fit in memory.
    largestSize: 2 ** 30,
    contestants: {
      epserde: scanning(mapped(Numbers, 'epsNumbers'), sumNumbers),
      heap: scanning((size) => filled(Float64Array, size, numberAt), sumNumbers),
      'mmap-io': scanning(
        (size) => asNumbers(loadMmapIo()(inputFile('rawNumbers', size))),
        sumNumbers,
        below2GiB(8),
      ),
    },
    targets: [{ figure: 'scan', against: 'heap', atMost: 1.05 }],
  },
  {
    name: 'scan-field',
    title: 'Sum one field of zero-copy structs; on the heap, every third number of a Float64Array',
    items: 'structs of three f64',
    size: 10_000_000,
    quickSize: 20_000,
    expected: (size) => sumOver(size, (i) => numberAt(3 * i + 1)),
    contestants: {
      epserde: scanning(mapped(Points, 'epsPoints'), sumColumn),
      'epserde-at': scanning(mapped(Points, 'epsPoints'), sumField),
      'epserde-for-of': scanning(mapped(Points, 'epsPoints'), sumFieldByIterator),
      heap: scanning((size) => filled(Float64Array, 3 * size, numberAt), sumEveryThird),
    },
    targets: [{ figure: 'scan', against: 'heap', atMost: 1.5 }],
  },
  {
    name: 'scan-strings',
    title: 'Iterate over stored strings',
    items: 'strings',
    size: 2_000_000,
    quickSize: 20_000,
    expected: (size) => sumOver(size, (i) => weighString(stringAt(i))),
    contestants: {
      epserde: scanning(mapped(Strings, 'epsStrings'), weighStrings),
      'epserde-at': scanning(mapped(Strings, 'epsStrings'), weighByIndex),
      'apache-arrow': scanning(arrowColumn('apache-arrow'), weighStrings),
      flechette: scanning(arrowColumn('@uwdata/flechette'), weighStrings),
    },
    targets: [{ figure: 'scan', against: ['apache-arrow', 'flechette'], fasterBy: 1 }],
  },
];
