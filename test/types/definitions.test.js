import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { inspect } from 'node:util';
import * as eps from 'epserde';
import { bytesOf, u64 } from '../support/bytes.js';
import { failure } from '../support/errors.js';

const { u8 } = eps;
const zeroCopy = true;
const Aligned = eps.struct('t::Aligned', [u8], { zeroCopy, align: 8 });
const oneField = (options) => eps.struct('t::S', { a: u8 }, options);
const twoVariants = (options) => eps.enum('t::E', { A: null, B: null }, options);

const REFUSED = {
  'a deep field in a zero-copy struct': () => eps.struct('t::S', { a: eps.string }, { zeroCopy }),
  'an Option in a zero-copy struct': () => eps.struct('t::S', [eps.option(u8)], { zeroCopy }),
  'a deep field in a zero-copy enum': () => eps.enum('t::E', { A: [eps.vec(u8)] }, { zeroCopy }),
  'a repeated discriminant': () => twoVariants({ discriminants: { A: 1, B: 1 } }),
  'a counted discriminant that repeats': () =>
    eps.enum('t::E', { A: null, B: null, C: null }, { discriminants: { A: 1, B: 0 } }),
  'a discriminant beyond its repr': () => twoVariants({ repr: 'i8', discriminants: { A: 127 } }),
  'a negative unsigned discriminant': () => twoVariants({ repr: 'u8', discriminants: { A: -1 } }),
  'a discriminant beyond isize': () => twoVariants({ discriminants: { B: 2n ** 63n } }),
  'a fractional discriminant': () => twoVariants({ discriminants: { A: 0.5 } }),
  'a discriminant of no variant': () => twoVariants({ discriminants: { C: 1 } }),
  'discriminants beside fields with no repr': () =>
    eps.enum('t::E', { A: [u8] }, { zeroCopy, discriminants: { A: 1 } }),
  'a repr that is no integer': () => twoVariants({ repr: 'f32' }),
  'a repr on a struct': () => eps.struct('t::S', [u8], { repr: 'u8' }),
  'an enum with no variant': () => eps.enum('t::E', {}),
  'a packed enum': () => twoVariants({ zeroCopy, packed: true }),
  'a packed deep struct': () => eps.struct('t::S', [u8], { packed: true }),
  'packed with align': () => eps.struct('t::S', [u8], { zeroCopy, packed: true, align: 2 }),
  'an aligned struct in a packed one': () => eps.struct('t::S', [Aligned], { zeroCopy, packed: 2 }),
  'align of 3': () => eps.struct('t::S', [u8], { zeroCopy, align: 3 }),
  'align of 0': () => eps.struct('t::S', [u8], { zeroCopy, align: 0 }),
  'align of 2^30': () => eps.struct('t::S', [u8], { zeroCopy, align: 2 ** 30 }),
  'packed of 3': () => eps.struct('t::S', [u8], { zeroCopy, packed: 3 }),
  'zeroCopy of 1': () => eps.struct('t::S', [u8], { zeroCopy: 1 }),
  'a misspelt option': () => eps.struct('t::S', [u8], { zerocopy: true }),
  'null for options': () => eps.struct('t::S', [u8], null),
  'an empty name': () => eps.struct('', [u8]),
  'a name with an empty part': () => eps.struct('t::', [u8]),
  'a name with arguments': () => eps.struct('t::S<u8>', [u8]),
  'no name': () => eps.struct({ a: u8 }),
  'a field both raw and not': () => eps.struct('t::S', { type: u8, 'r#type': u8 }),
  'fields that are equal once normalized': () => eps.struct('t::S', { é: u8, 'e\u0301': u8 }),
  'a __proto__ field that sets the prototype': () => eps.struct('t::S', { __proto__: u8 }),
  'a __proto__ variant that sets the prototype': () =>
    eps.enum('t::E', { A: null, __proto__: { x: u8 } }),
  'fields in a Map': () => eps.struct('t::S', new Map([['a', u8]])),
  'a field that is no type': () => eps.struct('t::S', { a: 'u8' }),
  'a hole among the fields': () => eps.struct('t::S', Array(1)),
  'a variant that is one bare type': () => eps.enum('t::E', { A: u8 }),
  'a vector of a factory': () => eps.vec(eps.vec),
  'an array of negative length': () => eps.array(u8, -1),
  'an array with no length': () => eps.array(u8),
  'a tuple of none': () => eps.tuple(u8, 0),
  'a tuple of 13': () => eps.tuple(u8, 13),
  'a tuple of strings': () => eps.tuple(eps.string, 2),
  'a Result with one argument': () => eps.result(u8),
  'a non-zero float': () => eps.nonZero(eps.f32),
  'a non-zero non-zero': () => eps.nonZero(eps.nonZero(u8)),
  'a phantom of an unknown name': () => eps.phantom('my::Thing'),
  'a phantom of a cut spelling': () => eps.phantom('Vec<u8'),
  'a transform with no decode': () => u8.transform({ encode: Number }),
  'an encode that is no function': () => u8.transform({ decode: String, encode: null }),
  'a vector of optionals': () => eps.vec(eps.optional(u8)),
  'an optional member of a tuple struct': () => eps.struct('t::S', [eps.optional(u8)]),
  'an optional in a zero-copy struct': () =>
    eps.struct('t::S', { a: eps.optional(u8) }, { zeroCopy }),
  'a set of floats': () => eps.set(eps.f64),
  'a record of no type': () => eps.record(),
  'a default of no field': () => oneField({ defaults: { b: 1 } }),
  'a default of the wrong type': () => oneField({ defaults: { a: 256 } }),
  'defaults in an array': () => oneField({ defaults: [1] }),
  'defaults of an enum': () => twoVariants({ defaults: { A: 1 } }),
  'aliases of no field': () => oneField({ aliases: { b: ['c'] } }),
  'aliases of no variant': () => twoVariants({ aliases: { C: ['D'] } }),
  'aliases in a tuple struct': () => eps.struct('t::S', [u8], { aliases: { 0: ['a'] } }),
  'an alias that is not in an array': () => oneField({ aliases: { a: 'b' } }),
  'an alias that is no string': () => oneField({ aliases: { a: [1] } }),
  'an alias that is also a name': () => twoVariants({ aliases: { A: ['B'] } }),
  'an alias of two variants': () => twoVariants({ aliases: { A: ['C'], B: ['C'] } }),
  'a float constant': () => eps.constant('N', eps.f32, 1),
  'a misspelt option of a constant': () => eps.constant('N', u8, 1, { defualt: 1 }),
  'a constant out of range': () => eps.constant('N', u8, 256),
  'a surrogate constant': () => eps.constant('C', eps.char, '\ud800'),
  'a repeated const parameter': () =>
    eps.struct('t::S', [u8], { generics: [eps.constant('N', u8, 1), eps.constant('N', u8, 2)] }),
  'a bare number among the generics': () => eps.struct('t::S', [u8], { generics: [3] }),
};

function nest(levels, wrap) {
  return Array.from({ length: levels }).reduce(wrap, u8);
}

/** A hash as the format defines it: each string is followed by 0xFF. */
function sha256(...parts) {
  const pieces = parts.map((part) =>
    typeof part === 'string' ? bytesOf(Buffer.from(part), 'ff') : part,
  );
  return createHash('sha256').update(Buffer.concat(pieces)).digest('hex');
}

describe('definitions @once', () => {
  for (const [title, define] of Object.entries(REFUSED)) {
    it(`refuses ${title}`, () => assert.throws(define, failure('INVALID_TYPE')));
  }

  it('refuses a type too deep or too large to walk', () => {
    assert.throws(() => nest(200, (type) => eps.vec(type)), failure('LIMIT'));
    assert.throws(() => nest(40, (type) => eps.struct('t::S', [type, type])), failure('LIMIT'));
    assert.throws(() => eps.phantom(`${'Vec<'.repeat(1e5)}u8`), failure('LIMIT'));
    const huge = eps.array(eps.array(eps.u64, 2 ** 40), 2 ** 40);
    assert.throws(() => huge.serialize([]), failure('LIMIT'));
  });

  it('accepts a type at the limit of depth', () => {
    const type = nest(127, (inner) => eps.struct('t::S', [inner]));
    const value = Array.from({ length: 127 }).reduce((inner) => [inner], 7);
    assert.deepEqual(type.deserializeEps(type.serialize(value, { trailer: true })), value);
  });

  it('gives the name and the hashes that the format defines', () => {
    const Point = eps.struct('geo::Point', { type: u8, y: eps.u32 }, { zeroCopy });
    const points = eps.vec(Point);
    assert.equal(points.typeName, 'alloc::boxed::Box<[geo::Point]>');
    assert.equal(
      points.typeHash,
      sha256('Box<[]>', 'ZeroCopy', 'geo', 'Point', 'r#type', 'y', 'u8', 'u32'),
    );
    assert.equal(points.alignHash, sha256(u64(8), 'C', u64(0), u64(1), u64(3), u64(4)));
    assert.deepEqual([Point.isZeroCopy, points.isZeroCopy], [true, false]);
    assert.equal(inspect(Point), 'Type<geo::Point>');
  });

  it('keeps the name and the hashes through a transform and asNumber', () => {
    const identity = ({ typeName, typeHash, alignHash, isZeroCopy }) => [
      typeName,
      typeHash,
      alignHash,
      isZeroCopy,
    ];
    assert.deepEqual(identity(eps.u64.asNumber()), identity(eps.u64));
    assert.deepEqual(identity(u8.transform({ decode: String, encode: Number })), identity(u8));
  });

  it('is not changed by later changes to its arguments', () => {
    const fields = { a: u8 };
    const options = { generics: [u8] };
    const type = eps.struct('t::S', fields, options);
    fields.b = u8;
    options.generics.push(u8);
    assert.equal(type.typeName, 't::S<u8>');
    assert.deepEqual(type.deserializeFull(type.serialize({ a: 1, b: 2 })), { a: 1 });
  });

  it('refuses an eps.iter with a bad length or no iterable', () => {
    for (const args of [[-1, []], [1.5, []], [[], 1], [1, 'a'], [1]]) {
      assert.throws(() => eps.iter(...args), failure('INVALID_VALUE'));
    }
  });
});
