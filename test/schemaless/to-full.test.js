import looseAssert from 'node:assert';
import assert from 'node:assert/strict';
import * as eps from 'epserde';
import { BitVec, EliasFano } from 'epserde/sux';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';
import { dictionary, range } from './values.js';

describe('a mapped value among ordinary ones', () => {
  const file = useScratchFolder();
  const open = (value) => {
    eps.store(file(), value, { sync: false });
    return eps.mmap(file());
  };

  it('is copied by toFull into one that outlives its memory, and can be cloned', () => {
    const value = {
      rows: [{ tags: ['a'], when: new Date(1) }],
      words: dictionary(700, (i) => [i]),
      mixed: [...range(20, String), 1, { deep: [[null]] }],
      index: new Map([['k', new Set([1])]]),
      floats: Float32Array.of(1.5),
    };
    const memCase = open({ ...value, raw: Buffer.from('raw') });
    const { raw, ...copy } = eps.toFull(memCase.uncase());
    memCase.close({ detach: true });
    assert.deepEqual(structuredClone(copy), value);
    assert.deepEqual(raw, Buffer.from('raw'));
  });

  it('has its sux structures copied too', () => {
    const memCase = open({ values: EliasFano.from([1, 99, 5000]), bits: BitVec.from([1, 0]) });
    const copy = eps.toFull(memCase.uncase());
    copy.bits.set(0, false);
    assert.equal(memCase.uncase().bits.get(0), true);
    memCase.close({ detach: true });
    assert.deepEqual(
      [[...copy.values], [...copy.bits]],
      [
        [1, 99, 5000],
        [false, false],
      ],
    );
  });

  it('lists integer keys first, even if they were stored in another order', () => {
    open(dictionary(700, () => 'x'.repeat(60))).close({ detach: true });
    const pairs = range(700, (i) => [i % 7 ? `${700 - i}` : `0${i}`, 'x']);
    eps.typeOf(file()).store(file(), eps.iter(pairs.length, pairs));
    assert.deepEqual(
      Object.keys(eps.mmap(file()).uncase()),
      Object.keys(Object.fromEntries(pairs)),
    );
  });

  it('is too large to copy with more keys than V8 can add to an object in time @once @slow', () => {
    const count = 8_000_001;
    function* pairs() {
      for (let i = 0; i < count; i++) yield [i.toString(36), ''];
    }
    open(dictionary(700, () => 'x'.repeat(60))).close({ detach: true });
    eps.typeOf(file()).store(file(), eps.iter(count, pairs()), { sync: false });
    const mapped = eps.mmap(file()).uncase();
    assert.equal(mapped.zz, '');
    const tooMany = failure('LIMIT', { message: /limit of 8000000 for an object/ });
    assert.throws(() => eps.loadFull(file()), tooMany);
    assert.throws(() => eps.toFull(mapped), tooMany);
  });

  it('is never cloned with its items lost, nor found equal to other data', () => {
    const pairs = [
      [['a'], ['b']],
      [new Set(['a']), new Set(['b'])],
      [new Map([[1, 1]]), new Map([[1, 2]])],
    ];
    for (const pair of pairs) {
      const [a, b] = pair.map((value) => open({ value }).uncase());
      assert.throws(() => structuredClone(a), { name: 'DataCloneError', message: /toFull/ });
      assert.throws(() => looseAssert.deepEqual(a, b), { name: 'AssertionError' });
    }
  });

  it("is spread by an array's concat", () => {
    assert.deepEqual(['a'].concat(open(['b', 'c']).uncase()), ['a', 'b', 'c']);
  });

  it('refuses to copy a cycle @once', () => {
    const ring = [];
    ring.push(ring, ring);
    assert.throws(() => eps.toFull(ring), failure('LIMIT'));
  });

  it('has a small type where it is a large tree of short arrays', () => {
    const tree = (depth) =>
      depth === 0 ? 'leaf '.repeat(40) : ['add', tree(depth - 1), tree(depth - 1)];
    assert.deepEqual(eps.toFull(open(tree(10)).uncase()), tree(10));
    assert.equal(eps.typeOf(file()).typeName, 'eps::AlignedDynamic');
  });

  it('has a small type where JSON sprawls, beside ordinary large parts', () => {
    const settings = Object.fromEntries(
      range(30, (i) => [`group${i}`, { [`name${i}`]: { on: true } }]),
    );
    open({ settings, names: range(5000, String) });
    const Dynamic = eps.struct('eps::AlignedDynamic', {
      align: eps.array(eps.u64, 0),
      bytes: eps.vec(eps.u8),
    });
    assert.equal(
      eps.typeOf(file()).typeHash,
      eps.struct('eps::Root', { settings: Dynamic, names: eps.vec(eps.string) }).typeHash,
    );
  });
});
