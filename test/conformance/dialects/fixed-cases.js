// Each case is a type and a value in both languages. Every release is given all of them.
import * as eps from 'epserde';

const {
  array,
  bool,
  bound,
  boxedSlice,
  boxedStr,
  char,
  constant,
  controlFlow,
  f32,
  f64,
  i32,
  i128,
  option,
  phantom,
  range,
  rangeFrom,
  rangeFull,
  rangeInclusive,
  rangeTo,
  rangeToInclusive,
  string,
  tuple,
  u8,
  u16,
  u32,
  u64,
  u128,
  unit,
  usize,
  vec,
} = eps;

export const declarations = [];

/**
 * @type {Record<string, { rustType: string, rustValue: string, type: object, value: unknown,
 *   dependsOnCompiler?: (series: number) => boolean, readOnly?: (series: number) => boolean }>}
 */
export const cases = {};

function add(name, [rustType, rustValue], type, value, notes = {}) {
  cases[name] = { rustType, rustValue, type, value, ...notes };
}

function deep(source) {
  declarations.push(`#[derive(Epserde, Padding, Debug, Clone)] #[epserde(deep_copy)] ${source}`);
}

function image(source, repr = '#[repr(C)]') {
  declarations.push(
    `#[derive(Epserde, Padding, Debug, Clone, Copy)] #[epserde(zero_copy)] ${repr} ${source}`,
  );
}

const struct = (name, fields, options) => eps.struct(`random::${name}`, fields, options);
const enumeration = (name, variants, options) => eps.enum(`random::${name}`, variants, options);
const zeroCopy = true;
const upTo = (last) => (series) => series <= last;

// Primitives, strings and sequences

add('u8', ['u8', '7'], u8, 7);
add('i128', ['i128', '-2'], i128, -2n);
add('f64', ['f64', '0.5'], f64, 0.5);
add('bool', ['bool', 'true'], bool, true);
add('char', ['char', "'名'"], char, '名');
add('unit', ['()', '()'], unit, null);
add(
  'non-zero',
  ['Vec<NonZero<u16>>', 'vec![NonZero::new(3).unwrap()]'],
  vec(eps.nonZero(u16)),
  [3],
);
add('string', ['String', '"é".into()'], string, 'é');
add('boxed-str', ['Box<str>', '"é".into()'], boxedStr, 'é');
add('vec', ['Vec<u64>', 'vec![1, 2]'], vec(u64), BigUint64Array.of(1n, 2n));
add('vec-empty', ['Vec<u128>', 'vec![]'], vec(u128), []);
add('vec-string', ['Vec<String>', 'vec!["a".into(), "".into()]'], vec(string), ['a', '']);
add('vec-vec', ['Vec<Vec<f32>>', 'vec![vec![1.0], vec![]]'], vec(vec(f32)), [
  Float32Array.of(1),
  Float32Array.of(),
]);
add('boxed-slice', ['Box<[u32]>', '[1].into()'], boxedSlice(u32), Uint32Array.of(1));
add('boxed-strings', ['Box<[String]>', '["a".into()].into()'], boxedSlice(string), ['a']);
add('array', ['[u32; 2]', '[1, 2]'], array(u32, 2), Uint32Array.of(1, 2));
add('array-empty', ['[u64; 0]', '[]'], array(u64, 0), BigUint64Array.of());
add('array-array', ['[[u16; 1]; 2]', '[[1], [2]]'], array(array(u16, 1), 2), [
  Uint16Array.of(1),
  Uint16Array.of(2),
]);
add('array-string', ['[String; 2]', '["a".into(), "b".into()]'], array(string, 2), ['a', 'b']);
add('array-boxed', ['[Box<[u8]>; 1]', '[[1].into()]'], array(boxedSlice(u8), 1), [
  Uint8Array.of(1),
]);
add('array-option', ['[Option<u32>; 2]', '[Some(1), None]'], array(option(u32), 2), [1, null]);
add(
  'array-niche',
  ['[Option<bool>; 2]', '[Some(true), None]'],
  array(option(bool), 2),
  [true, null],
  { dependsOnCompiler: upTo(7) },
);
add('tuple', ['Vec<(u16, u16)>', 'vec![(1, 2)]'], vec(tuple(u16, 2)), [[1, 2]]);
add(
  'tuple-12',
  [`(${'u8,'.repeat(12)})`, `(${'1,'.repeat(12)})`],
  tuple(u8, 12),
  Array(12).fill(1),
);
add('vec-unit', ['Vec<()>', 'vec![()]'], vec(unit), [null]);
add('array-unit', ['[(); 1]', '[()]'], array(unit, 1), [null]);
add('tuple-unit', ['((), ())', '((), ())'], tuple(unit, 2), [null, null]);

// Rust fails only when it comes to pad the vector.
add('no-vec-unit', ['Option<Vec<()>>', 'None'], option(vec(unit)), null, { readOnly: () => true });

// The standard enums and ranges

add('option', ['Option<u32>', 'Some(1)'], option(u32), 1);
add('option-string', ['Option<Option<String>>', 'Some(Some("a".into()))'], option(option(string)), {
  some: 'a',
});
add('option-vec', ['Option<Vec<String>>', 'Some(vec!["a".into()])'], option(vec(string)), ['a']);
add('result', ['Result<u8, u8>', 'Ok(1)'], eps.result(u8, u8), { tag: 'Ok', value: 1 });
add('bound', ['Bound<u32>', 'Bound::Excluded(1)'], bound(u32), { tag: 'Excluded', value: 1 });
add(
  'bound-string',
  ['Bound<String>', 'Bound::Included("a".into())'],
  bound(string),
  { tag: 'Included', value: 'a' },
  { dependsOnCompiler: upTo(7) },
);
add('control-flow', ['ControlFlow<u8, u64>', 'ControlFlow::Continue(1)'], controlFlow(u8, u64), {
  tag: 'Continue',
  value: 1n,
});
add('control-flow-default', ['ControlFlow<u16>', 'ControlFlow::Break(1)'], controlFlow(u16, unit), {
  tag: 'Break',
  value: 1,
});
add('range', ['Range<u32>', '1..2'], range(u32), { start: 1, end: 2 });
add('range-inclusive', ['RangeInclusive<u16>', '1..=2'], rangeInclusive(u16), { start: 1, end: 2 });
add('range-from', ['RangeFrom<u8>', '1..'], rangeFrom(u8), { start: 1 });
add('range-to', ['RangeTo<f64>', '..2.0'], rangeTo(f64), { end: 2 });
add('range-full', ['RangeFull', '..'], rangeFull, null);
add('range-string', ['RangeFrom<String>', '"a".into()..'], rangeFrom(string), { start: 'a' });
add('range-tuple', ['Range<(u16, u16)>', '(1, 2)..(3, 4)'], range(tuple(u16, 2)), {
  start: [1, 2],
  end: [3, 4],
});
add('vec-range', ['Vec<RangeInclusive<u8>>', 'vec![1..=2, 3..=4]'], vec(rangeInclusive(u8)), [
  { start: 1, end: 2 },
  { start: 3, end: 4 },
]);
add('vec-range-to', ['Vec<RangeTo<u64>>', 'vec![..1, ..2]'], vec(rangeTo(u64)), [
  { end: 1n },
  { end: 2n },
]);
add('vec-range-wide', ['Vec<RangeTo<(u64, u64)>>', 'vec![..(1, 2)]'], vec(rangeTo(tuple(u64, 2))), [
  { end: [1n, 2n] },
]);
// 0.9.0 pads these and 0.10.0 does not, under the same hashes.
add('boxed-range-to', ['Box<[RangeTo<u128>]>', '[..0, ..2].into()'], boxedSlice(rangeTo(u128)), [
  { end: 0n },
  { end: 2n },
]);
add(
  'array-range-to',
  ['[RangeToInclusive<u32>; 2]', '[..=1, ..=2]'],
  array(rangeToInclusive(u32), 2),
  [{ end: 1 }, { end: 2 }],
);

// What PhantomData can name

for (const [name, spelling] of Object.entries({
  string: 'String',
  vec: 'Vec<String>',
  str: 'str',
  'str-reference': "&'static str",
  slice: '[u8]',
  'slice-reference': "&'static [u8]",
  pointer: '*const u8',
  'mixed-tuple': '(u8, String)',
  'unit-array': '[(); 8]',
  hasher: 'DefaultHasher',
  'hasher-builder': 'BuildHasherDefault<DefaultHasher>',
  function: 'fn(u8) -> u8',
})) {
  add(`phantom-${name}`, [`PhantomData<${spelling}>`, 'PhantomData'], phantom(spelling), null);
}

// Zero-copy structs and enums

image('struct Pair { a: u64, b: u8 }');
const Pair = struct('Pair', { a: u64, b: u8 }, { zeroCopy });
const [pairInRust, pair] = ['Pair { a: 1, b: 2 }', { a: 1n, b: 2 }];
add('image', ['Pair', pairInRust], Pair, pair);
add('vec-image', ['Vec<Pair>', `vec![${pairInRust}; 2]`], vec(Pair), [pair, pair]);
add('range-image', ['RangeFrom<Pair>', `${pairInRust}..`], rangeFrom(Pair), { start: pair });

image('struct Nest(u8, Pair, u32, (u16, u16), u8, [u32; 2], u8, (u64, u64), u64);');
add(
  'image-nested',
  ['Nest', `Nest(1, ${pairInRust}, 3, (4, 5), 6, [7, 8], 9, (1, 2), 3)`],
  struct('Nest', [u8, Pair, u32, tuple(u16, 2), u8, array(u32, 2), u8, tuple(u64, 2), u64], {
    zeroCopy,
  }),
  [1, pair, 3, [4, 5], 6, Uint32Array.of(7, 8), 9, [1n, 2n], 3n],
);

// 0.2.0 pads this to 2 bytes and 0.2.2 to 32, under the same hashes.
image('struct Aligned { a: u16 }', '#[repr(C, align(32))]');
add(
  'image-aligned',
  ['Vec<Aligned>', 'vec![Aligned { a: 1 }]'],
  vec(struct('Aligned', { a: u16 }, { zeroCopy, align: 32 })),
  [{ a: 1 }],
);

image('struct AlignedFirst { a: u64 }', '#[repr(align(8))] #[repr(C)]');
add(
  'image-repr-last',
  ['AlignedFirst', 'AlignedFirst { a: 1 }'],
  struct('AlignedFirst', { a: u64 }, { zeroCopy, align: 8 }),
  { a: 1n },
  { readOnly: upTo(9) },
);

image('struct Packed { a: u8, b: u64 }', '#[repr(C, packed(2))]');
add(
  'image-packed',
  ['Vec<Packed>', 'vec![Packed { a: 1, b: 2 }]'],
  vec(struct('Packed', { a: u8, b: u64 }, { zeroCopy, packed: 2 })),
  [{ a: 1, b: 2n }],
);

image('struct Marked { a: u8, b: PhantomData<u64> }');
add(
  'image-phantom',
  ['Marked', 'Marked { a: 1, b: PhantomData }'],
  struct('Marked', { a: u8, b: phantom(u64) }, { zeroCopy }),
  { a: 1, b: null },
);

image('struct Whole { a: u8, b: RangeFull }');
add(
  'image-range-full',
  ['Whole', 'Whole { a: 1, b: .. }'],
  struct('Whole', { a: u8, b: rangeFull }, { zeroCopy }),
  { a: 1, b: null },
);

image('struct Nothing {}');
add('image-empty', ['Nothing', 'Nothing {}'], struct('Nothing', {}, { zeroCopy }), {});

image('enum Level { Low = 3, High = 9 }');
add(
  'image-enum',
  ['Vec<Level>', 'vec![Level::High, Level::Low]'],
  vec(
    enumeration(
      'Level',
      { Low: null, High: null },
      { zeroCopy, discriminants: { Low: 3, High: 9 } },
    ),
  ),
  ['High', 'Low'],
);

image('enum Cell { A(u64), B { x: u8 } }', '#[repr(C, u8)]');
image('struct Row(Cell, u32);');
add(
  'image-enum-fields',
  ['Row', 'Row(Cell::B { x: 1 }, 2)'],
  struct('Row', [enumeration('Cell', { A: [u64], B: { x: u8 } }, { zeroCopy, repr: 'u8' }), u32], {
    zeroCopy,
  }),
  [{ tag: 'B', value: { x: 1 } }, 2],
);

// Deep-copy structs and enums

deep('struct Record { id: u8, r#type: String, items: Vec<Pair>, next: Option<u64> }');
const Record = struct('Record', { id: u8, type: string, items: vec(Pair), next: option(u64) });
const recordInRust = `Record { id: 1, r#type: "a".into(), items: vec![${pairInRust}], next: None }`;
const record = { id: 1, type: 'a', items: [pair], next: null };
add('struct', ['Record', recordInRust], Record, record);
add(
  'array-struct',
  ['[Record; 2]', `[${recordInRust}, ${recordInRust}]`],
  array(Record, 2),
  [record, record],
  { dependsOnCompiler: upTo(7) },
);

deep('struct Holder<A, B> { a: A, b: B, c: Vec<u8> }');
const Holder = (A, B) => struct('Holder', { a: A, b: B, c: vec(u8) }, { generics: [A, B] });
add(
  'generic',
  [
    'Holder<String, Holder<Vec<String>, u8>>',
    'Holder { a: "a".into(), b: Holder { a: vec![], b: 1, c: vec![] }, c: vec![2] }',
  ],
  Holder(string, Holder(vec(string), u8)),
  { a: 'a', b: { a: [], b: 1, c: Uint8Array.of() }, c: Uint8Array.of(2) },
);
add(
  'generic-in-vec',
  ['Vec<Holder<String, u8>>', 'vec![Holder { a: "a".into(), b: 1, c: vec![] }]'],
  vec(Holder(string, u8)),
  [{ a: 'a', b: 1, c: Uint8Array.of() }],
);

deep('struct Tagged<T> { a: u8, b: PhantomData<T> }');
add(
  'generic-phantom',
  ['Tagged<Vec<u8>>', 'Tagged { a: 1, b: PhantomData }'],
  struct('Tagged', { a: u8, b: phantom(vec(u8)) }, { generics: [vec(u8)] }),
  { a: 1, b: null },
);

deep('struct Consts<const N: usize, const B: bool, const C: char, const I: i32> { a: Vec<u8> }');
add(
  'consts',
  ["Consts<3, true, 'x', -1>", 'Consts { a: vec![1] }'],
  struct(
    'Consts',
    { a: vec(u8) },
    {
      generics: [
        constant('N', usize, 3),
        constant('B', bool, true),
        constant('C', char, 'x'),
        constant('I', i32, -1),
      ],
    },
  ),
  { a: Uint8Array.of(1) },
);

deep('enum Shape { A, B(i32), C { x: u8, y: f64 } }');
const Shape = enumeration('Shape', { A: null, B: [i32], C: { x: u8, y: f64 } });
add('enum', ['Vec<Shape>', 'vec![Shape::A, Shape::B(1), Shape::C { x: 2, y: 3.0 }]'], vec(Shape), [
  { tag: 'A' },
  { tag: 'B', value: 1 },
  { tag: 'C', value: { x: 2, y: 3 } },
]);

deep('enum Either<T> { None, One(T) }');
add(
  'enum-generic',
  ['Either<String>', 'Either::One("a".into())'],
  enumeration('Either', { None: null, One: [string] }, { generics: [string] }),
  { tag: 'One', value: 'a' },
);

// The running offset of the alignment hash shows only between the fields of a variant.
for (const [name, [rustType, type, notes]] of Object.entries({
  Vec: ['Vec<u16>', vec(u16)],
  String: ['String', string],
  Option: ['Option<u16>', option(u16)],
  Bound: ['Bound<u16>', bound(u16)],
  Flow: ['ControlFlow<u16, u8>', controlFlow(u16, u8)],
  Range: ['RangeInclusive<u16>', rangeInclusive(u16)],
  RangeOfImages: ['RangeTo<Pair>', rangeTo(Pair)],
  Struct: ['Holder<u16, u8>', Holder(u16, u8)],
  Enum: ['Shape', Shape],
  Image: ['Pair', Pair],
  Vectors: ['[Vec<u8>; 2]', array(vec(u8), 2)],
  Records: ['[Record; 2]', array(Record, 2), { dependsOnCompiler: () => true }],
})) {
  deep(`enum After${name} { A, B(u8, ${rustType}, u128) }`);
  add(
    `offset-after-${name}`,
    [`After${name}`, `After${name}::A`],
    enumeration(`After${name}`, { A: null, B: [u8, type, u128] }),
    { tag: 'A' },
    notes,
  );
}
