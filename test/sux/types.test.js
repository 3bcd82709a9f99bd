import assert from 'node:assert/strict';
import * as eps from 'epserde';
import {
  BitFieldVec,
  BitVec,
  CountBitVec,
  EliasFano,
  Rank9,
  RearCodedList,
  SelectAdapt,
  SelectAdaptConst,
  SelectFixed1,
  SelectFixed2,
} from 'epserde/sux';
import { ownTypeOf } from '#lib/extensions/kinds.js';
import { typeOfRustName } from '#lib/extensions/registry.js';
import { Type } from '#lib/api/type.js';
import { LOADERS } from '../support/loaders.js';
import { useScratchFolder } from '../support/scratch.js';
import { makeSamples } from './samples.js';
import { assertRefuses } from './support.js';

const bits = () => BitVec.from([1, 0, 1]);

describe('the types of the structures', () => {
  const scratch = useScratchFolder();

  it('write the format that their version of sux reads, unless inside another type', () => {
    const list = EliasFano.from([1, 5]);
    for (const [sux, format] of [
      ['0.3', '0.4'],
      ['0.12', '0.12'],
      ['0.15', '0.13'],
    ]) {
      const type = EliasFano.type({ sux });
      assert.deepEqual(type.serialize(list), type.serialize(list, { format }));
    }
    const old = EliasFano.type({ sux: '0.12' });
    assert.notDeepEqual(old.serialize(list), old.serialize(list, { format: '0.13' }));
    const many = eps.vec(old);
    assert.deepEqual(many.serialize([list]), many.serialize([list], { format: '0.13' }));
  });

  it("are fields of a user's struct, through every loader", async () => {
    const samples = Object.values(makeSamples());
    const All = eps.struct(
      'app::All',
      samples.map(({ type }) => eps.option(type)),
    );
    const structures = samples.map(({ structure }) => structure);
    await All.storeAsync(scratch(), structures, { sync: false });
    const answersOf = (all) => all.map((structure, i) => samples[i].queries[0](structure));
    const expected = answersOf(structures);
    for (const load of Object.values(LOADERS))
      assert.deepEqual(answersOf(await load(All, scratch())), expected);
  });

  it('are the defaults of what the builders make', () => {
    const built = [
      bits(),
      CountBitVec.from([]),
      BitFieldVec.from([]),
      EliasFano.from([]),
      RearCodedList.from([]),
      ...[Rank9, SelectAdapt, SelectAdaptConst, SelectFixed1, SelectFixed2].map((Index) =>
        Index.from(bits()),
      ),
    ];
    for (const structure of built) assert.equal(structure.type, structure.constructor.type());
    const majors = built.map((structure) => {
      eps.store(scratch(), structure, { sync: false });
      assert.equal(eps.loadFull(scratch()).type, structure.type);
      return eps.readHeader(scratch()).major;
    });
    assert.deepEqual(majors, [2, 1, 2, 2, 2, 2, 2, 2, 1, 1]);
  });

  it('convert a value from any generation to any other', () => {
    const versions = ['0.15', '0.1.1', '0.14', '0.4', '0.10.0', '0.9', '0.13', '0.15.4'];
    for (let structure of [
      EliasFano.from([2, 90]),
      EliasFano.from([], { upperBound: 70 }),
      RearCodedList.from(['a', 'ab']),
    ]) {
      const items = [...structure];
      for (const sux of versions) {
        const type = structure.constructor.type({ sux });
        structure = type.deserializeEps(type.serialize(structure));
        assert.deepEqual([structure.type, ...structure], [type, ...items]);
      }
    }
  });

  it('refuse what a version of sux lacks', () => {
    for (const [action, message] of [
      [() => SelectFixed2.type({ sux: '0.15' }), /sux 0\.15 has no SelectFixed2/],
      [() => SelectAdapt.type({ sux: '0.3' }), /has no SelectAdapt/],
      [() => SelectFixed2.from(Rank9.from(bits())).type, /has no Rank9/],
      [() => BitVec.type({ sux: '0.12', unaligned: true }), /has no unaligned/],
      [() => EliasFano.type({ sux: '0.12', word: 'u64' }), /has no Elias–Fano list of u64/],
      [() => RearCodedList.type({ sux: '0.9', bytes: true }), /has no rear-coded list of bytes/],
      [() => Rank9.type({ sux: '0.12', bits: BitVec.type() }), /same option sux/],
      [() => Rank9.type({ bits: eps.u8 }), /bits must be BitVec\.type\(\)/],
      [() => EliasFano.type({ lowBits: BitVec.type() }), /lowBits must be BitFieldVec\.type\(\)/],
      [() => EliasFano.type({ word: 'u64', lowBits: BitFieldVec.type() }), /same word/],
      [() => BitVec.type({ word: 'u128' }), /one of usize, u64, u32, u16, u8/],
    ]) {
      assertRefuses(action, 'INVALID_TYPE', message);
    }
    for (const sux of ['0.16', '0.0', '1.0', 'latest', 0.12]) {
      assertRefuses(() => BitVec.type({ sux }), 'VERSION', /from '0\.1' to '0\.15'/);
    }
    assertRefuses(() => SelectAdapt.type({ log2PerInventory: 3 }), 'INVALID_VALUE', /no option/);
    const empty = EliasFano.from([], { upperBound: 2 ** 50 });
    assertRefuses(() => EliasFano.type({ sux: '0.14' }).serialize(empty), 'LIMIT', /empty list/);
  });

  it('name the field that holds something else', () => {
    for (const Structure of [
      BitVec,
      CountBitVec,
      BitFieldVec,
      Rank9,
      SelectAdapt,
      SelectFixed1,
      EliasFano,
      RearCodedList,
    ]) {
      const Holder = eps.struct('app::Holder', { part: Structure.type() });
      assertRefuses(
        () => Holder.serialize({ part: [1] }),
        'INVALID_VALUE',
        /got an array of 1/,
        'part',
      );
    }
  });
});

describe('recognising a structure @once', () => {
  const context = { recognize: typeOfRustName, finish: (type) => type };
  const named = (name) => typeOfRustName(name, () => true, context);

  it('finds each type again from the name that we write', () => {
    for (const { type } of Object.values(makeSamples())) {
      const found = typeOfRustName(
        type.typeName,
        (candidate) => new Type(candidate).typeHash === type.typeHash,
        context,
      );
      assert.equal(new Type(found).typeName, type.typeName);
    }
  });

  it('makes a type once', () => {
    const name = EliasFano.type().typeName;
    assert.equal(named(name), named(name));
  });

  it('has nothing for other values', () => {
    for (const value of [{}, [], new Uint8Array(1), { length: 1, layout: {} }])
      assert.equal(ownTypeOf(value), undefined);
  });

  it('has nothing for other names, or where no layout is accepted', () => {
    const selector = 'sux::rank_sel::select_fixed2::SelectFixed2';
    const withConst = (value) =>
      `${selector}<sux::bits::bit_vec::CountBitVec, alloc::vec::Vec<u64>, ${value}>`;
    for (const name of [
      '',
      'u8',
      'sux::',
      'sux::func::VFunc<u8>',
      'sux::bits::bit_vec::BitVec<alloc::vec::Vec<u128>>',
      `${selector}<`,
      `${selector}<>`,
      `${selector}>`,
      ...['99', '1e999', 'x', '1'].map(withConst),
      `${selector}<`.repeat(40) + selector + '>'.repeat(40),
      `sux::${'<'.repeat(1e6)}`,
    ]) {
      assert.equal(named(name), undefined, name.slice(0, 200));
    }
    assert.notEqual(named(withConst('9')), undefined);
    assert.equal(
      typeOfRustName(selector, () => false),
      undefined,
    );
  });
});
