import { MAX_STRING_LENGTH, decodeAscii, decodeUtf8 } from '#platform';
import { invalidData, runtimeLimit } from '../../support/errors.js';
import type { Input } from '../bytes/input.js';
import { MIN_WINDOW_BYTES } from '../bytes/source.js';

/** Up to this many bytes, testing for ASCII here beats the cost of a call into the platform. */
export const SHORT_BYTES = 128;

/** V8 copies a string of up to this many characters when it is cut from, or joined of, others. */
const TINY_LENGTH = 12;

/** The most text that is decoded ahead of need. */
const TEXT_BYTES = 2048;

const textAround = (length: number): number => 3 * length + 40;

const { fromCharCode } = String;

/** What strings are read from. {@link Input} explains the members. */
export type TextSource = Pick<
  Input,
  'bytes' | 'view' | 'end' | 'sequential' | 'text' | 'textStart' | 'textEnd'
>;

/**
 * The longest text from which a string of this length may be cut. Cutting is several times faster
 * than decoding, but the string then keeps all of the text alive. Within this limit, it holds less than
 * four times the memory of a string of its own, counting V8's headers and the reference to it.
 */
export function maxTextToCut(length: number): number {
  return length <= TINY_LENGTH ? TEXT_BYTES : textAround(length);
}

export function invalidUtf8(): Error {
  return invalidData('a string is not valid UTF-8');
}

/** It reads the four bytes before `end` even of a shorter string, whose length is there. */
export function isShortAscii(view: DataView, start: number, end: number): boolean {
  let bits = 0;
  let at = start;
  for (; at + 4 < end; at += 4) bits |= view.getInt32(at, true);
  return ((bits | view.getInt32(end - 4, true)) & 0x80808080) === 0;
}

function decodeChecked(bytes: Uint8Array, start: number, end: number): string {
  const text = decodeUtf8(bytes, start, end);
  if (text === undefined) throw invalidUtf8();
  return text;
}

/** V8 joins tiny strings faster than Node makes one. */
function tinyAscii(bytes: Uint8Array, start: number, end: number): string {
  let text = '';
  let at = start;
  for (; at + 4 <= end; at += 4) {
    text += fromCharCode(bytes[at]!, bytes[at + 1]!, bytes[at + 2]!, bytes[at + 3]!);
  }
  if (at + 2 <= end) text += fromCharCode(bytes[at++]!, bytes[at++]!);
  return at < end ? text + fromCharCode(bytes[at]!) : text;
}

function uncachedAscii(input: TextSource, start: number, end: number): string {
  if (!input.sequential) {
    return end - start <= TINY_LENGTH
      ? tinyAscii(input.bytes, start, end)
      : decodeChecked(input.bytes, start, end);
  }
  // A text grows by steps, since a long one is wasted as soon as a string may not be cut from it.
  const length = end - start;
  const size = Math.min(maxTextToCut(length), Math.max(textAround(length), 2 * input.text.length));
  input.textStart = start;
  input.textEnd = Math.min(start + size, input.end);
  input.text = decodeAscii(input.bytes, start, input.textEnd);
  return input.text.slice(0, length);
}

/** Node refuses to decode more bytes at once than a string has units, though fewer units result. */
export function decodeHuge(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length;) {
    let end = Math.min(start + MAX_STRING_LENGTH - 3, bytes.length);
    for (let extra = 0; extra < 3 && (bytes[end]! & 0xc0) === 0x80; extra++) end++;
    const piece = decodeChecked(bytes.subarray(start, end), 0, end - start);
    if (text.length + piece.length > MAX_STRING_LENGTH) throw stringTooLong(bytes.length);
    text += piece;
    start = end;
  }
  return text;
}

export function stringTooLong(byteLength: number): Error {
  return runtimeLimit(
    `a string of ${byteLength} bytes passes this runtime's limit of ${MAX_STRING_LENGTH} characters; store such text as bytes`,
  );
}

function readAcrossWindows(input: Input, length: number): string {
  input.require(length);
  if (length <= MIN_WINDOW_BYTES) {
    const at = input.claim(length);
    return decodeChecked(input.bytes, at, at + length);
  }
  if (length > 3 * MAX_STRING_LENGTH) throw stringTooLong(length);
  const bytes = input.source.slice(input.offset, length);
  input.skip(length);
  return decodeHuge(bytes);
}

/** A string that is cut from no longer one, and so keeps none alive. */
export function decodeAlone(bytes: Uint8Array, view: DataView, start: number, end: number): string {
  const isTiny = end - start <= TINY_LENGTH && end >= 4 && isShortAscii(view, start, end);
  return isTiny ? tinyAscii(bytes, start, end) : decodeChecked(bytes, start, end);
}

/** The string of some bytes. They end at least four bytes into `view`. */
export function decodeText(source: TextSource, start: number, end: number): string {
  if (end - start > SHORT_BYTES || !isShortAscii(source.view, start, end)) {
    return decodeChecked(source.bytes, start, end);
  }
  const { textStart, textEnd } = source;
  if (start < textStart || end > textEnd || textEnd - textStart > maxTextToCut(end - start))
    return uncachedAscii(source, start, end);
  return source.text.slice(start - textStart, end - textStart);
}

export function readString(input: Input): string {
  const length = input.readLength();
  const start = input.pos;
  if (length > input.end - start || length > MIN_WINDOW_BYTES)
    return readAcrossWindows(input, length);
  const end = (start + length) | 0;
  input.pos = end;
  return decodeText(input, start, end);
}
