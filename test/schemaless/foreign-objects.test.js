import assert from 'node:assert/strict';
import vm from 'node:vm';
import * as eps from 'epserde';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';
import { range } from './values.js';

const MIXED = range(20, (i) => (i % 2 ? 'a' : 1));

const PROXIES = {
  bare: (target) => new Proxy(target, {}),
  'that reads from its target': (target) => new Proxy(target, { get: (_, key) => target[key] }),
  // As Vue's do.
  'that binds methods': (target) =>
    new Proxy(target, {
      get: (_, key) =>
        typeof target[key] === 'function' && key !== 'constructor'
          ? target[key].bind(target)
          : target[key],
    }),
};

/** The source of each value, and the types that take it. */
const VALUES = {
  'new Map([["a", 1]])': [eps.map(eps.string, eps.u8)],
  'new Set([1, 2])': [eps.set(eps.u8), eps.vec(eps.u8)],
  'new Date(5)': [],
  'Float64Array.of(1, 2)': [eps.vec(eps.f64), eps.array(eps.f64, 2)],
  'Buffer.from("ab")': [eps.vec(eps.u8)],
};

describe('objects from other libraries', () => {
  const file = useScratchFolder();

  /** Each gives the value that it stored as the field `part`, or throws. */
  function writersOf(value, types) {
    const typed = [...types, typeOf(value), eps.any].map((part) =>
      eps.struct('app::Holder', { part }),
    );
    return [
      (part) => eps.deserializeFull(eps.serialize({ part })).part,
      ...typed.map((T) => (part) => T.deserializeFull(T.serialize({ part })).part),
      ...typed.map((T) => async (part) => {
        await T.storeAsync(file(), { part }, { sync: false });
        return T.loadFull(file()).part;
      }),
    ];
  }

  function typeOf(value) {
    eps.store(file(), value, { sync: false });
    return eps.typeOf(file());
  }

  for (const [source, types] of Object.entries(VALUES)) {
    it(`are refused with their path behind a proxy that cannot read them: ${source}`, async () => {
      const refusal = { field: 'part', message: /Proxy.*store the original/ };
      for (const value of [vm.runInThisContext(source), vm.runInNewContext(source, { Buffer })]) {
        for (const wrap of [PROXIES.bare, PROXIES['that reads from its target']]) {
          const part = wrap(value);
          for (const write of writersOf(value, types))
            await assert.rejects(async () => write(part), failure('INVALID_VALUE', refusal));
          assert.throws(
            () => eps.serialize([...MIXED, part]),
            failure('INVALID_VALUE', { ...refusal, field: '[20]' }),
          );
        }
      }
    });
  }

  it('are stored from behind a proxy that can read them', async () => {
    const values = Object.entries({ ...VALUES, '[1, 2]': [eps.vec(eps.u8)] });
    for (const [source, types] of values.filter(([text]) => /Map|Set|^\[/.test(text))) {
      const value = vm.runInThisContext(source);
      for (const write of writersOf(value, types))
        assert.deepEqual(await write(PROXIES['that binds methods'](value)), await write(value));
    }
  });

  it('are plain if they inherit only from empty objects', () => {
    const Query = eps.record(eps.string);
    for (const prototype of [Object.create(null), {}, Object.create(Object.create(null))]) {
      const query = Object.assign(Object.create(prototype), { page: '2' });
      const copies = [
        eps.deserializeFull(eps.serialize([query, {}]))[0],
        eps.deserializeFull(eps.serialize([...MIXED, query]))[20],
        Query.deserializeFull(Query.serialize(query)),
        eps.toFull(query),
      ];
      assert.deepEqual(copies, Array(4).fill({ page: '2' }));
    }
  });
});
