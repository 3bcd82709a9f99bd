// The chunks of columns that have no other column inside them. Arrow's readers trust what they are
// given, so each is checked as reading its rows would check it.

import { bytesOfText, isUtf8, utf8Length } from '#platform';
import { invalidUtf8 } from '../../codec/read/read-string.js';
import type { IntegerArray } from '../../extensions/table/layout.js';
import { isSet } from '../../extensions/table/read/column.js';
import { damagedColumn } from '../../extensions/table/read/lengths.js';
import type { StringsReader } from '../../extensions/table/read/strings.js';
import { failure } from '../../support/errors.js';
import { type Budget, type Chunk, bitsOf, offsetsOf } from './chunk.js';

/** Up to this many bytes, a loop copies faster than a call. */
const SHORT_BYTES = 48;

/** Arrow has one type for a whole column, and only some batches have a dictionary. So none is kept. */
function writtenOut(
  words: Int32Array,
  text: Uint8Array,
  codes: IntegerArray,
  budget: Budget,
): Chunk {
  const { length } = codes;
  const offsets = new Int32Array(length + 1);
  let size = 0;
  for (let i = 0; i < length; i++) {
    const code = codes[i]!;
    if (code >= words.length - 1) throw damagedColumn();
    offsets[i + 1] = size += words[code + 1]! - words[code]!;
  }
  budget.spend(size);
  const values = new Uint8Array(size);
  for (let i = 0; i < length; i++) {
    const start = words[codes[i]!]!;
    const end = words[codes[i]! + 1]!;
    if (end - start > SHORT_BYTES) values.set(text.subarray(start, end), offsets[i]);
    else for (let from = start, to = offsets[i]!; from < end;) values[to++] = text[from++]!;
  }
  return { length, offsets, values };
}

export function stringsChunk({ codes, lengths, text }: StringsReader, budget: Budget): Chunk {
  const offsets = offsetsOf(lengths);
  if (!isUtf8(text)) throw invalidUtf8();
  // Each string is then UTF-8 too, unless it begins inside a character.
  for (let i = 1; i < offsets.length && offsets[i]! < text.length; i++)
    if ((text[offsets[i]!]! & 0xc0) === 0x80) throw invalidUtf8();
  if (codes !== null) return writtenOut(offsets, text, codes, budget);
  return { length: offsets.length - 1, offsets, values: text };
}

export function chunkOfTexts(texts: readonly string[]): Chunk {
  const offsets = new Int32Array(texts.length + 1);
  texts.forEach((text, i) => (offsets[i + 1] = offsets[i]! + utf8Length(text)));
  return { length: texts.length, offsets, values: bytesOfText(texts.join('')) };
}

export const MAX_DATE: number = 8.64e15;

/** An invalid date becomes null. */
export function datesChunk(times: Float64Array): Chunk {
  const { length } = times;
  const isDate = (i: number): boolean => Math.abs(times[i]!) <= MAX_DATE;
  // Writing the two halves is several times faster than making a bigint.
  const values = new Int32Array(2 * length);
  let areDates = true;
  for (let i = 0; i < length; i++) {
    const time = Math.trunc(times[i]!);
    values[2 * i] = time;
    values[2 * i + 1] = Math.floor(time / 2 ** 32);
    areDates &&= isDate(i);
  }
  return { length, values, width: 8, valid: areDates ? undefined : bitsOf(length, isDate) };
}

export const DECIMAL_DIGITS = 38;

export function checkDecimals(integers: ArrayLike<unknown>): void {
  const limit = 10n ** BigInt(DECIMAL_DIGITS);
  for (let i = 0; i < integers.length; i++) {
    const integer = BigInt((integers[i] as bigint | number | null) ?? 0);
    if (integer >= limit || integer <= -limit)
      throw failure(
        'LIMIT',
        `${integer} has more than the ${DECIMAL_DIGITS} digits of Arrow's decimals`,
      );
  }
}

/** `indices` is the class of Arrow's, which are signed since not every reader takes unsigned ones. */
export function codesChunk(
  codes: IntegerArray,
  count: number,
  indices: Int8ArrayConstructor | Int16ArrayConstructor | Int32ArrayConstructor,
  valid: Uint8Array | undefined,
): Chunk {
  for (let i = 0; i < codes.length; i++)
    if (codes[i]! >= count && (valid === undefined || isSet(valid, i))) throw damagedColumn();
  const width = indices.BYTES_PER_ELEMENT;
  const values = codes.BYTES_PER_ELEMENT === width ? codes : new indices(codes);
  return { length: codes.length, values, width };
}
