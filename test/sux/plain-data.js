// Seeded plain data, and checks that a structure answers as that data does.
import assert from 'node:assert/strict';
import { BitVec } from 'epserde/sux';

/** Gives integers below a bound, the same on every run. */
export function seeded(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

/** Bits as `{ length, borders }`: they start as zeros, and change at each border. */
export function bitsOfRuns(runLengths) {
  let length = 0;
  const borders = runLengths.map((run) => (length += run));
  return { length, borders: borders.slice(0, -1) };
}

function runsOf({ length, borders }) {
  return [0, ...borders].map((start, i) => ({
    start,
    end: borders[i] ?? length,
    bit: i % 2 === 1,
  }));
}

export function bitVecOf(plain) {
  const vector = new BitVec(plain.length);
  for (const { start, end } of runsOf(plain).filter(({ bit }) => bit)) {
    for (let position = start; position < end; position++) vector.set(position, true);
  }
  return vector;
}

/** Each position with its bit and the ones before it: all of a short run, a sample of a long one. */
function probesOf(plain) {
  const probes = [];
  let ones = 0;
  for (const { start, end, bit } of runsOf(plain).filter((run) => run.start < run.end)) {
    const step = 1 + Math.floor((end - start) / 300);
    for (let at = start; at < end + step - 1; at += step) {
      const position = Math.min(at, end - 1);
      probes.push({ position, bit, rank: bit ? ones + position - start : ones });
    }
    if (bit) ones += end - start;
  }
  return { probes, ones };
}

function assertSelects(bits, method, ranks, positions, count) {
  assert.deepEqual(
    ranks.map((rank) => bits[method](rank)),
    positions,
  );
  assert.deepEqual([bits[method](-1), bits[method](count)], [undefined, undefined]);
  assert.deepEqual(
    bits[`${method}Many`](Float64Array.from([...ranks, count])),
    Float64Array.from([...positions, NaN]),
  );
}

/** `queries` names those of `rank`, `select` and `selectZero` that the structure has. */
export function assertBits(bits, plain, queries = []) {
  const { length } = plain;
  const { probes, ones } = probesOf(plain);
  const column = (rows, pick) => rows.map(pick);
  const positions = column(probes, ({ position }) => position);
  assert.deepEqual(
    [bits.length, bits.countOnes(), bits.countZeros()],
    [length, ones, length - ones],
  );
  assert.deepEqual(
    positions.map((position) => bits.get(position)),
    column(probes, ({ bit }) => bit),
  );
  assert.equal(bits.get(length), undefined);
  if (queries.includes('rank')) {
    const ranks = column(probes, ({ rank }) => rank);
    assert.deepEqual(
      positions.map((position) => bits.rank(position)),
      ranks,
    );
    assert.deepEqual(
      positions.map((position) => position - bits.rankZero(position)),
      ranks,
    );
    assert.deepEqual(
      bits.rankMany(Float64Array.from([...positions, length])),
      Float64Array.from([...ranks, ones]),
    );
  }
  for (const [method, wanted, count] of [
    ['select', true, ones],
    ['selectZero', false, length - ones],
  ]) {
    if (!queries.includes(method)) continue;
    const rows = probes.filter(({ bit }) => bit === wanted);
    const ranks = column(rows, ({ position, rank }) => (wanted ? rank : position - rank));
    assertSelects(
      bits,
      method,
      ranks,
      column(rows, ({ position }) => position),
      count,
    );
  }
}

const isSafe = (value) => value <= Number.MAX_SAFE_INTEGER;

/** `values` are bigints. */
export function assertFields(vector, values) {
  assert.equal(vector.length, values.length);
  assert.deepEqual(
    values.map((_, index) => vector.getBig(index)),
    values,
  );
  assert.deepEqual([vector.get(values.length), vector.getBig(-1)], [undefined, undefined]);
  values.forEach((value, index) => {
    if (isSafe(value)) assert.equal(vector.get(index), Number(value));
    else assert.throws(() => vector.get(index), { code: 'ERR_EPSERDE_LIMIT', message: /getBig/ });
  });
  if (!values.every(isSafe)) return;
  assert.deepEqual([...vector], values.map(Number));
  assert.deepEqual(
    vector.getMany(Uint32Array.from([...values.keys(), values.length])),
    Float64Array.from([...values, NaN], Number),
  );
}

function assertFound(search, values, index) {
  const value = values[index];
  if (value === undefined) assert.equal(search(), undefined);
  else if (isSafe(value)) assert.deepEqual(search(), { index, value: Number(value) });
  else assert.throws(search, { code: 'ERR_EPSERDE_LIMIT' });
}

/** `values` are non-decreasing bigints. */
export function assertMonotone(list, values) {
  assertFields(list, values);
  const middle = values.length >> 1;
  assert.deepEqual([...list.iterBigFrom(middle)], values.slice(middle));
  if (values.every(isSafe))
    assert.deepEqual([...list.iterFrom(middle)], values.slice(middle).map(Number));
  const step = 1 + Math.floor(values.length / 100);
  const near = values.flatMap((value, i) =>
    i % step === 0 ? [value - 1n, value, value + 1n, (value + (values[i + 1] ?? 0n)) / 2n] : [],
  );
  for (const big of new Set([-1n, 0n, ...near, list.upperBound, 2n ** 53n - 1n, 2n ** 64n])) {
    const succ = values.findIndex((value) => value >= big);
    const pred = values.findLastIndex((value) => value <= big);
    for (const query of isSafe(big) ? [Number(big), big] : [big]) {
      assert.equal(list.indexOf(query), values.indexOf(big));
      assert.equal(list.has(query), values.includes(big));
      assertFound(() => list.succ(query), values, succ);
      assertFound(() => list.pred(query), values, pred);
      assertFound(() => list.succStrict(query), values, pred + 1);
      assertFound(() => list.predStrict(query), values, (succ < 0 ? values.length : succ) - 1);
      assert.deepEqual(
        list.succBig(query),
        succ < 0 ? undefined : { index: succ, value: values[succ] },
      );
      assert.deepEqual(
        list.predBig(query),
        pred < 0 ? undefined : { index: pred, value: values[pred] },
      );
    }
  }
}

export function byBytes(a, b) {
  return Buffer.compare(Buffer.from(a), Buffer.from(b));
}

/** `itemOf` turns a string into what the list gives for it. */
export function assertStrings(list, strings, itemOf = (string) => string) {
  const items = strings.map(itemOf);
  const middle = strings.length >> 1;
  assert.equal(list.length, strings.length);
  assert.deepEqual(
    [...strings.keys(), strings.length].map((i) => list.get(i)),
    [...items, undefined],
  );
  assert.deepEqual([...list], items);
  assert.deepEqual([...list.iterFrom(middle)], items.slice(middle));
  assert.deepEqual(
    Array.from(list.lendFrom(middle), (lent) => Buffer.from(lent).toString()),
    strings.slice(middle),
  );
  strings.forEach((string, index) => {
    const bytes = Buffer.alloc(Buffer.byteLength(string));
    assert.deepEqual([list.getInPlace(index, bytes), bytes.toString()], [bytes.length, string]);
  });
  const near = strings.flatMap((string) => [
    string,
    `${string}a`,
    [...string].slice(0, -1).join(''),
  ]);
  for (const key of new Set(['', '\u{10ffff}', ...near])) {
    assert.equal(list.indexOf(key), strings.indexOf(key));
    assert.equal(list.has(Buffer.from(key)), strings.includes(key));
    if (!list.isSorted) continue;
    const bound = list.lowerBound(key);
    assert(bound === 0 || byBytes(strings[bound - 1], key) < 0);
    assert(bound === strings.length || byBytes(strings[bound], key) >= 0);
  }
}

/** `values` are numbers or bigints. */
export function assertIntegers(list, values) {
  const exact = values.map(BigInt);
  assert.equal(list.length, values.length);
  exact.forEach((value, index) => {
    assert.equal(list.getBig(index), value);
    if (isSafe(value)) assert.equal(list.get(index), Number(value));
    else assert.throws(() => list.get(index), { code: 'ERR_EPSERDE_LIMIT' });
  });
  if (exact.every(isSafe)) assert.deepEqual([...list], exact.map(Number));
  for (const index of [-1, values.length]) {
    assert.deepEqual([list.get(index), list.getBig(index)], [undefined, undefined]);
  }
}

/** `pairs` are in the order of their positions. */
export function assertPartial(array, length, pairs) {
  const values = new Map(pairs);
  assert.deepEqual([array.length, array.count], [length, pairs.length]);
  assert.deepEqual([...array.entries()], pairs);
  for (const near of [0, length, ...values.keys()]) {
    for (const at of [near - 1, near, near + 1]) assert.deepEqual(array.get(at), values.get(at));
  }
  if (length > 100_000) return;
  assert.deepEqual(
    [...array],
    Array.from({ length }, (_, at) => values.get(at)),
  );
}
