// Reads JSON or NDJSON as the rows of a table, in three passes: to check it, to infer, and to write.

import { type Fields, memberOf, setProperty } from '../../codec/shape/values.js';
import { ColumnSurvey } from '../../infer/columns.js';
import { Survey } from '../../infer/survey.js';
import { EpserdeError } from '../../support/errors.js';
import { describeValue, quoted } from '../../support/text.js';
import { defineStandardEnum } from '../../types/define.js';
import type { FieldSpec } from '../../types/derive.js';
import type { Description } from '../../types/description.js';
import { isOption } from '../../types/properties.js';
import { UsageError } from '../problems.js';
import { type Column, ColumnOfText, RowFault } from './cells/column.js';
import { type GivenType, checkColumnNames, columnFlag } from './cells/given.js';
import type { InputText } from './input-text.js';
import { lazyValue } from './lazy-value.js';
import { Lexer } from './lexer.js';
import { type Outline, type Sizes, outline, partsOf } from './outline.js';
import { PieceReader, Unread } from './piece-reader.js';
import { type InputTable, type TextTableOptions, tableType } from './table.js';

export interface JsonTableOptions extends TextTableOptions {
  readonly sizes: Sizes;
}

/** JSON's decimal mark is a point, as it is where commas are the delimiter. */
const AS_IN_JSON = { marks: new Set<never>(), delimiter: ',' };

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

/** A column with a given type, whose values are read as the cells of CSV are. */
class GivenColumn {
  readonly name: string;
  readonly #cells: ColumnOfText;
  readonly #isText: boolean;
  #chosen: Column | undefined;

  constructor(name: string, type: GivenType) {
    this.name = name;
    this.#cells = new ColumnOfText(name, type);
    this.#isText = type.kind === 'string';
  }

  observe(row: Fields, lineOf: () => number): void {
    const value = memberOf(row, this.name);
    if (value === undefined || (value === '' && this.#isText)) return;
    if (typeof value === 'object' && value !== null) {
      const fault = `the column ${quoted(this.name)} has ${describeValue(value)}, and --column takes only single values`;
      throw new RowFault(lineOf(), fault);
    }
    this.#cells.observe(String(value ?? ''), lineOf);
  }

  /** Its field, in the place of the one that was inferred, and its note. */
  choose({ key, optional }: FieldSpec): FieldSpec & { note: string } {
    const { type, notes } = (this.#chosen = this.#cells.choose(AS_IN_JSON));
    const stored = optional ? defineStandardEnum('Option', [type]) : type;
    return { key, type: stored, optional, note: notes.join('; ') };
  }

  convert(row: Fields): void {
    const value = memberOf(row, this.name);
    if (value === undefined || value === null) return;
    setProperty(row, this.name, this.#isText ? String(value) : this.#chosen!.read(String(value)));
  }
}

function* converted(rows: JsonRows, given: readonly GivenColumn[]): Generator<unknown> {
  for (const row of rows) {
    const copy = { ...(row as Fields) };
    for (const column of given) column.convert(copy);
    yield copy;
  }
}

function isIrregular(type: Description): boolean {
  if (type.kind === 'standardEnum') return isOption(type) && isIrregular(type.args[0]!);
  return type.kind === 'transform' && type.role === 'dynamic';
}

function readTable(text: InputText, options: JsonTableOptions): InputTable {
  const { index, columnTypes, sizes, progress } = options;
  const reader = new PieceReader(text, sizes);
  const lines = outline(text, sizes, progress.pass('1/3 Checking ', text.size));
  const rows = new JsonRows(reader, lines);
  reader.onRead = progress.passInSteps('2/3 Inferring', text.size);
  const survey = new ColumnSurvey(new Survey(true));
  const given = Array.from(columnTypes, ([name, type]) => new GivenColumn(name, type));
  let length = 0;
  const lineOf = (): number => text.positionOf(rows.offsetOf(length)).line;
  for (const row of rows) {
    try {
      survey.observe(row);
    } catch (error) {
      if (!(error instanceof EpserdeError) || error.file !== undefined) throw error;
      const cause = error.code === 'ERR_EPSERDE_LIMIT' ? 'LIMIT' : 'INVALID_DATA';
      throw text.errorAt(rows.offsetOf(length), error.message, cause);
    }
    for (const column of given) column.observe(row as Fields, lineOf);
    length++;
  }
  if (survey.isEmpty) throw text.invalid('there is no row with a property to make a column of');
  const notes = new Map<string, string>();
  const fields = survey.columns().map((inferred) => {
    const column = given.find(({ name }) => name === inferred.key);
    const { note, ...field } = column?.choose(inferred) ?? { ...inferred, note: '' };
    if (note !== '') notes.set(field.key, note);
    return field;
  });
  checkColumnNames(
    [...index, ...columnTypes.keys()],
    fields.map(({ key }) => key),
  );
  const mixed = fields.find(({ key, type }) => index.includes(key) && isIrregular(type));
  if (mixed !== undefined)
    throw new UsageError(
      `the column ${quoted(mixed.key)} has no order, since it mixes kinds of value, such as numbers and strings; to index them as text, pass ${columnFlag(mixed.key, 'string')}`,
    );
  reader.onRead = progress.passInSteps('3/3 Writing  ', text.size);
  const type = tableType(fields, index);
  return { type, rows: given.length > 0 ? converted(rows, given) : rows, length, notes };
}

export function jsonTable(text: InputText, options: JsonTableOptions): InputTable {
  try {
    return readTable(text, options);
  } catch (error) {
    throw error instanceof RowFault ? text.invalid(error.message) : error;
  }
}
