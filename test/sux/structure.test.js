import assert from 'node:assert/strict';
import * as eps from 'epserde';
import * as sux from 'epserde/sux';
import { useScratchFolder } from '../support/scratch.js';
import { assertRefuses } from './support.js';

const { BitFieldVec, BitVec, EliasFano, Rank9, RearCodedList } = sux;

describe('every succinct structure', () => {
  it('points to `from` if its constructor is not public', () => {
    const selectors = Object.values(sux).filter(({ name }) => name.startsWith('Select'));
    for (const Class of [
      EliasFano,
      RearCodedList,
      Rank9,
      ...selectors,
      sux.VFunc,
      sux.VFilter,
      sux.SignedFunc,
    ]) {
      for (const given of [[], [[1, 2]], [['a'], {}], [new BitVec(3)], [new BitVec(3), {}]]) {
        assertRefuses(() => new Class(...given), 'INVALID_VALUE', RegExp(`use ${Class.name}.from`));
      }
    }
  });

  it('refuses a value to fill a new vector with', () => {
    assertRefuses(() => new BitVec(3, true), 'INVALID_VALUE', /all zeros/);
    assertRefuses(() => new BitFieldVec(3, 2, 7), 'INVALID_VALUE', /all zeros/);
  });

  it('gives its items to JSON.stringify', () => {
    const structures = [
      EliasFano.from([1, 2]),
      BitFieldVec.from([7]),
      RearCodedList.from(['a']),
      Rank9.from(BitVec.from([1, 0])),
    ];
    assert.equal(JSON.stringify(structures), '[[1,2],[7],["a"],[true,false]]');
  });

  it('refuses JSON.stringify more items than an array holds, or than a tiny file should give', () => {
    assertRefuses(() => JSON.stringify(new BitVec(2 ** 27)), 'LIMIT', /limit of 100000000/);
    assertRefuses(() => JSON.stringify(new BitFieldVec(0, 2 ** 21)), 'LIMIT', /limit of 1048576/);
  });
});

describe('a bit vector that changes during a store @once', () => {
  const file = useScratchFolder();
  const LENGTH = 2 ** 25;

  for (const Class of [sux.CountBitVec, Rank9, sux.SelectAdapt]) {
    it(`is stored as it was, as a ${Class.name}`, async () => {
      for (const method of ['store', 'storeAsync']) {
        const bits = Class === sux.CountBitVec ? new Class(LENGTH) : new BitVec(LENGTH);
        const onProgress = () => bits.set(LENGTH - 1, true);
        await Class.type()[method](file(), bits, { onProgress, sync: false });
        eps.verify(file());
        assert.deepEqual(
          [eps.loadFull(file()).get(LENGTH - 1), bits.get(LENGTH - 1)],
          [false, true],
        );
      }
    });
  }
});
