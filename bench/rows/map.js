import { asParsed, integerKeyAt, itemsOf, randomQueries, stringKeyAt } from '../data/made-up.js';
import { IntegerKeyed, StringKeyed } from '../data/types.js';
import { sumNumbers } from '../harness/answers.js';
import { inputFile } from '../harness/cache.js';
import { noteUnless } from '../harness/notes.js';
import { measureStore } from '../harness/storing.js';
import { measure } from '../harness/timing.js';

const QUERIES = 200_000;

const STRINGS = {
  type: StringKeyed,
  input: 'StringKeyed',
  keyAt: stringKeyAt,
  items: 'string keys',
};
const INTEGERS = {
  type: IntegerKeyed,
  input: 'IntegerKeyed',
  keyAt: integerKeyAt,
  items: 'u32 keys',
  keyEncoding: 'uint32',
};

function openOurs(size, { type, input }) {
  const map = type.mmap(inputFile(`eps${input}`, size)).uncase();
  return { get: (key) => map.get(key), getMany: (keys) => map.getMany(keys) };
}

async function openLmdb(size, { input, keyEncoding }) {
  const path = inputFile(`lmdb${input}`, size);
  const { open, v8AccelerationEnabled } = await import('lmdb');
  noteUnless(v8AccelerationEnabled, 'it has no V8 build for this Node, and ran on plain Node-API');
  const database = open({ path, noSubdir: true, readOnly: true, encoding: 'binary', keyEncoding });
  // Its fastest read: into a reused buffer, with no decoder.
  return { get: (key) => database.getBinaryFast(key).readUInt32LE(0) };
}

function lookUpAll(get, keys) {
  let sum = 0;
  for (let i = 0; i < keys.length; i++) sum += get(keys[i]);
  return sum;
}

const expected = (size) => sumNumbers(randomQueries(size, QUERIES));
const randomKeys = (size, keyAt) => asParsed(Array.from(randomQueries(size, QUERIES), keyAt));

function lookUpRow(name, kind, sizes) {
  const lookingUp = (open) => ({
    async run({ size }) {
      const { get, getMany } = await open(size, kind);
      const keys = randomKeys(size, kind.keyAt);
      const { time, result } = await measure(() => lookUpAll(get, keys), { share: 2 });
      const times = { get: time / QUERIES };
      if (getMany) {
        const many = await measure(() => sumNumbers(getMany(keys)));
        if (many.result !== result) throw new Error('getMany and get disagree');
        times.getMany = many.time / QUERIES;
      }
      return { answer: result, times };
    },
  });

  return {
    name,
    title: 'Look up random keys of a stored map to u32',
    items: kind.items,
    ...sizes,
    expected,
    contestants: { epserde: lookingUp(openOurs), lmdb: lookingUp(openLmdb) },
    targets: [
      { figure: 'get', against: 'lmdb', fasterBy: 3 },
      { figure: 'getMany', against: 'lmdb', theirFigure: 'get', fasterBy: 6 },
    ],
  };
}

async function storeMap({ size, scratch }) {
  const pairs = () => itemsOf(size, (i) => [stringKeyAt(i), i]);
  const figures = await measureStore(
    scratch,
    () => StringKeyed.store(scratch, pairs(), { sync: false }),
    { share: 0 },
  );
  const map = StringKeyed.mmap(scratch).uncase();
  return { ...figures, answer: lookUpAll((key) => map.get(key), randomKeys(size, stringKeyAt)) };
}

const usual = { size: 1_000_000, quickSize: 5000 };
const pastMap = { size: 20_000_000, quickSize: 20_000, largestSize: 100_000_000 };

export default [
  lookUpRow('map-strings', STRINGS, usual),
  lookUpRow('map-integers', INTEGERS, usual),
  lookUpRow('map-large', STRINGS, pastMap),
  {
    name: 'map-store',
    title: 'Store a map from a generator of pairs, whose time is included',
    items: STRINGS.items,
    ...pastMap,
    rounds: 1,
    expected,
    contestants: { epserde: { run: storeMap } },
    targets: [],
  },
];
