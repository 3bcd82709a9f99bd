import assert from 'node:assert/strict';
import { keccak_256 } from '@noble/hashes/sha3.js';
import * as eps from 'epserde';
import { annotate, reflectHash, rust, typeHash64 } from 'epserde/fingerprint';
import { EliasFano } from 'epserde/sux';
import { failure } from '../support/errors.js';
import { useScratchFolder } from '../support/scratch.js';

const K = (...parts) => keccak_256(Buffer.concat(parts.map((part) => Buffer.from(part))));
const same = { decode: (value) => value, encode: (value) => value };
const holding = (type) => eps.struct('S', { field: type });
const refused = (message, field) => failure('INVALID_TYPE', { message, field });

describe('reflectHash @once', () => {
  const DIGESTS = {
    char: K('char'),
    '&str': K('String'),
    '&mut &u8': K('u8'),
    '&[u8]': K('[', K('u8'), ']'),
    '(u8, u8)': K(K('u8'), K('u8')),
    '[bool; 0]': K(K('bool'), '0'),
    NonZeroI128: K('NonZeroI128', K('i128')),
    MessageId: K('MessageId'),
    'sails_rs::prelude::CodeId': K('CodeId'),
    'gprimitives::H256': K('H256'),
    NonZeroU256: K('NonZeroU256', K('U256')),
    'alloy_primitives::Address': K('H160'),
    B256: K('H256'),
    'sails_rs::Address': K('Address', K('H160')),
  };
  for (const [spelling, digest] of Object.entries(DIGESTS)) {
    it(`hashes ${spelling}`, () => assert.deepEqual(reflectHash(spelling), digest));
  }

  it('hashes structs, with unstorable fields and whatever their type_hash attributes', () => {
    const Owner = eps.struct('app::Owner', [annotate(rust('ActorId'), { skip: true })]);
    const owner = K('Owner', K('ActorId'));
    assert.deepEqual(reflectHash(eps.struct('app::Nothing', {})), K('Nothing'));
    assert.deepEqual(reflectHash(Owner.transform(same)), owner);
    assert.deepEqual(reflectHash(rust`BTreeMap<u8, ${Owner}>`), K('[', K(K('u8'), owner), ']'));
  });

  it('sorts the variants of an event by lower-cased name, and stably', () => {
    const Plain = eps.enum('E', { Zed: null, b: [eps.u8], B: null, alpha: null });
    const [zed, b, B, alpha] = [K('Zed'), K('b', K('u8')), K('B'), K('alpha')];
    const Event = annotate(Plain, { event: true });
    assert.deepEqual(reflectHash(Event), K(alpha, b, B, zed));
    assert.deepEqual(reflectHash(annotate(Event, { skip: true })), K(alpha, b, B, zed));
    assert.deepEqual(reflectHash(Plain), K(zed, b, B, alpha));
    assert.equal(typeHash64(Event), typeHash64(Plain));
  });

  it('gives bytes that the caller may change', () => {
    reflectHash(eps.u8).fill(0);
    assert.deepEqual(reflectHash(eps.u8), K('u8'));
  });
});

describe('a type that a crate has no hash for @once', () => {
  const NO_HASH = [
    [reflectHash, 'f32 f64 usize isize NonZeroUsize Box<u8> Box<str> Box<[u8]> Rc<u8> RangeFull'],
    [reflectHash, 'HashMap<u8,u8> BTreeSet<u8> PhantomData<u8> Range<u8> Bound<u8> [u8;33]'],
    [reflectHash, 'Address mine::ActorId ActorId<u8> BTreeMap<u8> fn()'],
    [typeHash64, 'ActorId ControlFlow<u8> [u8;33] fn() HashMap<u8,u8,u8> mine::Vec<u8> Vec'],
    [typeHash64, 'std::sync::atomic::Ordering AtomicU128 DefaultHasher'],
  ];
  for (const [hash, spellings] of NO_HASH) {
    for (const spelling of [...spellings.split(' '), `(${'u8,'.repeat(12)}i8)`]) {
      it(`${hash.name} refuses ${spelling}`, () => {
        assert.throws(() => hash(holding(rust(spelling))), refused(/has no hash for/, 'field'));
      });
    }
  }

  it('is named, with its path', () => {
    const Inner = eps.enum('E', { A: null, B: [eps.u8, holding(rust('&mut Uuid'))] });
    const Outer = eps.struct('O', { items: eps.vec(Inner) });
    for (const hash of [typeHash64, reflectHash]) {
      assert.throws(() => hash(Outer), refused(/no hash for Uuid/, 'items.B[1].field'));
    }
  });

  it('is refused by typeHash64 as a type argument, even of a skipped field', () => {
    const Uuid = rust('Uuid');
    const Generic = eps.struct('G', { id: annotate(Uuid, { skip: true }) }, { generics: [Uuid] });
    assert.throws(() => typeHash64(Generic), refused(/no hash for Uuid/));
  });
});

describe('rust @once', () => {
  it('gives a type that has a name and cannot be stored', () => {
    const Index = rust`HashMap<&'a mut ${holding(eps.u8)}, *mut ${'(u8, String)'}>`;
    assert.equal(
      Index.typeName,
      'std::collections::HashMap<&mut S, *mut (u8, alloc::string::String)>',
    );
    assert.throws(() => holding(Index).serialize({ field: new Map() }), refused(/cannot store/));
  });

  it('refuses what spells no type', () => {
    for (const text of ['', 'Vec<u8', 'u8 u8', '<', '*u8', '[u8; N]', '__type_0', 'enum 1 {}']) {
      assert.throws(() => rust(text), refused(/does not spell/), text);
    }
    assert.throws(() => rust`${eps.u8}<u8>`, refused(/"…<u8>" does not spell/));
    assert.throws(() => rust('Weak<u8>'), refused(/std::rc::Weak or std::sync::Weak/));
    assert.throws(() => rust('Box', eps.u8), refused(/use a template/));
    assert.throws(() => rust(7), refused(/got 7/));
    assert.throws(() => rust`Box<${7}>`, refused(/must be a type/));
    assert.throws(() => typeHash64(undefined), refused(/must be a type/));
    assert.throws(() => rust('&'.repeat(100_000)), failure('LIMIT'));
  });
});

describe('annotate', () => {
  const file = useScratchFolder();
  const Level = eps.enum('Level', { Low: null, High: null }, { discriminants: { High: 256 } });

  it("changes neither ε-serde's hashes, nor its bytes, nor the values", () => {
    const define = (mark) =>
      eps.struct('app::S', {
        id: mark(eps.u64, { skip: true }),
        list: mark(eps.vec(eps.u16), { as: 'HashSet<u16>' }),
        note: mark(eps.option(eps.string), { foreignType: 'Note' }),
        level: mark(Level, { event: true, shifts: { High: 'i32' } }),
        sorted: mark(EliasFano.from([1]).type, { skip: true }),
      });
    const [Plain, Marked] = [define((type) => type), define(annotate)];
    const value = { id: 1n, list: [2], level: 'High', sorted: EliasFano.from([1, 5]) };
    assert.deepEqual([Marked.typeHash, Marked.alignHash], [Plain.typeHash, Plain.alignHash]);
    const options = { trailer: true };
    assert.deepEqual(Marked.serialize(value, options), Plain.serialize(value, options));
    Marked.store(file(), value);
    const { list, sorted } = Marked.mmap(file()).uncase();
    assert.deepEqual([list, sorted.get(1)], [Uint16Array.of(2), 5]);
    assert.notEqual(typeHash64(Marked), typeHash64(Plain));
  });

  it('holds through a transform, and leaves its argument alone', () => {
    const skipped = annotate(eps.u8, { skip: true }).transform(same);
    assert.equal(typeHash64(holding(skipped)), typeHash64(eps.struct('S', {})));
    assert.notEqual(typeHash64(holding(eps.u8)), typeHash64(eps.struct('S', {})));
  });

  it('refuses a field attribute anywhere but on a field', () => {
    const misplaced = holding(eps.vec(annotate(eps.u8, { skip: true })));
    assert.throws(() => typeHash64(misplaced), refused(/whole type of a field/, 'field'));
  });

  it('keeps a chain of stand-ins within the limits of a type', () => {
    let type = eps.u8;
    for (let i = 0; i < 10_000; i++) type = holding(annotate(eps.u8, { as: type }));
    assert.throws(() => typeHash64(type), failure('LIMIT'));
  });

  const MISTAKES = [
    [eps.u8, null, /must be a plain object/],
    [eps.u8, { foreign_type: 'A' }, /is no annotation/],
    [eps.u8, { skip: 1 }, /true or false/],
    [eps.u8, { foreignType: true }, /as Rust's source writes it/],
    [eps.u8, { as: 1 }, /must be a type/],
    [eps.u8, { skip: true, as: eps.i8 }, /one of skip, as and foreignType/],
    [annotate(eps.u8, { skip: true }), { as: eps.i8 }, /one of skip, as and foreignType/],
    [eps.u8, { event: true }, /is for enums/],
    [Level.transform(same), { event: true }, /before its transform/],
    [Level, { shifts: { Low: 'i32' } }, /no variant "Low" with a discriminant/],
    [Level, { shifts: { High: 4 } }, /must name a type/],
    [Level, { shifts: { High: 'u8' } }, /overflows u8/],
    ...['', '(A', 'A]', 'A<{ N }>', 'a!(b)', 'A /* b */'].map((foreignType) => [
      eps.u8,
      { foreignType },
      /no braces, macros or comments/,
    ]),
  ];
  for (const [type, annotations, message] of MISTAKES) {
    it(`refuses a mistake: ${message.source}`, () => {
      assert.throws(() => annotate(type, annotations), refused(message));
    });
  }
});
