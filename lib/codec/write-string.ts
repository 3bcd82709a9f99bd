import { failure, invalidValue } from '../errors.js';
import { MAX_KERNEL_TEXT, PORTABLE, kernels } from '../native/kernels.js';
import { OUTPUT_BYTES, type Output } from './output.js';

/** Up to this many UTF-16 units, a loop here beats the cost of a call into Node. */
const SHORT_UNITS = 40;

/** A UTF-16 unit takes at most three bytes, so this many always fit in the buffer with a length. */
const PIECE_UNITS = OUTPUT_BYTES / 4;

function loneSurrogate(): Error {
  return failure(
    'INVALID_VALUE',
    'the string has a lone surrogate, which UTF-8 cannot hold; replace it with toWellFormed()',
  );
}

/** Encodes `text` from unit `from` on, where there is room for it, and returns the end. */
function encodeRest(bytes: Uint8Array, start: number, text: string, from: number): number {
  let at = start;
  for (let i = from; i < text.length; i++) {
    const unit = text.charCodeAt(i);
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

function encodeLong(bytes: Buffer, start: number, text: string): number {
  const end = (text.length <= MAX_KERNEL_TEXT ? kernels() : PORTABLE).encodeUtf8(
    text,
    bytes,
    start,
  );
  if (end === undefined) throw loneSurrogate();
  return end;
}

/** Encodes `text` where there is room for three bytes a unit, and returns the end. */
export function encodeText(bytes: Buffer, start: number, text: string): number {
  const units = text.length;
  if (units > SHORT_UNITS) return encodeLong(bytes, start, text);
  for (let i = 0; i < units; i++) {
    const unit = text.charCodeAt(i);
    if (unit >= 0x80) return encodeRest(bytes, start + i, text, i);
    bytes[start + i] = unit;
  }
  return start + units;
}

function writeInPieces(output: Output, text: string): void {
  output.writeLength(Buffer.byteLength(text));
  for (let from = 0; from < text.length;) {
    let to = Math.min(from + PIECE_UNITS, text.length);
    if (text.codePointAt(to - 1)! > 0xffff) to++;
    output.pos = encodeText(output.bytes, output.flush(), text.slice(from, to));
    from = to;
  }
}

export function writeString(output: Output, value: unknown): void {
  if (typeof value !== 'string') throw invalidValue('a string', value);
  if (value.length > PIECE_UNITS) return writeInPieces(output, value);
  let at = output.pos;
  if (at + 8 + 3 * value.length > OUTPUT_BYTES) at = output.flush();
  const end = encodeText(output.bytes, at + 8, value);
  output.view.setUint32(at, end - at - 8, true);
  output.view.setUint32(at + 4, 0, true);
  output.pos = end;
}
