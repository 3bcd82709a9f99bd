import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { xxh3 } from '#lib/format/v1/xxh3.js';

// Written by the Rust crate xxhash-rust, through `npm run conformance:dialects -- --update`.
const vectors = JSON.parse(readFileSync(new URL('xxh3-vectors.json', import.meta.url), 'utf8'));

const pattern = (length) => Uint8Array.from({ length }, (_, i) => (i * i + 7 * i + 131) % 251);

describe('XXH3', () => {
  for (const [length, hash] of Object.entries(vectors)) {
    it(`hashes ${length} bytes, wherever they are in their buffer`, () => {
      const bytes = pattern(Number(length));
      assert.equal(xxh3(bytes), BigInt(`0x${hash}`));
      assert.equal(xxh3(Uint8Array.of(1, ...bytes, 1).subarray(1, -1)), BigInt(`0x${hash}`));
    });
  }
});
