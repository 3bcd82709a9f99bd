// Writes the nodes of `eps.any`. Each method gives the word that names what it wrote.
//
// Until its slot is written, a pointer holds the offset of its node's end, and not yet a distance.

import { encodeText } from '../../codec/write/write-string.js';
import { latin1Bytes, utf16Bytes } from '../../support/bytes.js';
import { GrowingBytes } from '../../support/growing-bytes.js';
import { paddingTo } from '../../types/c-layout.js';

import * as format from './format.js';

const POWERS_OF_TEN = format.POWERS_OF_TEN;

/** A larger number in a slot would widen all the slots beside it, and so gets a node. */
const MAX_INTEGER_IN_SLOT = 2 ** 29 - 1;
const MAX_DECIMAL_IN_SLOT = 2 ** 18 - 1;

/** Room for the end of any node: three varints, a tag, and what writing a narrow slot runs over. */
const END_BYTES = 32;

function withSignLow(integer: number): number {
  return (integer << 1) ^ (integer >> 31);
}

/** Whether dividing an integer of up to `limit` by a power of ten gives the number back exactly. */
function isDecimal(value: number, places: number, limit: number): boolean {
  const digits = Math.round(value * POWERS_OF_TEN[places]!);
  return (
    value === digits / POWERS_OF_TEN[places]! && Math.abs(digits) <= limit && !Object.is(value, -0)
  );
}

function bytesFor(largest: number): number {
  if (largest < 2 ** 16) return largest < 2 ** 8 ? 1 : 2;
  if (largest < 2 ** 32) return largest < 2 ** 24 ? 3 : 4;
  return largest < 2 ** 40 ? 5 : 6;
}

export class NodeWriter {
  /** The bytes that have not been taken yet, and how many have. */
  readonly out: GrowingBytes = new GrowingBytes();
  #taken = 0;

  get offset(): number {
    return this.#taken + this.out.length;
  }

  reset(): void {
    this.#taken = this.out.length = 0;
  }

  /** Yields the whole 64-bit words so far, and then forgets them. */
  *drain(): Generator<BigUint64Array, void, unknown> {
    const { out } = this;
    const size = out.length - (out.length % 8);
    yield new BigUint64Array(out.bytes.buffer, 0, size / 8);
    out.bytes.copyWithin(0, size, out.length);
    out.length -= size;
    this.#taken += size;
  }

  /** Fills the last word, whose last byte counts the zeros before it, and gives the words that are left. */
  finish(): BigUint64Array {
    const zeros = paddingTo(8, this.offset + 1);
    this.#zeros(zeros + 1);
    this.out.bytes[this.out.length - 1] = zeros;
    return new BigUint64Array(this.out.bytes.buffer, 0, this.out.length / 8);
  }

  number(value: number): number {
    if ((value | 0) === value) {
      const fits = Math.abs(value) <= MAX_INTEGER_IN_SLOT && !Object.is(value, -0);
      if (fits) return withSignLow(value) * 4 + format.INTEGER;
    } else {
      for (
        let places = 1;
        places < 8 && Math.abs(value) * POWERS_OF_TEN[places]! < 2 ** 18;
        places++
      ) {
        if (isDecimal(value, places, MAX_DECIMAL_IN_SLOT))
          return (
            (withSignLow(Math.round(value * POWERS_OF_TEN[places]!)) << 5) |
            (places << 2) |
            format.DECIMAL
          );
      }
    }
    return this.float(format.FLOAT, value);
  }

  float(tag: number, value: number): number {
    const { out } = this;
    out.reserve(9);
    out.view.setFloat64(out.length, value, true);
    out.length += 8;
    return this.#tag(tag);
  }

  string(text: string): number {
    const { out } = this;
    const start = out.length;
    const units = text.length;
    out.reserve(3 * units + END_BYTES);
    try {
      out.length = encodeText(out, start, text, units);
    } catch (error) {
      if (text.isWellFormed()) throw error;
      return this.#sized(format.UTF16, utf16Bytes(text));
    }
    return this.#endString(out.length - start);
  }

  /** A string whose bytes are at hand. Up to three more after them are read. */
  utf8({ bytes, view: source }: GrowingBytes, start: number, size: number): number {
    const { out } = this;
    out.reserve(size + END_BYTES);
    const { view, length } = out;
    if (size > 256) out.bytes.set(bytes.subarray(start, start + size), length);
    else
      for (let i = 0; i < size; i += 4)
        view.setInt32(length + i, source.getInt32(start + i, true), true);
    out.length += size;
    return this.#endString(size);
  }

  #endString(size: number): number {
    return size < format.ARRAY ? this.#tag(size) : this.#end(size, format.STRING);
  }

  bigint(value: bigint): number {
    return this.#sized(format.BIGINT, latin1Bytes(value.toString(16)));
  }

  /** Comes before the bytes of a typed array, which the caller appends to `out`. */
  beginBinary(): void {
    this.#zeros(paddingTo(8, this.offset));
  }

  endBinary(classNumber: number, size: number): number {
    this.out.reserve(END_BYTES);
    this.#varint(size);
    return this.#end(classNumber, format.BINARY);
  }

  /** An array, an object or a branch. `extent` is its number of items, or an object's key list. */
  slots(tag: number, words: Float64Array, from: number, to: number, extent: number): number {
    const start = 4 * this.offset;
    let largest = 0;
    for (let i = from; i < to; i++) {
      let word = words[i]!;
      if ((word & 3) === format.POINTER) words[i] = word = start - word;
      if (word > largest) largest = word;
    }
    const width = bytesFor(largest);
    const { out } = this;
    out.reserve((to - from) * width + END_BYTES);
    const { view } = out;
    let at = out.length;
    // Each write runs over the end of a narrow slot, and the next covers that again.
    for (let i = from; i < to; i++, at += width) {
      view.setUint32(at, words[i]!, true);
      if (width > 4) view.setUint16(at + 4, words[i]! / 2 ** 32, true);
    }
    out.length = at;
    return this.#end(extent, tag + width - 1);
  }

  /** A list of `count` numbers, or of so many arrays of `columns` numbers. */
  packed(numbers: Float64Array, count: number, columns: number): number {
    const length = count * (columns || 1);
    let places = 0;
    let magnitude = 0;
    for (let i = 0; i < length && places < 8; i++) {
      while (places < 8 && !isDecimal(numbers[i]!, places, 2 ** 31)) places++;
      magnitude = Math.max(magnitude, Math.abs(numbers[i]!));
    }
    // A number with few places is exact with more too, as long as its digits fit.
    const scale = POWERS_OF_TEN[places] ?? Infinity;
    const width = magnitude * scale < 2 ** 31 - 1 ? bytesFor(2 * Math.round(magnitude * scale)) : 8;
    const { out } = this;
    out.reserve(length * width + END_BYTES);
    const { view } = out;
    let at = out.length;
    if (width === 8)
      for (let i = 0; i < length; i++, at += 8) view.setFloat64(at, numbers[i]!, true);
    else
      for (let i = 0; i < length; i++, at += width)
        view.setInt32(at, Math.round(numbers[i]! * scale), true);
    out.length = at;
    if (columns > 0) this.#varint(columns);
    if (width === 8) return this.#end(count, columns > 0 ? format.FLOAT_ROWS : format.FLOATS);
    return this.#end(
      count,
      format.DECIMALS + (columns > 0 ? format.ROWS : 0) + 4 * places + width - 1,
    );
  }

  /** A dictionary, a Map or a Set, whose list of entries was the last node. */
  hashed(tag: number, slots: Uint32Array, seed: number): number {
    const padding = slots.length > 0 ? paddingTo(4, this.offset) : 0;
    this.#zeros(padding);
    this.out.append(new Uint8Array(slots.buffer));
    this.out.reserve(END_BYTES);
    this.#varint(padding);
    this.#varint(seed);
    return this.#end(slots.length, tag);
  }

  #zeros(count: number): void {
    const at = this.out.claim(count);
    this.out.bytes.fill(0, at, at + count);
  }

  #sized(tag: number, bytes: Uint8Array): number {
    this.out.append(bytes);
    this.out.reserve(END_BYTES);
    return this.#end(bytes.length, tag);
  }

  /** It is read from its end: seven bits a byte, the lowest last, with the top bit set in all but the first. */
  #varint(value: number): void {
    const { out } = this;
    if (value >= 0x80) this.#varint(Math.floor(value / 0x80));
    out.bytes[out.length++] = value < 0x80 ? value : (value & 0x7f) | 0x80;
  }

  #end(extent: number, tag: number): number {
    this.#varint(extent);
    return this.#tag(tag);
  }

  #tag(tag: number): number {
    this.out.bytes[this.out.length++] = tag;
    return 4 * this.offset;
  }
}
