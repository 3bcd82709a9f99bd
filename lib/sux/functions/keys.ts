// The keys of static functions, and the bytes that are hashed for each.

import { encodeUtf8, textOfBytes } from '#platform';
import { hexOfBytes } from '../../support/bytes.js';
import { addErrorContext, failure, withErrorContext } from '../../support/errors.js';
import { GrowingBytes } from '../../support/growing-bytes.js';
import { describeValue } from '../../support/text.js';
import { checkAttached, typedArrayName } from '../../support/typed-arrays.js';
import { badItem } from '../common/checks.js';
import { TWO_32, quotient } from '../common/words.js';

/** A string stands for its UTF-8 bytes. A number must be an integer. */
export type Key = string | Uint8Array | number | bigint;

/** The Rust type of the keys. */
export type KeyType =
  'str' | '&str' | 'String' | '[u8]' | '&[u8]' | `${'u' | 'i'}${8 | 16 | 32 | 64 | 128 | 'size'}`;

/** @internal How the keys of one type become bytes. An integer's are little-endian. */
export interface KeyForm {
  readonly name: KeyType;
  /** The bytes of an integer; 0 for strings and bytes. */
  readonly size: number;
  readonly isSigned: boolean;
  /** The range of the keys that may be given as numbers. */
  readonly min: number;
  readonly max: number;
}

/** @internal */
export function keyForm(name: unknown): KeyForm {
  const pattern = /^(?:&?str|String|&?\[u8\]|([ui])(8|16|32|64|128|size))$/;
  const match = typeof name === 'string' ? pattern.exec(name) : null;
  if (match === null) {
    const expected = "'str', '[u8]' or a Rust integer type such as 'u64'";
    throw addErrorContext(
      failure('INVALID_TYPE', `keyType must be ${expected}, got ${describeValue(name)}`),
    );
  }
  const bits = match[2] === 'size' ? 64 : Number(match[2] ?? 0);
  const isSigned = match[1] === 'i';
  const limit = 2 ** (bits - +isSigned);
  return {
    name: name as KeyType,
    size: bits >> 3,
    isSigned,
    min: isSigned ? Math.max(-limit, Number.MIN_SAFE_INTEGER) : 0,
    max: Math.min(limit - 1, Number.MAX_SAFE_INTEGER),
  };
}

/** @internal The form that suits a key, if it is one. */
export function formOf(key: unknown): KeyForm {
  if (typeof key === 'number' || typeof key === 'bigint') return keyForm(key < 0 ? 'i64' : 'u64');
  return keyForm(typedArrayName(key) === 'Uint8Array' ? '[u8]' : 'str');
}

/** @internal What an error says that a key should have been. */
export function expectedKey({ name, size }: KeyForm): string {
  if (size === 0) return 'a key that is a Uint8Array, or a string with no lone surrogate';
  return `a key that is an integer of type ${name}${size >= 8 ? ' (a bigint from 2^53 on)' : ''}`;
}

/** @internal A `const`, which V8 calls faster than a `function`. */
export const isNumberKey = (key: unknown, { min, max }: KeyForm): key is number => {
  return Number.isInteger(key) && (key as number) >= min && (key as number) <= max;
};

/** @internal The upper word of a safe integer. */
export const highOfNumber = (key: number): number => {
  return key >>> 0 === key ? 0 : quotient(key, TWO_32) | 0;
};

function appendBytes(bytes: GrowingBytes, key: unknown): boolean {
  if (typeof key === 'string') {
    bytes.reserve(3 * key.length);
    const end = encodeUtf8(key, bytes.bytes, bytes.length);
    bytes.length = end ?? bytes.length;
    return end !== undefined;
  }
  if (typedArrayName(key) !== 'Uint8Array') return false;
  withErrorContext(() => checkAttached(key as Uint8Array));
  bytes.append(key as Uint8Array);
  return true;
}

/** @internal Adds a key's bytes to a buffer. False, with nothing added, for what is no such key. */
export function appendKey(bytes: GrowingBytes, key: unknown, form: KeyForm): boolean {
  const { size, isSigned } = form;
  if (size === 0) return appendBytes(bytes, key);
  const cut = isSigned ? BigInt.asIntN : BigInt.asUintN;
  if (typeof key === 'bigint' ? cut(8 * size, key) !== key : !isNumberKey(key, form)) return false;
  // Every size is written as the widest, and the next key overwrites the excess.
  bytes.reserve(16);
  const { view, length: at } = bytes;
  if (typeof key === 'number' && size <= 8) {
    view.setInt32(at, key, true);
    view.setInt32(at + 4, highOfNumber(key), true);
  } else {
    view.setBigUint64(at, BigInt(key as bigint), true);
    if (size > 8) view.setBigUint64(at + 8, BigInt(key as bigint) >> 64n, true);
  }
  bytes.length += size;
  return true;
}

/** @internal Names a key in a message. */
export function describeKey(bytes: Uint8Array, { name, size, isSigned }: KeyForm): string {
  if (size === 0 && !name.endsWith(']')) return describeValue(textOfBytes(bytes.subarray(0, 1024)));
  if (size === 0) {
    return `the bytes [${hexOfBytes(bytes.subarray(0, 60))}${bytes.length > 60 ? '…' : ''}]`;
  }
  const value = BigInt(`0x${hexOfBytes(bytes.toReversed())}`);
  return String(isSigned ? BigInt.asIntN(8 * size, value) : value);
}

/** A batch has this many keys at most, so that their signatures stay in the processor's cache. */
export const BATCH_KEYS = 512;

/** A batch takes no further key once it has this many bytes. */
const BATCH_BYTES = 2 ** 16;

/** @internal The bytes of some keys, one after another. */
export interface PackedKeys {
  readonly bytes: Uint8Array;
  /** Where each key ends. */
  readonly ends: Uint32Array;
}

/** @internal Packs keys, so that one call can hash them all. */
export class KeyBatch {
  count: number = 0;
  readonly #bytes: GrowingBytes = new GrowingBytes();
  readonly #ends: Uint32Array;

  constructor(capacity: number = BATCH_KEYS) {
    this.#ends = new Uint32Array(capacity);
  }

  get isFull(): boolean {
    return this.count === this.#ends.length || this.#bytes.length >= BATCH_BYTES;
  }

  /** `position` is for the error. */
  add(key: unknown, form: KeyForm, position: number): void {
    if (!appendKey(this.#bytes, key, form)) throw badItem(expectedKey(form), key, position);
    this.#ends[this.count++] = this.#bytes.length;
  }

  /** Fills an empty batch with the keys of an array from `start` on, up to `end` at most. */
  fill(keys: ArrayLike<unknown>, start: number, end: number, form: KeyForm): void {
    if (form.size === 0 && Array.isArray(keys) && this.#fillWithAscii(keys, start, end)) return;
    if (form.size === 8) this.#fillWithNumbers(keys, start, end, form);
    for (let at = start + this.count; at < end && !this.isFull; at++) this.add(keys[at], form, at);
  }

  /** Empties the batch. The result is valid until the next key is added. */
  take(): PackedKeys {
    const keys = { bytes: this.#bytes.used(), ends: this.#ends.subarray(0, this.count) };
    this.count = this.#bytes.length = 0;
    return keys;
  }

  /** Takes keys of 8 bytes for as long as they are numbers. */
  #fillWithNumbers(keys: ArrayLike<unknown>, start: number, end: number, form: KeyForm): void {
    const ends = this.#ends;
    const limit = Math.min(ends.length, end - start);
    this.#bytes.reserve(8 * limit);
    const words = new Int32Array(this.#bytes.bytes.buffer, 0, 2 * limit);
    let count = 0;
    for (; count < limit; count++) {
      const key = keys[start + count];
      if (!isNumberKey(key, form)) break;
      words[2 * count] = key;
      words[2 * count + 1] = highOfNumber(key);
      ends[count] = 8 * count + 8;
    }
    this.#bytes.length = 8 * count;
    this.count = count;
  }

  /** Encodes the strings in one call. Their lengths tell where they end only if they are ASCII. */
  #fillWithAscii(keys: readonly unknown[], start: number, end: number): boolean {
    const [bytes, ends] = [this.#bytes, this.#ends];
    const limit = Math.min(ends.length, end - start);
    let count = 0;
    let text = '';
    while (count < limit && text.length < BATCH_BYTES) {
      const key = keys[start + count];
      if (typeof key !== 'string' || key.length > BATCH_BYTES) return false;
      text += key;
      ends[count++] = text.length;
    }
    bytes.reserve(3 * text.length);
    if (encodeUtf8(text, bytes.bytes, 0) !== text.length) return false;
    bytes.length = text.length;
    this.count = count;
    return true;
  }
}
