// Each rule of the option `evolve`, by example.
import assert from 'node:assert/strict';
import * as eps from 'epserde';
import { BitVec, EliasFano } from 'epserde/sux';
import { failure } from '../support/errors.js';
import { E, S, assertReads, assertRefused, bytesOf, evolve } from './support.js';

const { u8, u16, u32, u64, i8, i16, i64, f32, f64, string, date, option, optional, vec } = eps;
const zeroCopy = true;
const sized = (n) => S([u8], { generics: [eps.constant('N', eps.usize, n)] });
const count = (length, make) => Array.from({ length }, (_, i) => make(i));

/** The stored type and value, and the type that reads it with what it must give. */
const READ = {
  'other names of structs and modules': [
    S({ a: u8 }),
    { a: 1 },
    eps.struct('u::T', { a: u8 }),
    { a: 1 },
  ],
  'another order of fields': [
    S({ a: u8, b: string }),
    { a: 1, b: 'x' },
    S({ b: string, a: u8 }),
    { b: 'x', a: 1 },
  ],
  'another order of variants': [
    vec(E({ A: null, B: null })),
    ['A', 'B'],
    vec(E({ B: null, C: null, A: null })),
    ['A', 'B'],
  ],
  'other discriminants': [
    E({ A: null, B: null }, { zeroCopy, repr: 'u8', discriminants: { A: 1, B: 0 } }),
    'A',
    E({ A: null, B: null }, { zeroCopy }),
    'A',
  ],
  'a struct that is now zero-copy': [
    vec(S({ a: u8, b: u32 })),
    [{ a: 1, b: 2 }],
    vec(S({ a: u8, b: u32 }, { zeroCopy })),
    [{ a: 1, b: 2 }],
  ],
  'a struct that was packed': [
    vec(S([u8, u32], { zeroCopy, packed: true })),
    [[1, 2]],
    vec(S([u8, u32])),
    [[1, 2]],
  ],
  'another phantom': [
    S([eps.phantom('str')]),
    [null],
    S([eps.phantom(u8), eps.phantom(u8)]),
    [null, null],
  ],
  'a dropped field': [S({ a: vec(string), b: u8 }), { a: ['x'], b: 1 }, S({ b: u8 }), { b: 1 }],
  'added fields': [
    S({ a: u8 }),
    { a: 1 },
    S(
      { b: string, a: u8, c: option(u8), d: optional(u8), e: optional(u64), f: f64, g: f64 },
      { defaults: { b: '', e: 7, f: 0, g: -0 } },
    ),
    { b: '', a: 1, c: null, e: 7n, f: 0, g: -0 },
  ],
  'defaults of every kind': [
    S({}),
    {},
    S(
      { v: vec(string), n: vec(f32), m: eps.map(string, u8), d: date, any: eps.any },
      { defaults: { v: ['a'], n: [0.1], m: [['k', 1]], d: new Date(5), any: { x: [1] } } },
    ),
    { v: ['a'], n: Float32Array.of(0.1), m: new Map([['k', 1]]), d: new Date(5), any: { x: [1] } },
  ],
  'an added option under a transform': [
    S({}),
    {},
    S({ a: option(u8).transform({ decode: (a) => [a] }) }),
    { a: [null] },
  ],
  'a longer tuple struct': [S([u8]), [1], S([u8, string], { defaults: { 1: 'x' } }), [1, 'x']],
  'a field by its alias': [
    S({ b: u8 }),
    { b: 1 },
    S({ a: u8 }, { aliases: { a: ['z', 'b'] } }),
    { a: 1 },
  ],
  'a field by its name before its alias': [
    S({ b: u8, a: u8 }),
    { b: 1, a: 2 },
    S({ a: u8 }, { aliases: { a: ['b'] } }),
    { a: 2 },
  ],
  "a field by Rust's name for it": [
    S({ a_b: u8, 'r#type': u8 }),
    { a_b: 1, 'r#type': 2 },
    S({ 'a-b': u16, type: u8 }),
    { 'a-b': 1, type: 2 },
  ],
  'two variants as one': [
    vec(E({ A: null, B: null })),
    ['A', 'B'],
    vec(E({ A: null }, { aliases: { A: ['B'] } })),
    ['A', 'A'],
  ],
  'variants that gain and lose fields': [
    vec(E({ A: null, B: [u8], C: [u8, u8], D: { x: u8 }, F: null, G: null })),
    [
      { tag: 'A' },
      { tag: 'B', value: 1 },
      { tag: 'C', value: [2, 3] },
      { tag: 'D', value: { x: 4 } },
      { tag: 'F' },
      { tag: 'G' },
    ],
    vec(
      E({
        A: { y: optional(u8) },
        B: [u8, option(u8)],
        C: [u16],
        D: null,
        F: [option(u8)],
        G: null,
      }),
    ),
    [
      { tag: 'A', value: {} },
      { tag: 'B', value: [1, null] },
      { tag: 'C', value: 2 },
      { tag: 'D' },
      { tag: 'F', value: null },
      { tag: 'G' },
    ],
  ],
  'an enum that loses all its fields': [
    vec(E({ A: [string] })),
    [{ tag: 'A', value: 'x' }],
    vec(E({ A: null })),
    ['A'],
  ],
  'wider numbers': [
    S([u8, i8, u32, f32, i16, u64, eps.nonZero(u8)]),
    [255, -1, 2 ** 32 - 1, 0.5, -3, 5, 1],
    S([i16, i64, f64, f64, f32, eps.i128.asNumber(), u8]),
    [255, -1n, 2 ** 32 - 1, 0.5, -3, 5, 1],
  ],
  'wider vectors': [
    S([vec(u8), vec(i8), vec(u64), vec(u64.asNumber())]),
    [[1], [-1], [2], [3]],
    S([vec(f32), vec(i64), vec(eps.u128), vec(f64)]),
    [Float32Array.of(1), BigInt64Array.of(-1n), [2n], Float64Array.of(3)],
  ],
  'a value as an option': [
    S({ a: u8, b: u8, c: option(u8), d: option(u8), e: vec(u8) }),
    { a: 1, b: 2, c: null, d: null, e: [3] },
    S({
      a: option(u16),
      b: optional(u8),
      c: option(option(u8)),
      d: optional(option(u8)),
      e: vec(option(u8)),
    }),
    { a: 1, b: 2, c: { some: null }, d: null, e: [3] },
  ],
  'a missing property that stays missing': [
    S({ a: optional(u8) }),
    {},
    S({ a: optional(option(u16)) }),
    {},
  ],
  'arrays as vectors': [
    S([eps.array(u16, 1), eps.array(string, 1)]),
    [[1], ['a']],
    S([vec(u16), vec(string)]),
    [Uint16Array.of(1), ['a']],
  ],
  'the inside of standard types': [
    S([eps.range(u8), eps.result(u8, u8), eps.tuple(u8, 2)]),
    [{ start: 1, end: 2 }, { tag: 'Err', value: 3 }, [4, 5]],
    S([eps.range(u64), eps.result(u8, u64), eps.tuple(u64, 2)]),
    [{ start: 1n, end: 2n }, { tag: 'Err', value: 3n }, [4n, 5n]],
  ],
  'the inside of a transform': [
    S({ a: u8 }).transform({ decode: String, encode: (a) => ({ a }) }),
    1,
    S({ a: u64, b: option(u8) }).transform({ decode: Object.values }),
    [1n, null],
  ],
  'a date as its milliseconds': [S([date]), [new Date(5)], S([option(f64)]), [5]],
  'a map as a record': [eps.map(string, u8), [['a', 1]], eps.record(u64), { a: 1n }],
  'plain data as eps.any': [S({ a: vec(string) }), { a: ['x'] }, S({ a: eps.any }), { a: ['x'] }],
};

/** The stored type, the one that must not read it, and the reason. */
const REFUSED = {
  'a missing field': [S({}), S({ a: u8 }), /`a` was added here.*give it a default/],
  'a field renamed with no alias': [
    S({ a: u8 }),
    S({ b: u8 }),
    /may have been renamed to `b` here \(if so, give `b` that alias; if not, give it a default/,
  ],
  'a narrower integer': [u16, u8, /the value is u16 in the file and u8 here/],
  'a sign that is lost': [i8, u64, /i8 in the file and u64 here/],
  'a bit that goes to the sign': [u16, i16, /u16 in the file and i16 here/],
  'an integer that f32 would round': [u32, f32, /u32 in the file and f32 here/],
  'an integer that f64 would round': [u64, f64, /u64 in the file and f64 here/],
  'a narrower float': [f64, f32, /f64 in the file and f32 here/],
  'a float as an integer': [f32, i64, /f32 in the file and i64 here/],
  'a zero as NonZero': [u8, eps.nonZero(u16), /u8 in the file and NonZero/],
  'a bool as a number': [eps.bool, u8, /bool in the file and u8 here/],
  'an option as its value': [
    S({ a: option(u8) }),
    S({ a: u8 }, { defaults: { a: 0 } }),
    /`a` is Option<u8>/,
  ],
  'a vector as an array': [vec(u8), eps.array(u8, 2), /Vec<u8> in the file and \[u8; 2] here/],
  'an array of another length': [eps.array(u8, 3), eps.array(u8, 2), /\[u8; 3] in the file/],
  'a shorter tuple': [eps.tuple(u8, 3), eps.tuple(u8, 2), /\(u8, u8, u8\) in the file/],
  'another range': [eps.range(u8), eps.rangeInclusive(u8), /Range<u8> in the file/],
  'named fields as unnamed ones': [
    S({ a: u8 }),
    S([option(u8)]),
    /a struct in the file and a tuple struct/,
  ],
  'the same in a variant': [E({ A: { a: u8 } }), E({ A: [option(u8)] }), /`A` has named fields/],
  'another constant': [sized(1), sized(2), /<N: usize = 1> in the file/],
  'a unit as a number': [S([eps.unit]), S([u8]), /`\[0]` is \(\) in the file/],
  'a column of units as numbers': [
    eps.table({ a: eps.unit }),
    eps.table({ a: u8 }),
    /a` is \(\) in the file and u8 here/,
  ],
  'a column of units as options': [
    eps.table({ a: eps.unit }),
    eps.table({ a: option(u8) }),
    /a` is \(\) in the file/,
  ],
  'a float as a date': [S([f64]), S([option(date)]), /f64 in the file and Date here/],
  'the same under equal hashes': [
    S({ at: f64 }),
    S({ at: date }),
    /`at` is f64 in the file and Date/,
  ],
  'the same in a table': [
    eps.table({ at: f64 }),
    eps.table({ at: date }),
    /at` is f64 in the file and Date/,
  ],
  'the same in a map': [eps.map(u8, f64), eps.map(u8, date), /value` is f64 in the file and Date/],
  'a date as an integer': [date, i64, /Date in the file and i64 here/],
  'an integer as a date': [u32, date, /u32 in the file and Date here/],
  'a map as a set': [eps.map(string, u8), eps.set(string), /value` is u8 in the file/],
  'a set as a map': [eps.set(string), eps.map(string, u8), /Map<String, \(\)> in the file/],
  'other keys': [eps.map(u8, u8), eps.record(u8), /key` is u8 in the file and String here/],
  'eps.any as a struct': [eps.any, S({ a: option(u8) }), /Any in the file and S here/],
  'a map as a struct': [eps.map(string, u8), S({ a: option(u8) }), /Map<String, u8> in the file/],
  'another structure of sux': [
    BitVec.type(),
    EliasFano.type(),
    /BitVec.* in the file and EliasFano/,
  ],
  'other words in a structure of sux': [BitVec.type({ word: 'u64' }), BitVec.type(), /u64/],
};

describe('the rules of evolve', () => {
  for (const [title, [old, value, type, expected]] of Object.entries(READ)) {
    it(`reads ${title}`, () => assertReads(type, bytesOf(old, value), expected));
  }

  // A None spares the cases a value, and shows that the refusal needs none.
  for (const [title, [old, type, reason]] of Object.entries(REFUSED)) {
    it(`refuses ${title}`, () => assertRefused(option(type), bytesOf(option(old), null), reason));
  }

  it('reads harmless changes that keep the hashes as a plain load does', () => {
    const inTable = (type) => eps.table({ a: type });
    for (const [old, type, value] of [
      [option(u8), optional(u8), 1],
      [optional(u8), option(u8), 1],
      [optional(option(u8)), option(option(u8)), null],
      [option(option(u8)), optional(option(u8)), { some: 1 }],
      [u64, u64.asNumber(), 1n],
      [u64.asNumber(), u64, 1],
      [date, f64, new Date(1)],
      [date, date.transform({ decode: String }), new Date(1)],
      [S({ 'a-b': u8 }), S({ a_b: u8 }), { 'a-b': 1 }],
      [eps.map(string, u8), eps.record(u8), [['a', 1]]],
      [eps.record(u8), eps.map(string, u8), { a: 1 }],
      [eps.map(u64, u8), eps.map(u64.asNumber(), u8), [[1n, 1]]],
      [eps.set(u8), eps.map(u8, eps.unit), new Set([1])],
      [eps.map(u8, eps.unit), eps.set(u8), [[1, null]]],
      [eps.typeOf(eps.serialize(Buffer.of(1))), vec(u8), Buffer.of(1)],
      [vec(u8), eps.typeOf(eps.serialize(Buffer.of(1))), [1]],
      [eps.typeOf(eps.serialize([1n])), vec(i64), [1n]],
      [vec(i64), eps.typeOf(eps.serialize([1n])), [1n]],
    ]) {
      for (const around of [(a) => vec(S({ a })), inTable]) {
        const bytes = bytesOf(around(old), [{ a: value }]);
        assertReads(around(type), bytes, around(type).deserializeFull(bytes));
      }
    }
  });

  it('names every refused path in one error, and no other', () => {
    const fields = (type) => Object.fromEntries(count(200, (i) => [`field${i}`, type]));
    const bytes = bytesOf(vec(S({ ...fields(u16), fine: u8 })), []);
    assert.throws(
      () => vec(S({ ...fields(u8), fine: u16 })).deserializeEps(bytes, { evolve }),
      ({ message }) =>
        message.match(/`\[]\.field\d+` is u16/g).length === 200 && !/fine/.test(message),
    );
  });

  it('fails with its path at a variant that only the file has, and reads the others', () => {
    const rows = [{ e: { tag: 'A' } }, { e: { tag: 'B', value: 'x' } }, { e: { tag: 'A' } }];
    const bytes = bytesOf(S({ rows: vec(S({ e: E({ A: null, B: [string] }) })) }), { rows });
    for (const [Enum, a] of [
      [E({ A: null }), 'A'],
      [E({ A: null, C: [u8] }), { tag: 'A' }],
    ]) {
      const type = S({ rows: vec(S({ e: Enum })) });
      const check = failure('TYPE_HASH', { field: 'rows[1].e', message: /the variant "B"/ });
      const view = type.deserializeEps(bytes, { evolve });
      assert.deepEqual([view.rows.at(2), view.rows.at(0)], [{ e: a }, { e: a }]);
      assert.throws(() => view.rows.at(1), check);
      assert.throws(() => type.deserializeFull(bytes, { evolve }), check);
    }
  });

  it('never decodes a field that it skips', () => {
    const bytes = bytesOf(S({ flag: eps.bool, text: string, b: u8 }), {
      flag: true,
      text: 'é',
      b: 1,
    });
    const start = eps.readHeader(bytes).byteLength;
    bytes[start] = bytes[start + 9] = 0xff;
    assert.throws(() => eps.deserializeFull(bytes), failure('INVALID_DATA'));
    assertReads(S({ b: u8 }), bytes, { b: 1 });
  });

  it('gives each value a default of its own', () => {
    const defaults = { list: ['a'], numbers: [1], pair: [1, 2] };
    const type = vec(
      S({ id: u8, list: vec(string), numbers: vec(u8), pair: eps.tuple(u8, 2) }, { defaults }),
    );
    defaults.list.push('too late');
    const bytes = bytesOf(vec(S({ id: u8 })), [{ id: 1 }, { id: 2 }]);
    for (const load of ['deserializeEps', 'deserializeFull', 'deserializeEps']) {
      const [first, second] = type[load](bytes, { evolve });
      first.numbers[0] = first.pair[0] = 9;
      assert.equal(second.list instanceof eps.Seq, load === 'deserializeEps');
      assert.deepEqual(eps.toFull(second), {
        id: 2,
        list: ['a'],
        numbers: Uint8Array.of(1),
        pair: [1, 2],
      });
    }
  });

  it('looks up the keys of a map or a set that were stored narrower', () => {
    for (const length of [3, 200]) {
      const bytes = bytesOf(S([eps.map(u8, u8), eps.set(u32)]), [
        count(length, (i) => [i, i + 1]),
        new Set(count(length, (i) => i)),
      ]);
      const [map, set] = S([eps.map(u64, option(u16)), eps.set(i64.asNumber())]).deserializeEps(
        bytes,
        { evolve },
      );
      assert.deepEqual(
        [2n, 2, 258n, -1n, '2'].map((key) => map.get(key)),
        [3, 3, undefined, undefined, undefined],
      );
      assert.deepEqual(
        [2, 2 ** 32 + 2, -1].map((key) => set.has(key)),
        [true, false, false],
      );
    }
  });

  it('keeps a structure of sux beside a change', () => {
    const bytes = bytesOf(S({ list: EliasFano.type() }), { list: EliasFano.from([1, 5, 9]) });
    const { list, note } = S({ note: option(string), list: EliasFano.type() }).deserializeEps(
      bytes,
      { evolve },
    );
    assert.deepEqual([list.get(2), note], [9, null]);
  });

  it('is off unless it is asked for, and checks its option', () => {
    const bytes = bytesOf(u8, 1);
    for (const options of [{}, { evolve: false }])
      assertRefused(u16, bytes, /would open it/, options);
    for (const bad of [null, 1, 'yes', u8, [u8], { from: u8 }, { from: [1] }, { form: [u8] }])
      assert.throws(() => u8.deserializeFull(bytes, { evolve: bad }), failure('INVALID_VALUE'));
    assert.throws(
      () => eps.deserializeFull(bytes, { evolve }),
      failure('INVALID_VALUE', { message: /needs a type/ }),
    );
  });

  it('is named in the error of a plain open, with whether it would help', () => {
    const old = S({ a: u16 });
    const ends = (type, trailer, message) =>
      assertRefused(type, old.serialize({ a: 1 }, { trailer }), message, {});
    ends(S({ a: u32 }), true, /The option evolve: true would open it$/);
    ends(S({ a: u8, b: u8 }), true, /The option evolve would not open it, because of `a`, `b`$/);
    ends(S({ a: u32 }), false, /would open it, if given the type .* evolve: { from: \[Old] }$/);
    ends(S({ x: u32, y: u8 }), false, /no trailer .* evolve must be given the type/);
  });
});
