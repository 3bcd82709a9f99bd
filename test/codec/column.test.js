import assert from 'node:assert/strict';
import * as eps from 'epserde';
import { failure } from '../support/errors.js';

const FIELDS = { flag: eps.bool, x: eps.f32, id: eps.u64 };
const ITEMS = Array.from({ length: 5 }, (_, i) => ({ flag: true, x: i + 0.5, id: BigInt(-i + 9) }));

function itemsOf({ values, stride }) {
  return Array.from(values).filter((_, i) => i % stride === 0);
}

describe('a column of zero-copy structs', () => {
  for (const packed of [false, true]) {
    const Rows = eps.vec(eps.struct('t::Row', FIELDS, { zeroCopy: true, packed }));

    it(`steps through one field of ${packed ? 'packed' : 'aligned'} structs, and of any slice`, () => {
      const bytes = Rows.serialize(ITEMS);
      const rows = Rows.deserializeEps(bytes);
      for (const [start, end] of [
        [0, 5],
        [1, 4],
        [2, 2],
      ]) {
        for (const key of ['x', 'id']) {
          assert.deepEqual(
            itemsOf(rows.slice(start, end).column(key)),
            ITEMS.slice(start, end).map((item) => item[key]),
          );
        }
      }
      assert.equal(rows.column('x').values.buffer === bytes.buffer, !packed);
      for (const key of ['flag', 'absent'])
        assert.throws(() => rows.column(key), failure('INVALID_VALUE'));
    });
  }
});
