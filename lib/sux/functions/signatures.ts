// A key's signature is the XXH3-128 of its bytes, as four 32-bit words, the lowest first.
//
// V8 compiles bigints to 64-bit instructions if every sum and product passes through `asUintN` at once,
// and every shift is by a constant. Otherwise, as through a helper, it allocates them.

import { GrowingBytes } from '../../support/growing-bytes.js';
import { badArgument } from '../common/checks.js';
import { kernels } from '../common/kernels.js';
import {
  type KeyForm,
  type PackedKeys,
  appendKey,
  expectedKey,
  highOfNumber,
  isNumberKey,
} from './keys.js';
import { load, newRegisters } from './registers.js';
import { xxh3With128Bits } from './xxh3-128.js';

export const SIGNATURE_WORDS = 4;

const { asUintN } = BigInt;

/** `signature` as its low and its high half. */
export const halves: BigUint64Array = newRegisters(2);

/** The signature of the last single key. */
export const signature: Int32Array = new Int32Array(halves.buffer);

const keyBytes = new GrowingBytes();

/** XXH3's two multipliers for mixing, and then the two of MurmurHash3's finaliser. */
const MULTIPLIERS = newRegisters(4);
MULTIPLIERS.set([
  0x9fb21c651e98df25n,
  0x165667919e3779f9n,
  0xff51afd7ed558ccdn,
  0xc4ceb9fe1a85ec53n,
]);

/** For `signInteger`: a mask, a factor, and the factor's low and high word. */
const constants = newRegisters(4);
let loaded: BigUint64Array | undefined;

/** What XXH3 takes of its secret for keys of 4 to 8 bytes. */
const SHORT_SECRET = 0xdb979083e96dd4den ^ 0x1f67b3b7a4a44072n;

/** XXH3-128 of a key of 4 or 8 bytes, given its first and its last four. */
const signInteger = (first: number, last: number): void => {
  const input = (BigInt(last | 0) << 32n) | BigInt(first >>> 0);
  const keyed = asUintN(64, input ^ constants[0]!);
  const a = asUintN(32, keyed);
  const b = asUintN(64, keyed >> 32n);
  const c = constants[2]!;
  const d = constants[3]!;
  const middle = asUintN(64, asUintN(64, b * c) + asUintN(64, asUintN(64, a * c) >> 32n));
  const carry = asUintN(64, asUintN(64, a * d) + asUintN(32, middle));
  const upper = asUintN(
    64,
    asUintN(64, b * d) + asUintN(64, asUintN(64, middle >> 32n) + asUintN(64, carry >> 32n)),
  );
  let low = asUintN(64, keyed * constants[1]!);
  let high = asUintN(64, upper + asUintN(64, low << 1n));
  low = asUintN(64, low ^ (high >> 3n));
  low = asUintN(64, asUintN(64, low ^ (low >> 35n)) * MULTIPLIERS[0]!);
  high = asUintN(64, asUintN(64, high ^ (high >> 37n)) * MULTIPLIERS[1]!);
  halves[0] = asUintN(64, low ^ (low >> 28n));
  halves[1] = asUintN(64, high ^ (high >> 32n));
};

const mixed = newRegisters(1);

/** The last fingerprint, as two words. */
export const fingerprint: Int32Array = new Int32Array(mixed.buffer);

/** Sets `fingerprint` to MurmurHash3's finaliser of the low half of the signature at a word. */
export const takeFingerprint = (signatures: Int32Array, at: number): void => {
  let bits = asUintN(64, (BigInt(signatures[at + 1]! | 0) << 32n) | BigInt(signatures[at]! >>> 0));
  bits = asUintN(64, asUintN(64, bits ^ (bits >> 33n)) * MULTIPLIERS[2]!);
  bits = asUintN(64, asUintN(64, bits ^ (bits >> 33n)) * MULTIPLIERS[3]!);
  mixed[0] = asUintN(64, bits ^ (bits >> 33n));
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
    const factor = 0x9e3779b185ebca87n + BigInt(4 * form.size);
    this.constants = BigUint64Array.of(secret, factor, asUintN(32, factor), factor >> 32n);
  }

  /** Sets `signature`. */
  sign(key: unknown): void {
    const { form } = this;
    if ((form.size === 8 || form.size === 4) && isNumberKey(key, form)) {
      if (loaded !== this.constants) loaded = load(constants, this.constants);
      signInteger(key, form.size === 4 ? key : highOfNumber(key));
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
      if (loaded !== this.constants) loaded = load(constants, this.constants);
      signInteger(wordOf(bytes, start), wordOf(bytes, end - 4));
    } else {
      [halves[0], halves[1]] = xxh3With128Bits(bytes.subarray(start, end), this.seed);
    }
  }
}

function wordOf(bytes: Uint8Array, at: number): number {
  return bytes[at]! | (bytes[at + 1]! << 8) | (bytes[at + 2]! << 16) | (bytes[at + 3]! << 24);
}
