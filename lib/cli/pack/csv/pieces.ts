// Cuts CSV into pieces of whole rows, and splits those into cells. Papa Parse's own streaming
// knows one kind of line end, holds all that follows an unclosed quote, and tells no line numbers.

import Papa from 'papaparse';
import { formatBytes } from '../../../support/text.js';
import { HEAP_BYTES } from '../heap.js';
import type { InputText } from '../input-text.js';
import { type Encoding, decode } from './encoding.js';

/** A small piece is garbage before it leaves V8's young generation, where collecting is cheap. */
export const PIECE_BYTES: number = 2 ** 16;

/** A row of nothing but delimiters takes some 30 times its size while it is split. */
const MAX_ROW_BYTES = Math.min(2 ** 25, Math.floor(HEAP_BYTES / 64));

const LINE_END = /\r\n?|\n/g;

export interface Dialect {
  readonly encoding: Encoding;
  readonly delimiter: string;
  /** Without this, a quote is a character like any other. */
  readonly hasQuoting: boolean;
  /** Spaces beside a delimiter are there for the eye, and are no part of the cells. */
  readonly isPadded: boolean;
}

/** The start of a line. */
export interface Place {
  readonly offset: number;
  readonly line: number;
}

/** Quotes that break the rules of CSV. They may be ordinary text in another dialect. */
export class QuotingFault extends Error {
  readonly offset: number;

  constructor(offset: number, message: string) {
    super(message);
    this.offset = offset;
  }
}

function lineEndsIn(text: string): number {
  return text.match(LINE_END)?.length ?? 0;
}

export class Piece {
  /** An empty line is a row too. */
  readonly rows: string[][];
  /** The offset after it. */
  readonly end: number;
  readonly #line: number;
  /** The last answer of `lineOf`, from which the next goes on. */
  #known = { row: 0, lines: 0 };

  constructor(rows: string[][], line: number, end: number) {
    this.rows = rows;
    this.#line = line;
    this.end = end;
  }

  /** The line on which a row begins. */
  lineOf(position: number): number {
    let { row, lines } = position < this.#known.row ? { row: 0, lines: 0 } : this.#known;
    for (; row < position; row++) lines += 1 + lineEndsIn(this.rows[row]!.join());
    this.#known = { row, lines };
    return this.#line + lines;
  }
}

/** Some whole rows, with a character for each byte. */
interface Cut {
  readonly bytes: string;
  /** Where each quoted cell begins and ends, with its quotes and the spaces around them. */
  readonly quoted: readonly number[];
}

/** The position after the first line end from `from`, or else the length. */
function endOfLine(bytes: string, from: number): number {
  LINE_END.lastIndex = from;
  return LINE_END.test(bytes) ? LINE_END.lastIndex : bytes.length;
}

function closingQuote(bytes: string, open: number): number {
  let close = bytes.indexOf('"', open + 1);
  while (close >= 0 && bytes[close + 1] === '"') close = bytes.indexOf('"', close + 2);
  return close;
}

function endsCell(character: string | undefined, delimiter: string): boolean {
  return (
    character === delimiter || character === '\n' || character === '\r' || character === undefined
  );
}

/** The rows that begin in the first `size` bytes of a window, which starts at `offset` in the file. */
function cutWindow(
  window: string,
  offset: number,
  size: number,
  { delimiter, hasQuoting }: Dialect,
): Cut & { unclosed?: number } {
  const quoted: number[] = [];
  let end = endOfLine(window, size - 1);
  for (let open = hasQuoting ? window.indexOf('"') : -1; open >= 0 && open < end;) {
    let [before, after] = [open, open + 1];
    while (window[before - 1] === ' ') before--;
    // A quote in the middle of a cell, as in 5" disk, opens nothing.
    if (endsCell(window[before - 1], delimiter)) {
      after = closingQuote(window, open) + 1;
      if (after === 0) return { bytes: window, quoted, unclosed: offset + open };
      while (window[after] === ' ') after++;
      if (!endsCell(window[after], delimiter)) {
        const lines = lineEndsIn(window.slice(open, after));
        const fault =
          lines === 0
            ? 'text follows the closing quote of this cell; write a quote inside it as ""'
            : `this quote is not closed, or one inside its cell is not written as ""`;
        throw new QuotingFault(offset + open, fault);
      }
      quoted.push(before, after);
      if (after >= end) end = endOfLine(window, after);
    }
    open = window.indexOf('"', after);
  }
  return { bytes: window.slice(0, end), quoted };
}

function cutAt(text: InputText, offset: number, size: number, dialect: Dialect, room: Buffer): Cut {
  const most = size + MAX_ROW_BYTES;
  for (let length = room.length; ; length = Math.min(4 * length, most)) {
    const window = text.read(offset, offset + length, room).toString('latin1');
    const isLast = offset + window.length === text.size;
    const { unclosed, ...cut } = cutWindow(window, offset, size, dialect);
    if (unclosed === undefined && (isLast || cut.bytes.length < window.length)) return cut;
    if (isLast) throw new QuotingFault(unclosed!, 'this quote is never closed');
    if (length < most) continue;
    const limit = `${formatBytes(MAX_ROW_BYTES)}, the limit of a row`;
    if (unclosed !== undefined)
      throw new QuotingFault(unclosed, `this quote is not closed within ${limit}`);
    throw text.errorAt(offset + size, `this row does not end within ${limit}`, 'LIMIT');
  }
}

/** The same rows with only line feeds between them and no padding. Quoted text stays as it is. */
function tidied({ bytes, quoted }: Cut, { delimiter, isPadded }: Dialect): string {
  if (!isPadded && !bytes.includes('\r') && !bytes.includes(' "') && !bytes.includes('" '))
    return bytes;
  const edge = `[\\n\\x${delimiter.charCodeAt(0).toString(16).padStart(2, '0')}]`;
  const padding = new RegExp(`(?<=^|${edge}) +|(?<! ) +(?=${edge}|$)`, 'g');
  let result = '';
  for (let i = 0; i <= quoted.length; i += 2) {
    let plain = bytes.slice(quoted[i - 1] ?? 0, quoted[i]);
    if (plain.includes('\r')) plain = plain.replace(LINE_END, '\n');
    result += isPadded ? plain.replace(padding, '') : plain;
    if (i < quoted.length) result += bytes.slice(quoted[i], quoted[i + 1]).trim();
  }
  return result;
}

/** Splits rows that have no quoted cell. It takes half of Papa Parse's time, as a row seldom has to grow. */
function splitPlain(csv: string, delimiter: string): string[][] {
  const rows: string[][] = [];
  let [start, width, next] = [0, 0, csv.indexOf(delimiter)];
  do {
    const lineFeed = csv.indexOf('\n', start);
    const end = lineFeed < 0 ? csv.length : lineFeed;
    const cells = new Array<string>(width);
    for (width = 0; next >= 0 && next < end; next = csv.indexOf(delimiter, start)) {
      cells[width++] = csv.slice(start, next);
      start = next + 1;
    }
    cells[width++] = csv.slice(start, end);
    if (width < cells.length) cells.length = width;
    rows.push(cells);
    start = end + 1;
  } while (start < csv.length);
  return rows;
}

function splitQuoted(csv: string, delimiter: string): string[][] {
  let rows: string[][] = [];
  // The rows are taken out of the parser's array, which outlives them and would make them costly to collect.
  const chunk = ({ data }: Papa.ParseResult<string[]>): void => void (rows = data.splice(0));
  // The empty line in front keeps a U+FEFF from being dropped.
  Papa.parse<string[]>(`\n${csv}`, { delimiter, newline: '\n', chunk } as Papa.ParseConfig);
  return rows.slice(1, csv.endsWith('\n') ? -1 : undefined);
}

function rowsOf(cut: Cut, dialect: Dialect): string[][] {
  const split = cut.quoted.length === 0 ? splitPlain : splitQuoted;
  return split(decode(tidied(cut, dialect), dialect.encoding), dialect.delimiter);
}

/** The rows from `start` on, in pieces of about `size` bytes. */
export function* piecesOf(
  text: InputText,
  start: Place,
  dialect: Dialect,
  size: number,
): Generator<Piece, void> {
  const room = Buffer.allocUnsafe(size + (size >> 3) + 1);
  for (let { offset, line } = start; offset < text.size;) {
    const cut = cutAt(text, offset, size, dialect, room);
    const rows = rowsOf(cut, dialect);
    yield new Piece(rows, line, (offset += cut.bytes.length));
    line += cut.quoted.length === 0 ? rows.length : lineEndsIn(cut.bytes);
  }
}

/** The start of a line, whatever quotes come before it; or the end of the text. */
export function placeOf(text: InputText, line: number): Place {
  let [offset, left] = [text.start, line - 1];
  while (left > 0 && offset < text.size) {
    // The byte past the piece shows whether a line feed follows a carriage return.
    const bytes = text.read(offset, offset + PIECE_BYTES + 1).toString('latin1');
    let end = 0;
    while (left > 0 && end < Math.min(bytes.length, PIECE_BYTES)) {
      LINE_END.lastIndex = end;
      const match = LINE_END.exec(bytes);
      const isFound = match !== null && match.index < PIECE_BYTES;
      end = isFound ? LINE_END.lastIndex : Math.min(bytes.length, PIECE_BYTES);
      if (isFound) left--;
    }
    offset += end;
  }
  return { offset, line };
}
