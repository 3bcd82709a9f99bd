// A key's signature is the XXH3-128 of its bytes, as four 32-bit words, the lowest first.
//
// V8 compiles bigints to 64-bit instructions where each result is cut by `BigInt.asUintN`, and each
// operand comes from a typed array or is a small constant. The arithmetic here keeps to that form.

import { GrowingBytes } from '../../support/growing-bytes.js';
import { badArgument } from '../common/checks.js';
import { kernels } from '../common/kernels.js';
import { TWO_32 } from '../common/words.js';
import { type KeyForm, type PackedKeys, appendKey, expectedKey, isNumberKey } from './keys.js';
import { xxh3With128Bits } from './xxh3-128.js';

export const SIGNATURE_WORDS = 4;

const result = new BigUint64Array(2);

/** The signature of the last single key. */
export const signature: Int32Array = new Int32Array(result.buffer);

const keyBytes = new GrowingBytes();

/** Those of XXH3 for keys of 4 and 8 bytes, then its two for mixing, then MurmurHash3's two. */
const MULTIPLIERS = BigUint64Array.of(
  0x9e3779b185ebca97n,
  0x9e3779b185ebcaa7n,
  0x9fb21c651e98df25n,
  0x165667919e3779f9n,
  0xff51afd7ed558ccdn,
  0xc4ceb9fe1a85ec53n,
);

/** What XXH3 takes of its secret for keys of 4 to 8 bytes. */
const SHORT_SECRET = 0xdb979083e96dd4den ^ 0x1f67b3b7a4a44072n;

/** XXH3-128 of a key of 4 or 8 bytes, given its first and its last four. */
const signInteger = (first: number, last: number, constants: BigUint64Array): void => {
  const input = (BigInt(last | 0) << 32n) | BigInt(first >>> 0);
  const keyed = BigInt.asUintN(64, input ^ constants[0]!);
  const factor = constants[1]!;
  const a = BigInt.asUintN(32, keyed);
  const b = BigInt.asUintN(64, keyed >> 32n);
  const c = BigInt.asUintN(32, factor);
  const d = BigInt.asUintN(64, factor >> 32n);
  const middle = BigInt.asUintN(64, b * c + (BigInt.asUintN(64, a * c) >> 32n));
  const carry = BigInt.asUintN(64, a * d + BigInt.asUintN(32, middle));
  let low = BigInt.asUintN(64, keyed * factor);
  const high = BigInt.asUintN(64, b * d + (middle >> 32n) + (carry >> 32n) + low + low);
  low = BigInt.asUintN(64, low ^ (high >> 3n));
  low = BigInt.asUintN(64, (low ^ (low >> 35n)) * MULTIPLIERS[2]!);
  result[0] = BigInt.asUintN(64, low ^ (low >> 28n));
  const spread = BigInt.asUintN(64, (high ^ (high >> 37n)) * MULTIPLIERS[3]!);
  result[1] = BigInt.asUintN(64, spread ^ (spread >> 32n));
};

const mixed = new BigUint64Array(1);

/** The last fingerprint, as two words. */
export const fingerprint: Int32Array = new Int32Array(mixed.buffer);

/** Sets `fingerprint` to MurmurHash3's finaliser of the low half of the signature at a word. */
export const takeFingerprint = (signatures: Int32Array, at: number): void => {
  const half = (BigInt(signatures[at + 1]! | 0) << 32n) | BigInt(signatures[at]! >>> 0);
  let bits = BigInt.asUintN(64, half);
  bits = BigInt.asUintN(64, (bits ^ (bits >> 33n)) * MULTIPLIERS[4]!);
  bits = BigInt.asUintN(64, (bits ^ (bits >> 33n)) * MULTIPLIERS[5]!);
  mixed[0] = BigInt.asUintN(64, bits ^ (bits >> 33n));
};

/** Whether the first `bits` bits of two words are those of the fingerprint of `signature`. */
export const isFingerprint = (low: number, high: number, bits: number): boolean => {
  takeFingerprint(signature, 0);
  if (bits <= 32) return (low ^ fingerprint[0]!) << -bits === 0;
  return low === fingerprint[0] && (high ^ fingerprint[1]!) << -bits === 0;
};

/** Works out the signatures of one type of key under one seed. */
export class Signer {
  declare readonly form: KeyForm;
  declare readonly seed: bigint;
  declare private readonly seedLow: number;
  declare private readonly seedHigh: number;
  /** What `signInteger` needs. */
  declare private readonly constants: BigUint64Array;

  constructor(form: KeyForm, seed: bigint) {
    this.form = form;
    this.seed = seed;
    this.seedLow = Number(BigInt.asIntN(32, seed)) | 0;
    this.seedHigh = Number(BigInt.asIntN(32, seed >> 32n)) | 0;
    const swapped = new DataView(Int32Array.of(this.seedLow).buffer).getUint32(0, false);
    const secret = SHORT_SECRET + (seed ^ (BigInt(swapped) << 32n));
    this.constants = BigUint64Array.of(secret, MULTIPLIERS[form.size === 4 ? 0 : 1]!);
  }

  /** Sets `signature`. */
  sign(key: unknown): void {
    const { form } = this;
    if ((form.size === 8 || form.size === 4) && isNumberKey(key, form)) {
      signInteger(key, form.size === 4 ? key : Math.floor(key / TWO_32), this.constants);
    } else {
      this.signBytes(key);
    }
  }

  signAll({ bytes, ends }: PackedKeys, signatures: Int32Array): void {
    if (kernels().signKeys?.(bytes, ends, this.seedLow, this.seedHigh, signatures)) return;
    for (let i = 0, start = 0; i < ends.length; start = ends[i++]!) {
      this.signHere(bytes, start, ends[i]!);
      signatures.set(signature, SIGNATURE_WORDS * i);
    }
  }

  private signBytes(key: unknown): void {
    const { form, seedLow, seedHigh } = this;
    const { signKey } = kernels();
    if (form.size === 0 && signKey?.(key, seedLow, seedHigh, signature)) return;
    keyBytes.length = 0;
    if (!appendKey(keyBytes, key, form)) throw badArgument(expectedKey(form), key);
    const isShort = form.size === 8 || form.size === 4;
    if (isShort || !signKey?.(keyBytes.used(), seedLow, seedHigh, signature)) {
      this.signHere(keyBytes.bytes, 0, keyBytes.length);
    }
  }

  /** Sets `signature` without the addon. */
  private signHere(bytes: Uint8Array, start: number, end: number): void {
    const { size } = this.form;
    if (size === 8 || size === 4) {
      signInteger(wordOf(bytes, start), wordOf(bytes, end - 4), this.constants);
    } else {
      [result[0], result[1]] = xxh3With128Bits(bytes.subarray(start, end), this.seed);
    }
  }
}

function wordOf(bytes: Uint8Array, at: number): number {
  return bytes[at]! | (bytes[at + 1]! << 8) | (bytes[at + 2]! << 16) | (bytes[at + 3]! << 24);
}
