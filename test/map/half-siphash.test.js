import assert from 'node:assert/strict';
import { halfSipHash } from '#lib/extensions/map/half-siphash.js';

// The first HalfSipHash-1-3 vectors of the Linux kernel: the key is the bytes 0 to 7, and message n
// is the bytes 0 to n - 1.
const VECTORS = [
  0x5814c896, 0xe7e864ca, 0xbc4b0e30, 0x01539939, 0x7e059ea6, 0x88e3d89b, 0xa0080b65, 0x9d38d9d6,
  0x577999b1,
];

describe('HalfSipHash-1-3 @once', () => {
  it('gives the published results', () => {
    const view = new DataView(Uint8Array.from(VECTORS.keys()).buffer);
    const results = VECTORS.map(
      (_, length) => halfSipHash(0x03020100, view, 0, length, 0x07060504) >>> 0,
    );
    assert.deepEqual(results, VECTORS);
  });
});
