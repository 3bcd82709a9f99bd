import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import * as fc from 'fast-check';
import { failure } from '../support/errors.js';
import { plain } from '../support/plain.js';
import { typedValues } from '../support/random-types.js';
import { useScratchFolder } from '../support/scratch.js';

const identityOf = ({ typeName, typeHash, alignHash }) => ({ typeName, typeHash, alignHash });

describe('the type of a file', () => {
  const file = useScratchFolder();

  function assertInferred(value, Expected) {
    eps.store(file(), value);
    assert.deepEqual(identityOf(eps.typeOf(file())), identityOf(Expected));
  }

  it('is an ordinary one for regular data', () => {
    const Row = eps.struct('eps::RowsItem', {
      id: eps.u16,
      score: eps.f64,
      type: eps.option(eps.string),
      first_name: eps.option(eps.bool),
      pair: eps.struct('eps::Pair', [eps.string, eps.i8]),
    });
    const rows = [
      { id: 1, score: 1, type: null, 'first-name': true, pair: ['a', -1] },
      { id: 300, score: 0.5, type: 'x', pair: ['b', 2] },
    ];
    assertInferred(
      { vectors: new Float32Array(4), rows, counts: new Map([['a', 1n]]) },
      eps.struct('eps::Root', {
        vectors: eps.vec(eps.f32),
        rows: eps.vec(Row),
        counts: eps.map(eps.string, eps.i64),
      }),
    );
  });

  it('is inferred from the whole value', () => {
    const numbers = Array(100_000).fill(1000);
    for (const [last, Item] of [
      [1, eps.u16],
      [-1, eps.i16],
      [2 ** 40, eps.u64],
      [0.5, eps.f64],
      [null, eps.option(eps.u16)],
    ]) {
      assertInferred([...numbers, last], eps.vec(Item));
    }
  });

  it('keeps regular fields ordinary beside an irregular one', () => {
    const Dynamic = eps.struct('eps::AlignedDynamic', {
      align: eps.array(eps.u64, 0),
      bytes: eps.vec(eps.u8),
    });
    assertInferred(
      { names: ['a'], rest: [[1], 'a', ...Array(20).fill(0)] },
      eps.struct('eps::Root', { names: eps.vec(eps.string), rest: Dynamic }),
    );
  });

  it('has every method of a type, and checks what it writes', async () => {
    const value = { when: new Date(1), tags: new Set(['a']), raw: Buffer.from('a') };
    eps.store(file(), value);
    const T = eps.typeOf(file());
    await T.storeAsync(file('copy.eps'), await T.loadFullAsync(file()));
    assert.deepEqual(eps.loadFull(file('copy.eps')), value);
    for (const field of Object.keys(value)) {
      assert.throws(
        () => T.serialize({ ...value, [field]: 'text' }),
        failure('INVALID_VALUE', { field }),
      );
    }
  });

  it('is that of any typed store', () => {
    const property = fc.property(typedValues(), ({ type, value }) => {
      type.store(file(), value, { sync: false });
      const Found = eps.typeOf(file());
      assert.deepEqual(identityOf(Found), identityOf(type));
      const full = eps.loadFull(file());
      assert.deepEqual(plain(eps.mmap(file()).uncase()), full);
      assert.deepEqual(Found.serialize(full), type.serialize(value));
    });
    fc.assert(property, { seed: 6, numRuns: 200 });
  });

  describe('with no trailer', () => {
    it('is the one that its name spells', () => {
      const cases = [
        [eps.vec(eps.f64), Float64Array.of(1.5)],
        [eps.vec(eps.option(eps.string)), ['a', null]],
        [
          eps.result(eps.array(eps.tuple(eps.u8, 2), 1), eps.nonZero(eps.u32)),
          { tag: 'Ok', value: [[1, 2]] },
        ],
        [eps.range(eps.i64), { start: -1n, end: 2n }],
      ];
      for (const [T, value] of cases) {
        for (const format of T.typeName.includes('Result') ? ['0.13'] : ['0.13', '0.12', '0.8']) {
          fs.writeFileSync(file(), T.serialize(value, { format }));
          assert.deepEqual(eps.loadFull(file()), value);
        }
      }
    });

    it('is unknown where the name is not enough, or the hashes deny it', () => {
      fs.writeFileSync(file(), eps.vec(eps.struct('geo::Point', { x: eps.f32 })).serialize([]));
      for (const call of [eps.mmap, eps.loadFull, eps.typeOf]) {
        assert.throws(
          () => call(file()),
          failure('UNKNOWN_TYPE', { file: file(), message: /Box<\[geo::Point\]>.*pass it/ }),
        );
      }
      const lying = Buffer.from(eps.vec(eps.f64).serialize([1]));
      lying.write('u64', lying.indexOf('f64', 85));
      fs.writeFileSync(file(), lying);
      assert.throws(() => eps.mmap(file()), failure('UNKNOWN_TYPE'));
    });
  });
});
