// Strings as UTF-8 bytes, in buffers that are used again and again.

import { MAX_STRING_LENGTH, decodeUtf8, encodeUtf8 } from '#platform';
import { compareByCodePoint } from '../../support/code-point-order.js';
import { GrowingBytes } from '../../support/growing-bytes.js';
import { checkAttached, typedArrayName } from '../../support/typed-arrays.js';
import { badArgument, damaged, tooLarge } from '../common/checks.js';

/** Up to this many characters, a loop here beats the cost of a call into the platform. */
const SHORT_TEXT = 24;

/** Bytes that a copy in 32-bit steps may write past its end. */
const SLACK = 3;

// V8 has many kinds of string, and a call site that has seen five would look this up at each call.
const { charCodeAt } = String.prototype;

/** It always has room for a short text. */
export class ByteString extends GrowingBytes {
  constructor() {
    super(new ArrayBuffer(64));
  }

  /** Adds bytes of another buffer, four at a time, since native copies of so few are slower. */
  appendFrom(source: DataView, start: number, count: number): void {
    const at = this.length;
    this.reserve(count + SLACK);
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
    this.reserve(1);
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
    checkAttached(item as Uint8Array);
    this.length = 0;
    this.append(item as Uint8Array);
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
    return new Uint8Array(this.used());
  }

  #assignAscii(text: string, units: number): boolean {
    const { bytes } = this;
    let seen = 0;
    for (let i = 0; i < units; i++) seen |= bytes[i] = charCodeAt.call(text, i);
    this.length = units;
    return seen < 0x80;
  }

  #assignText(text: string, units: number): boolean {
    this.length = 0;
    this.reserve(3 * units);
    const end = encodeUtf8(text, this.bytes, 0);
    this.length = end ?? 0;
    return end !== undefined;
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
