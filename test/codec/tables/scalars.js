// In all the tables, `valid` rows are [value, body, what is read back if it differs], `invalid` rows
// are [value, field], and `damaged` rows are [body, code, field].
/* oxlint-disable import/namespace -- integer types are looked up by name */
import * as eps from 'epserde';
import { text, u64 } from '../../support/bytes.js';

const NOT_NUMBERS = ['1', true, null, undefined, {}, [1], Object(1), Symbol('one')];
const NOT_INTEGERS = [1.5, -0.5, NaN, Infinity, ...NOT_NUMBERS];

function rows(...values) {
  return values.map((value) => [value]);
}

function integerTable(name, size) {
  const isSigned = name.startsWith('i');
  const as = size < 8 ? Number : BigInt;
  const min = isSigned ? -(1n << BigInt(8 * size - 1)) : 0n;
  const max = min + (1n << BigInt(8 * size)) - 1n;
  const zeros = '00'.repeat(size - 1);
  const ones = 'ff'.repeat(size - 1);
  return {
    type: eps[name],
    valid: [
      [as(min), zeros + (isSigned ? '80' : '00')],
      [as(max), ones + (isSigned ? '7f' : 'ff')],
      [5, `05${zeros}`, as(5)],
      [-0, `00${zeros}`, as(0)],
      ...(isSigned ? [[-2, `fe${ones}`, as(-2)]] : []),
    ],
    invalid: rows(as(min - 1n), as(max + 1n), size < 8 ? 1n : 2 ** 53, 2 ** 64, ...NOT_INTEGERS),
    damaged: [[zeros, 'TRUNCATED']],
  };
}

const SIZES = { 8: 1, 16: 2, 32: 4, 64: 8, 128: 16, size: 8 };

export const scalarTables = [
  ...Object.entries(SIZES).flatMap(([bits, size]) =>
    ['u', 'i'].map((sign) => integerTable(sign + bits, size)),
  ),
  {
    title: 'a wide integer given as a number',
    type: eps.i128,
    valid: [
      [2 ** 53 - 1, 'ffffffffffff1f00 0000000000000000', 2n ** 53n - 1n],
      [-(2 ** 32) - 1, 'fffffffffeffffff ffffffffffffffff', -(2n ** 32n) - 1n],
    ],
    invalid: rows(-(2 ** 53)),
  },
  {
    title: 'u64 as a number',
    type: eps.u64.asNumber(),
    valid: [0, 2 ** 31, 2 ** 32 - 1, 2 ** 32, 2 ** 53].map((value) => [value, u64(value)]),
    invalid: rows(-1, 2 ** 53 + 2, 2n ** 53n + 1n, ...NOT_INTEGERS),
    damaged: [
      [u64(2n ** 53n + 1n), 'LIMIT'],
      ['ffffffffffffffff', 'LIMIT'],
    ],
  },
  {
    title: 'i64 as a number',
    type: eps.i64.asNumber(),
    valid: [
      [-1, 'ffffffffffffffff'],
      [-(2 ** 53), '000000000000e0ff'],
    ],
    invalid: rows(-(2 ** 53) - 2),
    damaged: [['ffffffffffffdfff', 'LIMIT']],
  },
  {
    title: 'u128 as a number',
    type: eps.u128.asNumber(),
    valid: [[7, [u64(7), u64(0)]]],
    damaged: [[[u64(7), u64(1)], 'LIMIT']],
  },
  {
    type: eps.nonZero(eps.i16),
    valid: [[-256, '00ff']],
    invalid: rows(0, -0, 2 ** 15, '1'),
    damaged: [['0000', 'INVALID_DATA']],
  },
  {
    type: eps.nonZero(eps.u64),
    valid: [[2n ** 63n, '0000000000000080']],
    invalid: rows(0, 0n, 2n ** 64n),
    damaged: [[u64(0), 'INVALID_DATA']],
  },
  {
    title: 'NonZeroUsize as a number',
    type: eps.nonZero(eps.usize).asNumber(),
    valid: [[3, u64(3)]],
    invalid: rows(0),
    damaged: [[u64(0), 'INVALID_DATA']],
  },
  {
    type: eps.f32,
    valid: [
      [1.5, '0000c03f'],
      [-0, '00000080'],
      [0.1, 'cdcccc3d', Math.fround(0.1)],
      [3.4028235e38, 'ffff7f7f', 2 ** 128 - 2 ** 104],
      [-Infinity, '000080ff'],
      [NaN, '0000c07f'],
    ],
    invalid: rows(3.5e38, -1e300, 1n, ...NOT_NUMBERS),
  },
  {
    type: eps.f64,
    valid: [
      [-2, '00000000000000c0'],
      [-0, '0000000000000080'],
      [Number.MIN_VALUE, '0100000000000000'],
      [Infinity, '000000000000f07f'],
      [NaN, '000000000000f87f'],
    ],
    invalid: rows(1n, ...NOT_NUMBERS),
  },
  {
    type: eps.bool,
    valid: [
      [false, '00'],
      [true, '01'],
    ],
    invalid: rows(0, 1, 'true', null, undefined, Object(true)),
    damaged: [['02', 'INVALID_DATA']],
  },
  {
    type: eps.char,
    valid: [
      ['\0', '00000000'],
      ['é', 'e9000000'],
      ['\u{10ffff}', 'ffff1000'],
    ],
    invalid: rows('', 'ab', 'e\u0301', '\ud800', '\udc00', '\ud800a', '🦀🦀', 65, null),
    damaged: ['00d80000', 'ffdf0000', '00001100'].map((body) => [body, 'INVALID_DATA']),
  },
  { type: eps.unit, valid: [[null, '']], invalid: rows(undefined, 0, {}) },
  { type: eps.rangeFull, valid: [[null, '']], invalid: rows(undefined, {}) },
  {
    type: eps.phantom('str'),
    valid: [
      [null, ''],
      [undefined, '', null],
    ],
    invalid: rows('', 0),
  },
  {
    title: 'String',
    type: eps.string,
    valid: [
      ['', u64(0)],
      ['a\0é€🦀', [u64(11), '61 00 c3a9 e282ac f09fa680']],
    ],
    invalid: rows(1, null, undefined, ['a'], Object('a'), Buffer.from('a'), '\ud800'),
    damaged: [
      [[u64(2), '61'], 'TRUNCATED'],
      [[u64(2n ** 32n + 1n), '61'], 'TRUNCATED'],
      [[u64(2n ** 64n - 1n), '61'], 'TRUNCATED'],
      ['01000000', 'TRUNCATED'],
    ],
  },
  { type: eps.boxedStr, valid: [['ε', text('ε')]], invalid: rows(1) },
];
