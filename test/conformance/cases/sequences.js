import * as eps from 'epserde';
import { Padded } from './layouts.js';

const { array, tuple, vec, u8 } = eps;

const NumberVectors = eps.struct(
  'cases::sequences::NumberVectors',
  [
    u8,
    eps.u16,
    eps.u32,
    eps.u64,
    eps.usize,
    eps.i8,
    eps.i16,
    eps.i32,
    eps.i64,
    eps.isize,
    eps.f32,
    eps.f64,
  ].map((item) => vec(item)),
);
const EmptyVectors = eps.struct('cases::sequences::EmptyVectors', [
  vec(eps.u16),
  u8,
  vec(eps.u64),
  u8,
  vec(eps.u128),
  u8,
  vec(Padded),
  u8,
  vec(eps.string),
]);
const EmptyArrays = eps.struct('cases::sequences::EmptyArrays', [
  u8,
  array(eps.u64, 0),
  u8,
  array(eps.u128, 0),
  u8,
  array(eps.string, 0),
  u8,
]);

const numbers = [
  Uint8Array.of(0, 1, 255),
  Uint16Array.of(1, 65535),
  Uint32Array.of(1, 2 ** 32 - 1),
  BigUint64Array.of(1n, 2n ** 64n - 1n),
  BigUint64Array.of(2n ** 64n - 1n),
  Int8Array.of(-128, -1, 127),
  Int16Array.of(-32768),
  Int32Array.of(-(2 ** 31)),
  BigInt64Array.of(-(2n ** 63n)),
  BigInt64Array.of(-(2n ** 63n)),
  Float32Array.of(-0, 1.5, NaN),
  Float64Array.of(-Number.MAX_VALUE, Infinity),
];

export default {
  'vec-numbers': {
    type: NumberVectors,
    value: numbers,
    input: () => numbers.map((items) => Array.from(items)),
  },
  'vec-empty': { type: vec(eps.u64), value: BigUint64Array.of() },
  'vec-empty-padded': {
    type: EmptyVectors,
    value: [Uint16Array.of(), 1, BigUint64Array.of(), 2, [], 3, [], 4, []],
  },
  'vec-bool': { type: vec(eps.bool), value: [true, false, true] },
  'vec-char': { type: vec(eps.char), value: ['\0', 'é', '\u{d7ff}', '\u{e000}', '\u{10ffff}'] },
  'vec-u128': { type: vec(eps.u128), value: [1n, 2n ** 64n, 2n ** 128n - 1n] },
  'vec-i128': { type: vec(eps.i128), value: [-(2n ** 127n), -1n, 2n ** 127n - 1n] },
  'vec-non-zero': { type: vec(eps.nonZero(eps.i16)), value: [-32768, 32767] },
  'vec-string': { type: vec(eps.string), value: ['', 'one', 'δύο'] },
  'vec-vec': {
    type: vec(vec(eps.u32)),
    value: [Uint32Array.of(1), Uint32Array.of(), Uint32Array.of(2, 3, 4)],
  },
  'vec-vec-vec': {
    type: vec(vec(vec(eps.u16))),
    value: [[Uint16Array.of(1), Uint16Array.of()], [], [Uint16Array.of(2, 3)]],
  },
  'vec-array': {
    type: vec(array(eps.u16, 3)),
    value: [Uint16Array.of(1, 2, 3), Uint16Array.of(4, 5, 6)],
  },
  'vec-tuple': {
    type: vec(tuple(eps.f32, 2)),
    value: [
      [1.5, 2.5],
      [3.5, 4.5],
    ],
  },
  'boxed-slice': { type: eps.boxedSlice(eps.i32), value: Int32Array.of(-1, 0, 1) },
  'boxed-slice-deep': { type: eps.boxedSlice(eps.boxedStr), value: ['a', 'bc'] },

  'vec-unit': { type: vec(eps.unit), value: [null, null, null] },
  'vec-empty-array': {
    type: vec(array(eps.u64, 0)),
    value: [BigUint64Array.of(), BigUint64Array.of()],
  },
  'vec-empty-deep-array': { type: vec(array(eps.string, 0)), value: [[], []] },
  'array-unit': { type: array(eps.unit, 2), value: [null, null] },
  'tuple-unit': { type: tuple(eps.unit, 2), value: [null, null] },

  array: { type: array(eps.u32, 3), value: Uint32Array.of(1, 2, 2 ** 32 - 1) },
  'array-bool': { type: array(eps.bool, 2), value: [true, false] },
  'array-u128': { type: array(eps.u128, 1), value: [2n ** 128n - 1n] },
  'array-nested': {
    type: array(array(eps.i16, 3), 2),
    value: [Int16Array.of(1, 2, 3), Int16Array.of(-4, -5, -6)],
  },
  'array-empty': { type: EmptyArrays, value: [1, BigUint64Array.of(), 2, [], 3, [], 4] },
  'array-string': { type: array(eps.string, 2), value: ['left', 'right'] },
  'array-vec': {
    type: array(vec(eps.u64), 3),
    value: [BigUint64Array.of(1n), BigUint64Array.of(), BigUint64Array.of(2n, 3n)],
    input: () => [[1], [], [2, 3n]],
  },
  'array-deep-nested': {
    type: array(array(eps.option(eps.u16), 2), 2),
    value: [
      [1, null],
      [null, 4],
    ],
  },

  'tuple-1': { type: tuple(eps.u64, 1), value: [7n] },
  'tuple-12': { type: tuple(eps.i32, 12), value: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, -12] },
  'tuple-nested': {
    type: tuple(tuple(eps.char, 2), 2),
    value: [
      ['a', 'b'],
      ['c', 'd'],
    ],
  },
  'tuple-array': {
    type: tuple(array(eps.u16, 3), 2),
    value: [Uint16Array.of(1, 2, 3), Uint16Array.of(4, 5, 6)],
  },
};
