import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import * as eps from 'epserde';
import * as sux from 'epserde/sux';
import { inNewProcess } from '../support/child.js';
import { useScratchFolder } from '../support/scratch.js';
import { makeAllSamples } from './samples.js';
import { assertRefuses, copiesOf } from './support.js';

const { BitFieldVec, BitVec, EliasFano, Rank9, RearCodedList } = sux;

describe('every succinct structure', () => {
  it('refuses to allocate the 32 GiB at which some versions of Node abort @once', () => {
    const pretend = "Object.defineProperty(process.versions,'node',{value:'26.7.0'})";
    const messages = inNewProcess(
      async (_, entry) => {
        const own = await import(entry);
        // Nothing reads these, so they take no memory.
        const queries = new Uint8Array(2 ** 32);
        return [
          () => new own.BitVec(2 ** 38),
          () => new own.BitFieldVec(64, 2 ** 32),
          () => own.EliasFano.builder({ length: 2 ** 37, upperBound: 2 ** 37 }),
          () => own.Rank9.from(new own.BitVec(9)).rankMany(queries),
          () => own.VFunc.from([[1, 2]]).getMany(queries),
        ].map((action) => {
          try {
            return void action();
          } catch ({ code, message }) {
            return `${code} ${message}`;
          }
        });
      },
      [import.meta.resolve('epserde/sux')],
      { NODE_OPTIONS: `--import=data:text/javascript,${pretend}` },
    );
    for (const message of messages) assert.match(message, /^ERR_EPSERDE_LIMIT .*aborts at 32 GiB/);
  });

  it('points to `from` if its constructor is not public', () => {
    const selectors = Object.values(sux).filter(({ name }) => name.startsWith('Select'));
    for (const Class of [
      EliasFano,
      RearCodedList,
      Rank9,
      ...selectors,
      sux.PartialArray,
      sux.MappedRearCodedList,
      sux.PrefixSumIntList,
      sux.CompIntList,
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

  it('prints its parameters and its first items', () => {
    const bits = BitVec.from([1, 0]);
    const PRINTED = [
      [
        BitFieldVec.from([5, 2n ** 63n]),
        'BitFieldVec(2) { bitWidth: 64 } [ 5n, 9223372036854775808n ]',
      ],
      [
        new BitFieldVec(0, 1e9),
        `BitFieldVec(1000000000) { bitWidth: 0 } [ ${'0, '.repeat(10)}... 999999990 more items ]`,
      ],
      [EliasFano.from([1, 9]), 'EliasFano(2) { upperBound: 9n } [ 1, 9 ]'],
      [RearCodedList.from(['a\x1b']), "RearCodedList(1) { ratio: 8, isSorted: true } [ 'a\\x1B' ]"],
      [Rank9.from(bits), 'Rank9(2) { inner: BitVec(2) } [ true, false ]'],
      [
        sux.SelectFixed1.from(bits),
        'SelectFixed1(2) { log2PerInventory: 8, inner: BitVec(2) } [ true, false ]',
      ],
      [
        sux.MappedRearCodedList.from(['b', 'a']),
        "MappedRearCodedList(2) { ratio: 8 } [ 'b', 'a' ]",
      ],
      [sux.PrefixSumIntList.from([]), 'PrefixSumIntList(0) []'],
      [sux.CompIntList.from([7, 3]), 'CompIntList(2) { min: 3n } [ 7, 3 ]'],
      [
        sux.PartialArray.from([[1, 4]], { valueType: eps.u8 }),
        'PartialArray(2) { count: 1, isSparse: false } [ undefined, 4 ]',
      ],
    ];
    for (const [structure, text] of PRINTED) {
      assert.equal(inspect(structure).replaceAll(/\s+/g, ' '), text);
    }
    assert.equal(inspect({ bits }, { depth: 0 }), '{ bits: BitVec(2) }');
  });

  it('prints the code of the error that reading its items gives', () => {
    const type = RearCodedList.type();
    const bytes = Buffer.from(type.serialize(RearCodedList.from(['café'])));
    bytes[bytes.indexOf('é') + 1] = 0x41;
    assert.match(
      inspect(type.deserializeEps(bytes)),
      /^RearCodedList\(1\) .* <ERR_EPSERDE_INVALID_DATA>$/,
    );
  });

  it('has a clone of the same class and type, which shares no memory with it @once', () => {
    for (const [title, { structure, type, format }] of Object.entries(makeAllSamples())) {
      const bytes = new Uint8Array(type.serialize(structure, { format }));
      const source = bytes.slice();
      const original = type.deserializeEps(source);
      const clone = original.clone();
      source.fill(0xff);
      assert(clone.constructor === original.constructor && clone.type === original.type, title);
      assert.deepEqual(new Uint8Array(type.serialize(clone, { format })), bytes, title);
    }
  });

  it('has a clone even if no version of sux can store it', () => {
    const clone = sux.SelectFixed2.from(Rank9.from(BitVec.from([0, 1, 1]))).clone();
    assert.deepEqual([clone.rank(2), clone.select(1)], [1, 2]);
  });

  it('refuses JSON.stringify more items than an array holds, or than a tiny file should give', () => {
    assertRefuses(() => JSON.stringify(new BitVec(2 ** 27)), 'LIMIT', /limit of 100000000/);
    assertRefuses(() => JSON.stringify(new BitFieldVec(0, 2 ** 21)), 'LIMIT', /limit of 1048576/);
  });
});

describe('the words of a bit vector', () => {
  it('are taken and given with no copy', () => {
    const words = BigUint64Array.of(0n, 5n, 2n ** 64n - 1n).subarray(1);
    for (const Class of [BitVec, sux.CountBitVec]) {
      const bits = Class.fromWords(words, 67);
      assert.deepEqual([bits.constructor, bits.length, bits.countOnes()], [Class, 67, 5]);
      assert.equal(Rank9.from(bits).rank(66), 4);
      assert.equal(bits.asWords().buffer, words.buffer);
      assert.deepEqual(bits.asWords(), words);
      assert.deepEqual(copiesOf(bits)[1].asWords(), BigUint64Array.of(5n, 7n));
    }
    const bytes = new Uint8Array(BitVec.type().serialize(new BitVec(99)));
    assert.equal(BitVec.type().deserializeEps(bytes).asWords().buffer, bytes.buffer);
    assert.equal(new BitVec().asWords().length, 0);
  });

  it('may be of any width, and anywhere in their buffer', () => {
    const bytes = Uint8Array.from({ length: 24 }, (_, i) => 37 * i + 11);
    for (const Words of [Uint8Array, Uint16Array, Uint32Array]) {
      for (const [start, count] of [
        [0, 4],
        [4, 1],
        [4, 5],
        [12, 3],
        [8, 0],
      ]) {
        const words = new Words(bytes.buffer, start, count);
        const bitAt = (_, at) => ((bytes[start + (at >> 3)] >> (at & 7)) & 1) === 1;
        const expected = Array.from({ length: 8 * words.byteLength }, bitAt);
        const bits = BitVec.fromWords(words);
        assert.deepEqual([...bits], expected);
        assert.deepEqual([...BitVec.fromWords(bits.asWords(), bits.length)], expected);
      }
    }
  });

  it('stay as they were when the vector changes', () => {
    const given = BigUint64Array.of(0xffn);
    const bits = BitVec.fromWords(given, 2);
    bits.push(false);
    const taken = bits.asWords();
    bits.set(0, false);
    assert.deepEqual([given[0], taken[0], bits.asWords()[0]], [0xffn, 3n, 2n]);
  });

  it('are refused if they are no words, or too few', () => {
    for (const words of [[1], new Float64Array(1), new ArrayBuffer(8), undefined]) {
      assertRefuses(() => BitVec.fromWords(words), 'INVALID_VALUE', /unsigned integers/);
    }
    for (const length of [9, -1, 0.5, null]) {
      assertRefuses(() => BitVec.fromWords(new Uint8Array(1), length), 'INVALID_VALUE', /0 to 8/);
    }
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
