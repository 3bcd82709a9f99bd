/**
 * HalfSipHash-1-3 (Aumasson and Bernstein) with a 32-bit result, whose key is `seed` and `highSeed`.
 * Without the seed nobody can choose keys that collide, and it needs only 32-bit arithmetic.
 */
export function halfSipHash(
  seed: number,
  view: DataView,
  start: number,
  end: number,
  highSeed: number = 0,
): number {
  let v0 = seed | 0;
  let v1 = highSeed | 0;
  let v2 = seed ^ 0x6c796765;
  let v3 = highSeed ^ 0x74656462;
  const words = (end - start) >>> 2;
  // One round for each word, one for the last bytes with the length, and three to finish.
  for (let round = 0; round < words + 4; round++) {
    let word = 0;
    if (round < words) {
      word = view.getInt32(start + 4 * round, true);
    } else if (round === words) {
      word = (end - start) << 24;
      for (let at = start + 4 * words, shift = 0; at < end; at++, shift += 8)
        word |= view.getUint8(at) << shift;
    } else if (round === words + 1) {
      v2 ^= 0xff;
    }
    v3 ^= word;
    v0 = (v0 + v1) | 0;
    v1 = ((v1 << 5) | (v1 >>> 27)) ^ v0;
    v0 = (v0 << 16) | (v0 >>> 16);
    v2 = (v2 + v3) | 0;
    v3 = ((v3 << 8) | (v3 >>> 24)) ^ v2;
    v0 = (v0 + v3) | 0;
    v3 = ((v3 << 7) | (v3 >>> 25)) ^ v0;
    v2 = (v2 + v1) | 0;
    v1 = ((v1 << 13) | (v1 >>> 19)) ^ v2;
    v2 = (v2 << 16) | (v2 >>> 16);
    v0 ^= word;
  }
  return v1 ^ v3;
}
