// Reads CSV or TSV as the rows of a table, in two passes: one chooses the types, and one writes.

import { shapeOf } from '../../../codec/shape/lower.js';
import type { RecordShape } from '../../../codec/shape/shape.js';
import { recordMakerOf } from '../../../extensions/table/read/record-maker.js';
import { MAX_TABLE_COLUMNS } from '../../../infer/columns.js';
import { quoted } from '../../../support/text.js';
import { UniqueNames } from '../../../support/unique-names.js';
import type { Description } from '../../../types/description.js';
import { RowFault, type Column, ColumnOfText, looksLikeValue } from '../cells/column.js';
import { checkColumnNames } from '../cells/given.js';
import type { InputText } from '../input-text.js';
import { type InputTable, type TextTableOptions, counted, rowOf, tableType } from '../table.js';
import { type Layout, type LayoutOptions, isBlank, layoutOf } from './layout.js';
import { PIECE_BYTES, QuotingFault, piecesOf } from './pieces.js';

const TOTAL = /^\s*(?:grand )?totals?:?\s*$/i;

export interface CsvOptions extends TextTableOptions, LayoutOptions {
  readonly pieceBytes?: number;
}

/** Rows of one unusual kind. */
class Tally {
  count = 0;
  firstLine = 0;

  add(line: number, count: number = 1): void {
    this.firstLine ||= line;
    this.count += count;
  }

  /** No remark, or one that says what became of the rows. */
  remarks(what: string): string[] {
    const where = `${this.count === 1 ? 'on' : 'from'} line ${this.firstLine}`;
    return this.count === 0 ? [] : [`${what}: ${counted(this.count, 'row')}, ${where}.`];
  }
}

/** Gives each column a unique name. Those made for empty or repeated names avoid all that the header has. */
function namesOf(header: readonly string[]): string[] {
  const unique = new UniqueNames(header);
  return header.map((name, i) => {
    if (name === '') return unique.claim(`column${i + 1}`);
    return header.indexOf(name) === i ? name : unique.claim(name);
  });
}

class CsvReader {
  readonly #text: InputText;
  readonly #layout: Layout;
  readonly #options: CsvOptions;
  readonly #hasHeader: boolean;
  /** With no header, it has an empty name for each cell of the first row. */
  readonly #header: readonly string[];

  constructor(text: InputText, layout: Layout, options: CsvOptions) {
    this.#text = text;
    this.#layout = layout;
    this.#options = options;
    this.#hasHeader = options.headerLine !== 0;
    const [first] = piecesOf(text, layout.start, layout.dialect, 1);
    const cells = first!.rows[0]!;
    if (cells.length > MAX_TABLE_COLUMNS) {
      const fault = `${cells.length} columns pass the limit of ${MAX_TABLE_COLUMNS}`;
      throw text.errorAt(layout.start.offset, fault, 'LIMIT');
    }
    this.#header = cells.map((cell) => (this.#hasHeader ? cell.trim() : ''));
  }

  read(): InputTable {
    const { index, columnTypes } = this.#options;
    const header = this.#header;
    const names = namesOf(header);
    checkColumnNames([...index, ...columnTypes.keys()], names);
    const surveys = names.map((name) => new ColumnOfText(name, columnTypes.get(name)));
    const { length, remarks } = this.#survey(surveys);

    const marks = new Set(surveys.map((survey) => survey.provenMark));
    const context = { marks, delimiter: this.#layout.dialect.delimiter };
    const isAskedFor = (name: string): boolean => index.includes(name) || columnTypes.has(name);
    // A delimiter at the end of each line makes a column with no name and no values.
    const columns = surveys.flatMap((survey, position) =>
      header[position] === '' && survey.isEmpty && !isAskedFor(survey.name)
        ? []
        : [{ ...survey.choose(context), key: survey.name, position }],
    );
    const notes = columns.map(({ key, position, notes: own }): [string, string] => {
      const name = header[position]!;
      const cause = name === '' ? 'the header has no name for it' : `it repeats ${quoted(name)}`;
      return [key, [...(this.#hasHeader && name !== key ? [cause] : []), ...own].join('; ')];
    });
    const table = tableType(
      columns.map(({ key, type }) => ({ key, type })),
      index,
    );
    return {
      type: table,
      rows: this.#rows(table, columns),
      length,
      notes: new Map(notes.filter(([, note]) => note !== '')),
      remarks: [...this.#layoutRemarks(), ...remarks],
    };
  }

  #pieces(): ReturnType<typeof piecesOf> {
    const { start, dialect } = this.#layout;
    return piecesOf(this.#text, start, dialect, this.#options.pieceBytes ?? PIECE_BYTES);
  }

  /** Files that were joined end to end have the header several times. */
  #repeatsHeader(cells: readonly string[]): boolean {
    const header = this.#header;
    if (header.length === 1 || cells[0]!.trim() !== header[0]) return false;
    return (
      cells.length === header.length &&
      header.every((name, i) => cells[i]!.trim() === name) &&
      !header.every(looksLikeValue)
    );
  }

  #survey(surveys: readonly ColumnOfText[]): { length: number; remarks: string[] } {
    const show = this.#options.progress.pass('1/2 Inferring', this.#text.size);
    const [empty, short, headers] = [new Tally(), new Tally(), new Tally()];
    const width = surveys.length;
    const extent = this.#header.findLastIndex((name) => name !== '') + 1 || width;
    let [length, emptyRun, totalLine, row] = [0, 0, 0, this.#hasHeader ? 1 : 0];
    for (const piece of this.#pieces()) {
      const line = (): number => piece.lineOf(row);
      for (; row < piece.rows.length; row++) {
        const cells = piece.rows[row]!;
        if (cells.every(isBlank)) {
          emptyRun++;
        } else if (this.#repeatsHeader(cells)) {
          headers.add(line());
          emptyRun = 0;
        } else {
          // Empty rows at the end of a file are not worth a remark.
          if (emptyRun > 0) empty.add(line() - emptyRun, emptyRun);
          if (cells.length < extent) short.add(line());
          if (cells.length > width && !cells.slice(width).every(isBlank))
            throw new RowFault(line(), this.#tooManyCells(cells.length));
          for (let i = 0; i < width; i++) surveys[i]!.observe(cells[i] ?? '', line);
          totalLine = TOTAL.test(cells[0]!) ? line() : 0;
          emptyRun = 0;
          length++;
        }
      }
      row = 0;
      show(piece.end);
    }
    const remarks = [
      ...empty.remarks('Left out as empty'),
      ...headers.remarks('Left out as the header again'),
      ...short.remarks('Filled with nulls for lack of cells'),
      ...(totalLine > 0 ? [`Line ${totalLine} looks like totals, and is stored as a row.`] : []),
    ];
    return { length, remarks };
  }

  #tooManyCells(count: number): string {
    const { start, dialect } = this.#layout;
    const first = `${this.#hasHeader ? 'the header' : 'the row'} on line ${start.line}`;
    return `this row has ${count} cells, and ${first} has ${this.#header.length}; put a cell that holds ${JSON.stringify(dialect.delimiter)} in quotes, or pass --header LINE or --delimiter CHARACTER`;
  }

  #layoutRemarks(): string[] {
    const { start, titleLine, dialect } = this.#layout;
    const isGuess = this.#options.headerLine === undefined;
    return [
      dialect.encoding !== 'UTF-8' && `The text is not UTF-8, and was read as ${dialect.encoding}.`,
      dialect.isPadded && 'Spaces beside the delimiters were left out.',
      titleLine !== undefined &&
        `Line ${start.line} is the header, and the text above it was left out; if not, pass --header ${titleLine}.`,
      isGuess &&
        this.#header.some(looksLikeValue) &&
        `Line ${start.line} has numbers or dates, and was taken for the header; if it is a row, pass --header none.`,
    ].filter((remark) => remark !== false);
  }

  *#rows(
    table: Description,
    columns: readonly (Column & { position: number })[],
  ): Generator<unknown> {
    const show = this.#options.progress.pass('2/2 Writing  ', this.#text.size);
    const { make } = recordMakerOf(shapeOf(rowOf(table)) as RecordShape);
    const values = columns.map((): unknown[] => [null]);
    let first = this.#hasHeader ? 1 : 0;
    for (const { rows, end } of this.#pieces()) {
      for (const cells of rows.slice(first)) {
        if (cells.every(isBlank) || this.#repeatsHeader(cells)) continue;
        for (let i = 0; i < columns.length; i++) {
          const { position, read } = columns[i]!;
          values[i]![0] = read(cells[position] ?? '');
        }
        yield make(values, 0);
      }
      first = 0;
      show(end);
    }
  }
}

function readWith(text: InputText, layout: Layout, options: CsvOptions): InputTable {
  try {
    return new CsvReader(text, layout, options).read();
  } catch (error) {
    if (error instanceof RowFault) throw text.invalid(error.message);
    if (!(error instanceof QuotingFault)) throw error;
    // Many programs write TSV with no quoting, so that a cell may well begin with a quote.
    if (layout.dialect.delimiter !== '\t') throw text.errorAt(error.offset, error.message);
    const table = readWith(
      text,
      { ...layout, dialect: { ...layout.dialect, hasQuoting: false } },
      options,
    );
    const remark = `The quote on line ${text.positionOf(error.offset).line} does not enclose a cell, so all quotes are kept as text.`;
    return { ...table, remarks: [remark, ...table.remarks!] };
  }
}

export function csvTable(text: InputText, options: CsvOptions): InputTable & { format: string } {
  const layout = layoutOf(text, options);
  return {
    ...readWith(text, layout, options),
    format: layout.dialect.delimiter === '\t' ? 'TSV' : 'CSV',
  };
}
