import * as eps from 'epserde';
import { pad, text, u64 } from '../../support/bytes.js';

const zeroCopy = true;
const Point = eps.struct('test::Point', { x: eps.u8, y: eps.u32, on: eps.bool }, { zeroCopy });
const point = { x: 1, y: 2, on: true };
const POINT = '01 000000 02000000 01 000000';

const wideNames = Array.from({ length: 250 }, (_, i) => `f${i}`);
const wideValue = Object.fromEntries(wideNames.map((name, i) => [name, i]));

export const derivedTables = [
  {
    type: eps.struct('test::Deep', { x: eps.u8, y: eps.u32, note: eps.option(eps.string) }),
    valid: [
      [{ x: 1, y: 2, note: 'a' }, ['01 02000000 01', text('a')]],
      [{ y: 2, x: 1, extra: 3 }, '01 02000000 00', { x: 1, y: 2, note: null }],
    ],
    invalid: [[null], [[1, 2]], ['x'], [{ x: 1 }, 'y'], [{ x: 1, y: 2, note: 3 }, 'note']],
    damaged: [
      ['', 'TRUNCATED', 'x'],
      ['01 020000', 'TRUNCATED', 'y'],
      ['01 02000000 07', 'INVALID_DATA', 'note'],
    ],
  },
  {
    type: eps.struct('test::Pair', [eps.string, eps.u8]),
    valid: [
      [
        ['a', 1],
        [text('a'), '01'],
      ],
    ],
    invalid: [[['a']], [{ 0: 'a', 1: 1 }], [['a', 'b'], '[1]']],
  },
  { type: eps.struct('test::Empty', {}), valid: [[{}, '']], invalid: [[null]] },
  {
    type: eps.struct('test::Marked', { marker: eps.phantom(eps.u8), type: eps.u8 }),
    valid: [[{ type: 1 }, '01', { marker: null, type: 1 }]],
  },
  {
    type: eps.struct('test::Wide', Object.fromEntries(wideNames.map((name) => [name, eps.u8]))),
    valid: [[wideValue, Uint8Array.from(wideNames.keys())]],
    invalid: [[{ ...wideValue, f249: -1 }, 'f249']],
    damaged: [[new Uint8Array(249), 'TRUNCATED', 'f249']],
  },
  {
    type: eps.struct('test::Inherited', {
      ['__proto__']: eps.option(eps.struct('test::Inner', { polluted: eps.bool })),
      constructor: eps.option(eps.u8),
      toString: eps.option(eps.u8),
    }),
    valid: [
      [{ ['__proto__']: { polluted: true }, constructor: 2, toString: 3 }, '0101 0102 0103'],
      [{}, '00 00 00', { ['__proto__']: null, constructor: null, toString: null }],
    ],
    invalid: [[{ ['__proto__']: {} }, '__proto__.polluted']],
  },
  {
    title: 'a struct whose fields are named like the variables of generated code',
    type: eps.struct('test::Names', { input: eps.u8, value: eps.u8, p: eps.u8, k0: eps.u8 }),
    valid: [[{ input: 1, value: 2, p: 3, k0: 4 }, '01020304']],
  },
  {
    type: Point,
    valid: [[point, [pad(4), POINT]]],
    invalid: [[{ ...point, on: 1 }, 'on']],
    damaged: [
      [[pad(4), '01 000000 02000000 02 000000'], 'INVALID_DATA', 'on'],
      [[pad(4), '01 000000 02000000 01 0000'], 'TRUNCATED'],
    ],
  },
  {
    type: eps.struct('test::Track', { name: eps.string, points: eps.vec(Point) }),
    valid: [[{ name: 'a', points: [point, point] }, [text('a'), u64(2), pad(4), POINT, POINT]]],
    invalid: [[{ name: 'a', points: [point, { ...point, x: 1.5 }] }, 'points[1].x']],
    damaged: [
      [
        [text('a'), u64(2), pad(4), POINT, '01 000000 02000000 09 000000'],
        'INVALID_DATA',
        'points[1].on',
      ],
      [[text('a'), u64(2), pad(4), POINT], 'TRUNCATED', 'points'],
    ],
  },
  {
    type: eps.struct('test::Aligned', { byte: eps.u8 }, { zeroCopy, align: 1024 }),
    valid: [[{ byte: 7 }, [pad(1024), '07', new Uint8Array(1023)]]],
  },
  {
    type: eps.struct(
      'test::WideGap',
      [eps.u8, eps.struct('test::Line', [eps.u8], { zeroCopy, align: 64 })],
      { zeroCopy },
    ),
    valid: [
      [
        [1, [2]],
        [pad(64), '01', pad(64), '02', pad(64)],
      ],
    ],
  },
  {
    type: eps.struct('test::Packed', [eps.u8, eps.array(eps.u32, 2)], { zeroCopy, packed: true }),
    valid: [
      [
        [1, Uint32Array.of(2, 3)],
        [pad(4), '01 02000000 03000000'],
      ],
    ],
  },
  {
    type: eps.struct('test::Packed2', [eps.u8, eps.u64, eps.u8], { zeroCopy, packed: 2 }),
    valid: [
      [
        [1, 2n, 3],
        [pad(8), '01 00', u64(2), '03 00'],
      ],
    ],
  },
  {
    type: eps.enum('test::Colour', { Red: null, Green: null }),
    valid: [['Green', u64(1)]],
    invalid: [['Blue'], ['toString'], [1], [{ tag: 'Red' }]],
    damaged: [
      [u64(2), 'INVALID_DATA'],
      [u64(2 ** 32), 'INVALID_DATA'],
    ],
  },
  {
    type: eps.enum('test::Shape', {
      A: null,
      B: [eps.u8],
      C: [eps.u8, eps.bool],
      D: { x: eps.u8 },
    }),
    valid: [
      [{ tag: 'A' }, u64(0)],
      [{ tag: 'B', value: 7 }, [u64(1), '07']],
      [{ tag: 'C', value: [7, true] }, [u64(2), '07 01']],
      [{ tag: 'D', value: { x: 7 } }, [u64(3), '07']],
    ],
    invalid: [
      ['A'],
      [{ tag: 'A', value: 1 }],
      [{ tag: '__proto__' }],
      [{ tag: 'B', value: [7] }, 'value'],
      [{ tag: 'C', value: [7, 1] }, 'value[1]'],
      [{ tag: 'D', value: {} }, 'value.x'],
    ],
    damaged: [[[u64(2), '07 02'], 'INVALID_DATA', 'value[1]']],
  },
  {
    type: eps.enum(
      'test::Level',
      { Low: null, Next: null, High: null },
      { zeroCopy, discriminants: { Low: -2, High: 300 } },
    ),
    valid: [
      ['Low', [pad(4), 'feffffff']],
      ['Next', [pad(4), 'ffffffff']],
      ['High', [pad(4), '2c010000']],
    ],
    damaged: [[[pad(4), '00000000'], 'INVALID_DATA']],
  },
  {
    type: eps.enum(
      'test::Union',
      { None: null, Small: [eps.u8], Large: { x: eps.u32 } },
      { zeroCopy, repr: 'u8' },
    ),
    valid: [
      [{ tag: 'None' }, [pad(4), '00 000000 00000000']],
      [{ tag: 'Small', value: 7 }, [pad(4), '01 000000 07 000000']],
      [{ tag: 'Large', value: { x: 7 } }, [pad(4), '02 000000 07000000']],
    ],
    damaged: [[[pad(4), '03 000000 00000000'], 'INVALID_DATA']],
  },
];
