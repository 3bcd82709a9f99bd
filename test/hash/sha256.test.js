import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { sha256 } from '#lib/types/hash/sha256.js';

describe('SHA-256 @once', () => {
  it("gives Node's digest at every length around the ends of blocks", () => {
    for (const length of [...Array(300).keys(), 100_000]) {
      const bytes = Uint8Array.from({ length }, (_, i) => i * 131 + length);
      assert.equal(sha256(bytes), createHash('sha256').update(bytes).digest('hex'));
    }
  });
});
