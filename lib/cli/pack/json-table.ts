// Reads JSON or NDJSON as the rows of a table, in three passes: to check it, to infer, and to write.

import { ColumnSurvey } from '../../infer/columns.js';
import { Survey } from '../../infer/survey.js';
import { EpserdeError } from '../../support/errors.js';
import type { InputText } from './input-text.js';
import { lazyValue } from './lazy-value.js';
import { Lexer } from './lexer.js';
import { type Outline, type Sizes, outline, partsOf } from './outline.js';
import { PieceReader, Unread } from './piece-reader.js';
import { type InputTable, type TableOptions, tableType } from './table.js';

export interface JsonTableOptions extends TableOptions {
  readonly sizes: Sizes;
}

/** The items of the text's one array, or else its values. */
class JsonRows {
  readonly #reader: PieceReader;
  readonly #rows: Unread | unknown[];
  readonly #isArray: boolean;

  constructor(reader: PieceReader, lines: Outline) {
    const [only] = lines.count === 1 ? reader.items(lines, lines.pieces[0]!) : [];
    this.#reader = reader;
    this.#isArray = only instanceof Unread ? only.kind === 'array' : Array.isArray(only);
    this.#rows = this.#isArray ? (only as Unread | unknown[]) : new Unread(reader, lines);
  }

  [Symbol.iterator](): Iterator<unknown> {
    const rows = this.#rows;
    return rows instanceof Unread ? rows.items((row) => lazyValue(row)) : rows.values();
  }

  /** Where a row begins. Only an error needs this, so it reads anew. */
  offsetOf(position: number): number {
    const { text } = this.#reader;
    const lexer = new Lexer(text, 2 ** 16, (): void => {});
    lexer.peek();
    if (this.#isArray) lexer.take();
    let left = position;
    for (const [start] of partsOf(text, { start: lexer.offset, end: text.size }))
      if (left-- === 0) return start;
    return text.size;
  }
}

export function jsonTable(
  text: InputText,
  { index, sizes, progress }: JsonTableOptions,
): InputTable {
  const reader = new PieceReader(text, sizes);
  const rows = new JsonRows(
    reader,
    outline(text, sizes, progress.pass('1/3 Checking ', text.size)),
  );
  reader.onRead = progress.passInSteps('2/3 Inferring', text.size);
  const survey = new ColumnSurvey(new Survey(true));
  let length = 0;
  for (const row of rows) {
    try {
      survey.observe(row);
    } catch (error) {
      if (!(error instanceof EpserdeError) || error.file !== undefined) throw error;
      const cause = error.code === 'ERR_EPSERDE_LIMIT' ? 'LIMIT' : 'INVALID_DATA';
      throw text.errorAt(rows.offsetOf(length), error.message, cause);
    }
    length++;
  }
  if (survey.isEmpty) throw text.invalid('there is no row with a property to make a column of');
  reader.onRead = progress.passInSteps('3/3 Writing  ', text.size);
  return { type: tableType(survey.columns(), index), rows, length };
}
