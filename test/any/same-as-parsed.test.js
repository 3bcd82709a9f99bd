// Does the same random things to a view and to a full copy, which must never differ.
import assert from 'node:assert/strict';
import { inspect, types } from 'node:util';
import * as eps from 'epserde';
import * as fc from 'fast-check';
import {
  READERS,
  anyValues,
  assertSame,
  everything,
  keys,
  primitives,
  spelled,
} from './support.js';

const isCollection = (part) => part instanceof Map || part instanceof Set;
const isContainer = (part) =>
  typeof part === 'object' &&
  part !== null &&
  !(part instanceof Date) &&
  !ArrayBuffer.isView(part) &&
  !(part instanceof ArrayBuffer);
const kindOf = (part) =>
  isCollection(part) ? 'collection' : Array.isArray(part) ? 'array' : 'object';
const rank = (item) => (typeof item === 'string' ? item.length : (typeof item).length);

// Each is given a part and `{ key, n, value }`. The key is often one that the part has.
const PROPERTY_READS = {
  get: (part, { key }) => part[key],
  has: (part, { key }) => [key in part, Object.hasOwn(part, key)],
  keys: (part) => [Object.keys(part), Reflect.ownKeys(part)],
  'for in': (part) => {
    const found = [];
    for (const key in part) found.push(key);
    return found;
  },
  spread: (part) => ({ ...part }),
  descriptor: (part, { key }) => {
    const { value, enumerable } = Object.getOwnPropertyDescriptor(part, key) ?? {};
    return [value, enumerable];
  },
  heir: (part, { key }) => Object.create(part)[key],
  kind: (part) => [Object.prototype.toString.call(part), part instanceof Array],
  stringify: (part) => JSON.stringify(part),
  // Newer versions of Node put `Proxy(…)` around one that has been filled.
  inspect: (part, { n }) =>
    inspect(part, {
      depth: n % 3,
      maxArrayLength: n % 120,
      compact: true,
      breakLength: Infinity,
    }).replaceAll(/Proxy(?=\()|[()]/g, ''),
  toFull: (part) => eps.toFull(part),
};
const READS = {
  object: PROPERTY_READS,
  array: {
    ...PROPERTY_READS,
    at: (part, { n }) => [part.length, part.at(-n), part[n], part[n + 1]],
    slice: (part, { n }) => part.slice(n, n + 3),
    search: (part, { value }) => [part.indexOf(value), part.includes(value)],
    concat: (part) => [0].concat(part).flat(),
    iterate: (part) => [...part],
    toSorted: (part) => part.toSorted((a, b) => rank(a) - rank(b)),
  },
  collection: {
    lookUp: (part, { key }) => [part.has(key), part.get?.(key), part.size],
    iterate: (part) => [[...part], Array.from(part.keys()), [...part.entries()]],
    forEach: (part) => {
      const calls = [];
      part.forEach((value, key, whole) => calls.push([value, key, whole === part]));
      return calls;
    },
    construct: (part) => new part.constructor(part),
    union: (part) => part.union && [part.union(new Set([1])), new Set([1]).union(part)],
    kind: PROPERTY_READS.kind,
    inspect: PROPERTY_READS.inspect,
    toFull: PROPERTY_READS.toFull,
    properties: (part) => Object.keys(part),
  },
};

const LOCKS = {
  freeze: (part) => Object.freeze(part) === part,
  seal: (part) => Object.seal(part) === part,
  preventExtensions: (part) => Object.preventExtensions(part) === part,
  // V8 takes an empty array that cannot grow for frozen, and rightly does not so take a proxy of one.
  locks: (part) => [
    part.length !== 0 && Object.isFrozen(part),
    Object.isSealed(part),
    Object.isExtensible(part),
  ],
};
const PROPERTY_CHANGES = {
  ...LOCKS,
  set: (part, { key, value }) => key !== 'length' && Reflect.set(part, key, value),
  setPart: (part, { key, value }) => key !== '__proto__' && Reflect.set(part, key, { value }),
  setOnHeir: (part, { key }) => Reflect.set(Object.create(part), key, 1),
  delete: (part, { key }) => Reflect.deleteProperty(part, key),
  define: (part, { key, n }) =>
    Reflect.defineProperty(part, key, { value: n, enumerable: n % 2 === 0, writable: n % 3 > 0 }),
  defineGetter: (part, { key, n }) => Reflect.defineProperty(part, key, { get: () => n }),
  flags: (part, { key }) => ({ ...Object.getOwnPropertyDescriptor(part, key), get: undefined }),
};
const CHANGES = {
  object: PROPERTY_CHANGES,
  array: {
    ...PROPERTY_CHANGES,
    push: (part, { value }) => part.push(value),
    shift: (part) => part.shift(),
    splice: (part, { n, value }) => part.splice(n % 7, n % 3, value),
    sort: (part) => part.sort((a, b) => rank(a) - rank(b)) === part,
    reverse: (part) => part.reverse() === part,
    resize: (part, { n }) => (part.length = n),
  },
  collection: {
    // A lazy one has methods of its own, which only freezing locks as tightly as having none.
    freeze: LOCKS.freeze,
    locks: LOCKS.locks,
    add: (part, { key, value }) => (part.set ? part.set(key, value) : part.add(key)) === part,
    delete: (part, { key }) => part.delete(key),
    clear: (part) => part.clear(),
    deleteWhileIterating: (part) => [...part.keys()].map((key, i) => i % 2 && part.delete(key)),
    replaceMethod: (part, { n }) => [
      Reflect.set(part, 'clear', () => n),
      part.keys().next().done,
      part.clear(),
      Reflect.deleteProperty(part, 'clear') || Object.isFrozen(part),
    ],
  },
};

const steps = fc.array(
  fc.record({
    path: fc.array(fc.nat(999), { maxLength: 3 }),
    action: fc.noBias(fc.nat(9999)),
    key: fc.option(keys, { freq: 2, nil: undefined }),
    n: fc.nat(310),
    value: primitives,
  }),
  { minLength: 8, maxLength: 16 },
);
const values = fc.oneof({ arbitrary: anyValues, weight: 7 }, fc.constant(everything()));

function outcomeOf(action) {
  try {
    return spelled(action());
  } catch (error) {
    if (error instanceof eps.EpserdeError) throw error;
    return { threw: error.name };
  }
}

const keysOf = (part) =>
  (isCollection(part) ? [...part.keys()] : Object.keys(part)).filter((key) => Object(key) !== key);
const partAt = (part, key) => (part instanceof Map ? part.get(key) : part[key]);

/** The same part of each. The copy chooses the keys, so that the view is touched only along the path. */
function follow(copy, view, path, remembers) {
  for (const choice of path) {
    const inner =
      copy instanceof Set ? [] : keysOf(copy).filter((key) => isContainer(partAt(copy, key)));
    if (inner.length === 0) break;
    const key = inner[choice % inner.length];
    if (remembers) assert.ok(partAt(view, key) === partAt(view, key));
    [copy, view] = [partAt(copy, key), partAt(view, key)];
  }
  return [copy, view];
}

function compare(mode, tables, numRuns) {
  const seen = new Set();
  const property = fc.property(values, steps, (value, list) => {
    const bytes = eps.any.serialize(value);
    const roots = [READERS.full(bytes), READERS[mode](bytes)];
    const viewOfPart = new Map();
    for (const { path, action, key: anyKey, n, value: given } of list) {
      const [copy, view] = follow(...roots, path, mode === 'lazy');
      if (mode === 'lazy') assert.ok((viewOfPart.get(copy) ?? view) === view);
      viewOfPart.set(copy, view);
      const actions = tables.flatMap((table) => Object.entries(table[kindOf(copy)]));
      const [name, act] = actions[action % actions.length];
      const own = keysOf(copy);
      const step = { key: anyKey ?? own[n % own.length], n, value: given };
      seen.add(`${kindOf(copy)} ${types.isProxy(view) || Object.hasOwn(view, 'has')}`);
      const [expected, actual] = [copy, view].map((part) => outcomeOf(() => act(part, step)));
      // Node 20 takes any proxy whose target has null at 0 for a revoked one.
      if (name === 'inspect' && actual.includes?.('<Revoked Proxy>')) continue;
      assert.deepEqual({ [name]: actual }, { [name]: expected });
    }
    assertSame(roots[1], roots[0]);
    assert.deepEqual(bytes, eps.any.serialize(value));
  });
  fc.assert(property, {
    seed: 4,
    numRuns,
    endOnFailure: true,
  });
  assert.equal(seen.size, 6, 'each kind of container was met both lazy and ordinary');
}

describe('a view of eps.any', () => {
  it('answers and changes as the full copy does', () => compare('lazy', [READS, CHANGES], 120));

  it('answers as the full copy does under readOnly', () => compare('readOnly', [READS], 50));

  it('refuses every change under readOnly, at every size', () => {
    const value = { ...everything(), small: [[1], { a: 1 }, new Map([[1, 2]]), new Set([1])] };
    const root = READERS.readOnly(eps.any.serialize(value));
    const { rows, byKey, map, set, small, empty } = root;
    for (const part of [root, rows, rows[1], rows[1].at, byKey, map, set, ...small, ...empty]) {
      const [key] = Object.keys(part);
      const changes = [
        () => (part.added = 1),
        () => Object.defineProperty(part, 'added', { value: 1 }),
        () => Object.setPrototypeOf(part, null),
        ...(key === undefined ? [] : [() => (part[key] = 'changed'), () => delete part[key]]),
        ...(Array.isArray(part) ? [() => part.push(1), () => (part.length = 7)] : []),
        ...['set', 'add', 'delete', 'clear']
          .filter((name) => isCollection(part) && name in part)
          .map((name) => () => part[name](1, 2)),
      ];
      for (const change of changes) assert.throws(change, TypeError);
      assert.ok(Object.isFrozen(Object.freeze(part)));
      for (const change of changes) assert.throws(change, TypeError);
    }
    assertSame(root, value);
  });
});
