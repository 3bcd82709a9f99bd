import * as eps from 'epserde';

const unsigned = [eps.u8, eps.u16, eps.u32, eps.u64, eps.u128, eps.usize];
const signed = [eps.i8, eps.i16, eps.i32, eps.i64, eps.i128, eps.isize];
const integers = [...unsigned, ...signed];

const unsignedMax = [255, 65535, 2 ** 32 - 1, 2n ** 64n - 1n, 2n ** 128n - 1n, 2n ** 64n - 1n];
const signedMin = [-128, -32768, -(2 ** 31), -(2n ** 63n), -(2n ** 127n), -(2n ** 63n)];
const signedMax = [127, 32767, 2 ** 31 - 1, 2n ** 63n - 1n, 2n ** 127n - 1n, 2n ** 63n - 1n];

const Integers = eps.struct('cases::scalars::Integers', integers);
const NonZeros = eps.struct(
  'cases::scalars::NonZeros',
  integers.map((type) => eps.nonZero(type)),
);
const Floats = eps.struct('cases::scalars::Floats', [eps.f32, eps.f64]);
const SafeIntegers = eps.struct('cases::scalars::SafeIntegers', {
  unsigned: eps.u64.asNumber(),
  signed: eps.i64.asNumber(),
  size: eps.usize.asNumber(),
  offset: eps.isize.asNumber(),
  wide: eps.u128.asNumber(),
  wide_signed: eps.i128.asNumber(),
  many: eps.vec(eps.u64.asNumber()),
  pair: eps.array(eps.i64.asNumber(), 2),
});

const MAX_SAFE = Number.MAX_SAFE_INTEGER;

export default {
  u8: { type: eps.u8, value: 200 },
  u64: { type: eps.u64, value: 0x0102_0304_0506_0708n },
  u128: { type: eps.u128, value: 0x0102_0304_0506_0708_090a_0b0c_0d0e_0f10n },
  i128: { type: eps.i128, value: -(2n ** 64n) - 1n },
  f64: { type: eps.f64, value: Math.PI },
  bool: { type: eps.bool, value: true },
  char: { type: eps.char, value: '🦀' },
  unit: { type: eps.unit, value: null },
  'non-zero': { type: eps.nonZero(eps.u32), value: 2 ** 32 - 1 },
  'integers-min': {
    type: Integers,
    value: [0, 0, 0, 0n, 0n, 0n, ...signedMin],
    input: () => [0, 0, 0, 0, 0, 0, ...signedMin],
  },
  'integers-max': { type: Integers, value: [...unsignedMax, ...signedMax] },
  'non-zeros-min': { type: NonZeros, value: [1, 1, 1, 1n, 1n, 1n, ...signedMin] },
  floats: {
    type: eps.array(Floats, 7),
    value: [
      [0, 0],
      [-0, -0],
      [Math.fround(0.1), 0.1],
      [(2 - 2 ** -23) * 2 ** 127, Number.MAX_VALUE],
      [2 ** -149, Number.MIN_VALUE],
      [Infinity, -Infinity],
      [NaN, NaN],
    ],
  },
  'as-number': {
    type: SafeIntegers,
    value: {
      unsigned: MAX_SAFE,
      signed: -MAX_SAFE,
      size: 2 ** 32,
      offset: -1,
      wide: MAX_SAFE,
      wide_signed: -(2 ** 32) - 1,
      many: [0, 2 ** 31, MAX_SAFE],
      pair: [-MAX_SAFE, MAX_SAFE],
    },
  },
  'string-empty': { type: eps.string, value: '' },
  string: { type: eps.string, value: '\u{feff}a\0é€🦀\u{10ffff}' },
  'string-long': { type: eps.string, value: 'ε-serde '.repeat(40) },
  'boxed-str': { type: eps.boxedStr, value: 'boxed' },
};
