// Prints, as JSON, what V8 takes for each kind of value and what memSize says. Needs --expose-gc.
import * as eps from 'epserde';

const COUNT = 100_000;
const times = (make, length = COUNT) => Array.from({ length }, (_, i) => make(i));
// Parsing gives flat strings of their own, where a template gives a tree of pieces.
const parsed = (value) => JSON.parse(JSON.stringify(value));
const word = (i) => `the word number ${i}`;
const Rows = eps.vec(
  eps.struct('Row', { id: eps.u64, name: eps.string, score: eps.f64, age: eps.u8 }),
);
const storedRows = Rows.serialize(eps.iter(COUNT, rows()));

function* rows() {
  for (let i = 0; i < COUNT; i++) yield { id: i, name: word(i), score: i + 0.5, age: 1 };
}

function pushed(length) {
  const items = [];
  while (items.length < length) items.push(items.length);
  return items;
}

const VALUES = {
  'small integers': () => times((i) => i),
  'Latin-1 strings': () => parsed(times(word)),
  'two-byte strings': () => parsed(times((i) => `слово номер ${i}`)),
  bigints: () => times((i) => 2n ** 70n + BigInt(i)),
  'parsed records': () => parsed(times((i) => ({ id: i, name: word(i), at: [i + 0.5, 1.5] }))),
  'a full copy': () => Rows.deserializeFull(storedRows),
  'a dictionary': () => parsed(Object.fromEntries(times((i) => [word(i), i]))),
  'a Map': () => new Map(parsed(times((i) => [word(i), i]))),
  'a Set': () => new Set(times((i) => i)),
  'small Maps': () => times((i) => new Map([[i, i]])),
  dates: () => times((i) => new Date(1e12 + i)),
  'small typed arrays': () => times(() => new Uint32Array(8)),
  'larger typed arrays': () => times(() => new Uint32Array(64)),
  'pairs made at their length': () => times((i) => [i, i]),
  'pairs grown by push': () => times(() => pushed(2)),
  // One item more than its store held, which is when an array has the most room to spare.
  'long arrays grown by push': () => times(() => pushed(1952), 1000),
};

function bytesInUse() {
  // Buffers are freed only by the collection after the one that finds them dead.
  for (let i = 0; i < 3; i++) globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

function measure(make) {
  const before = bytesInUse();
  const value = make();
  const measured = bytesInUse() - before;
  return { measured, estimated: eps.memSize(value) };
}

const results = Object.entries(VALUES).map(([name, make]) => [name, measure(make)]);
console.log(JSON.stringify(Object.fromEntries(results), null, 2));
