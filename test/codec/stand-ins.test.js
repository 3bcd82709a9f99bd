// Our objects behind other people's proxies, and copied by their cloners.
import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import * as eps from 'epserde';
import { BitFieldVec, BitVec } from 'epserde/sux';
import { _, klona, klonaFull, rfdc, vue } from '../any/libraries/index.js';
import { dictionary, range } from '../schemaless/values.js';
import { failure } from '../support/errors.js';
import { makeSamples } from '../sux/samples.js';

const PROXIES = {
  'a proxy with no traps': (object) => new Proxy(object, {}),
  "Vue's reactive": (object) => vue.reactive({ object }).object,
  "Vue's readonly": (object) => vue.readonly(object),
};
const CLONERS = {
  lodash: (object) => _.cloneDeep(object),
  'lodash, of a holder': (object) => _.cloneDeep({ object }).object,
  klona,
  'klona/full': klonaFull,
  'Object.assign': (object) => Object.assign(Object.create(Object.getPrototypeOf(object)), object),
};
const namesToFull = failure('INVALID_VALUE', { message: /toFull/ });
const namesClone = failure('INVALID_VALUE', { message: /clone\(\)/ });
const mapped = (value) => eps.deserializeEps(eps.serialize(value));

function views() {
  const Points = eps.vec(eps.struct('Point', { x: eps.f64, on: eps.bool }, { zeroCopy: true }));
  const points = Points.deserializeEps(Points.serialize(range(3, (x) => ({ x, on: x > 0 }))));
  const names = range(40, (i) => `name ${i}`);
  return {
    strings: mapped(names),
    slice: mapped(names).slice(1),
    points,
    numbers: points.field('x'),
    booleans: points.field('on'),
    map: mapped(new Map(names.map((name, i) => [name, i]))),
    set: mapped(new Set(names)),
  };
}

/** What each getter and method gives or throws, so that a new one is tested without being listed. */
function outcomesOf(object, argument) {
  const outcomes = {};
  let prototype = Object.getPrototypeOf(object);
  for (; prototype.constructor !== Object; prototype = Object.getPrototypeOf(prototype)) {
    for (const key of Reflect.ownKeys(prototype).filter((name) => name !== 'constructor')) {
      try {
        const result = typeof object[key] === 'function' ? object[key](argument) : object[key];
        outcomes[key] = result?.next ? [...result] : Object(result) === result || result;
      } catch (error) {
        assert.doesNotMatch(error.message, /private|must be an instance/, String(key));
        outcomes[key] = error.name;
      }
    }
  }
  return outcomes;
}

describe('a stand-in for one of our objects @once', () => {
  for (const [title, standInFor] of Object.entries({ ...PROXIES, ...CLONERS })) {
    it(`is as good as a sequence, a map or a set: ${title}`, () => {
      for (const view of Object.values(views())) {
        const standIn = standInFor(view);
        for (const argument of [1, 'x', 'name 7'])
          assert.deepEqual(outcomesOf(standIn, argument), outcomesOf(view, argument));
        assert.deepEqual(eps.toFull(standIn), eps.toFull(view));
        assert.deepEqual(eps.toFull(mapped(standIn)), eps.toFull(view));
        assert.equal(standIn[1]?.x ?? standIn[1], view[1]?.x ?? view[1]);
      }
    });
  }

  for (const [title, proxyOf] of Object.entries(PROXIES)) {
    it(`is as good as a succinct structure: ${title}`, () => {
      const [actual, expected] = [proxyOf, (object) => object].map((wrap) =>
        Object.values(makeSamples()).map(({ structure: built, type, queries }) => {
          const structure = type.deserializeEps(type.serialize(built));
          const isVector = 'push' in structure;
          const object = wrap(structure);
          // Vue would warn of a change to what is read-only.
          if (isVector && title.endsWith('readonly')) return [...object];
          const answers = queries.map((query) => query(object));
          // A static function has no items to list.
          const full =
            'keyType' in structure ? type.serialize(eps.toFull(object)) : [...eps.toFull(object)];
          return [answers, full, isVector || outcomesOf(object, 1)];
        }),
      );
      assert.deepEqual(actual, expected);
    });

    it(`reads and closes a MemCase: ${title}`, () => {
      const memCase = eps.MemCase.encase(7);
      assert.equal(proxyOf(memCase).uncase(), 7);
      proxyOf(memCase).close();
      assert.throws(() => memCase.uncase(), failure('CLOSED'));
    });

    it(`reads lazy objects: ${title}`, () => {
      const value = {
        words: dictionary(3000, (i) => i),
        irregular: dictionary(3000, (i) => (i % 2 ? [i, 'a'] : { i })),
      };
      for (const view of [mapped(value), eps.any.deserializeEps(eps.any.serialize(value))]) {
        for (const key of Object.keys(value)) {
          assert.match(inspect(proxyOf(view[key])), /k0/);
          assert.deepEqual(eps.toFull(proxyOf(view[key])), value[key]);
        }
      }
    });
  }

  for (const [title, copyOf] of Object.entries(CLONERS)) {
    if (title.startsWith('klona')) continue;
    it(`names the cure if it is a copy of what can change: ${title}`, () => {
      assert.throws(() => copyOf(eps.MemCase.encase(7)).uncase(), namesToFull);
      assert.throws(() => copyOf(BitVec.from([1, 0])).set(0, 0), namesClone);
      assert.throws(() => copyOf(BitFieldVec.from([1, 0])).get(0), namesClone);
      for (const { structure } of Object.values(makeSamples())) {
        assert.throws(() => copyOf(structure).type, namesClone);
        outcomesOf(copyOf(structure), 1);
      }
    });
  }

  it('does not let a change to the copy of a vector reach the vector', () => {
    const bits = BitVec.from([1, 0]);
    klona(bits).set(0, 0);
    assert.equal(bits.get(0), true);
  });

  it('shows the cure where a cloner drops the class', () => {
    for (const view of Object.values(views())) assert.match(inspect(rfdc()(view)), /toFull/);
  });

  it('is as good as a lazy Map or Set of eps.any', () => {
    const value = [new Map(range(9000, (i) => [i, -1])), new Set(range(9000, Number))];
    const bytes = eps.any.serialize(value);
    for (const standInFor of [_.cloneDeep, klona, klonaFull, rfdc(), vue.reactive]) {
      for (const readOnly of [false, true]) {
        eps.any.deserializeEps(bytes, { readOnly }).forEach((view, i) => {
          const standIn = standInFor(view);
          assert.deepEqual(
            [standIn.has(7), standIn.size, [...standIn]],
            [true, 9000, [...value[i]]],
          );
        });
      }
    }
  });
});
