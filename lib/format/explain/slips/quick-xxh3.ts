// The hash of format 1, for a search that takes thousands of long inputs. It keeps each 64-bit lane as
// two numbers, which is many times as fast as the bigints of v1/xxh3.ts, and more code than an open needs.

import { viewOf } from '../../../support/bytes.js';
import {
  FIRST_LANES,
  PRIME32_1,
  PRIME64_1,
  SECRET as secret,
  mergeLanes,
  xxh3,
} from '../../v1/xxh3.js';

const MAX_SHORT_BYTES = 240;
const STRIPE_BYTES = 64;
const STRIPES_PER_BLOCK = 16;
const LANES = 8;
const CARRY = 2 ** 32;

const prime = Number(PRIME32_1);
const firstHalves = new Uint32Array(BigUint64Array.from(FIRST_LANES).buffer);

/** The low and the high half of each lane. Between two scrambles they stay far below 2^53, and hold their carries. */
const halves = new Float64Array(2 * LANES);
const lanes = new BigUint64Array(LANES);
const lanesAsHalves = new Uint32Array(lanes.buffer);

/** Adds the product of two 32-bit numbers to the lane whose low half is at `low`. */
function addProduct(low: number, left: number, right: number): void {
  const bottom = Math.imul(left, right) >>> 0;
  halves[low]! += bottom;
  // The double's error is far below the unit that it is rounded to.
  halves[low + 1]! += Math.floor((left * right - bottom) / CARRY + 0.5);
}

function accumulate(input: DataView, at: number, secretAt: number): void {
  for (let low = 0; low < 2 * LANES; low += 2) {
    const bottom = input.getUint32(at + 4 * low, true);
    const top = input.getUint32(at + 4 * low + 4, true);
    halves[low ^ 2]! += bottom;
    halves[(low ^ 2) + 1]! += top;
    addProduct(
      low,
      (bottom ^ secret.getInt32(secretAt + 4 * low, true)) >>> 0,
      (top ^ secret.getInt32(secretAt + 4 * low + 4, true)) >>> 0,
    );
  }
}

function carry(): void {
  for (let low = 0; low < 2 * LANES; low += 2) {
    lanesAsHalves[low] = halves[low]!;
    lanesAsHalves[low + 1] = halves[low + 1]! + Math.floor(halves[low]! / CARRY);
  }
}

function scramble(): void {
  carry();
  for (let low = 0; low < 2 * LANES; low += 2) {
    const keyAt = secret.byteLength - STRIPE_BYTES + 4 * low;
    const top = lanesAsHalves[low + 1]!;
    const bottom = lanesAsHalves[low]! ^ (top >>> 15) ^ secret.getInt32(keyAt, true);
    halves[low] = 0;
    halves[low + 1] = Math.imul(top ^ secret.getInt32(keyAt + 4, true), prime) >>> 0;
    addProduct(low, bottom >>> 0, prime);
  }
}

export function quickXxh3(bytes: Uint8Array): bigint {
  const { length } = bytes;
  if (length <= MAX_SHORT_BYTES) return xxh3(bytes);
  const input = viewOf(bytes);
  halves.set(firstHalves);
  for (let stripe = 0; (stripe + 1) * STRIPE_BYTES < length; stripe++) {
    const inBlock = stripe % STRIPES_PER_BLOCK;
    accumulate(input, stripe * STRIPE_BYTES, 8 * inBlock);
    if (inBlock === STRIPES_PER_BLOCK - 1) scramble();
  }
  accumulate(input, length - STRIPE_BYTES, secret.byteLength - STRIPE_BYTES - 7);
  carry();
  return mergeLanes(viewOf(lanes), BigInt(length) * PRIME64_1, secret, 11);
}
