// XXH3 with a 128-bit result and a seed, where the addon has none. It is loaded at its first use.

import {
  PRIME32_2,
  PRIME64_1,
  PRIME64_2,
  PRIME64_4,
  PRIME_MX2,
  SECRET,
  accumulateAll,
  avalanche,
  avalancheOfXxh64,
  halfWord,
  mergeLanes,
  mix16,
  swapBytes,
  word,
  wrap,
  xorShift,
} from '../../format/v1/xxh3.js';
import { viewOf } from '../../support/bytes.js';

type Hash = [low: bigint, high: bigint];

function secretPair(at: number): bigint {
  return word(SECRET, at) ^ word(SECRET, at + 8);
}

function hashUpTo3(input: DataView, seed: bigint): Hash {
  const length = input.byteLength;
  const [first, middle, last] = [0, length >> 1, length - 1].map((at) => input.getUint8(at));
  const combined = last! | (length << 8) | (first! << 16) | (middle! << 24);
  const swapped = middle! | (first! << 8) | (length << 16) | (last! << 24);
  const rotated = (swapped << 13) | (swapped >>> 19);
  const half = (value: number, at: number, offset: bigint): bigint =>
    avalancheOfXxh64(
      BigInt(value >>> 0) ^ wrap((halfWord(SECRET, at) ^ halfWord(SECRET, at + 4)) + offset),
    );
  return [half(combined, 0, seed), half(rotated, 8, -seed)];
}

function hashUpTo8(input: DataView, seed: bigint): Hash {
  const length = input.byteLength;
  const ends = halfWord(input, 0) | (halfWord(input, length - 4) << 32n);
  const keyed = ends ^ wrap(secretPair(16) + (seed ^ swapBytes(seed & 0xffffffffn)));
  const product = keyed * (PRIME64_1 + BigInt(4 * length));
  const high = wrap((product >> 64n) + 2n * product);
  const low = wrap(xorShift(wrap(product) ^ (high >> 3n), 35n) * PRIME_MX2);
  return [xorShift(low, 28n), avalanche(high)];
}

function hashUpTo16(input: DataView, seed: bigint): Hash {
  const length = input.byteLength;
  const last = word(input, length - 8);
  const product = (word(input, 0) ^ last ^ wrap(secretPair(32) - seed)) * PRIME64_1;
  const keyed = last ^ wrap(secretPair(48) + seed);
  const high = wrap((product >> 64n) + keyed + (keyed & 0xffffffffn) * (PRIME32_2 - 1n));
  const low = wrap(product + (BigInt(length - 1) << 54n)) ^ swapBytes(high);
  const whole = ((high << 64n) | low) * PRIME64_2;
  return [avalanche(whole), avalanche(whole >> 64n)];
}

function hashUpTo240(input: DataView, seed: bigint): Hash {
  const length = input.byteLength;
  let low = BigInt(length) * PRIME64_1;
  let high = 0n;
  const sumAt = (at: number): bigint => word(input, at) + word(input, at + 8);
  function mix32(first: number, second: number, secretAt: number, offset: bigint): void {
    low = wrap((low + mix16(input, first, secretAt, offset)) ^ sumAt(second));
    high = wrap((high + mix16(input, second, secretAt + 16, offset)) ^ sumAt(first));
  }

  if (length <= 128) {
    for (let at = 16 * ((length - 1) >> 5); at >= 0; at -= 16) {
      mix32(at, length - 16 - at, 2 * at, seed);
    }
  } else {
    for (let at = 0; at < 128; at += 32) mix32(at, at + 16, at, seed);
    [low, high] = [avalanche(low), avalanche(high)];
    for (let at = 128; at + 32 <= length; at += 32) mix32(at, at + 16, at - 128 + 3, seed);
    mix32(length - 16, length - 32, 103, -seed);
  }
  const sum = low * PRIME64_1 + high * PRIME64_4 + (BigInt(length) - seed) * PRIME64_2;
  return [avalanche(low + high), wrap(-avalanche(sum))];
}

function hashLong(input: DataView, seed: bigint): Hash {
  const length = BigInt(input.byteLength);
  const secret = viewOf(
    BigUint64Array.from(
      { length: SECRET.byteLength / 8 },
      (_, i) => word(SECRET, 8 * i) + (i % 2 === 0 ? seed : -seed),
    ),
  );
  const lanes = accumulateAll(input, secret);
  return [
    mergeLanes(lanes, length * PRIME64_1, secret, 11),
    mergeLanes(lanes, ~(length * PRIME64_2), secret, 117),
  ];
}

export function xxh3With128Bits(bytes: Uint8Array, seed: bigint): Hash {
  const [input, { length }] = [viewOf(bytes), bytes];
  if (length === 0) {
    return [avalancheOfXxh64(seed ^ secretPair(64)), avalancheOfXxh64(seed ^ secretPair(80))];
  }
  if (length <= 3) return hashUpTo3(input, seed);
  if (length <= 8) return hashUpTo8(input, seed);
  if (length <= 16) return hashUpTo16(input, seed);
  return length <= 240 ? hashUpTo240(input, seed) : hashLong(input, seed);
}
