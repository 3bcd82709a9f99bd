import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import { BitVec, EliasFano, SelectAdaptConst } from 'epserde/sux';
import { quickXxh3 } from '#lib/format/explain/slips/quick-xxh3.js';
import { xxh3 } from '#lib/format/v1/xxh3.js';
import { cases } from '../conformance/cases/index.js';
import { headerOf } from '../support/bytes.js';

const swapped = (object, a, b) =>
  Object.fromEntries(
    Object.keys(object)
      .map((key) => (key === a ? b : key === b ? a : key))
      .map((key) => [key, object[key]]),
  );
const renamed = (object, rename) =>
  Object.fromEntries(Object.entries(object).map(([key, type]) => [rename(key), type]));
const renaming = (from, to) => (object) => renamed(object, (key) => (key === from ? to : key));
const camel = (name) => name.replace(/(?<=.)_(.)/g, (_, letter) => letter.toUpperCase());
const without = (object, name) =>
  Object.fromEntries(Object.entries(object).filter(([key]) => key !== name));
const same = (object) => object;

function efSeq(sux) {
  const highBits = SelectAdaptConst.type({ bits: BitVec.type({ sux, boxed: true }) });
  return EliasFano.type({ highBits });
}

/** A search index, as the Rust program has it unless `slips` says otherwise. */
function index(sux, slips = {}) {
  const { crate = 'search', path = `${crate}::index::Index`, usize = eps.usize } = slips;
  const { point = `${crate}::geo::Point`, pointOptions = { zeroCopy: true }, x = eps.f32 } = slips;
  const { Id = eps.u32, dim = 3, constant = 'DIM', fields = same, variants = same } = slips;
  const { levels = same, levelOptions = { repr: 'u8' }, total = usize, seen = eps.u16 } = slips;
  const Point = eps.struct(point, { x, y: eps.f32 }, pointOptions);
  const Kind = eps.enum(
    `${crate}::index::Kind`,
    variants({ Plain: null, Stemmed: { min_len: usize }, Other: [eps.string] }),
  );
  const Level = eps.enum(`${crate}::Level`, levels({ Low: null, Mid: null, High: null }), {
    zeroCopy: true,
    ...levelOptions,
  });
  const Stats = (T) =>
    eps.struct(`${crate}::Stats`, { min: T, max: T, count: total }, { generics: [T] });
  const all = {
    num_docs: usize,
    delta: eps.i32,
    title: eps.string,
    doc_ids: eps.vec(Id),
    first_id: Id,
    center: eps.array(eps.f64, dim),
    digest: eps.array(eps.u8, 20),
    points: eps.vec(Point),
    weights: eps.boxedSlice(eps.f32),
    kind: Kind,
    level: Level,
    note: eps.option(eps.string),
    seen: Stats(seen),
    scores: Stats(eps.f64),
    offsets: efSeq(sux),
    _marker: eps.phantom(Id),
  };
  const generics = [Id, ...(constant ? [eps.constant(constant, eps.usize, dim)] : [])];
  return eps.struct(path, fields(all, sux), { generics });
}

const VALUE = {
  num_docs: 1,
  delta: -1,
  title: 'a',
  doc_ids: [7],
  first_id: 7,
  center: [0, 0, 0],
  digest: new Uint8Array(20),
  points: [],
  weights: [],
  kind: { tag: 'Plain' },
  level: 'Low',
  seen: { min: 0, max: 0, count: 0 },
  scores: { min: 0, max: 0, count: 0 },
  offsets: EliasFano.from([1, 5]),
};

const field = (name, type) => ({ fields: (all) => ({ ...all, [name]: type }) });

const ONLY_2 = 'format 1 does not hash it';

/** Each is a slip, and what the message says of it. */
const SLIPS = {
  'u64 for usize': [field('num_docs', eps.u64), '`num_docs` is usize in the file and u64 here'],
  'u64 for every usize': [
    { usize: eps.u64 },
    '`kind.Stemmed.min_len` is usize in the file and u64',
  ],
  'a sign': [field('delta', eps.u32), '`delta` is i32 in the file and u32 here'],
  'a width': [{ x: eps.f64 }, '`points[].x` is f32 in the file and f64 here'],
  'a needless nonZero': [
    field('delta', eps.nonZero(eps.i32)),
    '`delta` is i32 in the file and NonZero<i32>',
  ],
  'an item type': [
    field('weights', eps.boxedSlice(eps.f64)),
    '`weights[]` is f32 in the file and f64',
  ],
  'bytes for a string': [
    field('title', eps.vec(eps.u8)),
    '`title` is String in the file and Vec<u8>',
  ],
  'a missing option': [
    field('note', eps.string),
    '`note` is Option<String> in the file and String',
  ],
  'an extra option': [
    field('title', eps.option(eps.string)),
    '`title` is String in the file and Option<String>',
  ],
  'a missing vec': [field('weights', eps.f32), '`weights` is Vec<f32> in the file and f32'],
  'a vec for an array': [
    field('digest', eps.vec(eps.u8)),
    '`digest` is [u8; 20] in the file and Vec<u8>',
  ],
  'a tuple for an array': [
    field('center', eps.tuple(eps.f64, 3)),
    '`center` is [f64; 3] in the file and (f64, f64, f64)',
  ],
  "an array's length": [
    field('digest', eps.array(eps.u8, 32)),
    '`digest` is [u8; 20] in the file and [u8; 32]',
  ],
  'two neighbours swapped': [
    { fields: (all) => swapped(all, 'delta', 'title') },
    '`title` and `delta` are swapped here: the file has `delta` first',
  ],
  'two distant fields swapped': [
    { fields: (all) => swapped(all, 'delta', 'note') },
    '`note` and `delta` are swapped',
  ],
  'a field put last': [
    { fields: (all) => ({ ...without(all, 'title'), title: all.title }) },
    '`title` moved: it is number 3 in the file and number 16 here',
  ],
  'a field in camel case': [
    { fields: renaming('doc_ids', 'docIds') },
    '`doc_ids` of the file may have been renamed to `docIds`',
  ],
  'all fields in camel case': [
    { fields: (all) => renamed(all, camel) },
    '`num_docs` of the file may have been renamed to `numDocs`',
  ],
  'a field in the singular': [
    { fields: renaming('points', 'point') },
    '`points` of the file may have been renamed to `point`',
  ],
  'an extra field': [field('size', eps.u8), '`size` was added here and is not in the file'],
  'a missing phantom': [
    { fields: (all) => without(all, '_marker') },
    '`_marker` is in the file but was removed here',
  ],
  'a missing zeroCopy': [
    { pointOptions: {} },
    '`points[]` is zero-copy, repr(C), in the file and deep-copy here',
  ],
  'an extra align': [
    { pointOptions: { zeroCopy: true, align: 8 } },
    'in the file and zero-copy, repr(C, align(8)), here',
  ],
  'a missing repr': [{ levelOptions: {} }, '`level` is zero-copy, repr(C, u8), in the file'],
  'variants swapped': [
    { variants: (all) => swapped(all, 'Plain', 'Other') },
    '`kind.Other` and `kind.Plain` are swapped',
  ],
  'variants of a zero-copy enum swapped': [
    { levels: (all) => swapped(all, 'Low', 'Mid') },
    '`level.Mid` and `level.Low` are swapped',
  ],
  'a variant in lower case': [
    { variants: renaming('Plain', 'plain') },
    '`kind.Plain` of the file may have been renamed to `plain`',
  ],
  'discriminants from 1': [
    { levelOptions: { repr: 'u8', discriminants: { Low: 1 } } },
    '`level.Low` has the discriminant 0 in the file and 1',
    ONLY_2,
  ],
  'a wrong name': [
    { path: 'search::index::Indexes' },
    'the type search::index::Index in the file and search::index::Indexes',
  ],
  'a wrong module': [
    { path: 'search::Index' },
    'the type search::index::Index in the file and search::Index here',
    ONLY_2,
  ],
  'a wrong module inside': [
    { point: 'search::geo::point::Point' },
    '`points[]` has the type search::geo::Point in the file',
    ONLY_2,
  ],
  'a wrong crate': [
    { crate: 'crate' },
    '`points[]` has the type search::geo::Point in the file and crate::geo::Point',
    ONLY_2,
  ],
  'a wrong argument': [
    { Id: eps.u64 },
    '`doc_ids[]` is u32 in the file and u64 here; `first_id` is u32',
  ],
  'a wrong argument inside': [
    { seen: eps.u8 },
    '`seen.min` is u16 in the file and u8 here; `seen.max`',
  ],
  'a slip in a generic definition': [
    { total: eps.u64 },
    '`seen.count` is usize in the file and u64 here; `scores.count`',
  ],
  'a wrong const': [{ dim: 4 }, '<DIM: usize = 3> in the file and <DIM: usize = 4> here'],
  "a const's name": [{ constant: 'N' }, '<DIM: usize = 3> in the file and <N: usize = 3> here'],
  'a missing const': [
    { constant: null },
    '<DIM: usize = 3> in the file and no const parameters here',
  ],
  'EfSeqDict for EfSeq': [
    { fields: (all, sux) => ({ ...all, offsets: EliasFano.type({ sux }) }) },
    /`offsets` is EliasFano<(usize, )?SelectAdaptConst<.* in the file and EliasFano<(usize, )?SelectZeroAdaptConst/,
  ],
  'another version of sux': [
    { fields: (all, sux) => ({ ...all, offsets: efSeq(sux === '0.12' ? '0.14' : '0.12') }) },
    /`offsets` is EliasFano<.* in the file and EliasFano</,
  ],
};

function messageOf(type, bytes) {
  try {
    type.deserializeFull(bytes);
  } catch (error) {
    assert.match(error.code, /^ERR_EPSERDE_(TYPE|ALIGN)_HASH$/, error.stack);
    return error.message;
  }
  return assert.fail('the type was accepted');
}

function assertSays(message, expected) {
  if (typeof expected === 'string') assert.ok(message.includes(expected), message);
  else assert.match(message, expected);
}

for (const [format, sux] of [
  ['0.13', '0.15'],
  ['0.12', '0.12'],
]) {
  describe(`one slip in the type of a file of epserde ${format} with no trailer @once`, () => {
    const bytes = index(sux).serialize(VALUE, { format });

    for (const [title, [slips, explanation, isOnlyIn2]] of Object.entries(SLIPS)) {
      if (isOnlyIn2 && format !== '0.13') continue;
      it(`is named: ${title}`, () => assertSays(messageOf(index(sux, slips), bytes), explanation));
    }

    it('is told from several, of which the names show what they can', () => {
      const message = messageOf(index(sux, { Id: eps.u64, dim: 4, x: eps.f64 }), bytes);
      assertSays(
        message,
        'argument 1 of Index is u32 in the file and u64 here; argument 2 of Index is 3 in the file and 4 here. No one common mistake explains it',
      );
    });
  });
}

describe('a vec for a boxed slice @once', () => {
  const holding = (list) =>
    eps.struct('t::Row', { id: eps.u8, tags: eps.vec(eps.u8), weights: list(eps.f32) });
  const value = { id: 1, tags: [], weights: [] };

  it('is named where the hashes tell them apart', () => {
    const bytes = holding(eps.boxedSlice).serialize(value, { format: '0.8' });
    assertSays(
      messageOf(holding(eps.vec), bytes),
      '`weights` is Box<[f32]> in the file and Vec<f32> here',
    );
  });

  it('is no mistake in format 2', () => {
    assert.equal(holding(eps.vec).deserializeFull(holding(eps.boxedSlice).serialize(value)).id, 1);
  });
});

describe('the names of two types @once', () => {
  const named = (typeName) =>
    headerOf({ typeHash: eps.u8.typeHash, alignHash: eps.u8.alignHash, typeName });
  const Pair = (A, B) => eps.struct('app::Pair', [A, B], { generics: [A, B] });
  const Id = eps.struct('app::Id', [eps.u8]);

  it('are compared part by part', () => {
    const type = Pair(eps.vec(Id), eps.array(eps.u8, 4));
    for (const [typeName, explanation] of [
      [
        'lib::Pair<alloc::vec::Vec<app::Id>, [u8; 4]>',
        ': the module of Pair is lib in the file and app here.',
      ],
      [
        'app::Pair<alloc::boxed::Box<[app::ids::Id]>, [u8; 5]>',
        ': the module of Id is app::ids in the file and app here; the length of the array is 5 in the file and 4 here.',
      ],
      [
        'app::Pair<(u8, u16), [u8; 4]>',
        'argument 1 of Pair is (u8, u16) in the file and alloc::vec::Vec<app::Id> here',
      ],
      ['app::Pair', 'the list of arguments of Pair is none in the file and'],
      ['app::Pair<', 'differ in a module path, a name, a field or zeroCopy'],
    ]) {
      assertSays(messageOf(type, named(typeName)), explanation);
    }
  });

  it('are never both cut before the place where they differ', () => {
    const Long = eps.struct(`app::${'Long'.repeat(200)}`, [eps.u8]);
    const stored = Pair(Long, eps.i16);
    for (const trailer of [false, true]) {
      const message = messageOf(Pair(Long, eps.u16), stored.serialize([[1], 1], { trailer }));
      assertSays(
        message,
        /^the data holds app::Pair<app::Long\w*…\w*, i16>, and app::Pair<.*, u16> was/,
      );
    }
  });
});

describe('a slip in a wide type @once', () => {
  const KINDS = [
    [eps.usize, 0],
    [eps.string, ''],
    [eps.vec(eps.u32), []],
    [eps.option(eps.f64), null],
    [eps.array(eps.u8, 2), [0, 0]],
  ];
  const table = (count, part) =>
    Object.fromEntries(
      Array.from({ length: count }, (_, i) => [`some_field_${i}`, KINDS[i % 5][part]]),
    );
  const wide = (count, edit = same) => eps.struct('t::Wide', edit(table(count, 0)));
  const last = (all) => ({ ...all, some_field_195: eps.u64 });

  for (const format of ['0.13', '0.12']) {
    const bytes = wide(200).serialize(table(200, 1), { format });

    it(`is found among 200 fields of epserde ${format}`, () => {
      assertSays(
        messageOf(wide(200, last), bytes),
        '`some_field_195` is usize in the file and u64',
      );
    });

    it(`is found in the layout of one of 50 structs of epserde ${format} @slow`, () => {
      const fields = { a: eps.u8, b: eps.u16, c: eps.u32, d: eps.u64 };
      const part = (i, align) =>
        eps.vec(eps.struct(`t::Part${i}`, fields, { zeroCopy: true, align }));
      const parts = (align) =>
        eps.struct(
          't::Parts',
          Array.from({ length: 50 }, (_, i) => part(i, i === 49 ? align : undefined)),
        );
      const stored = parts(64).serialize(Array(50).fill([]), { format });
      assertSays(
        messageOf(parts(undefined), stored),
        '`[49][]` is zero-copy, repr(C, align(64)), in the file',
      );
    });

    it(`is looked for in every way among 200 fields of epserde ${format} @slow`, () => {
      const ends = (all) => swapped(all, 'some_field_0', 'some_field_199');
      assertSays(
        messageOf(wide(200, ends), bytes),
        '`some_field_199` and `some_field_0` are swapped',
      );
      assertSays(
        messageOf(
          wide(200, (all) => last(ends(all))),
          bytes,
        ),
        'No one common mistake',
      );
    });
  }

  it('is said to be out of reach among thousands @slow', () => {
    const bytes = wide(4000).serialize(table(4000, 1));
    const type = wide(4000, (all) => ({ ...all, some_field_3995: eps.u64 }));
    assertSays(messageOf(type, bytes), 'The search for one common mistake was cut short');
  });
});

describe('the search, for a file of an unrelated type @once', () => {
  const fileOf = (name) =>
    fs.readFileSync(new URL(`../conformance/files/epserde-0.13/${name}.eps`, import.meta.url));

  it('ends in the usual error, whatever the two types @slow', () => {
    const files = ['const-negative', 'const-unsigned-max', 'generic-nested'].map(fileOf);
    for (const { type } of Object.values(cases)) {
      for (const bytes of files)
        if (eps.readHeader(bytes).typeHash !== type.typeHash)
          assertSays(messageOf(type, bytes), 'was expected');
    }
  });
});

describe("the search's own XXH3 @once", () => {
  it('agrees with that of format 1 around the ends of stripes and blocks', () => {
    for (const length of [0, 240, 241, 256, 257, 1023, 1024, 1025, 2048, 2049, 9000]) {
      for (const byteAt of [() => 0, () => 0xff, (_, i) => Math.imul(i * i, 0x9e3779b1) >>> 24]) {
        const bytes = Uint8Array.from({ length }, byteAt);
        assert.equal(quickXxh3(bytes), xxh3(bytes), `${length} bytes`);
      }
    }
  });
});
