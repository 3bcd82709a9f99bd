import fs from 'node:fs';
import { listAt, randomQueries, stringAt } from '../data/made-up.js';
import { FollowedLists, FollowedStrings } from '../data/types.js';
import { sumNumbers, weighString } from '../harness/answers.js';
import { inputFile } from '../harness/cache.js';
import { measure } from '../harness/timing.js';

const QUERIES = 100_000;

function deepRow({ name, items, type, input, itemAt, weigh }) {
  function weighItems(vector, queries) {
    let sum = 0;
    for (let i = 0; i < queries.length; i++) sum += weigh(vector.at(queries[i]));
    return sum;
  }

  function readFollowingField(file) {
    const memCase = type.mmap(file);
    const { count } = memCase.uncase();
    memCase.close();
    return count;
  }

  async function run({ size }) {
    const file = inputFile(input, size);
    const options = { share: 2, maxCalls: 20_000, chargeCleanUp: true };
    const open = await measure(() => readFollowingField(file), options);
    const value = type.mmap(file).uncase();
    const queries = randomQueries(size, QUERIES);
    const at = await measure(() => weighItems(value.items, queries));
    const plainBytes = type.serializeTo({ write() {} }, value, { trailer: false });
    return {
      answer: [open.result, at.result],
      times: { open: open.time, 'random at': at.time / QUERIES },
      bytes: { body: plainBytes, trailer: fs.statSync(file).size - plainBytes },
    };
  }

  return {
    name,
    title: 'Open a struct and read the field after a vector; read random items',
    items,
    size: 5_000_000,
    quickSize: 20_000,
    expected: (size) => [size, weighItems({ at: itemAt }, randomQueries(size, QUERIES))],
    contestants: { epserde: { run }, 'epserde-50k': { run, size: 50_000 } },
    targets: [
      { figure: 'open', against: 'epserde-50k', atMost: 2 },
      { figure: 'random at', against: 'epserde-50k' },
      { figure: 'trailer', against: 'epserde', theirFigure: 'body', atMost: 0.03 },
    ],
  };
}

export default [
  {
    name: 'deep-strings',
    items: 'strings',
    type: FollowedStrings,
    input: 'epsFollowedStrings',
    itemAt: stringAt,
    weigh: weighString,
  },
  {
    name: 'deep-lists',
    items: 'vectors of u32',
    type: FollowedLists,
    input: 'epsFollowedLists',
    itemAt: listAt,
    weigh: sumNumbers,
  },
].map(deepRow);
