// Files without a trailer, which only their names describe.
import assert from 'node:assert/strict';
import * as eps from 'epserde';
import {
  BitVec,
  DCF,
  EF,
  EfDict,
  EfSeq,
  EfSeqDict,
  EliasFano,
  PartialArray,
  RearCodedList,
} from 'epserde/sux';
import { assertRefuses } from './support.js';

const list = EliasFano.from([3, 8]);
const reopened = (type, value, format) => eps.deserializeFull(type.serialize(value, { format }));

describe("the types under Rust's names", () => {
  it('are those that EliasFano.type makes', () => {
    for (const options of [{}, { sux: '0.12' }, { word: 'u32' }]) {
      assert.equal(EfSeqDict(options), EliasFano.type(options));
    }
  });

  it('have the hashes of the files of webgraph 0.6', () => {
    const hashOf = (type) => eps.readHeader(type.serialize(list)).typeHash;
    assert.deepEqual(
      [EF, DCF].map((alias) => hashOf(alias({ sux: '0.12' }))),
      ['890ce77a9258940c', '755f382b8758aceb'],
    );
  });

  it('refuse what a version lacks, and say that they must be called', () => {
    assertRefuses(() => EfDict({ sux: '0.3' }), 'INVALID_TYPE', /has no EfDict/);
    assertRefuses(
      () => EfSeq({ sux: '0.12', unaligned: true }),
      'INVALID_TYPE',
      /has no unaligned/,
    );
    assertRefuses(() => EF({ word: 'u8' }), 'INVALID_VALUE', /word/);
    assertRefuses(() => eps.vec(EfSeq), 'INVALID_TYPE', /call it/);
  });
});

describe('a name with structures inside built-in types @once', () => {
  it('opens at any depth, and as the version that stored it', () => {
    for (const [sux, format] of [['0.15'], ['0.14', '0.12'], ['0.12', '0.12']]) {
      const [seq, words] = [EfSeq({ sux }), RearCodedList.type({ sux })];
      const type = eps.vec(eps.controlFlow(eps.array(seq, 1), eps.option(words)));
      const value = [
        { tag: 'Break', value: [list] },
        { tag: 'Continue', value: RearCodedList.from(['a']) },
      ];
      const read = reopened(type, value, format);
      assert.equal(JSON.stringify(read), JSON.stringify(value));
      assert.equal(read[0].value[0].type.typeName, seq.typeName);
    }
  });

  it('opens in the formats that tell a Vec from a boxed slice', () => {
    for (const [sux, format] of [
      ['0.7', '0.8'],
      ['0.4', '0.6'],
    ]) {
      assert.deepEqual([...reopened(eps.vec(EfSeq({ sux })), [list], format)[0]], [3, 8]);
    }
  });

  it('lets eps.serialize leave out the trailer, unless the values of a PartialArray need it', () => {
    const bare = (value) => eps.deserializeFull(eps.serialize(value, { trailer: false }));
    assert.equal(bare([list, list])[1].get(1), 8);
    assert.equal(bare(PartialArray.from([[0, 'a']], { valueType: eps.string })).get(0), 'a');
    const dates = PartialArray.from([[0, new Date(0)]], { valueType: eps.date });
    assertRefuses(() => bare(dates), 'INVALID_VALUE', /only a trailer/);
  });

  it('opens with eps.any inside, and verifies', () => {
    const bytes = eps.vec(eps.any).serialize([{ a: 1 }, 2]);
    assert.deepEqual(eps.deserializeFull(bytes), [{ a: 1 }, 2]);
    eps.verify(bytes, { acceptStructureOnly: true });
  });

  it('gives up on a name of many structures whose hashes fit none', () => {
    const many = Array.from({ length: 12 }, (_, i) =>
      (i % 2 ? EfSeq : EfDict)({
        word: ['u8', 'u16', 'u32', 'u64', 'usize', 'u8'][i >> 1],
        unaligned: i > 9,
      }),
    );
    const bytes = Buffer.from(eps.option(many.reduce((a, b) => eps.result(a, b))).serialize(null));
    assert.equal(eps.deserializeFull(bytes), null);
    bytes[20] ^= 1;
    assertRefuses(() => eps.deserializeFull(bytes), 'UNKNOWN_TYPE', /unsupported/);
  });
});

describe('a name that gives no type', () => {
  const named = (name, generics) => eps.struct(name, { x: eps.u8 }, { generics });
  const refuses = (type, message) =>
    assertRefuses(() => reopened(type, { x: 1 }), 'UNKNOWN_TYPE', message);

  it('is called unsupported if it has a struct of sux that has no class', () => {
    refuses(named('sux::func::phastr::PHastR'), /holds sux's PHastR, which is unsupported/);
    refuses(
      named('app::Index', [named('sux::rank_sel::select9::Select9')]),
      /sux's Select9, which/,
    );
    const edges = named('sux::func::shard_edge::fuse::Fuse3NoShards');
    refuses(
      named('sux::func::vfunc::VFunc', ['str', 'Box<[u8]>', '[u64; 1]', edges]),
      /sux's Fuse3NoShards, which/,
    );
  });

  it('is called unsupported if a structure has a form that has no type', () => {
    refuses(
      named('sux::bits::bit_vec::BitVec', ['Box<[u128]>']),
      /BitVec in another version or with other arguments/,
    );
  });

  it("asks for the type if it has a struct of the user's", () => {
    refuses(named('app::Index', [BitVec.type()]), /define that type/);
    const array = PartialArray.from([[0, { x: 1 }]], { valueType: named('app::Item') });
    assertRefuses(() => reopened(array.type, array), 'UNKNOWN_TYPE', /define that type/);
  });
});
