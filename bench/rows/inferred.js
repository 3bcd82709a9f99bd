// Ordinary idioms on files that `eps.store` wrote, in shapes where an access could do far too much.
import fs from 'node:fs';
import { measureStore } from '../harness/storing.js';
import { measure } from '../harness/timing.js';
import { eps } from '../library.js';

const range = (length, make) => Array.from({ length }, (_, i) => make(i));
const dictionary = (size, make) => Object.fromEntries(range(size, (i) => [`key${i}`, make(i)]));

function sumOver(count, valueAt) {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += valueAt(i);
  return sum;
}

/** Each makes a value of some size, and uses it. `atMost` bounds the time over that of JSON. */
const IDIOMS = {
  'nested index': {
    make: (size) => range(size / 100, (id) => ({ id, tags: range(100, (j) => `tag${j}`) })),
    use: (rows) => sumOver(rows.length, (i) => sumOver(100, (j) => rows[i].tags[j].length)),
    atMost: 5,
  },
  'Object.keys': {
    make: (size) => dictionary(size / 20, () => ({ body: 'héllo wörld '.repeat(100) })),
    use: (pages) => Object.keys(pages).length,
    atMost: 1,
  },
  'one key': {
    make: (size) => [
      0,
      ...range(size / 20, (i) => dictionary(40, (j) => (j % 2 ? i : `text ${j}`))),
    ],
    use: (rows) => sumOver(rows.length - 1, (i) => rows[i + 1].key7),
    atMost: 1,
  },
  'irregular Map': {
    make: (size, asMap) => [
      { name: 'a', index: asMap(dictionary(size / 2, Number)) },
      { index: asMap({}), name: 'b' },
    ],
    use(shards, size) {
      const get = (index, key) => (index instanceof Map ? index.get(key) : index[key]);
      return sumOver(1000, (i) => get(shards[0].index, `key${(i * 7919) % (size / 2)}`));
    },
    atMost: 2,
  },
};

/** Rows with 10 of 100 possible keys. */
const sparseRows = (size) =>
  range(size / 4, (id) =>
    Object.fromEntries(
      range(10, (k) => [
        `field${10 * k + (Math.floor(id / (k + 1)) % 10)}`,
        k % 2 ? `text ${k}` : id,
      ]),
    ),
  );

const contestant = ({ store, open, asMap }) => ({
  async run({ size, scratch }) {
    const rows = sparseRows(size);
    const { times } = await measureStore(scratch, () => store(scratch, rows));
    const answers = [];
    for (const [name, { make, use }] of Object.entries(IDIOMS)) {
      store(scratch, make(size, asMap));
      const { time, result } = await measure(() => use(open(scratch), size));
      times[name] = time;
      answers.push(result);
    }
    return { answer: answers.join(), times };
  },
});

export default {
  name: 'inferred-idioms',
  title:
    'Store rows with 10 of 100 optional keys; open a file with no schema and use it in four ways',
  items: 'values',
  size: 200_000,
  quickSize: 10_000,
  contestants: {
    epserde: contestant({
      store: (file, value) => eps.store(file, value, { sync: false }),
      open: (file) => eps.mmap(file).uncase(),
      asMap: (object) => new Map(Object.entries(object)),
    }),
    JSON: contestant({
      store: (file, value) => fs.writeFileSync(file, JSON.stringify(value)),
      open: (file) => JSON.parse(fs.readFileSync(file, 'utf8')),
      asMap: (object) => object,
    }),
  },
  targets: [
    { figure: 'store', against: 'JSON', atMost: 10 },
    ...Object.entries(IDIOMS).map(([figure, { atMost }]) => ({ figure, against: 'JSON', atMost })),
  ],
};
