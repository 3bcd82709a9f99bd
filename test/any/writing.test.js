import assert from 'node:assert/strict';
import vm from 'node:vm';
import * as eps from 'epserde';
import * as fc from 'fast-check';
import { dictionary, range } from '../schemaless/values.js';
import { failure } from '../support/errors.js';
import { EPS_LOADERS, LOADERS } from '../support/loaders.js';
import { useScratchFolder } from '../support/scratch.js';
import { WRITERS } from '../support/writers.js';
import { READERS, VIEWS, anyValues, assertRoundTrip, assertSame, copyOf } from './support.js';
import { everything, nest, primitives, valuesAround } from './support.js';

function assertSameText(make) {
  const bytes = eps.any.serialize(make());
  for (const read of Object.values(READERS))
    assert.equal(JSON.stringify(read(bytes)), JSON.stringify(make()));
}

describe('eps.any, through every writer and loader', () => {
  const fileNamed = useScratchFolder();
  const Holder = eps.struct('t::Holder', { first: eps.u8, value: eps.any, last: eps.string });
  const PLACES = {
    alone: [eps.any, (value) => value, (value) => value],
    'in a struct': [Holder, (value) => ({ first: 1, value, last: 'z' }), ({ value }) => value],
    'in a vector': [eps.vec(eps.any), (value) => [1, undefined, value, 'z'], (list) => list.at(2)],
    'in an option': [eps.option(eps.any), (value) => value, (value) => value],
    'in a map': [
      eps.map(eps.string, eps.any),
      (value) => new Map(range(12, (i) => [`${i}`, i === 7 ? value : i])),
      (map) => map.get('7'),
    ],
  };

  for (const [place, [type, wrap, unwrap]] of Object.entries(PLACES)) {
    it(`keeps a value ${place}`, async () => {
      const [value, file] = [everything(), fileNamed()];
      for (const format of [undefined, '0.12']) {
        const expected = Buffer.from(type.serialize(wrap(value), { format }));
        for (const [name, write] of Object.entries(WRITERS))
          assert.ok(expected.equals(await write(type, wrap(value), file, { format })), name);
        for (const load of Object.values(LOADERS))
          assertSame(unwrap(await load(type, file)), value);
        type.store(file, wrap(value), { format, sync: false });
        eps.verify(file);
        assertSame(unwrap(eps.loadFull(file)), value);
        assertSame(unwrap(eps.mmap(file).uncase()), value);
        assertSame(unwrap(eps.toFull(eps.mmap(file).uncase())), value);
        assert.ok(expected.equals(eps.typeOf(file).serialize(wrap(value), { format })));
      }
      const bytes = type.serialize(wrap(value), { trailer: true });
      await eps.verifyAsync(bytes);
      assertSame(unwrap(eps.deserializeFull(bytes)), value);
      assertSame(unwrap(eps.deserializeEps(bytes)), value);
    });

    it(`heeds readOnly ${place}`, async () => {
      const file = fileNamed();
      type.store(file, wrap(everything()), { sync: false });
      const views = [eps.mmap(file, { readOnly: true }).uncase()];
      for (const load of Object.values(EPS_LOADERS))
        views.push(await load(type, file, { readOnly: true }));
      for (const { rows } of views.map(unwrap)) {
        assert.deepEqual(rows[4], { id: 4, name: 'row 4', at: [1, -4] });
        assert.throws(() => rows.pop(), TypeError);
      }
    });
  }

  it('keeps any value at the root', () => {
    const { leaves, texts, date, binary, empty } = everything();
    for (const value of [...leaves, ...texts, date, ...binary, ...empty]) assertRoundTrip(value);
  });

  it('is one type, whatever TypeScript is told', () => {
    assert.equal(eps.any.as(), eps.any);
  });
});

describe('eps.any gives back what JSON.stringify saw', () => {
  class Point {
    #hidden = 1;
    x = 2;
    get inherited() {
      return this.#hidden;
    }
  }
  const tagged = (tag) =>
    new (class {
      size = 3;
      get [Symbol.toStringTag]() {
        return tag;
      }
    })();
  const keyTeller = { toJSON: (key) => `${typeof key} ${key}` };
  const CASES = {
    toJSON: () => [keyTeller, { a: keyTeller }, dictionary(300, () => keyTeller), new URL('a:b')],
    'toJSON at the root': () => keyTeller,
    'toJSON that gives nothing, or has one itself': () => [
      { toJSON() {} },
      { a: { toJSON() {} } },
      { toJSON: () => ({ a: 1, toJSON: () => 2 }) },
      { toJSON: 5 },
    ],
    'toJSON of a function, an array, a Date and a Map': () =>
      [() => {}, [1, 2], new Date(0), Buffer.of(1), new Map()].map((each) =>
        Object.assign(each, keyTeller),
      ),
    'toJSON among rows of numbers': () => [[1], Object.assign([2], keyTeller), [3]],
    'boxed primitives': () => [1, -0, 'a', false, Symbol('s')].map(Object),
    'boxes that convert themselves': () => [
      Object.assign(Object(1), { valueOf: () => 2 }),
      Object.assign(Object('a'), { toString: () => 'b' }),
      Object.assign(Object(true), { valueOf: () => false }),
    ],
    instances: () => [new Point(), Object.create(null), Object.create({ inherited: 1 })],
    subclasses: () =>
      [Array, Date, Uint8Array, Number].map((Base) => new (class extends Base {})(2)),
    'classes that take the tag of a built-in': () =>
      ['Map', 'Set', 'Date', 'ArrayBuffer', 'Number', 'BigInt', 'Promise', 'Error', 'Own'].map(
        tagged,
      ),
    holes: () => [Array(3), Object.assign([1], { 300: 2, extra: 3 })],
    'getters and hidden properties': () =>
      Object.defineProperties(
        { [Symbol('s')]: 1 },
        { shown: { get: () => [1], enumerable: true }, hidden: { value: 2 } },
      ),
    'a getter that deletes a later property': () => ({
      get a() {
        return delete this.b;
      },
      b: 1,
      c: 2,
    }),
    'functions and symbols': () => [
      () => {},
      Symbol('s'),
      { f() {}, s: Symbol('s'), u: undefined },
    ],
    'keys named __proto__': () =>
      [1, 20, 300].flatMap((size) =>
        range(size < 20 ? 40 : 1, () => ({ ['__proto__']: { a: 1 }, ...dictionary(size, Number) })),
      ),
    'keys that look like code or separators': () =>
      range(60, (i) => (i % 2 ? { 'a\0b': 1, '"\\\u2028': 2 } : { a: 1, 'b\0"\\\u2028': 2 })),
    'another realm': () =>
      vm.runInNewContext('[{ a: [1] }, new Date(5), Object(1), new Map(), Int8Array.of(1)]'),
    proxies: () => [new Proxy({ a: 1 }, {}), new Proxy([1, 2], {}), new Proxy(new Point(), {})],
    arguments: () =>
      (function () {
        return arguments;
      })(1, 2),
    'an invalid Date': () => new Date(NaN),
    ...(JSON.rawJSON && { 'raw JSON': () => [JSON.rawJSON('12'), JSON.rawJSON('"a"')] }),
  };
  for (const [title, make] of Object.entries(CASES)) it(title, () => assertSameText(make));

  it('for random values', () => {
    const values = valuesAround(primitives, { extras: false });
    fc.assert(
      fc.property(values, (value) => assertSameText(() => value)),
      { seed: 1, numRuns: 60 },
    );
  });
});

describe('eps.any keeps what JSON loses', () => {
  it('in random values', () => {
    fc.assert(
      fc.property(anyValues, (value) => void assertRoundTrip(value)),
      { seed: 2, numRuns: 80 },
    );
  });

  it('in each class of typed array, which lies over the bytes', () => {
    const numbers = [Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array];
    const arrays = [
      ...[...numbers, Uint32Array, Float32Array, Float64Array].map((Class) => Class.of(1, 2, 3)),
      ...[BigInt64Array.of(-1n), BigUint64Array.of(1n), Buffer.from('abcde').subarray(1, 4)],
      ...[new Int16Array(0), Int32Array.from(range(70_000, Number))],
    ];
    const bytes = assertRoundTrip(arrays);
    for (const open of Object.values(VIEWS)) {
      for (const array of open(bytes))
        assert.ok(array.buffer === bytes.buffer && array.byteOffset % 8 === 0);
    }
    for (const array of READERS.full(bytes)) assert.notEqual(array.buffer, bytes.buffer);
  });

  it('in the collections of another realm, of a subclass and behind a proxy', () => {
    const make = 'new Map([[1, new Set([2n])], [new Date(3), new ArrayBuffer(2)]])';
    const expected = new Map([
      [1, new Set([2n])],
      [new Date(3), new ArrayBuffer(2)],
    ]);
    assertRoundTrip(vm.runInNewContext(make), expected);
    assertRoundTrip(new (class extends Map {})(expected), expected);
    const bound = (map, key) => (typeof map[key] === 'function' ? map[key].bind(map) : map[key]);
    assertRoundTrip(new Proxy(expected, { get: bound }), expected);
  });

  it('in values that were themselves mapped', () => {
    const bytes = eps.any.serialize(everything());
    for (const open of Object.values(VIEWS))
      assert.deepEqual(eps.any.serialize(open(bytes)), bytes);
    const { rows, byKey, set } = everything();
    const value = { rows, byKey, set, map: new Map(range(40, (i) => [i, `${i}`])) };
    assertSame(
      copyOf(eps.deserializeEps(eps.serialize(value))),
      eps.deserializeFull(eps.serialize(value)),
    );
  });

  it('stores an iterator as an array, once', () => {
    function* count(length) {
      for (let i = 0; i < length; i++) yield i % 300 ? i : [i].values();
    }
    const counted = (length) => range(length, (i) => (i % 300 ? i : [i]));
    for (const length of [0, 1, 256, 257, 700]) assertRoundTrip(count(length), counted(length));
    const value = { keys: new Map([['a', 1]]).keys() };
    assertRoundTrip(value, { keys: ['a'] });
    const refusal = failure('INVALID_VALUE', { field: 'keys', message: /already been read/ });
    assert.throws(() => eps.any.serialize(value), refusal);
  });

  it('lets a getter or a toJSON store another value meanwhile', () => {
    const inner = { toJSON: () => copyOf(['a', 'a', { b: 1 }]) };
    assertRoundTrip(['a', 1, inner, 'a'], ['a', 1, ['a', 'a', { b: 1 }], 'a']);
  });
});

describe('eps.any refuses', () => {
  const refuses = (value, field, message) =>
    assert.throws(() => eps.any.serialize(value), failure('INVALID_VALUE', { field, message }));

  it('a built-in whose content JSON would drop, with its path', () => {
    const builtIns = [
      ...[Promise.resolve(), /a/, new WeakMap(), new WeakSet(), new WeakRef({}), new Error('e')],
      ...[new DataView(new ArrayBuffer(1)), new SharedArrayBuffer(1), new Blob([]), new Headers()],
      ...[new URLSearchParams('a=1'), new Intl.Collator(), new (class extends TypeError {})()],
      ...vm.runInNewContext('[/a/, Promise.resolve(), Object.assign(new Error(), { code: 1 })]'),
    ];
    for (const value of builtIns) refuses({ a: [0, value] }, 'a[1]', /cannot be stored/);
    refuses(Promise.resolve(), undefined, /await it/);
  });

  it('a MemCase in place of its value', () => {
    refuses({ data: eps.MemCase.encase([1]) }, 'data', /uncase\(\)/);
  });

  it('the file of another type, and says how to open it', () => {
    const refusal = failure('TYPE_HASH', { message: /expected\. Open it with eps\.mmap/ });
    assert.throws(() => eps.any.deserializeEps(eps.serialize({ a: 1 })), refusal);
  });

  it('at a path through each kind of container', () => {
    refuses({ ...dictionary(300, Number), k280: /a/ }, 'k280');
    refuses([...range(600, Number), /a/], '[600]');
    refuses({ m: new Map([[1, /a/]]) }, 'm.entries[0].value');
    refuses({ m: new Map([[/a/, 1]]) }, 'm.entries[0].key');
    refuses({ s: new Set([1, /a/]) }, 's[1]');
    const type = eps.struct('t::S', { items: eps.vec(eps.any) });
    const refusal = failure('INVALID_VALUE', { field: 'items[1].a' });
    assert.throws(() => type.serialize({ items: [0, { a: /a/ }] }), refusal);
  });

  it('a cycle, but not a part that is used twice', () => {
    const part = { list: [] };
    assertRoundTrip([part, part]);
    part.list.push(1, new Set([part]));
    refuses({ part }, 'part.list[1][0]', /cycle/);
  });

  it('keys that would come back as one', () => {
    refuses(new Set([1, Object(1)]), '[1]', /already the key/);
    refuses(new Set([...range(20, Number), Object(-0)]), '[20]', /already the key/);
  });

  it('memory that was transferred', () => {
    const array = Uint8Array.of(1);
    structuredClone(array, { transfer: [array.buffer] });
    refuses({ array }, 'array');
    refuses({ buffer: array.buffer }, 'buffer');
  });

  it('and closes the open iterators, and then writes the next value rightly', () => {
    let closed = 0;
    function* guarded(item) {
      try {
        yield* ['shared', 'shared', 1.5, item];
      } finally {
        closed++;
      }
    }
    const before = eps.any.serialize(everything());
    refuses(guarded(guarded(/a/)), '[3][3]');
    assert.equal(closed, 2);
    assert.deepEqual(eps.any.serialize(everything()), before);
  });
});

describe('the nesting of eps.any', () => {
  const fileNamed = useScratchFolder();
  const LIMIT = 1000;
  const WRAPS = {
    arrays: [(inner) => [inner], (outer) => outer[0]],
    objects: [(a) => ({ a }), ({ a }) => a],
    Maps: [(inner) => new Map([[1, inner]]), (outer) => outer.get(1)],
    'keys of Maps': [(inner) => new Map([[inner, 1]]), (outer) => [...outer.keys()][0]],
    Sets: [(inner) => new Set([inner]), (outer) => [...outer][0]],
  };
  // Behind a long text every level is lazy, and is verified by a step of its own.
  const CENTERS = [5, 'x'.repeat(70_000)];

  for (const [kind, [wrap, unwrap]] of Object.entries(WRAPS)) {
    it(`may reach ${LIMIT} ${kind}`, async () => {
      const file = fileNamed();
      for (const center of CENTERS) {
        const value = nest(LIMIT, center, wrap);
        const check = (read) => assert.equal(nest(LIMIT, read, unwrap), center);
        for (const write of Object.values(WRITERS)) {
          const bytes = await write(eps.any, value, file);
          check(READERS.full(bytes));
        }
        for (const load of Object.values(LOADERS)) check(await load(eps.any, file));
        const bytes = eps.any.serialize(value, { trailer: true });
        eps.verify(bytes);
        await eps.verifyAsync(bytes);
        for (const open of Object.values(VIEWS)) {
          check(open(bytes));
          check(eps.toFull(open(bytes)));
          check(copyOf(open(bytes)));
        }
      }
    });

    it(`may not pass ${LIMIT} ${kind}`, async () => {
      for (const write of Object.values(WRITERS)) {
        await assert.rejects(
          async () => write(eps.any, nest(LIMIT + 1, 5, wrap), fileNamed()),
          failure('LIMIT', { message: /limit of 1000 levels/ }),
        );
      }
    });
  }

  it('ends a toJSON that makes new objects for ever', () => {
    const endless = { toJSON: () => ({ endless }) };
    assert.throws(() => eps.any.serialize(endless), failure('LIMIT'));
  });
});

describe('eps.any with long keys', () => {
  it('verifies, however many containers have the same ones', () => {
    for (const units of [256, 257, 10_000]) {
      const keys = range(8, (i) => String(i).repeat(units));
      const sets = range(500, () => new Set(keys));
      const bytes = eps.any.serialize(sets, { trailer: true });
      eps.verify(bytes);
      assert.deepEqual([...eps.any.deserializeEps(bytes)[499]], keys);
    }
  });
});
