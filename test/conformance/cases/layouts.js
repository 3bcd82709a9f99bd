import * as eps from 'epserde';

const { array, tuple, vec, u8, u16, u32, u64 } = eps;

const image = (name, fields, options) =>
  eps.struct(`cases::layouts::${name}`, fields, { zeroCopy: true, ...options });

export const Padded = image('Padded', { small: u8, large: u64, medium: u16 });
export const padded = { small: 0xa1, large: 0xb1b2_b3b4_b5b6_b7b8n, medium: 0xc1c2 };
export const Align16 = image('Align16', [u8], { align: 16 });

const Unit = image('Unit', {});
const Pair = image('Pair', [u8, u32]);
const Scalars = image('Scalars', {
  flag: eps.bool,
  wide: eps.i128,
  letter: eps.char,
  nothing: eps.unit,
  count: eps.nonZero(u16),
  ratio: eps.f64,
  all: eps.rangeFull,
  single: eps.f32,
  size: eps.usize,
});
const Nested = image('Nested', {
  first: u8,
  inner: Padded,
  second: u8,
  pairs: array(Pair, 2),
  third: u8,
  tuple: tuple(u16, 3),
  bytes: array(u8, 3),
  last: u32,
});
const Align1024 = image('Align1024', [u8], { align: 1024 });
const Packed = image('Packed', { small: u8, large: u64, medium: u16 }, { packed: true });
const PackedArrays = image('PackedArrays', [u8, array(u32, 2), array(eps.f64, 1), Padded], {
  packed: true,
});
const PackedGeneric = (T) => image('PackedGeneric', [u8, T], { packed: 2, generics: [T] });

const packed = { small: 1, large: 2n ** 64n - 2n, medium: 3 };
const packedArrays = [1, Uint32Array.of(2, 3), Float64Array.of(4.5), padded];

export default {
  image: { type: Padded, value: padded },
  'image-unit': { type: Unit, value: {} },
  'vec-image-unit': { type: vec(Unit), value: [{}, {}, {}] },
  'vec-image': {
    type: vec(Pair),
    value: [
      [1, 2],
      [3, 4],
      [5, 6],
    ],
  },
  'array-image': { type: array(Padded, 2), value: [padded, padded] },
  'tuple-image': {
    type: tuple(Pair, 2),
    value: [
      [1, 2],
      [3, 4],
    ],
  },
  'image-scalars': {
    type: Scalars,
    value: {
      flag: true,
      wide: -(2n ** 127n) + 1n,
      letter: '€',
      nothing: null,
      count: 65535,
      ratio: -0,
      all: null,
      single: 0.25,
      size: 2n ** 64n - 1n,
    },
  },
  'image-nested': {
    type: Nested,
    value: {
      first: 1,
      inner: padded,
      second: 2,
      pairs: [
        [3, 4],
        [5, 6],
      ],
      third: 7,
      tuple: [8, 9, 10],
      bytes: Uint8Array.of(11, 12, 13),
      last: 14,
    },
  },
  'image-empty-array': {
    type: vec(image('EmptyArray', [u8, array(u64, 0), u8])),
    value: [
      [1, BigUint64Array.of(), 2],
      [3, BigUint64Array.of(), 4],
    ],
  },

  'align-16': { type: vec(Align16), value: [[1], [2]] },
  'align-1024': { type: Align1024, value: [0xff] },
  'align-1024-empty-vec': { type: vec(Align1024), value: [] },
  'align-below-natural': { type: image('AlignBelowNatural', [u64], { align: 2 }), value: [1n] },
  'align-unit': { type: vec(eps.option(image('AlignedUnit', {}, { align: 32 }))), value: [{}, {}] },
  'align-nested': { type: image('HoldsAligned', [u8, Align16, u8]), value: [1, [2], 3] },

  packed: { type: vec(Packed), value: [packed, packed, packed] },
  'packed-1': { type: image('Packed1', [u8, u32], { packed: 1 }), value: [1, 2] },
  'packed-2': {
    type: vec(image('Packed2', [u8, u64, u8], { packed: 2 })),
    value: [
      [1, 2n, 3],
      [4, 5n, 6],
    ],
  },
  'packed-above-natural': {
    type: image('PackedAboveNatural', [u8, u32], { packed: 16 }),
    value: [1, 2],
  },
  'packed-arrays': { type: vec(PackedArrays), value: [packedArrays, packedArrays] },
  'packed-nested': { type: image('HoldsPacked', [u8, Packed, u32]), value: [1, packed, 2] },
  'packed-aligned': {
    type: image('PackedAligned', [u8, array(Align16, 1), tuple(Align16, 1)], { packed: true }),
    value: [1, [[2]], [[3]]],
  },
  'packed-generic-aligned': { type: PackedGeneric(Align16), value: [1, [2]] },
};
