// Tells whether a CSV file is UTF-8 or Windows-1252, in which Excel saves it in Western countries.

import { isAscii, isUtf8 } from 'node:buffer';
import type { InputText } from '../input-text.js';

export type Encoding = 'UTF-8' | 'Windows-1252';

const CHUNK_BYTES = 2 ** 20;

/** The bytes from 0x80 to 0x9f. Some releases of Node's `TextDecoder` take them for Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Bytes that Windows-1252 lacks, common characters in UTF-8, and the words of other scripts. */
const NOT_WESTERN =
  /[\x81\x8d\x8f\x90\x9d]|[\xc2-\xc5\xd0\xd1][\x80-\xbf]|\xe2[\x80-\xbf]{2}|[\xc0-\xff]{5}|(?:[\xb0-\xf7][\x80-\xff]){3}/;
const LONGEST_MATCH = 6;

function firstInvalidByte(bytes: Buffer): number {
  const mended = Buffer.from(bytes.toString());
  const differs = bytes.findIndex((byte, i) => byte !== mended[i]);
  return differs < 0 ? bytes.length - 1 : differs;
}

/** Where the text stops being UTF-8, if it does. Throws at a zero byte. */
function findInvalidUtf8(text: InputText): number | undefined {
  const room = Buffer.allocUnsafe(CHUNK_BYTES + 4);
  let invalidAt: number | undefined;
  for (let start = text.start; start < text.size;) {
    const read = text.read(start, start + room.length, room);
    let end = Math.min(read.length, CHUNK_BYTES);
    while (end < read.length && end < CHUNK_BYTES + 3 && (read[end]! & 0xc0) === 0x80) end++;
    const bytes = read.subarray(0, end);
    if (bytes.includes(0))
      throw text.errorAt(
        start + bytes.indexOf(0),
        'there is a zero byte, so this is not text, or it is damaged; save it as CSV',
      );
    if (invalidAt === undefined && !isUtf8(bytes)) invalidAt = start + firstInvalidByte(bytes);
    start += end;
  }
  return invalidAt;
}

function looksWestern(text: InputText): boolean {
  for (let start = 0; start < text.size; start += CHUNK_BYTES) {
    const bytes = text.read(start, start + CHUNK_BYTES + LONGEST_MATCH);
    if (NOT_WESTERN.test(bytes.toString('latin1'))) return false;
  }
  return true;
}

/** It reads the whole text, so that one encoding holds for all of it. */
export function encodingOf(text: InputText): Encoding {
  const invalidAt = findInvalidUtf8(text);
  if (invalidAt === undefined) return 'UTF-8';
  const hasMark = text.start > 0;
  if (!hasMark && looksWestern(text)) return 'Windows-1252';
  throw text.errorAt(
    invalidAt,
    'the text is not valid UTF-8 here, and the file is not Windows-1252 either; save it as UTF-8',
  );
}

/** `bytes` has a character for each byte. */
export function decode(bytes: string, encoding: Encoding): string {
  if (encoding === 'Windows-1252')
    return bytes.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]!);
  const buffer = Buffer.from(bytes, 'latin1');
  return isAscii(buffer) ? bytes : buffer.toString();
}
