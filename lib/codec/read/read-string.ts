import { MAX_STRING_LENGTH, decodeAscii, decodeUtf8 } from '#platform';
import { invalidData, runtimeLimit } from '../../support/errors.js';
import type { Input } from '../bytes/input.js';
import { MIN_WINDOW_BYTES } from '../bytes/source.js';
import { canGenerate } from '../shape/program.js';
import { type AsciiReader, generateAsciiReader } from './generate-ascii.js';

/** Up to this many bytes, testing for ASCII here beats the cost of a call into the platform. */
export const SHORT_BYTES = 128;

/** Up to this many bytes, so does making an ASCII string here. */
const TINY_BYTES = 32;

/** The generated code for each length. It does not pay in a program that reads only a few strings. */
const asciiReaders: (AsciiReader | undefined)[] = Array.from({ length: TINY_BYTES + 1 });
let stringsBeforeGenerating = 1000;

/** Lists of arguments to use again, by their length. */
const codeLists: number[][] = [];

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

/** For a length that has no generated code yet. Gives `undefined` if a byte is not ASCII. */
function tinyAscii(view: DataView, start: number, length: number): string | undefined {
  if (length === 0) return '';
  if (stringsBeforeGenerating > 0) stringsBeforeGenerating--;
  else if (canGenerate()) asciiReaders[length] = generateAsciiReader(length);
  const codes = (codeLists[length] ??= []);
  let bits = 0;
  for (let i = 0; i < length; i++) bits |= codes[i] = view.getUint8(start + i);
  return bits < 0x80 ? String.fromCharCode(...codes) : undefined;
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

/**
 * The string of some bytes, which `view` also lies over. It is never cut from a longer string, which it
 * would keep alive.
 */
export function decodeText(bytes: Uint8Array, view: DataView, start: number, end: number): string {
  const length = end - start;
  if (length <= TINY_BYTES) {
    const read = asciiReaders[length];
    const text = read === undefined ? tinyAscii(view, start, length) : read(view, start);
    return text ?? decodeChecked(bytes, start, end);
  }
  const isAscii = length <= SHORT_BYTES && isShortAscii(view, start, end);
  return isAscii ? decodeAscii(bytes, start, end) : decodeChecked(bytes, start, end);
}

export function readString(input: Input): string {
  const length = input.readLength();
  const start = input.pos;
  if (length > input.end - start || length > MIN_WINDOW_BYTES)
    return readAcrossWindows(input, length);
  const end = (start + length) | 0;
  input.pos = end;
  return decodeText(input.bytes, input.view, start, end);
}
