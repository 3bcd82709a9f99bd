// Strings as UTF-8 bytes, in buffers that are used again and again.

import { MAX_STRING_LENGTH, decodeUtf8, encodeUtf8 } from '#platform';
import { compareByCodePoint } from '../support/code-point-order.js';
import { allocating, checkAttached, typedArrayName } from '../support/typed-arrays.js';
import { badArgument, damaged, tooLarge } from './checks.js';

/** Up to this many characters, a loop here beats the cost of a call into Node. */
const SHORT_TEXT = 24;

/** Bytes that a copy in 32-bit steps may write past its end. */
const SLACK = 3;

// V8 has many kinds of string. A place that has seen five looks a method up anew at each call.
const { charCodeAt } = String.prototype;

/** A growing buffer, of which the first `length` bytes count. */
export class ByteString {
  bytes: Uint8Array = new Uint8Array(new ArrayBuffer(64));
  view: DataView = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
  length: number = 0;

  /** Makes room for `length` bytes in all. */
  reserve(length: number): void {
    if (length + SLACK > this.bytes.length) this.#grow(length + SLACK);
  }

  /** Adds bytes of another buffer, four at a time, since native copies of so few are slower. */
  append(source: DataView, start: number, count: number): void {
    const at = this.length;
    this.reserve(at + count);
    const { view } = this;
    let done = 0;
    if (start + count + SLACK <= source.byteLength) {
      for (; done < count; done += 4)
        view.setInt32(at + done, source.getInt32(start + done, true), true);
    }
    for (; done < count; done++) view.setUint8(at + done, source.getUint8(start + done));
    this.length = at + count;
  }

  appendByte(byte: number): void {
    this.reserve(this.length + 1);
    this.bytes[this.length++] = byte;
  }

  /** Becomes the bytes of a string or a `Uint8Array`. False for anything else, or a lone surrogate. */
  assign(item: unknown): boolean {
    if (typeof item === 'string') {
      const units = item.length;
      return (
        (units <= SHORT_TEXT && this.#assignAscii(item, units)) || this.#assignText(item, units)
      );
    }
    if (typedArrayName(item) !== 'Uint8Array') return false;
    const bytes = item as Uint8Array;
    checkAttached(bytes);
    this.reserve(bytes.length);
    this.bytes.set(bytes);
    this.length = bytes.length;
    return true;
  }

  /** `source` is where the bytes came from, for errors. */
  toText(source: Uint8Array): string {
    const { bytes, length } = this;
    if (length > MAX_STRING_LENGTH) {
      throw tooLarge(`${length} bytes are too many for a string; use getInPlace`, source);
    }
    const text = decodeUtf8(bytes, 0, length);
    if (text === undefined) throw damaged('a string is not valid UTF-8', source);
    return text;
  }

  toBytes(): Uint8Array {
    return new Uint8Array(this.bytes.subarray(0, this.length));
  }

  #assignAscii(text: string, units: number): boolean {
    const { bytes } = this;
    let seen = 0;
    for (let i = 0; i < units; i++) seen |= bytes[i] = charCodeAt.call(text, i);
    this.length = units;
    return seen < 0x80;
  }

  #assignText(text: string, units: number): boolean {
    this.reserve(3 * units);
    const end = encodeUtf8(text, this.bytes, 0);
    this.length = end ?? 0;
    return end !== undefined;
  }

  #grow(needed: number): void {
    const size = Math.max(needed, Math.min(2 * this.bytes.length, 2 ** 32));
    const bytes = allocating(`a buffer of ${size} bytes`, () => new Uint8Array(size));
    bytes.set(this.bytes.subarray(0, this.length));
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, size);
  }
}

/**
 * Compares strings by their UTF-8 bytes, as a sorted `RearCodedList` needs. JavaScript's own order
 * differs: it puts emoji and the like before U+E000 to U+FFFF.
 */
export function compareUtf8(a: string, b: string): number {
  if (typeof a !== 'string') throw badArgument('a string', a);
  if (typeof b !== 'string') throw badArgument('a string', b);
  return compareByCodePoint(a, b);
}
