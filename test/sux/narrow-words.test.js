import assert from 'node:assert/strict';
import * as eps from 'epserde';
import {
  BitFieldVec,
  BitVec,
  CountBitVec,
  EliasFano,
  Rank9,
  SelectAdapt,
  VFunc,
} from 'epserde/sux';
import { assertRefuses } from './support.js';

const range = (length, itemAt) => Array.from({ length }, (_, i) => itemAt(i));

/** An ε-copy at every alignment that its words can have, and a full copy. */
function* copiesAtEveryOffset(type, structure) {
  const Padded = eps.struct('app::Padded', { padding: eps.string, structure: type, last: eps.u8 });
  for (let length = 0; length < 8; length++) {
    const bytes = Padded.serialize({
      padding: 'ÿ'.repeat(4) + 'x'.repeat(length),
      structure,
      last: 255,
    });
    yield Padded.deserializeEps(bytes).structure;
  }
  yield type.deserializeFull(type.serialize(structure));
}

describe('words of 8, 16 and 32 bits', () => {
  for (const [word, wordBits] of Object.entries({ u8: 8, u16: 16, u32: 32 })) {
    it(`hold bits as ${word}, which can be counted, indexed, changed and stored again`, () => {
      const bits = range(1003, (i) => (i * i) % 7 < 2);
      const ones = bits.flatMap((bit, i) => (bit ? [i] : []));
      for (const Class of [BitVec, CountBitVec]) {
        const type = Class.type({ sux: '0.15', word });
        const copies = () => copiesAtEveryOffset(type, Class.from(bits));
        for (const vector of copies()) {
          assert.deepEqual([[...vector], vector.countOnes()], [bits, ones.length]);
          assert.deepEqual(type.serialize(vector), type.serialize(Class.from(bits)));
          vector.push(true);
          assert.deepEqual([...vector], [...bits, true]);
        }
        for (const vector of copies()) assert.equal(Rank9.from(vector).rank(ones[300]), 300);
        for (const vector of copies())
          assert.equal(SelectAdapt.from(vector).select(300), ones[300]);
      }
    });

    it(`hold fields as ${word}, at any width that fits`, () => {
      const type = BitFieldVec.type({ word });
      for (const bitWidth of [0, 3, wordBits - 1, wordBits]) {
        const values = range(203, (i) => (i * 0x9e3779b1) % 2 ** bitWidth);
        for (const vector of copiesAtEveryOffset(type, BitFieldVec.from(values, { bitWidth }))) {
          assert.deepEqual([[...vector], [...vector.clone()]], [values, values]);
          assert.deepEqual([...vector.getMany([...values.keys()])], values);
          const wide = BitFieldVec.type();
          assert.deepEqual([...wide.deserializeEps(wide.serialize(vector))], values);
        }
      }
    });

    it(`hold an EliasFano and a VFunc as ${word}`, () => {
      const values = range(40, (i) => Math.floor((2 ** wordBits - 1) * (i / 39) ** 2));
      const indices = [...values.keys()];
      for (const list of copiesAtEveryOffset(EliasFano.type({ word }), EliasFano.from(values))) {
        assert.deepEqual([[...list], [...list.getMany(indices)]], [values, values]);
        assert.deepEqual(list.succ(values[30] - 1), { index: 30, value: values[30] });
      }
      const type = VFunc.type({ keyType: 'u64', data: eps.boxedSlice(Reflect.get(eps, word)) });
      for (const func of copiesAtEveryOffset(type, VFunc.from(values.entries()))) {
        assert.deepEqual(
          [indices.map((i) => func.get(i)), [...func.getMany(indices)]],
          [values, values],
        );
      }
    });
  }

  it('are read in place', () => {
    const type = BitFieldVec.type({ word: 'u8' });
    const bytes = Buffer.from(
      new Uint8Array(type.serialize(BitFieldVec.from([200, 201, 202]))).buffer,
    );
    const vector = type.deserializeEps(bytes);
    bytes[bytes.lastIndexOf(201)] = 7;
    assert.deepEqual([...vector], [200, 7, 202]);
  });

  it('refuse what does not fit', () => {
    const nine = BitFieldVec.from([256]);
    assertRefuses(
      () => BitFieldVec.type({ word: 'u8' }).serialize(nine),
      'INVALID_VALUE',
      /wider word/,
    );
    const unaligned = BitFieldVec.type({ word: 'u16', unaligned: true });
    assertRefuses(
      () => unaligned.serialize(BitFieldVec.from([1024])),
      'INVALID_VALUE',
      /up to 10, or 12 or 16/,
    );
    const list = EliasFano.from([256]);
    assertRefuses(
      () => EliasFano.type({ word: 'u8' }).serialize(list),
      'INVALID_VALUE',
      /fits in u8/,
    );
    assertRefuses(
      () => BitVec.type({ sux: '0.12', word: 'u8' }),
      'INVALID_TYPE',
      /no BitVec of u8/,
    );
  });
});
