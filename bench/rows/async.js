import fs from 'node:fs';
import { filled, flatStrings, numberAt, stringAt } from '../data/made-up.js';
import { Numbers, Strings } from '../data/types.js';
import { sumNumbers, sumOver, weighString, weighStrings } from '../harness/answers.js';
import { inputFile } from '../harness/cache.js';
import { measureOnce, measureStall, patience } from '../harness/timing.js';
import { eps } from '../library.js';

function asyncRow({ name, type, input, makeValue, consume, ...rest }) {
  /** `prepare` gives the call to time, and `valueOf` turns its result into the stored value. */
  const calling = (prepare, valueOf) => ({
    async run(trial) {
      const { time, stall, result } = await measureStall(prepare(trial));
      return {
        answer: consume(valueOf(result, trial)),
        times: { call: time, 'longest stall': stall },
      };
    },
  });

  const loading = (load, valueOf) =>
    calling(({ size }) => load.bind(null, inputFile(input, size)), valueOf);

  function prepareStore({ size, scratch }) {
    const value = makeValue(size);
    return () => type.storeAsync(scratch, value, { sync: false });
  }

  async function prefetch(file) {
    const memCase = type.mmap(file);
    await memCase.prefetch();
    return memCase;
  }

  return {
    name,
    title: 'The longest stall of the event loop during the first async call of a process',
    ...rest,
    contestants: {
      'epserde-storeAsync': calling(prepareStore, (_, { scratch }) => type.mmap(scratch).uncase()),
      'epserde-loadFullAsync': loading(
        (file) => type.loadFullAsync(file),
        (value) => value,
      ),
      'epserde-loadMemAsync': loading(
        (file) => type.loadMemAsync(file),
        (memCase) => memCase.uncase(),
      ),
      'epserde-prefetch': loading(prefetch, (memCase) => memCase.uncase()),
    },
    targets: [],
  };
}

const COLORS = ['red', 'green', 'blue'];

/** Rows that cost next to nothing to make, so that the store's own work shows. */
const ROWS = {
  flat: {
    fields: { id: eps.u32, score: eps.f64, name: eps.string, active: eps.bool },
    rowAt: (id) => ({ id, score: id / 4, name: `user ${id}`, active: id % 3 > 0 }),
  },
  tagged: {
    fields: { id: eps.u32, score: eps.f64, name: eps.string, tags: eps.vec(eps.string) },
    rowAt: (id) => ({ id, score: id / 4, name: `user ${id}`, tags: [COLORS[id % 3], 'new'] }),
  },
};

const TYPES = {
  epserde: (fields) => eps.vec(eps.struct('bench::Row', fields)),
  'epserde-table': (fields) => eps.table(fields),
  'epserde-any': () => eps.any,
};

const weighRow = ({ id, name }) => id + name.length;

function generatorRow(name, { fields, rowAt }) {
  async function* generate(size) {
    for (let i = 0; i < size; i++) yield rowAt(i);
  }

  /** The first run warms the code up. */
  async function timed(consume, { size, scratch }) {
    if (patience > 0) await consume(generate(size), scratch);
    fs.rmSync(scratch, { force: true });
    const { time, result } = await measureOnce(() => consume(generate(size), scratch));
    return { answer: result, times: { consume: time } };
  }

  async function drain(rows) {
    let sum = 0;
    for await (const row of rows) sum += weighRow(row);
    return sum;
  }

  const storing = (typeOf) => ({
    async run(trial) {
      const type = typeOf(fields);
      const store = (rows, file) => type.storeAsync(file, rows, { sync: false });
      const { times } = await timed(store, trial);
      return { answer: await drain(type.loadFull(trial.scratch)), times };
    },
  });

  return {
    name: `async-rows-${name}`,
    title: `Store ${name} rows from an async generator, beside a loop that only drains it`,
    items: 'rows',
    size: 1_000_000,
    quickSize: 5000,
    expected: (size) => sumOver(size, (i) => weighRow(rowAt(i))),
    contestants: {
      ...Object.fromEntries(Object.entries(TYPES).map(([of, typeOf]) => [of, storing(typeOf)])),
      drain: { run: (trial) => timed(drain, trial) },
    },
    targets: Object.keys(TYPES).map((of) => ({
      of,
      figure: 'consume',
      against: 'drain',
      atMost: 1.5,
    })),
  };
}

export default [
  ...Object.entries(ROWS).map(([name, rows]) => generatorRow(name, rows)),
  asyncRow({
    name: 'async-numbers',
    items: 'f64',
    size: 2 ** 25,
    quickSize: 2 ** 18,
    type: Numbers,
    input: 'epsNumbers',
    makeValue: (size) => filled(Float64Array, size, numberAt),
    consume: sumNumbers,
    expected: (size) => sumOver(size, numberAt),
  }),
  asyncRow({
    name: 'async-strings',
    items: 'strings',
    size: 2_000_000,
    quickSize: 20_000,
    type: Strings,
    input: 'epsStrings',
    makeValue: (size) => flatStrings(size, stringAt),
    consume: weighStrings,
    expected: (size) => sumOver(size, (i) => weighString(stringAt(i))),
  }),
];
