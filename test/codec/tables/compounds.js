import * as eps from 'epserde';
import { pad, text, u64 } from '../../support/bytes.js';

const halves = Float32Array.of(0.5, 1.5);
const HALVES = [u64(2), pad(4), '0000003f 0000c03f'];

function detachedArray() {
  const array = new Float32Array(4);
  structuredClone(array.buffer, { transfer: [array.buffer] });
  return array;
}

class Celsius {
  constructor(degrees) {
    this.degrees = degrees;
  }

  valueOf() {
    return this.degrees;
  }
}

export const compoundTables = [
  {
    type: eps.vec(eps.f32),
    valid: [
      [halves, HALVES],
      [new Float32Array(0), [u64(0), pad(4)]],
      [[0.5, 1.5], HALVES, halves],
      [Float64Array.of(0.5, 1.5), HALVES, halves],
      [Float32Array.of(9, 0.5, 1.5, 9).subarray(1, 3), HALVES, halves],
      [eps.iter(2, [0.5, 1.5]), HALVES, halves],
      [eps.iter(2, [Float32Array.of(0.5), 1.5]), HALVES, halves],
    ],
    invalid: [
      ['12'],
      [null],
      [{ length: 0 }],
      [new ArrayBuffer(8)],
      [new DataView(new ArrayBuffer(8))],
      [detachedArray()],
      [eps.iter(1, [1, 2])],
      [eps.iter(3, [1, 2])],
      [[1, '2'], '[1]'],
      [Array(1), '[0]'],
      [[halves, halves], '[0]'],
      [[Float32Array.of(1)], '[0]'],
      [Float64Array.of(0, 1e300), '[1]'],
      [BigInt64Array.of(1n), '[0]'],
      [eps.iter(3, [0, Float64Array.of(0, 1e300)]), '[2]'],
    ],
    damaged: [
      [[u64(2), pad(4), '00000000 000000'], 'TRUNCATED'],
      [[u64(2n ** 62n), pad(4)], 'TRUNCATED'],
    ],
  },
  {
    type: eps.vec(eps.u8),
    valid: [
      [Buffer.from('xabx').subarray(1, 3), [u64(2), '6162'], Uint8Array.of(0x61, 0x62)],
      [Uint8ClampedArray.of(255), [u64(1), 'ff'], Uint8Array.of(255)],
    ],
    invalid: [
      [Int8Array.from({ length: 100 }, (_, i) => 98 - i), '[99]'],
      [[255, 256], '[1]'],
    ],
  },
  {
    type: eps.boxedSlice(eps.u64),
    valid: [
      [[1, 2n], [u64(2), pad(8), u64(1), u64(2)], BigUint64Array.of(1n, 2n)],
      [Uint8Array.of(7), [u64(1), pad(8), u64(7)], BigUint64Array.of(7n)],
    ],
    invalid: [[BigInt64Array.of(-1n), '[0]']],
  },
  {
    title: 'a vector of u64 as numbers',
    type: eps.vec(eps.u64.asNumber()),
    valid: [[[2 ** 40], [u64(1), pad(8), u64(2 ** 40)]]],
    invalid: [[BigUint64Array.of(2n ** 60n), '[0]']],
    damaged: [[[u64(2), pad(8), u64(0), u64(2n ** 60n)], 'LIMIT', '[1]']],
  },
  { type: eps.vec(eps.u128), valid: [[[1n], [u64(1), pad(16), u64(1), u64(0)]]] },
  {
    type: eps.vec(eps.nonZero(eps.u8)),
    invalid: [[Uint8Array.from({ length: 100 }, (_, i) => 99 - i), '[99]']],
    damaged: [[[u64(2), '01 00'], 'INVALID_DATA', '[1]']],
  },
  {
    type: eps.vec(eps.bool),
    valid: [
      [
        [true, false],
        [u64(2), '01 00'],
      ],
    ],
    invalid: [[Uint8Array.of(1), '[0]']],
    damaged: [[[u64(3), '00 01 ff'], 'INVALID_DATA', '[2]']],
  },
  {
    type: eps.vec(eps.unit),
    valid: [[[null, null], u64(2)]],
    damaged: [[u64(2n ** 60n), 'LIMIT']],
  },
  {
    type: eps.vec(eps.vec(eps.string)),
    valid: [
      [
        [['a', ''], []],
        [u64(2), u64(2), text('a'), text(''), u64(0)],
      ],
    ],
    invalid: [
      [['ab'], '[0]'],
      [[[], ['a', 1]], '[1][1]'],
    ],
    damaged: [
      [[u64(2), u64(0), u64(2), text('a'), u64(1), 'ff'], 'INVALID_DATA', '[1][1]'],
      [[u64(1), u64(1), u64(9), '61'], 'TRUNCATED', '[0][0]'],
    ],
  },
  {
    type: eps.array(eps.u16, 2),
    valid: [[Uint16Array.of(1, 0x203), [pad(2), '0100 0302']]],
    invalid: [[[1]], [new Uint16Array(3)], [new Set([1])], [new Set([1, 2, 3])], [[1, -1], '[1]']],
  },
  { type: eps.array(eps.u64, 0), valid: [[new BigUint64Array(0), [pad(8)]]], invalid: [[[0]]] },
  {
    type: eps.array(eps.string, 2),
    valid: [
      [
        ['a', 'b'],
        [text('a'), text('b')],
      ],
      [new Set('ab'), [text('a'), text('b')], ['a', 'b']],
    ],
    invalid: [[['a']], ['ab'], [['a', null], '[1]']],
  },
  {
    type: eps.tuple(eps.u32, 2),
    valid: [
      [
        [1, 2],
        [pad(4), '01000000 02000000'],
      ],
    ],
    invalid: [[[1]], [[1, 2, 3]], [{ 0: 1, 1: 2 }], [[1, null], '[1]']],
    damaged: [[[pad(4), '01000000 0200'], 'TRUNCATED', '[1]']],
  },
  {
    type: eps.option(eps.u16),
    valid: [
      [null, '00'],
      [undefined, '00', null],
      [0, '01 0000'],
    ],
    invalid: [[false], [{ some: 1 }]],
    damaged: [
      ['02 0000', 'INVALID_DATA'],
      ['01 00', 'TRUNCATED'],
    ],
  },
  {
    type: eps.option(eps.option(eps.bool)),
    valid: [
      [null, '00'],
      [{ some: null }, '01 00'],
      [{ some: false }, '01 01 00'],
    ],
    invalid: [[true], [{}], [{ some: 1 }, 'some']],
    damaged: [['01 01 02', 'INVALID_DATA', 'some']],
  },
  { type: eps.option(eps.unit), valid: [[{ some: null }, '01']] },
  {
    type: eps.result(eps.u8, eps.string),
    valid: [
      [{ tag: 'Ok', value: 7 }, '00 07'],
      [{ tag: 'Err', value: 'no' }, ['01', text('no')]],
    ],
    invalid: [['Ok'], [null], [{ tag: 'ok', value: 7 }], [{ tag: 'Ok' }, 'value']],
    damaged: [['02 07', 'INVALID_DATA']],
  },
  {
    type: eps.bound(eps.u8),
    valid: [
      [{ tag: 'Unbounded' }, '00'],
      [{ tag: 'Included', value: 7 }, '01 07'],
      [{ tag: 'Excluded', value: 7 }, '02 07'],
    ],
    invalid: [[{ tag: 'Unbounded', value: 7 }]],
    damaged: [['03 07', 'INVALID_DATA']],
  },
  {
    type: eps.controlFlow(eps.u8),
    valid: [
      [{ tag: 'Break', value: 7 }, '00 07'],
      [{ tag: 'Continue', value: null }, '01'],
    ],
  },
  ...[eps.range, eps.rangeInclusive].map((range) => ({
    type: range(eps.u16),
    valid: [[{ start: 1, end: 2 }, '0100 0200']],
    invalid: [[[1, 2]], [{ start: 1 }, 'end']],
  })),
  { type: eps.rangeFrom(eps.u8), valid: [[{ start: 1 }, '01']], invalid: [[{ end: 1 }, 'start']] },
  ...[eps.rangeTo, eps.rangeToInclusive].map((range) => ({
    type: range(eps.u8),
    valid: [[{ end: 1 }, '01']],
    invalid: [[{ start: 1 }, 'end']],
  })),
  {
    title: 'a transform to a class',
    type: eps.i8.transform({
      decode: (degrees) => new Celsius(degrees),
      encode: Number,
    }),
    valid: [[new Celsius(-1), 'ff']],
    invalid: [[new Celsius(200)]],
  },
];
