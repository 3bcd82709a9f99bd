// XXH3 with a 64-bit result, seed 0 and the default secret. Its inputs here are a few hundred
// bytes, hashed once for each type, so bigints are fast enough and nothing needs loading. The 128-bit
// variant in sux/functions shares the parts.

import { bytesOfHex, viewOf } from '../../support/bytes.js';

export const SECRET: DataView = viewOf(
  bytesOfHex(
    'b8fe6c3923a44bbe7c01812cf721ad1cded46de9839097db7240a4a4b7b3671f' +
      'cb79e64eccc0e578825ad07dccff7221b8084674f743248ee03590e6813a264c' +
      '3c2852bb91c300cb88d0658b1b532ea371644897a20df94e3819ef46a9deacd8' +
      'a8fa763fe39c343ff9dcbbc7c70b4f1d8a51e04bcdb45931c89f7ec9d9787364' +
      'eac5ac8334d3ebc3c581a0fffa1363eb170ddd51b7f0da49d316552629d4689e' +
      '2b16be587d47a1fc8ff8b8d17ad031ce45cb3a8f95160428afd7fbcabb4b407e',
  ),
);

export const PRIME32_1 = 0x9e3779b1n;
export const PRIME32_2 = 0x85ebca77n;
const PRIME32_3 = 0xc2b2ae3dn;
export const PRIME64_1 = 0x9e3779b185ebca87n;
export const PRIME64_2 = 0xc2b2ae3d27d4eb4fn;
const PRIME64_3 = 0x165667b19e3779f9n;
export const PRIME64_4 = 0x85ebca77c2b2ae63n;
const PRIME64_5 = 0x27d4eb2f165667c5n;
const PRIME_MX1 = 0x165667919e3779f9n;
export const PRIME_MX2 = 0x9fb21c651e98df25n;

export const FIRST_LANES: readonly bigint[] = [
  PRIME32_3,
  PRIME64_1,
  PRIME64_2,
  PRIME64_3,
  PRIME64_4,
  PRIME32_2,
  PRIME64_5,
  PRIME32_1,
];

const STRIPE_BYTES = 64;
const STRIPES_PER_BLOCK = 16;

export function wrap(value: bigint): bigint {
  return BigInt.asUintN(64, value);
}

export function word(bytes: DataView, at: number): bigint {
  return bytes.getBigUint64(at, true);
}

export function halfWord(bytes: DataView, at: number): bigint {
  return BigInt(bytes.getUint32(at, true));
}

export function xorShift(value: bigint, bits: bigint): bigint {
  return value ^ (value >> bits);
}

function rotateLeft(value: bigint, bits: bigint): bigint {
  return wrap(value << bits) | (value >> (64n - bits));
}

export function swapBytes(value: bigint): bigint {
  return viewOf(BigUint64Array.of(value)).getBigUint64(0, false);
}

function foldedProduct(left: bigint, right: bigint): bigint {
  return wrap(xorShift(left * right, 64n));
}

export function avalanche(sum: bigint): bigint {
  return xorShift(wrap(xorShift(wrap(sum), 37n) * PRIME_MX1), 32n);
}

export function avalancheOfXxh64(value: bigint): bigint {
  const mixed = wrap(xorShift(value, 33n) * PRIME64_2);
  return xorShift(wrap(xorShift(mixed, 29n) * PRIME64_3), 32n);
}

export function mix16(
  input: DataView,
  at: number,
  secretAt: number,
  seed: bigint = 0n,
  secret: DataView = SECRET,
): bigint {
  return foldedProduct(
    word(input, at) ^ wrap(word(secret, secretAt) + seed),
    word(input, at + 8) ^ wrap(word(secret, secretAt + 8) - seed),
  );
}

function hashUpTo3(input: DataView): bigint {
  const length = input.byteLength;
  const bytes = viewOf(
    Uint8Array.of(
      input.getUint8(length - 1),
      length,
      input.getUint8(0),
      input.getUint8(length >> 1),
    ),
  );
  return avalancheOfXxh64(halfWord(bytes, 0) ^ halfWord(SECRET, 0) ^ halfWord(SECRET, 4));
}

function hashUpTo8(input: DataView): bigint {
  const ends = (halfWord(input, 0) << 32n) | halfWord(input, input.byteLength - 4);
  let value = ends ^ word(SECRET, 8) ^ word(SECRET, 16);
  value = wrap((value ^ rotateLeft(value, 49n) ^ rotateLeft(value, 24n)) * PRIME_MX2);
  value = wrap((value ^ ((value >> 35n) + BigInt(input.byteLength))) * PRIME_MX2);
  return xorShift(value, 28n);
}

function hashUpTo16(input: DataView): bigint {
  const first = word(input, 0) ^ word(SECRET, 24) ^ word(SECRET, 32);
  const last = word(input, input.byteLength - 8) ^ word(SECRET, 40) ^ word(SECRET, 48);
  return avalanche(BigInt(input.byteLength) + swapBytes(first) + last + foldedProduct(first, last));
}

function hashUpTo128(input: DataView): bigint {
  const length = input.byteLength;
  let sum = BigInt(length) * PRIME64_1;
  for (let at = 0; 2 * at < length; at += 16) {
    sum += mix16(input, at, 2 * at) + mix16(input, length - 16 - at, 2 * at + 16);
  }
  return avalanche(sum);
}

function hashUpTo240(input: DataView): bigint {
  const length = input.byteLength;
  let sum = BigInt(length) * PRIME64_1;
  for (let at = 0; at < 128; at += 16) sum += mix16(input, at, at);
  sum = avalanche(sum);
  for (let at = 128; at + 16 <= length; at += 16) sum += mix16(input, at, at - 128 + 3);
  return avalanche(sum + mix16(input, length - 16, 119));
}

function accumulate(
  lanes: BigUint64Array,
  input: DataView,
  at: number,
  secret: DataView,
  secretAt: number,
): void {
  for (let lane = 0; lane < lanes.length; lane++) {
    const value = word(input, at + 8 * lane);
    const keyed = value ^ word(secret, secretAt + 8 * lane);
    lanes[lane ^ 1]! += value;
    lanes[lane]! += (keyed & 0xffffffffn) * (keyed >> 32n);
  }
}

function scramble(lanes: BigUint64Array, secret: DataView): void {
  lanes.forEach((value, lane) => {
    const key = word(secret, SECRET.byteLength - STRIPE_BYTES + 8 * lane);
    lanes[lane] = (xorShift(value, 47n) ^ key) * PRIME32_1;
  });
}

/** Reduces an input of over 240 bytes to eight lanes. */
export function accumulateAll(input: DataView, secret: DataView): DataView {
  const length = input.byteLength;
  const lanes = BigUint64Array.from(FIRST_LANES);
  for (let stripe = 0; (stripe + 1) * STRIPE_BYTES < length; stripe++) {
    const inBlock = stripe % STRIPES_PER_BLOCK;
    accumulate(lanes, input, stripe * STRIPE_BYTES, secret, 8 * inBlock);
    if (inBlock === STRIPES_PER_BLOCK - 1) scramble(lanes, secret);
  }
  accumulate(lanes, input, length - STRIPE_BYTES, secret, SECRET.byteLength - STRIPE_BYTES - 7);
  return viewOf(lanes);
}

export function mergeLanes(
  lanes: DataView,
  start: bigint,
  secret: DataView,
  secretAt: number,
): bigint {
  let sum = start;
  for (let at = 0; at < STRIPE_BYTES; at += 16) sum += mix16(lanes, at, secretAt + at, 0n, secret);
  return avalanche(sum);
}

export function xxh3(bytes: Uint8Array): bigint {
  const [input, { length }] = [viewOf(bytes), bytes];
  if (length === 0) return avalancheOfXxh64(word(SECRET, 56) ^ word(SECRET, 64));
  if (length <= 3) return hashUpTo3(input);
  if (length <= 8) return hashUpTo8(input);
  if (length <= 16) return hashUpTo16(input);
  if (length <= 128) return hashUpTo128(input);
  if (length <= 240) return hashUpTo240(input);
  return mergeLanes(accumulateAll(input, SECRET), BigInt(length) * PRIME64_1, SECRET, 11);
}
