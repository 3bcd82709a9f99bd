// Works out from the first rows of a CSV file what its delimiter is, and which line is its header.

import { UsageError } from '../../problems.js';
import { looksLikeValue } from '../cells/column.js';
import type { InputText } from '../input-text.js';
import { encodingOf } from './encoding.js';
import { type Dialect, type Place, QuotingFault, piecesOf, placeOf } from './pieces.js';

/** Of two that fit equally well, the first wins: a comma is the likelier to be part of a cell. */
const DELIMITERS = ['\t', ';', ',', '|'];

const SAMPLE_ROWS = 200;
const SAMPLE_BYTES = 2 ** 18;
const SAMPLE_PIECE_BYTES = 2 ** 12;

/** Excel's way to name the delimiter, which it pads like a row when it saves the file again. */
const SEP_LINE = /^"?sep=([\t!#-/:-@[-`{-~])"?\1* *(?:[\r\n]|$)/i;

export interface LayoutOptions {
  readonly delimiter: string | undefined;
  /** The line of the header, or 0 if there is none. */
  readonly headerLine: number | undefined;
  /** The file is named as TSV. */
  readonly expectsTabs: boolean;
}

export interface Layout {
  readonly dialect: Dialect;
  /** Where the header begins, or the first row if there is no header. */
  readonly start: Place;
  /** The first line with text that comes before the header, unless the user said where that is. */
  readonly titleLine: number | undefined;
}

interface Row {
  readonly cells: readonly string[];
  readonly line: number;
  readonly followsEmptyRow: boolean;
}

/** The first rows that are not empty, as one dialect reads them. */
interface Sample {
  readonly dialect: Dialect;
  readonly rows: readonly Row[];
}

export function isBlank(cell: string): boolean {
  return cell.trim() === '';
}

function sampleOf(text: InputText, start: Place, dialect: Dialect): Sample {
  const rows: Row[] = [];
  let followsEmptyRow = false;
  try {
    for (const piece of piecesOf(text, start, dialect, SAMPLE_PIECE_BYTES)) {
      for (const [i, cells] of piece.rows.entries()) {
        const isEmpty = cells.every(isBlank);
        if (!isEmpty) rows.push({ cells, line: piece.lineOf(i), followsEmptyRow });
        followsEmptyRow = isEmpty;
      }
      const isEnough = rows.length >= SAMPLE_ROWS || piece.end - start.offset > SAMPLE_BYTES;
      if (isEnough && rows.length > 0) break;
    }
  } catch (error) {
    if (!(error instanceof QuotingFault)) throw error;
    return sampleOf(text, start, { ...dialect, hasQuoting: false });
  }
  return { dialect, rows };
}

/** The commonest of some numbers, or the largest of those that tie, and how often it comes. */
function modeOf(numbers: readonly number[]): { value: number; count: number } {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  const [value = 0, count = 0] =
    [...counts].toSorted((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [];
  return { value, count };
}

const beginsWithHash = ({ cells }: Row): boolean => cells[0]!.startsWith('#');
const hasValues = ({ cells }: Row): boolean => cells.some(looksLikeValue);
const filledCells = ({ cells }: Row): number => cells.filter((cell) => !isBlank(cell)).length;
const extentOf = ({ cells }: Row): number => cells.findLastIndex((cell) => !isBlank(cell)) + 1;

/** How well a delimiter fits, as numbers to compare in turn; or `undefined` if it does not. */
function fitOf({ rows: all, dialect }: Sample, expectsTabs: boolean): number[] | undefined {
  const rows = all.every(beginsWithHash) ? all : all.filter((row) => !beginsWithHash(row));
  const widths = rows.map(({ cells }) => cells.length).filter((width) => width > 1);
  const splitsFirst = (all[0]?.cells.length ?? 0) > 1;
  const isExpected = expectsTabs && dialect.delimiter === '\t';
  if (widths.length === 0) return undefined;
  if (!splitsFirst && !isExpected && (expectsTabs || 2 * widths.length < rows.length))
    return undefined;
  const { value: width, count } = modeOf(widths);
  // Rows that are split unevenly count for a little, since some programs leave out the last cells.
  const share = (count + widths.length) / rows.length + Number(all[0]!.cells.length >= width);
  return [Number(isExpected), share, Number(dialect.hasQuoting)];
}

function bestOf(samples: readonly Sample[], expectsTabs: boolean): Sample {
  const fitting = samples.flatMap((sample) => {
    const fit = fitOf(sample, expectsTabs);
    return fit === undefined ? [] : [{ sample, fit }];
  });
  const [best] = fitting.toSorted(
    (a, b) => b.fit.map((score, i) => score - a.fit[i]!).find((lead) => lead !== 0) ?? 0,
  );
  const usual = samples.find(({ dialect }) => dialect.delimiter === (expectsTabs ? '\t' : ','));
  return best?.sample ?? usual ?? samples[0]!;
}

/** Leaves out the comments at the top. A header may begin with a hash too, as `#id` or `# x,y` do. */
function withoutComments(rows: readonly Row[]): readonly Row[] {
  const first = rows.findIndex((row) => !beginsWithHash(row));
  if (first <= 0) return rows;
  const next = rows[first]!;
  const isComment = (row: Row): boolean =>
    filledCells(row) < filledCells(next) || /^#[ #]/.test(row.cells[0]!);
  if (!rows.slice(0, first).some(isComment)) return rows;
  const last = rows[first - 1]!;
  const isHeader = !isComment(last) || (filledCells(last) >= filledCells(next) && hasValues(next));
  return rows.slice(isHeader ? first - 1 : first);
}

/** The first row, unless it is too short or too empty, and there are signs that a later one is meant. */
function headerOf(rows: readonly Row[]): Row {
  const width = modeOf(rows.map(extentOf)).value;
  const isSparse = (row: Row): boolean => 2 * filledCells(row) <= width;
  const position = rows.findIndex((row) => extentOf(row) >= width && !isSparse(row));
  if (position <= 0) return rows[0]!;
  const [above, row, below] = [rows.slice(0, position), rows[position]!, rows.slice(position + 1)];
  // Its first cell must be a name. The others may be years.
  const isSetApart = row.followsEmptyRow && !looksLikeValue(row.cells[0]!);
  const areTitles = width > 2 && above.every((each) => filledCells(each) === 1);
  const namesValues = above.every(isSparse) && below.some(hasValues);
  return isSetApart || (!hasValues(row) && (areTitles || namesValues)) ? row : rows[0]!;
}

export function layoutOf(text: InputText, options: LayoutOptions): Layout {
  const { headerLine, expectsTabs } = options;
  const encoding = encodingOf(text);
  const named = SEP_LINE.exec(text.read(text.start, text.start + 4096).toString('latin1'))?.[1];
  const from = placeOf(text, headerLine || (named === undefined ? 1 : 2));
  const given = options.delimiter ?? named;
  const samples = (given === undefined ? DELIMITERS : [given]).map((delimiter) =>
    sampleOf(text, from, { encoding, delimiter, hasQuoting: true, isPadded: false }),
  );
  const { dialect, rows } = bestOf(samples, expectsTabs);
  if (headerLine && rows[0]?.line !== headerLine)
    throw new UsageError(`--header: ${text.name} has nothing on line ${headerLine}`);
  if (rows.length === 0) throw text.invalid('there is no header or row in it');
  const first = headerLine === undefined ? headerOf(withoutComments(rows)) : rows[0]!;
  const later = first.cells.slice(1).filter((cell) => cell !== '');
  const isPadded = later.length > 0 && later.every((cell) => cell.startsWith(' '));
  return {
    dialect: { ...dialect, hasQuoting: true, isPadded },
    start: placeOf(text, first.line),
    titleLine: first === rows[0] ? undefined : rows[0]!.line,
  };
}
