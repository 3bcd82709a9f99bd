// Prints a type's tokens as rustc does for a procedural macro, since `foreign_type` hashes that text.

import { utf8Length } from '#platform';
import { MAX_TYPE_DEPTH } from '../support/limits.js';
import { quoted, unicodePattern } from '../support/text.js';
import { refuse } from '../types/define.js';
import { tooDeep } from '../types/extent.js';

const TOKEN = unicodePattern(
  String.raw`"[^"\\]*"|'[^'\\]'|(?:r#|')?\p{XID_Continue}+|::|->|\S`,
  'g',
);
const WORD = unicodePattern(String.raw`^["']?\p{XID_Continue}|^["'].`);
const NAME = unicodePattern(String.raw`^\p{XID_Continue}`);
const PUNCTUATION = /^(?:::|->|[-+*/%&|^<>=,;:?!])$/;
const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']' };
/** The keywords that can come before a parenthesis in a type. Unlike other names, they keep a space. */
const SPACED_KEYWORDS = new Set(['as', 'const', 'dyn', 'impl', 'mut']);
const LINE_BYTES = 78;

/** A token, and whether a space comes before it. */
interface Piece {
  text: string;
  /** How many brackets it is inside. */
  readonly depth: number;
  readonly isSpaced: boolean;
}

function isSpaced(before: string | undefined, token: string): boolean {
  if (before === undefined || before === '(' || before === '[') return false;
  if (token === ')' || token === ']') return false;
  if (token === ',' || token === ';') return PUNCTUATION.test(before);
  return token !== '(' || !NAME().test(before) || SPACED_KEYWORDS.has(before);
}

/** Whether the token at `i` continues the one before: as a negative literal, or as a shift. */
function isJoined(tokens: readonly string[], i: number, inLength: boolean): boolean {
  const [first = '', before, token = ''] = [tokens[i - 2], tokens[i - 1], tokens[i]];
  if (!inLength) return before === '-' && /^\d/.test(token);
  const isShift = before === token && (token === '<' || token === '>');
  return isShift && (WORD().test(first) || first === ')') && /^[\w(]/.test(tokens[i + 1] ?? '');
}

function piecesOf(text: string): Piece[] {
  const fail = (): never =>
    refuse(`foreignType takes a type with no braces, macros or comments, got ${quoted(text)}`);
  const tokens = text.normalize('NFC').match(TOKEN()) ?? fail();
  if (/\/[/*]|!\s*[([]/.test(text)) fail();
  const open: { closer: string; inLength: boolean }[] = [];
  const pieces: Piece[] = [];
  tokens.forEach((token, i) => {
    if (token === ')' || token === ']') {
      if (open.pop()?.closer !== token) fail();
    } else if (!WORD().test(token) && !PUNCTUATION.test(token) && !Object.hasOwn(CLOSERS, token)) {
      fail();
    }
    const inLength = open.at(-1)?.inLength ?? false;
    if (isJoined(tokens, i, inLength)) pieces.at(-1)!.text += token;
    else pieces.push({ text: token, depth: open.length, isSpaced: isSpaced(tokens[i - 1], token) });
    if (token === ';') (open.at(-1) ?? fail()).inLength = true;
    if (
      Object.hasOwn(CLOSERS, token) &&
      open.push({ closer: CLOSERS[token]!, inLength }) > MAX_TYPE_DEPTH
    ) {
      throw tooDeep();
    }
  });
  return open.length === 0 ? pieces : fail();
}

/** The bytes from the space before a piece to the next space that is no deeper in brackets. */
function widthFrom(pieces: readonly Piece[], start: number): number {
  let { depth } = pieces[start]!;
  let width = 0;
  for (let i = start; i < pieces.length && width <= LINE_BYTES; i++) {
    const piece = pieces[i]!;
    depth = Math.min(depth, piece.depth);
    if (i > start && piece.isSpaced && piece.depth === depth) break;
    width += utf8Length(piece.text) + (piece.isSpaced ? 1 : 0);
  }
  return width;
}

/** The text that the compiler gives for a type, however its source is spaced. */
export function reprint(written: string): string {
  const pieces = piecesOf(written);
  let text = '';
  let column = 0;
  pieces.forEach((piece, i) => {
    if (piece.isSpaced) {
      const fits = column + widthFrom(pieces, i) <= LINE_BYTES;
      text += fits ? ' ' : '\n';
      column = fits ? column + 1 : 0;
    }
    text += piece.text;
    column += utf8Length(piece.text);
  });
  return text;
}
