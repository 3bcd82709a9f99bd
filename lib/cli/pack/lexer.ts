// Checks the tokens of JSON as bytes, through a window that moves along the text. It makes no values.

import { isUtf8 } from 'node:buffer';
import { quoted } from '../../support/text.js';
import type { InputText } from './input-text.js';

/** A token is its first byte, or this. */
export const END = -1;

export const QUOTE = 0x22;
const [TAB, LF, CR, SPACE] = [0x09, 0x0a, 0x0d, 0x20];
const [PLUS, MINUS, POINT, ZERO, NINE, BACKSLASH] = [0x2b, 0x2d, 0x2e, 0x30, 0x39, 0x5c];
const [LETTER_E, LETTER_U, LOWER_CASE] = [0x65, 0x75, 0x20];

const SHORT_ESCAPES = new Set(Buffer.from('"\\/bfnrt'));
const WORDS = ['true', 'false', 'null'].map((word) => Buffer.from(word));

/** JSON lacks them, but Python writes them. */
const NUMBER_WORDS = ['NaN', 'Infinity', '-Infinity'].map((word) => Buffer.from(word));

/** Every integer with fewer digits is below 2^53. */
export const LONG_INTEGER_DIGITS = 16;

/** Making a bigint takes more than linear time. */
const MAX_NUMBER_BYTES = 10_000;

/** A number with no exponent and fewer bytes cannot overflow. */
const LONG_NUMBER_BYTES = 300;

/** A token of up to this many bytes, or an escape, is never cut by the end of the window. */
const MARGIN_BYTES = MAX_NUMBER_BYTES + 8;

/** What people take for JSON, by how it begins. */
const HINTS: readonly (readonly [RegExp, string])[] = [
  [/^(?:\/[/*]|#)/, ', and JSON has no comments'],
  [/^(?:nan|[+-]?inf(?:inity)?)\b/i, '; write NaN, Infinity or -Infinity'],
  [/^(?:None|True|False)\b/, '; write the file with json.dump, not with str or print'],
  [/^```/, '; remove the Markdown fence'],
  [/^['‘“]/, '; JSON has only straight double quotes'],
];

function isDigit(byte: number | undefined): boolean {
  return byte! >= ZERO && byte! <= NINE;
}

export class Lexer {
  /** Where the last token that `peek` saw begins. */
  tokenStart = 0;
  /** Where the last line break before a token was, and the last number that JSON.parse may not keep. */
  lastLineBreak = -1;
  lastSpecialNumber = -1;
  readonly #text: InputText;
  readonly #windowBytes: number;
  readonly #onMove: (offset: number) => void;
  #bytes: Buffer = Buffer.alloc(0);
  #base: number;
  #at = 0;
  /** Past this position the window must move, or the text ends. */
  #limit = 0;
  /** The whole window is valid UTF-8, so that its strings need no check of their own. */
  #isUtf8 = true;

  constructor(
    text: InputText,
    windowBytes: number,
    onMove: (offset: number) => void,
    start: number = text.start,
  ) {
    this.#text = text;
    this.#windowBytes = windowBytes;
    this.#onMove = onMove;
    this.#base = start;
  }

  get offset(): number {
    return this.#base + this.#at;
  }

  /** Moves past white space, and gives the byte that the next token begins with. */
  peek(): number {
    do {
      const bytes = this.#bytes;
      let at = this.#at;
      for (const limit = this.#limit; at < limit; at++) {
        const byte = bytes[at]!;
        if (byte === LF || byte === CR) {
          this.lastLineBreak = this.#base + at;
        } else if (byte !== SPACE && byte !== TAB) {
          this.#at = at;
          this.tokenStart = this.#base + at;
          return byte;
        }
      }
      this.#at = at;
    } while (this.#move());
    this.tokenStart = this.offset;
    return END;
  }

  /** Moves past a token of one byte. */
  take(): void {
    this.#at++;
  }

  /** Moves past a string, a number or a word. Returns false if the token is none of them. */
  takeScalar(first: number): boolean {
    if (first === QUOTE) this.#string();
    else if (isDigit(first === MINUS ? this.#bytes[this.#at + 1] : first)) this.#number();
    else if (this.#word(first, WORDS)) return true;
    else if (this.#word(first, NUMBER_WORDS)) this.lastSpecialNumber = this.tokenStart;
    else return false;
    return true;
  }

  /** The error for a token that is not the one wanted. */
  unexpected(wanted: string, note: string = ''): Error {
    const { tokenStart } = this;
    const ahead = this.#text.read(tokenStart, tokenStart + 24).toString();
    const [token] = /^-?\w+|^./su.exec(ahead) ?? [];
    let found = token === undefined ? 'the end of the text' : quoted(token);
    if (token === '\ufffd') found = 'bytes that are not UTF-8';
    else if (token !== undefined && /^[\p{Z}\p{Cf}]/u.test(token))
      found = `the invisible character U+${token.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
    else found += HINTS.find(([pattern]) => pattern.test(ahead))?.[1] ?? '';
    return this.#text.errorAt(tokenStart, `expected ${wanted}, found ${found}${note}`);
  }

  #fail(at: number, fault: string): never {
    throw this.#text.errorAt(this.#base + at, fault);
  }

  /** Starts the window at the position. Returns false at the end of the text. */
  #move(): boolean {
    const { offset } = this;
    if (offset >= this.#text.size) return false;
    const bytes = this.#text.read(offset, offset + this.#windowBytes + MARGIN_BYTES, this.#bytes);
    const isLast = offset + bytes.length === this.#text.size;
    this.#bytes = bytes;
    this.#base = offset;
    this.#at = 0;
    this.#limit = isLast ? bytes.length : this.#windowBytes;
    this.#isUtf8 = isUtf8(bytes.subarray(0, lastCharacterStart(bytes, isLast)));
    this.#onMove(offset);
    return true;
  }

  #string(): void {
    this.#at++;
    do {
      const bytes = this.#bytes;
      const limit = this.#limit;
      const isChecked = this.#isUtf8;
      let at = this.#at;
      while (at < limit) {
        const byte = bytes[at]!;
        if (byte === QUOTE) {
          this.#at = at + 1;
          return;
        }
        if (byte === BACKSLASH) at = this.#escape(at);
        else if (byte < SPACE) this.#control(at);
        else if (byte < 0x80 || isChecked) at++;
        else at = this.#character(at);
      }
      // The next window begins with a whole character.
      if (isChecked) while ((bytes[at]! & 0xc0) === 0x80) at++;
      this.#at = at;
    } while (this.#move());
    throw this.#text.errorAt(this.tokenStart, 'this string has no closing quote');
  }

  #control(at: number): never {
    const byte = this.#bytes[at]!;
    const escape = JSON.stringify(String.fromCharCode(byte)).slice(1, -1);
    const cure = byte === LF || byte === CR ? 'close the string, or write' : 'write';
    this.#fail(at, `a string holds a raw control character; ${cure} it as ${escape}`);
  }

  #character(at: number): number {
    const first = this.#bytes[at]!;
    const end = at + (first >= 0xf0 ? 4 : first >= 0xe0 ? 3 : 2);
    if (isUtf8(this.#bytes.subarray(at, end))) return end;
    this.#fail(at, `the byte 0x${first.toString(16)} is not valid UTF-8; save the file as UTF-8`);
  }

  #escape(at: number): number {
    const bytes = this.#bytes;
    if (bytes[at + 1] === LETTER_U) {
      if (
        isHex(bytes[at + 2]) &&
        isHex(bytes[at + 3]) &&
        isHex(bytes[at + 4]) &&
        isHex(bytes[at + 5])
      )
        return at + 6;
      this.#fail(at, 'expected four hex digits after \\u');
    }
    if (SHORT_ESCAPES.has(bytes[at + 1]!)) return at + 2;
    this.#fail(at, 'this is no escape of JSON; write a backslash as \\\\');
  }

  /** Moves past one digit or more. */
  #digits(start: number): number {
    const bytes = this.#bytes;
    let at = start;
    while (at < bytes.length && isDigit(bytes[at])) at++;
    if (at - this.#at > MAX_NUMBER_BYTES) {
      const fault = `this number passes the limit of ${MAX_NUMBER_BYTES} characters`;
      throw this.#text.errorAt(this.tokenStart, fault, 'LIMIT');
    }
    if (at > start) return at;
    this.#fail(at, 'expected a digit');
  }

  #number(): void {
    const bytes = this.#bytes;
    const start = this.#at;
    const firstDigit = bytes[start] === MINUS ? start + 1 : start;
    let at = this.#digits(firstDigit);
    if (bytes[firstDigit] === ZERO && at > firstDigit + 1)
      this.#fail(start, 'a number cannot begin with 0; remove the zeros, or make it a string');
    if (at - firstDigit >= LONG_INTEGER_DIGITS) this.lastSpecialNumber = this.tokenStart;
    const integerEnd = at;
    if (bytes[at] === POINT) at = this.#digits(at + 1);
    const hasExponent = (bytes[at]! | LOWER_CASE) === LETTER_E;
    if (hasExponent)
      at = this.#digits(at + (bytes[at + 1] === PLUS || bytes[at + 1] === MINUS ? 2 : 1));
    const mayOverflow = hasExponent || (at > integerEnd && at - start > LONG_NUMBER_BYTES);
    if (mayOverflow && !Number.isFinite(Number(bytes.toString('latin1', start, at))))
      this.#fail(start, 'this number is too large for a 64-bit float');
    this.#at = at;
  }

  #word(first: number, words: readonly Buffer[]): boolean {
    for (const word of words) {
      if (word[0] !== first) continue;
      for (let i = 1; i < word.length; i++) if (this.#bytes[this.#at + i] !== word[i]) return false;
      this.#at += word.length;
      return true;
    }
    return false;
  }
}

function isHex(byte: number | undefined): boolean {
  return isDigit(byte) || ((byte! | LOWER_CASE) >= 0x61 && (byte! | LOWER_CASE) <= 0x66);
}

/** Where a window's last character begins, which the window may have cut. */
function lastCharacterStart(bytes: Buffer, isLast: boolean): number {
  if (isLast) return bytes.length;
  let at = bytes.length - 1;
  while (at > bytes.length - 4 && (bytes[at]! & 0xc0) === 0x80) at--;
  return at;
}
