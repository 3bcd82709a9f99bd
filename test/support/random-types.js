// fast-check arbitraries of types and their values. A type is first drawn as a plain "sketch", which
// fast-check can shrink and print.
/* oxlint-disable import/namespace -- sketches name the library's exports */
import * as eps from 'epserde';
import * as fc from 'fast-check';

const INTEGER_BITS = { u8: 8, u16: 16, u32: 32, u64: 64, usize: 64, u128: 128 };
const INTEGERS = Object.keys(INTEGER_BITS).flatMap((name) => [name, `i${name.slice(1)}`]);

const TYPED_ARRAYS = {
  u8: Uint8Array,
  u16: Uint16Array,
  u32: Uint32Array,
  u64: BigUint64Array,
  usize: BigUint64Array,
  i8: Int8Array,
  i16: Int16Array,
  i32: Int32Array,
  i64: BigInt64Array,
  isize: BigInt64Array,
  f32: Float32Array,
  f64: Float64Array,
};

const RANGE_BOUNDS = {
  range: ['start', 'end'],
  rangeInclusive: ['start', 'end'],
  rangeFrom: ['start'],
  rangeTo: ['end'],
  rangeToInclusive: ['end'],
};

const FIELD_NAMES = [
  'a',
  'b',
  'type',
  'length',
  'tag',
  'some',
  'constructor',
  '__proto__',
  'größe',
];
const VARIANT_NAMES = ['A', 'B', 'None', 'toString', 'match'];

function bitsOf(integer) {
  return INTEGER_BITS[`u${integer.slice(1)}`];
}

function sketch(kind, parts = {}) {
  return fc.record({ kind: fc.constant(kind), ...parts }, { noNullPrototype: true });
}

function named(names, part, minLength) {
  const entry = fc.tuple(fc.constantFrom(...names), part);
  return fc.uniqueArray(entry, { selector: ([name]) => name, minLength, maxLength: 4 });
}

/** Fields as `[name, sketch]`; a positional list ignores the names. */
function fieldList(part) {
  return { positional: fc.boolean(), fields: named(FIELD_NAMES, part, 0) };
}

function variants(part) {
  return named(VARIANT_NAMES, fc.option(fc.record(fieldList(part)), { freq: 3 }), 1);
}

const scalars = fc.oneof(
  { weight: 6, arbitrary: sketch('plain', { name: fc.constantFrom(...INTEGERS) }) },
  {
    weight: 4,
    arbitrary: sketch('plain', { name: fc.constantFrom('f32', 'f64', 'bool', 'char') }),
  },
  sketch('plain', { name: fc.constantFrom('unit', 'rangeFull') }),
  sketch('nonZero', { name: fc.constantFrom(...INTEGERS) }),
  sketch('asNumber', { name: fc.constantFrom(...INTEGERS.filter((name) => bitsOf(name) > 32)) }),
  sketch('phantom', { name: fc.constantFrom('str', 'Vec<u8>', '(u8, String)') }),
);

const strings = sketch('plain', { name: fc.constantFrom('string', 'boxedStr') });
const shortLength = fc.integer({ min: 0, max: 3 });
const align = fc.constantFrom(undefined, undefined, 2, 16, 64);

function zeroCopySketches(depth, mayAlign = true) {
  if (depth === 0) return scalars;
  const part = zeroCopySketches(depth - 1, mayAlign);
  const ownAlign = mayAlign ? align : fc.constant(undefined);
  return fc.oneof(
    { weight: 3, arbitrary: scalars },
    sketch('array', { item: part, length: shortLength }),
    sketch('tuple', { item: part, length: fc.integer({ min: 1, max: 3 }) }),
    sketch('transform', { item: part }),
    sketch('struct', {
      ...fieldList(part),
      options: fc.record({ zeroCopy: fc.constant(true), align: ownAlign }),
    }),
    sketch('struct', {
      // Rust refuses an aligned struct inside a packed one.
      ...fieldList(zeroCopySketches(depth - 1, false)),
      options: fc.record({ zeroCopy: fc.constant(true), packed: fc.constantFrom(true, 2, 4) }),
    }),
    sketch('enum', {
      variants: variants(part),
      options: fc.record({
        zeroCopy: fc.constant(true),
        align: ownAlign,
        repr: fc.constantFrom(undefined, 'u8', 'i16', 'u64', 'i128'),
      }),
    }),
  );
}

/** Sketches of types that nest at most `depth` levels. */
export function sketches(depth = 3) {
  if (depth === 0) return fc.oneof(scalars, strings);
  const part = sketches(depth - 1);
  return fc.oneof(
    strings,
    { weight: 2, arbitrary: zeroCopySketches(Math.min(depth, 2)) },
    { weight: 4, arbitrary: sketch('vec', { item: part, boxed: fc.boolean() }) },
    { weight: 3, arbitrary: sketch('struct', fieldList(part)) },
    sketch('enum', { variants: variants(part) }),
    sketch('array', { item: part, length: shortLength }),
    sketch('option', { item: part }),
    sketch('transform', { item: part }),
    fc.oneof(
      sketch('range', { name: fc.constantFrom(...Object.keys(RANGE_BOUNDS)), item: part }),
      sketch('bound', { item: part }),
      sketch('result', { item: part, other: part }),
      sketch('controlFlow', { item: part, other: part }),
    ),
  );
}

function mapEntries(entries, convert) {
  return Object.fromEntries(entries.map(([name, part]) => [name, convert(part)]));
}

function fieldTypes({ positional, fields }) {
  return positional ? fields.map(([, part]) => typeOf(part)) : mapEntries(fields, typeOf);
}

/** The type that a sketch stands for. A transform wraps each value as `{ wrapped }`. */
export function typeOf(drawn) {
  const { kind, name, item, other, length, options } = drawn;
  switch (kind) {
    case 'plain':
      return eps[name];
    case 'nonZero':
      return eps.nonZero(eps[name]);
    case 'asNumber':
      return eps[name].asNumber();
    case 'phantom':
      return eps.phantom(name);
    case 'vec':
      return (drawn.boxed ? eps.boxedSlice : eps.vec)(typeOf(item));
    case 'array':
    case 'tuple':
      return eps[kind](typeOf(item), length);
    case 'range':
      return eps[name](typeOf(item));
    case 'option':
    case 'bound':
      return eps[kind](typeOf(item));
    case 'struct':
      return eps.struct('random::Struct', fieldTypes(drawn), options);
    case 'enum':
      return eps.enum(
        'random::Enum',
        mapEntries(drawn.variants, (list) => list && fieldTypes(list)),
        options,
      );
    case 'transform':
      return typeOf(item).transform({
        decode: (wrapped) => ({ wrapped }),
        encode: ({ wrapped }) => wrapped,
        nullable: false,
      });
    default:
      return eps[kind](typeOf(item), typeOf(other));
  }
}

function integers(name) {
  const count = 1n << BigInt(bitsOf(name));
  const min = name.startsWith('i') ? -count / 2n : 0n;
  const values = fc.bigInt({ min, max: min + count - 1n });
  return bitsOf(name) > 32 ? values : values.map(Number);
}

const codePoints = fc.string({ unit: 'binary', minLength: 1, maxLength: 1 });

// The lengths cross those at which the codecs change their method.
const texts = fc.oneof(
  fc.string({ maxLength: 16 }),
  fc.string({ unit: 'binary', maxLength: 8 }),
  fc
    .tuple(fc.string({ unit: 'grapheme', maxLength: 2 }), fc.nat(150))
    .map(([end, count]) => 'x'.repeat(count) + end),
);

const OTHER_VALUES = {
  f32: fc.float(),
  f64: fc.double(),
  bool: fc.boolean(),
  char: codePoints,
  unit: fc.constant(null),
  rangeFull: fc.constant(null),
  string: texts,
  boxedStr: texts,
};

/** Gives items the form that a full copy of a list of them has. */
export function listOf(item, items) {
  const TypedArray = item.kind === 'plain' ? TYPED_ARRAYS[item.name] : undefined;
  return TypedArray === undefined ? items : TypedArray.from(items);
}

function fieldValues({ positional, fields }) {
  const values = fc.tuple(...fields.map(([, part]) => valuesOf(part)));
  if (positional) return values;
  return values.map((drawn) => Object.fromEntries(fields.map(([name], i) => [name, drawn[i]])));
}

function tagged(tag, values) {
  return values === null ? fc.constant({ tag }) : values.map((value) => ({ tag, value }));
}

function payloads(list) {
  if (!list?.fields.length) return null;
  const isSingle = list.positional && list.fields.length === 1;
  return isSingle ? valuesOf(list.fields[0][1]) : fieldValues(list);
}

function enumValues(drawn) {
  const cases = drawn.variants.map(([tag, list]) => [tag, payloads(list)]);
  return cases.every(([, values]) => values === null)
    ? fc.constantFrom(...cases.map(([tag]) => tag))
    : fc.oneof(...cases.map(([tag, values]) => tagged(tag, values)));
}

function isNullable({ kind, name }) {
  return kind === 'option' || kind === 'phantom' || name === 'unit' || name === 'rangeFull';
}

/** Values of a sketch's type, as a full copy gives them. */
export function valuesOf(drawn) {
  const { kind, name, item, other, length } = drawn;
  const items = item && valuesOf(item);
  switch (kind) {
    case 'plain':
      return OTHER_VALUES[name] ?? integers(name);
    case 'nonZero':
      return integers(name).filter(Boolean);
    case 'asNumber':
      return name.startsWith('i') ? fc.maxSafeInteger() : fc.maxSafeNat();
    case 'phantom':
      return fc.constant(null);
    case 'vec':
      return fc
        .array(items, { maxLength: item.kind === 'plain' ? 40 : 4, size: 'max' })
        .map((list) => listOf(item, list));
    case 'array':
      return fc.tuple(...Array(length).fill(items)).map((list) => listOf(item, list));
    case 'tuple':
      return fc.tuple(...Array(length).fill(items));
    case 'range':
      return fieldValues({ fields: RANGE_BOUNDS[name].map((bound) => [bound, item]) });
    case 'option':
      return fc.option(isNullable(item) ? items.map((some) => ({ some })) : items, { freq: 3 });
    case 'bound':
      return fc.oneof(
        tagged('Unbounded', null),
        tagged('Included', items),
        tagged('Excluded', items),
      );
    case 'result':
      return fc.oneof(tagged('Ok', items), tagged('Err', valuesOf(other)));
    case 'controlFlow':
      return fc.oneof(tagged('Break', items), tagged('Continue', valuesOf(other)));
    case 'struct':
      return fieldValues(drawn);
    case 'enum':
      return enumValues(drawn);
    default:
      return items.map((wrapped) => ({ wrapped }));
  }
}

/** `{ sketch, type, value }`: a random type, and a value of it as a full copy gives it. */
export function typedValues(depth = 3) {
  return sketches(depth).chain((drawn) => {
    const type = typeOf(drawn);
    return valuesOf(drawn).map((value) => ({ sketch: drawn, type, value }));
  });
}

/** Parameters for `fc.assert`. EPSERDE_SEED and EPSERDE_RUNS widen the search by hand. */
export function runs(count) {
  const { EPSERDE_SEED = 20240229, EPSERDE_RUNS = count } = process.env;
  return { seed: Number(EPSERDE_SEED), numRuns: Number(EPSERDE_RUNS) };
}
