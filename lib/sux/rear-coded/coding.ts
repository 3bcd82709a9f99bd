// Strings in blocks of `ratio`. The first of a block is whole. Each other one is a number of bytes
// to drop from the end of the one before, and a suffix to add. sux has had two codings:
//
//                first of a block  others                       integers
//   from 0.10    length, bytes     suffix length, drop, suffix  7 bits a byte, high bit for "more"
//   before       bytes, NUL        drop, suffix, NUL            leading ones count the further bytes
//
// In both, an integer is big-endian, and its range starts where that of the shorter ones ends.

import type { ByteString } from './byte-string.js';
import { damaged } from '../common/checks.js';
import { getU64, trailingZeros } from '../common/words.js';

export interface RearCoded {
  readonly ratio: number;
  readonly length: number;
  readonly isSorted: boolean;
  readonly endsInNul: boolean;
  readonly data: Uint8Array;
  /** The 64-bit offset of each block. */
  readonly pointers: Int32Array;
}

/** The first offset from `from` on where `b` differs from `a`, moved by `shift`; or else `end`. */
export function firstDifference(
  a: DataView,
  shift: number,
  b: DataView,
  from: number,
  end: number,
): number {
  let at = from;
  for (; at + 4 <= end; at += 4) {
    const difference = a.getInt32(shift + at, true) ^ b.getInt32(at, true);
    if (difference !== 0) return at + (trailingZeros(difference) >> 3);
  }
  while (at < end && a.getUint8(shift + at) === b.getUint8(at)) at++;
  return at;
}

/** Reads entries, without putting their strings together. */
export class EntryCursor {
  /** The current string: `kept` bytes of the one before, then `suffixLength` from `suffixStart` on. */
  kept: number = 0;
  suffixStart: number = 0;
  suffixLength: number = 0;
  /** How many bytes the current string shares with the key of the last comparison. */
  shared: number = 0;
  readonly #data: Uint8Array;
  readonly #view: DataView;
  readonly #pointers: Int32Array;
  readonly #endsInNul: boolean;
  #offset: number = 0;

  constructor({ data, pointers, endsInNul }: RearCoded, view: DataView) {
    this.#data = data;
    this.#view = view;
    this.#pointers = pointers;
    this.#endsInNul = endsInNul;
  }

  /** The offset after the current entry. */
  get end(): number {
    return this.#offset;
  }

  /** Moves to the first string of a block. */
  enter(block: number): void {
    this.#offset = getU64(this.#pointers, 2 * block);
    this.kept = 0;
    this.#takeSuffix(this.#endsInNul ? this.#bytesBeforeNul() : this.#readInteger());
  }

  /** Moves to the next string of the block. */
  advance(): void {
    const length = this.#endsInNul ? 0 : this.#readInteger();
    this.kept +=
      this.suffixLength - (this.#endsInNul ? this.#readOldInteger() : this.#readInteger());
    if (this.kept < 0) throw this.#fault();
    this.#takeSuffix(this.#endsInNul ? this.#bytesBeforeNul() : length);
  }

  /** Turns the string before into the current one. */
  update(string: ByteString): void {
    string.length = this.kept;
    string.appendFrom(this.#view, this.suffixStart, this.suffixLength);
  }

  /**
   * Negative, zero or positive as the current string is before, at or after the key. It takes the kept
   * bytes to be the key's, so it holds only while `kept` is at most `shared`.
   */
  compare(key: ByteString): number {
    const { kept, suffixLength } = this;
    const shift = this.suffixStart - kept;
    const end = Math.min(key.length, kept + suffixLength);
    const at = firstDifference(this.#view, shift, key.view, kept, end);
    this.shared = at;
    return at < end ? this.#data[shift + at]! - key.bytes[at]! : kept + suffixLength - key.length;
  }

  #takeSuffix(length: number): void {
    this.suffixStart = this.#offset;
    this.suffixLength = length;
    this.#offset += this.#endsInNul ? length + 1 : length;
    if (this.#offset > this.#data.length) throw this.#fault();
  }

  #bytesBeforeNul(): number {
    const data = this.#data;
    let at = this.#offset;
    while (at < data.length && data[at] !== 0) at++;
    return at - this.#offset;
  }

  #readByte(): number {
    const byte = this.#data[this.#offset++];
    if (byte === undefined) throw this.#fault();
    return byte;
  }

  #readInteger(): number {
    const byte = this.#readByte();
    return byte < 0x80 ? byte : this.#readLongInteger(byte);
  }

  #readLongInteger(first: number): number {
    let value = first & 0x7f;
    for (let byte = first; byte >= 0x80;) {
      byte = this.#readByte();
      value = (value + 1) * 0x80 + (byte & 0x7f);
      if (value > this.#data.length) throw this.#fault();
    }
    return value;
  }

  /** The nine-byte form is for 2^56 and more, so here it only has to come out too large. */
  #readOldInteger(): number {
    const first = this.#readByte();
    const further = Math.clz32(~(first << 24));
    let value = first & (0x7f >> further);
    let rangeStart = 0;
    for (let i = 0; i < further; i++) {
      value = value * 0x100 + this.#readByte();
      rangeStart = (rangeStart + 1) * 0x80;
    }
    return rangeStart + value;
  }

  #fault(): Error {
    return damaged('an entry of a rear-coded list reaches outside its data', this.#data);
  }
}
