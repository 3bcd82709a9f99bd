// Holds the table "What each hash notices" of docs/fingerprints.md to the truth.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import { reflectHash, typeHash64 } from 'epserde/fingerprint';

const HASHES = [(type) => type.typeHash, (type) => type.alignHash, typeHash64, reflectHash];
const { u32 } = eps;
const zeroCopy = true;
const struct = (fields, options) => eps.struct('a::S', fields, options);
const choice = (variants, options) => eps.enum('a::E', variants, options);
const S = struct({ x: u32, y: u32 });
const E = choice({ A: [u32], B: null });
const numbered = (A, options) => choice({ A: null }, { discriminants: { A }, ...options });

const CHANGES = {
  'Rename a struct': [S, eps.struct('a::T', { x: u32, y: u32 })],
  'Rename an enum': [E, eps.enum('a::F', { A: [u32], B: null })],
  'Move a type to another module': [S, eps.struct('b::S', { x: u32, y: u32 })],
  'Rename a field': [S, struct({ x: u32, z: u32 })],
  'Swap two named fields of one type': [S, struct({ y: u32, x: u32 })],
  '`u32` to `i32`': [S, struct({ x: u32, y: eps.i32 })],
  '`u32` to `u64`': [S, struct({ x: u32, y: eps.u64 })],
  'Rename a variant': [E, choice({ A: [u32], C: null })],
  'Add a variant with no fields or discriminant': [E, choice({ A: [u32], B: null, C: null })],
  'Change a discriminant of a zero-copy enum': [1, 2].map((n) => numbered(n, { zeroCopy })),
  'Change a discriminant of a deep-copy enum': [1, 2].map((n) => numbered(n)),
  'Make a struct zero-copy': [S, struct({ x: u32, y: u32 }, { zeroCopy })],
  'Change the `align` of a zero-copy struct': [8, 16].map((align) =>
    struct([u32], { zeroCopy, align }),
  ),
  '`Vec<T>` to `Box<[T]>`': [eps.vec(u32), eps.boxedSlice(u32)],
};

function notices(hash, [before, after]) {
  try {
    return String(hash(before)) === String(hash(after)) ? 'no' : 'yes';
  } catch (error) {
    if (error.code === 'ERR_EPSERDE_INVALID_TYPE') return 'refused';
    throw error;
  }
}

describe('what each hash notices @once', () => {
  const page = fs.readFileSync(new URL('../../docs/fingerprints.md', import.meta.url), 'utf8');
  const rows = page.split('\n').map((row) => row.split(/\s*\|\s*/).slice(1, -1));
  for (const [change, types] of Object.entries(CHANGES)) {
    it(change, () => {
      assert.deepEqual(
        [change, ...HASHES.map((hash) => notices(hash, types))],
        rows.find(([first]) => first === change),
      );
    });
  }
});
