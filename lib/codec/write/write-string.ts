import { encodeUtf8, utf8Length } from '#platform';
import { failure, invalidValue } from '../../support/errors.js';
import { OUTPUT_BYTES, type Output } from '../bytes/output.js';

/** Up to this many UTF-16 units, a loop here beats a call into native code, even for many strings at once. */
const SHORT_UNITS = 40;

/** A UTF-16 unit takes at most three bytes, so this many always fit in the buffer with a length. */
const PIECE_UNITS = OUTPUT_BYTES / 4;

// V8 has many kinds of string. A place that has seen five looks a method up anew at each call.
const { charCodeAt } = String.prototype;

export interface TextTarget {
  readonly bytes: Uint8Array;
  readonly view: DataView;
}

function loneSurrogate(): Error {
  return failure(
    'INVALID_VALUE',
    'the string has a lone surrogate, which UTF-8 cannot hold; replace it with toWellFormed()',
  );
}

function encodeShort(bytes: Uint8Array, start: number, text: string, units: number): number {
  let at = start;
  for (let i = 0; i < units; i++) {
    const unit = charCodeAt.call(text, i);
    if (unit < 0x80) {
      bytes[at++] = unit;
      continue;
    }
    if (unit < 0x800) {
      bytes[at++] = 0xc0 | (unit >> 6);
    } else if ((unit & 0xf800) !== 0xd800) {
      bytes[at++] = 0xe0 | (unit >> 12);
      bytes[at++] = 0x80 | ((unit >> 6) & 0x3f);
    } else {
      const point = text.codePointAt(i++)!;
      if (point === unit) throw loneSurrogate();
      bytes[at++] = 0xf0 | (point >> 18);
      bytes[at++] = 0x80 | ((point >> 12) & 0x3f);
      bytes[at++] = 0x80 | ((point >> 6) & 0x3f);
      bytes[at++] = 0x80 | (point & 0x3f);
      continue;
    }
    bytes[at++] = 0x80 | (unit & 0x3f);
  }
  return at;
}

function encodeLong(bytes: Uint8Array, start: number, text: string): number {
  const end = encodeUtf8(text, bytes, start);
  if (end === undefined) throw loneSurrogate();
  return end;
}

/** Copies short text four units at a time, and returns whether it was ASCII. */
function copyIfAscii(view: DataView, start: number, text: string, units: number): boolean {
  let bits = 0;
  let i = 0;
  for (; i + 4 <= units; i += 4) {
    const a = charCodeAt.call(text, i);
    const b = charCodeAt.call(text, i + 1);
    const c = charCodeAt.call(text, i + 2);
    const d = charCodeAt.call(text, i + 3);
    bits |= a | b | c | d;
    if (bits >= 0x80) return false;
    view.setInt32(start + i, a | (b << 8) | (c << 16) | (d << 24), true);
  }
  for (; i < units; i++) {
    const unit = charCodeAt.call(text, i);
    bits |= unit;
    view.setUint8(start + i, unit);
  }
  return bits < 0x80;
}

/** Encodes `text` where there is room for three bytes a unit, and returns the end. */
export function encodeText(target: TextTarget, start: number, text: string, units: number): number {
  if (units <= SHORT_UNITS && copyIfAscii(target.view, start, text, units)) return start + units;
  return units <= SHORT_UNITS / 2
    ? encodeShort(target.bytes, start, text, units)
    : encodeLong(target.bytes, start, text);
}

function writeInPieces(output: Output, text: string): number {
  output.writeLength(utf8Length(text));
  for (let from = 0; from < text.length;) {
    let to = Math.min(from + PIECE_UNITS, text.length);
    if (text.codePointAt(to - 1)! > 0xffff) to++;
    output.pos = encodeText(output, output.flush(), text.slice(from, to), to - from);
    from = to;
  }
  return output.pos;
}

/** Writes a string at a position of the buffer, and returns the next. */
export function putString(output: Output, position: number, value: unknown): number {
  if (typeof value !== 'string') throw invalidValue('a string', value);
  const units = value.length;
  let at = position;
  if (at + 3 * units > OUTPUT_BYTES - 8) {
    output.pos = at;
    if (units > PIECE_UNITS) return writeInPieces(output, value);
    at = output.flush();
  }
  const end = encodeText(output, at + 8, value, units);
  output.view.setUint32(at, end - at - 8, true);
  output.view.setUint32(at + 4, 0, true);
  return end;
}

export function writeString(output: Output, value: unknown): void {
  output.pos = putString(output, output.pos, value);
}
