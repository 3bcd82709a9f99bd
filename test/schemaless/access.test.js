// An access reads no more than it needs. Most of these tests show it by damaging the rest.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { inspect } from 'node:util';
import * as eps from 'epserde';
import { IRREGULAR_VALUE } from '../format/released/irregular-value.js';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';
import { dictionary, range } from './values.js';

const MIXED = range(20, (i) => (i % 2 ? 'a' : 1));
const DAMAGED = failure('INVALID_DATA');
const textAt = (i) => (i === 3 ? 'victim' : `the text of number ${i}`);

describe('an access to a value with an inferred type', () => {
  const file = useScratchFolder();

  /** The ε-copy of a value in which the text "victim" is no longer UTF-8. */
  function damaged(value) {
    const bytes = Buffer.from(eps.serialize(value));
    bytes[bytes.indexOf('victim')] = 0xff;
    return eps.deserializeEps(bytes);
  }
  const irregular = (value) => eps.deserializeEps(eps.serialize([...MIXED, value]));

  it('lists and finds the keys of a dictionary without its values', () => {
    for (const make of [textAt, (i) => (i % 2 ? textAt(i) : i)]) {
      const original = dictionary(600, make);
      const words = damaged(original);
      assert.deepEqual(Object.keys(words), Object.keys(original));
      assert.ok('k3' in words);
      assert.equal(Object.getOwnPropertyDescriptor(words, 'k1').value, original.k1);
      assert.throws(() => words.k3, DAMAGED);
      const sound = eps.deserializeEps(eps.serialize(original));
      const copy = Object.defineProperties({}, Object.getOwnPropertyDescriptors(sound));
      assert.deepEqual({ ...copy }, original);
    }
  });

  it('lists and finds the keys of a Map without its values', () => {
    for (const [size, keyAt] of [
      [8, String],
      [50, String],
      [50, Number],
    ]) {
      const map = damaged(new Map(range(size, (i) => [keyAt(i), textAt(i)])));
      assert.deepEqual([...map.keys()], range(size, keyAt));
      assert.deepEqual([map.has(keyAt(3)), map.has(keyAt(99))], [true, false]);
      assert.equal(map.get(keyAt(7)), textAt(7));
      assert.throws(() => map.get(keyAt(3)), DAMAGED);
    }
  });

  it('reads one key of a small irregular object without the others', () => {
    const data = damaged([...MIXED, { ...dictionary(8, textAt), é: 1, '\ud800': 2 }]);
    const read = (key) => data[20][key];
    assert.deepEqual(['k7', 'é', '\ud800', 'k', 'k70'].map(read), [
      textAt(7),
      1,
      2,
      undefined,
      undefined,
    ]);
    assert.throws(() => data[20].k3, DAMAGED);
  });

  it('gives a small irregular object that behaves as a plain one', () => {
    const json = JSON.stringify({ ...dictionary(8, textAt), inner: { n: 1 }, 7: 0, proto: 1 });
    const make = () => JSON.parse(json.replace('proto', '__proto__'));
    const data = irregular(make());
    const uses = [
      (object) => [object.inner === object.inner, (object.inner.n = 2), object.inner.n],
      (object) => range(9, (i) => object[`k${i}`]),
      (object) => ['k1' in object, 'k9' in object, 'valueOf' in object, object.__proto__],
      (object) => [(object.k1 = 5), (object.more = 6), delete object.k2],
      (object) => Object.isFrozen(Object.freeze(object)),
      (object) => Object.getOwnPropertyDescriptor(object, 'k1'),
      (object) => [inspect(object), JSON.stringify(object), eps.toFull(object)],
    ];
    for (const use of uses) {
      const [mapped, plain] = [data[20], make()];
      assert.deepEqual(use(mapped), use(plain));
      assert.deepEqual(Reflect.ownKeys(mapped), Reflect.ownKeys(plain));
      assert.deepEqual(mapped, plain);
    }
  });

  it('looks a key up in an irregular Map or Set without making it whole', () => {
    const keys = [...range(300, (i) => (i % 2 ? `k${i}` : i)), NaN, null, 5n, true];
    const data = damaged([...MIXED, new Map(keys.map((key, i) => [key, textAt(i)]))]);
    for (const i of [200, 1, 303, 302, 301, 300, 0]) assert.equal(data[20].get(keys[i]), textAt(i));
    assert.deepEqual([data[20].size, data[20].has('k3'), data[20].has('0')], [304, true, false]);
    assert.throws(() => [...data[20]], DAMAGED);
    const members = irregular(new Set([[1], ...keys]))[20];
    assert.deepEqual([members.has(5n), members.has(5), members.has([1])], [true, false, false]);
    assert.deepEqual(members, new Set([[1], ...keys]));
  });

  it('gives an irregular Map that is a real one, of ordinary values', () => {
    const original = new Map([
      ['short', [1]],
      ['long', range(2000, String)],
      ['inner', new Map(range(500, (i) => [i, i]))],
      [{ a: 1 }, new Date(0)],
    ]);
    const data = irregular(original);
    assert.deepEqual(data[20], original);
    assert.deepEqual(data[20].get('long'), original.get('long'));
    assert.equal(data[20].get('long'), data[20].get('long'));
    const map = data[20];
    map.get('short').push(2);
    map.delete('inner');
    assert.deepEqual([map.size, map.get('short')], [3, [1, 2]]);
    assert.deepEqual([data[20].get('short'), data[20].get('inner').get(499)], [[1], 499]);
  });

  it('keeps nothing from an earlier value in the same bytes, nor answers once closed', () => {
    const [before, after] = ['a', 'b'].map((prefix) =>
      eps.serialize([...MIXED, new Map(range(300, (i) => [prefix + i, i]))]),
    );
    assert.equal(eps.deserializeEps(before)[20].get('a299'), 299);
    before.set(after);
    assert.equal(eps.deserializeEps(before)[20].get('b299'), 299);
    fs.writeFileSync(file(), after);
    const memCase = eps.mmap(file());
    const map = memCase.uncase()[20];
    assert.ok(map.has('b1'));
    memCase.close({ detach: true });
    assert.throws(() => map.has('b1'), failure('CLOSED'));
  });

  it('lays typed arrays over the file, however many irregular parts there are', async () => {
    const rows = range(1001, (i) => ({ name: `row ${i}`, part: [Float64Array.of(i)] }));
    rows.push({ name: 'odd', part: 'none' });
    for (const store of [eps.store, eps.storeAsync]) {
      await store(file(), rows, { sync: false });
      eps.verify(file());
      const arrays = eps
        .mmap(file())
        .uncase()
        .slice(0, 1001)
        .map(({ part }) => part[0]);
      assert.deepEqual(
        arrays,
        range(1001, (i) => Float64Array.of(i)),
      );
      assert.equal(new Set(arrays.map(({ buffer }) => buffer)).size, 1);
    }
  });

  it('copies a misaligned typed array of a released file only once', () => {
    const released = new URL('../format/released/trailer-1-irregular.eps', import.meta.url);
    const rows = eps.mmap(released).uncase();
    assert.deepEqual(eps.toFull(rows), IRREGULAR_VALUE);
    assert.ok(range(3, (i) => rows[i].part).some((part) => part.buffer.byteLength === 1600));
    for (const i of [0, 1, 2]) assert.equal(rows[i].part.buffer, rows[i].part.buffer);
    assert.deepEqual([rows[3].part.k199, rows[4].part.k7, rows[5].part.get('k199')], [199, 7, 199]);
  });

  it('does not walk the lists of a row anew in a nested loop, and still makes the row anew', () => {
    const original = range(40, (id) => ({
      left: range(20, (j) => `left ${id} ${j}`),
      right: range(9 + (id % 13), (j) => `right ${j}`),
    }));
    const rows = eps.deserializeEps(eps.serialize(original));
    for (const i of [0, 0, 1, 39, 38, 38, 39, 5]) {
      for (const side of ['left', 'right'])
        assert.deepEqual(
          range(rows[i][side].length, (j) => rows[i][side][j]),
          original[i][side],
        );
      assert.equal(rows[i].left, rows[i].left);
      assert.notEqual(rows[i], rows[i]);
    }
  });

  it('keeps rows that have few of many keys, and names the key of a bad value', () => {
    const rows = range(300, (id) =>
      Object.fromEntries(
        range(100, (k) => [`f${k}`, k % 2 ? `s${id}` : k]).filter((_, k) => (k + id) % 7 === 0),
      ),
    );
    eps.store(file(), rows, { sync: false });
    assert.deepEqual(eps.loadFull(file()), rows);
    assert.throws(
      () => eps.typeOf(file()).serialize([{}, { f99: 1 }]),
      failure('INVALID_VALUE', { field: '[1].f99' }),
    );
  });
});
