import assert from 'node:assert/strict';
import fs from 'node:fs';
import { inspect } from 'node:util';
import * as eps from 'epserde';
import { BitFieldVec, BitVec, CountBitVec, Rank9, SelectAdapt, SelectFixed2 } from 'epserde/sux';
import * as fc from 'fast-check';
import { useScratchFolder } from '../support/scratch.js';
import { check } from './arbitraries.js';
import { assertFields } from './plain-data.js';
import { assertRefuses, copiesOf } from './support.js';

/** Each change is `[index, value]`: a `set`, or a `push` where the index is past the end. */
function applyChanges(changes, vector, model) {
  for (const [wanted, value] of changes) {
    const index = Math.min(wanted, model.length);
    if (index === model.length) vector.push(value);
    else vector.set(index, value);
    model[index] = value;
  }
}

const many = (item) => fc.array(item, { maxLength: 90, size: 'max' });
const changesOf = (value) => many(fc.tuple(fc.nat(150), value));

for (const Vector of [BitVec, CountBitVec]) {
  describe(`${Vector.name} @once`, () => {
    it('follows an array through changes, whether built or read', () => {
      check([many(fc.boolean()), changesOf(fc.boolean())], 60, (bits, changes) => {
        for (const vector of copiesOf(Vector.from(bits))) {
          const [model, clone] = [[...bits], vector.clone()];
          applyChanges(changes, vector, model);
          const ones = model.filter(Boolean).length;
          assert.deepEqual([...vector], model);
          assert.deepEqual([vector.countOnes(), vector.countZeros()], [ones, model.length - ones]);
          assert.deepEqual([clone.constructor, ...clone], [Vector, ...bits]);
        }
      });
    });

    it('refuses a function to convert the items, which Array.from would call', () => {
      assert.throws(() => Vector.from([1, 0], (bit) => !bit), {
        code: 'ERR_EPSERDE_INVALID_VALUE',
      });
    });

    it('takes zeros and ones, a length, or other bits', () => {
      assert.deepEqual([...Vector.from(Uint8Array.of(1, 0))], [true, false]);
      assert.deepEqual([...new Vector(2)], [false, false]);
      assert.equal(Vector.from(Rank9.from(BitVec.from([1, 1, 0]))).countOnes(), 2);
      assert.equal(inspect(new Vector(2)), `${Vector.name}(2) [ false, false ]`);
    });

    it('refuses what is no bit, no position or no length', () => {
      const vector = Vector.from([true]);
      assertRefuses(
        () => Vector.from([true, 2]),
        'INVALID_VALUE',
        /a boolean, 0 or 1, got 2/,
        '[1]',
      );
      assertRefuses(() => Vector.from('10'), 'INVALID_VALUE', /iterable of booleans/);
      assertRefuses(() => vector.set(1, true), 'INVALID_VALUE', /position below 1/);
      assertRefuses(() => vector.set(0, 'no'), 'INVALID_VALUE', /a boolean/);
      for (const position of [0.5, NaN, '0', 0n, undefined]) {
        assertRefuses(() => vector.get(position), 'INVALID_VALUE', /an integer/);
      }
      assertRefuses(() => new Vector(-1), 'INVALID_VALUE', /the length/);
      assertRefuses(() => new Vector(2 ** 53 - 1), 'LIMIT', /cannot make/);
      assert.deepEqual([vector.countOnes(), ...vector], [1, true]);
    });

    it('cannot be changed under an index, built or read, though its clone can', () => {
      for (const Index of [Rank9, SelectAdapt, SelectFixed2]) {
        for (const { inner } of copiesOf(Index.from(Vector.from([true, false])))) {
          assertRefuses(() => inner.set(1, true), 'INVALID_VALUE', /clone\(\)/);
          assertRefuses(() => inner.push(true), 'INVALID_VALUE', /clone\(\)/);
          const clone = inner.clone();
          clone.set(1, true);
          assert.deepEqual([inner.countOnes(), clone.countOnes()], [1, 2]);
        }
      }
    });
  });
}

describe('BitFieldVec @once', () => {
  it('follows an array through changes, at every width', () => {
    for (let bitWidth = 0; bitWidth <= 64; bitWidth++) {
      const value = fc.bigInt(0n, 2n ** BigInt(bitWidth) - 1n);
      check([many(value), changesOf(value)], 2, (values, changes) => {
        const asNumbers = values.map((each) => (each < 2 ** 53 ? Number(each) : each));
        for (const vector of copiesOf(BitFieldVec.from(asNumbers, { bitWidth }))) {
          const [model, clone] = [[...values], vector.clone()];
          applyChanges(changes, vector, model);
          assertFields(vector, model);
          assertFields(clone, values);
        }
      });
    }
  });

  it('takes the width of its largest value, from an iterator too', () => {
    const inputs = [
      [],
      [0],
      [1],
      [255, 3],
      [256],
      new Set([4]).values(),
      [2 ** 53 - 1],
      [2n ** 64n - 1n],
    ];
    assert.deepEqual(
      inputs.map((values) => BitFieldVec.from(values).bitWidth),
      [0, 0, 1, 8, 9, 3, 53, 64],
    );
    assert.deepEqual([...BitFieldVec.from(new Set([4, 2]).values())], [4, 2]);
  });

  it('refuses a value that does not fit, and says where', () => {
    for (const value of [8, 8n, -1, -1n, 1.5, NaN, '1', null]) {
      assertRefuses(
        () => BitFieldVec.from([0, value], { bitWidth: 3 }),
        'INVALID_VALUE',
        /2\^3 - 1/,
        '[1]',
      );
      assertRefuses(() => new BitFieldVec(3, 1).set(0, value), 'INVALID_VALUE', /2\^3 - 1/);
    }
    assertRefuses(() => BitFieldVec.from([2 ** 53]), 'INVALID_VALUE', /a bigint from 2\^53/, '[0]');
    assertRefuses(() => BitFieldVec.from([2n ** 64n]), 'INVALID_VALUE', /2\^64 - 1/, '[0]');
    assertRefuses(() => new BitFieldVec(65), 'INVALID_VALUE', /0 to 64 for bitWidth/);
    assertRefuses(() => new BitFieldVec(3).set(0, 1), 'INVALID_VALUE', /index below 0/);
    assertRefuses(
      () => BitFieldVec.from([], { width: 3 }),
      'INVALID_VALUE',
      /"width" is no option/,
    );
  });

  it('takes a batch as any typed array or an array, and names a bad query', () => {
    const vector = BitFieldVec.from([5, 6]);
    for (const queries of [
      [1, -1],
      BigInt64Array.of(1n, -1n),
      Int8Array.of(1, 2),
      Float64Array.of(1, 2 ** 60),
    ]) {
      assert.deepEqual(vector.getMany(queries), Float64Array.of(6, NaN));
    }
    assertRefuses(
      () => vector.getMany(Float64Array.of(0, 0.5)),
      'INVALID_VALUE',
      /an integer/,
      '[1]',
    );
    assertRefuses(() => vector.getMany([0, '1']), 'INVALID_VALUE', /an integer/, '[1]');
    assertRefuses(() => vector.getMany(1), 'INVALID_VALUE', /typed array/);
  });

  it('refuses a width that Rust cannot read unaligned', () => {
    const type = BitFieldVec.type({ unaligned: true });
    assertRefuses(() => type.serialize(new BitFieldVec(59, 1)), 'INVALID_VALUE', /59-bit/);
    assertFields(copiesOf(BitFieldVec.from([7], { bitWidth: 60 }), type)[1], [7n]);
  });
});

describe('a vector that was read', () => {
  const scratch = useScratchFolder();

  it('changes neither its file, nor its bytes, nor another view', () => {
    const type = BitFieldVec.type();
    type.store(scratch(), BitFieldVec.from([1, 2, 3]), { sync: false });
    const bytes = new Uint8Array(fs.readFileSync(scratch()));
    for (const vector of [type.mmap(scratch()).uncase(), type.deserializeEps(bytes)]) {
      vector.set(0, 3);
      vector.push(0);
      assert.deepEqual([...vector], [3, 2, 3, 0]);
    }
    assert.deepEqual(
      [...type.deserializeEps(bytes), ...type.loadFull(scratch())],
      [1, 2, 3, 1, 2, 3],
    );
  });

  it('ignores stray bits and spare words, and stores none', () => {
    const words = eps.boxedSlice(eps.usize);
    const Raw = eps.struct(
      'sux::bits::bit_vec::BitVec',
      { bits: words, len: eps.usize },
      { generics: [words] },
    );
    const stray = Raw.serialize({ bits: [2n ** 64n - 3n, 7n], len: 3 });
    const read = () => BitVec.type().deserializeEps(stray);
    assert.deepEqual(
      [read().countOnes(), Rank9.from(read()).rank(9), SelectAdapt.from(read()).select(2)],
      [2, 2, undefined],
    );
    assert.deepEqual(BitVec.type().serialize(read()), Raw.serialize({ bits: [5n], len: 3 }));
    const grown = read();
    grown.push(false);
    assert.deepEqual([...grown], [true, false, true, false]);
  });
});
