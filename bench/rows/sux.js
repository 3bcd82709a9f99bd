// rust/src/succinct.rs does the same work, on the same queries.
import fs from 'node:fs';
import { asParsed, randomQueries } from '../data/made-up.js';
import { sumNumbers, weighString } from '../harness/answers.js';
import { inputFile } from '../harness/cache.js';
import { readLines } from '../harness/lines.js';
import { measure } from '../harness/timing.js';
import { eps, sux } from '../library.js';
import { rustPeer } from '../peers/rust.js';

const STRING_QUERIES = 100_000;

/** The targets, as multiples of Rust's time. */
const LIMITS = { build: 3, single: 2, batch: 1 };

function readValues(file) {
  const bytes = fs.readFileSync(file);
  return new Uint32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
}

function bitsAt(values) {
  const bits = new sux.BitVec(values.at(-1) + 1);
  for (const value of values) bits.set(value, true);
  return bits;
}

/** Compiled anew for each kind of query, so that the call in it sees one target, as a user's does. */
const newLoop = (name) =>
  new Function(
    'ask',
    'structure',
    'queries',
    `let sum = 0; for (let i = 0; i < queries.length; i++) sum += ask(structure, queries[i]); return sum; // ${name}`,
  );

async function measureQueries(structure, source, kinds) {
  const [answer, times] = [[], {}];
  for (const [name, { queriesFor, ask, batch }] of Object.entries(kinds)) {
    const [queries, loop] = [queriesFor(source), newLoop(name)];
    const single = await measure(() => loop(ask, structure, queries));
    times[name] = single.time / queries.length;
    answer.push(single.result);
    if (!batch) continue;
    const many = await measure(() => sumNumbers(structure[batch](queries)));
    times[batch] = many.time / queries.length;
    if (many.result !== single.result) throw new Error(`${batch} and ${name} disagree`);
  }
  return { answer, times };
}

function suxRow(job, { title, input, read, builder, kinds, limits = LIMITS, ...sizes }) {
  async function run({ size, scratch }) {
    const source = read(inputFile(input, size));
    const built = await measure(builder(source));
    eps.store(scratch, built.result, { sync: false });
    const { answer, times } = await measureQueries(eps.mmap(scratch).uncase(), source, kinds);
    return { answer, times: { build: built.time, ...times } };
  }

  const queryTargets = Object.entries(kinds).flatMap(([name, { batch }]) => [
    { figure: name, against: 'Rust', atMost: limits.single },
    ...(batch ? [{ figure: batch, against: 'Rust', theirFigure: name, atMost: limits.batch }] : []),
  ]);
  return {
    name: `sux-${job}`,
    title: `Build ${title}, then map it and ask random queries`,
    ...sizes,
    contestants: { epserde: { run }, Rust: rustPeer(job, input) },
    targets: [
      ...(limits.build ? [{ figure: 'build', against: 'Rust', atMost: limits.build }] : []),
      ...queryTargets,
    ],
  };
}

const integers = {
  input: 'increasingValues',
  read: readValues,
  items: 'integers',
  size: 20_000_000,
  quickSize: 20_000,
};
const bits = { ...integers, items: 'ones, among ten times as many bits' };

const overBits = (Index) => (values) => {
  const vector = bitsAt(values);
  return () => Index.from(vector);
};

const indices = (values) => randomQueries(values.length);
const targets = (values) => randomQueries(values.at(-1));
const stringIndices = (strings) => randomQueries(strings.length, STRING_QUERIES);
const get = { queriesFor: indices, ask: (list, index) => list.get(index), batch: 'getMany' };

const someStrings = (strings) =>
  asParsed(Array.from(stringIndices(strings), (index) => strings[index]));

const urls = {
  input: 'urlLines',
  read: readLines,
  items: 'sorted URLs',
  size: 1_000_000,
  quickSize: 20_000,
};

function* withPositions(keys) {
  for (let i = 0; i < keys.length; i++) yield [keys[i], i];
}

/** The crate builds on every core, so that time has no target. */
const staticFunction = (queriesFor) => ({
  title: 'a VFunc from each key to its position',
  builder: (keys) => () => sux.VFunc.from(withPositions(keys)),
  kinds: { get: { ...get, queriesFor } },
  limits: { single: 3, batch: 1.5 },
});

function successorSum(list, target) {
  const { index, value } = list.succ(target);
  return index + value;
}

export default [
  suxRow('rank', {
    ...bits,
    title: 'a Rank9',
    builder: overBits(sux.Rank9),
    kinds: {
      rank: {
        queriesFor: (values) => randomQueries(values.at(-1) + 1),
        ask: (index, position) => index.rank(position),
        batch: 'rankMany',
      },
    },
  }),
  suxRow('select', {
    ...bits,
    title: 'a SelectAdapt',
    builder: overBits(sux.SelectAdapt),
    kinds: {
      select: {
        queriesFor: indices,
        ask: (index, rank) => index.select(rank),
        batch: 'selectMany',
      },
    },
  }),
  suxRow('bit-fields', {
    ...integers,
    title: 'a BitFieldVec',
    builder: (values) => () =>
      sux.BitFieldVec.from(values, { bitWidth: 32 - Math.clz32(values.at(-1)) }),
    kinds: { get },
  }),
  suxRow('elias-fano', {
    ...integers,
    title: 'an EliasFano',
    builder: (values) => () => sux.EliasFano.from(values, { upperBound: values.at(-1) }),
    kinds: {
      get,
      succ: { queriesFor: targets, ask: successorSum },
      indexOf: { queriesFor: targets, ask: (list, target) => list.indexOf(target) + 1 },
    },
  }),
  suxRow('rear-coded', {
    title: 'a RearCodedList',
    ...urls,
    builder: (strings) => () => sux.RearCodedList.from(strings, { ratio: 8 }),
    kinds: {
      get: { queriesFor: stringIndices, ask: (list, index) => weighString(list.get(index)) },
      indexOf: {
        queriesFor: someStrings,
        ask: (list, string) => list.indexOf(string),
      },
    },
  }),
  suxRow('function-of-integers', {
    ...integers,
    size: 10_000_000,
    ...staticFunction((keys) => indices(keys).map((index) => keys[index])),
  }),
  suxRow('function-of-strings', { ...urls, ...staticFunction(someStrings) }),
];
