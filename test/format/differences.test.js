import assert from 'node:assert/strict';
import * as eps from 'epserde';
import { failure } from '../support/errors.js';

const { u8, u16, f32, f64, string } = eps;
const zeroCopy = true;
const S = (fields, options) => eps.struct('t::S', fields, options);
const E = (variants, options) => eps.enum('t::E', variants, options);
const track = (x) => S({ points: eps.vec(eps.struct('t::Point', { x }, { zeroCopy })) });
const sized = (n) => S([u8], { generics: [eps.constant('N', eps.usize, n)] });

/** The stored type, the expected one, the whole explanation, and the code where it is not TYPE_HASH. */
const CASES = [
  [track(f32), track(f64), '`points[].x` is f32 in the file and f64 here'],
  [u8, string, 'the value is u8 in the file and String here'],
  [S([u8, u8]), S([u8, u16]), '`[1]` is u8 in the file and u16 here'],
  [S({ a: u8 }), S({ a: eps.option(u8) }), '`a` is u8 in the file and Option<u8> here'],
  [
    S({ a: eps.array(u8, 2) }),
    S({ a: eps.array(u8, 3) }),
    '`a` is [u8; 2] in the file and [u8; 3] here',
  ],
  [S({ a: u8 }), S({ b: u16, a: u8 }), 'the field `b` was added here and is not in the file'],
  [S({ a: u8, type: u8 }), S({ a: u8 }), 'the field `type` is in the file but was removed here'],
  [
    S({ a: u8, b: u16 }),
    S({ a: u8, c: u16 }),
    'the field `b` of the file may have been renamed to `c` here',
  ],
  [
    S({ a: u8, b: u8, c: u8 }),
    S({ c: u8, a: u8, b: u8 }),
    'the field `c` moved: it is number 3 in the file and number 1 here',
  ],
  [
    S({ a: u8 }),
    eps.struct('u::S', { a: u8 }),
    'the value has the type t::S in the file and u::S here',
  ],
  [
    S({ a: u8 }),
    eps.enum('t::S', { A: null }),
    'the value is a struct in the file and an enum here',
  ],
  [
    S([u8]),
    S([u8], { zeroCopy }),
    'the value is deep-copy in the file and zero-copy, repr(C), here',
  ],
  [sized(1), sized(2), 'the value has <N: usize = 1> in the file and <N: usize = 2> here'],
  [
    E({ A: null }),
    E({ A: null, B: null }),
    'the variant `B` was added here and is not in the file',
  ],
  [E({ A: { x: u8 } }), E({ A: { x: u16 } }), '`A.x` is u8 in the file and u16 here'],
  [
    E({ A: null }, { zeroCopy }),
    E({ A: null }, { zeroCopy, discriminants: { A: 5 } }),
    '`A` has the discriminant 0 in the file and 5 here',
  ],
  [
    S([u8], { zeroCopy }),
    S([u8], { zeroCopy, align: 8 }),
    'the value is zero-copy, repr(C), in the file and zero-copy, repr(C, align(8)), here',
    'ALIGN_HASH',
  ],
  [
    S({ a: u8, b: u8 }),
    S({ a: f32, b: f64 }),
    '`a` is u8 in the file and f32 here; `b` is u8 in the file and f64 here',
  ],
];

/** The error of opening one type as another. A None spares the cases a value. */
function mismatch(stored, expected, trailer) {
  const bytes = eps.option(stored).serialize(null, { trailer });
  return () => eps.option(expected).deserializeEps(bytes);
}

describe('a mismatch of types @once', () => {
  for (const [stored, expected, explanation, cause = 'TYPE_HASH'] of CASES) {
    it(`says that ${explanation}`, () => {
      assert.throws(
        mismatch(stored, expected, true),
        (error) => failure(cause)(error) && error.message.includes(`: ${explanation}. `),
      );
    });
  }

  it('lists only the first few of many differences', () => {
    const [stored, expected] = [u8, u16].map((type) => S(Array(50).fill(type)));
    assert.throws(mismatch(stored, expected, true), { message: /`\[7]` is u8[^;]*; and more\./ });
  });

  it('is explained without a trailer where the name spells the type', () => {
    assert.throws(mismatch(eps.vec(f32), eps.vec(f64), false), {
      message: /is f32 in the file and f64 here/,
    });
  });

  it('gives both names where nothing more is known', () => {
    assert.throws(mismatch(S([u8]), E({ A: null }), false), {
      message: /t::S>, and .*t::E> was expected/,
    });
  });
});
