// Chooses the type of a column whose cells are text. Each way to read it stays open until a cell does
// not fit, and a column that none fits stays text. Notes tell the user of whatever is not plain.

import { defineDate } from '../../../extensions/date/index.js';
import { completed } from '../../../extensions/halves.js';
import { quoted } from '../../../support/text.js';
import { UNIT, defineScalar, defineStandardEnum, defineString } from '../../../types/define.js';
import type { Description, Transform } from '../../../types/description.js';
import { integerRange } from '../../../types/properties.js';
import { DateSurvey, readTime, splitDate } from './dates.js';
import { type GivenType, columnFlag } from './given.js';
import {
  type DecimalMark,
  type Doubt,
  NumberSurvey,
  numberReader,
  numberType,
  plainNumber,
  shortInteger,
} from './numbers.js';

/** How R, spreadsheets and databases write a missing value. Among text, these are text. */
const NULL_WORD = /^(?:na|#?n\/a|null|\\n)$/i;
const [TRUE, FALSE] = [/^(?:true|t|yes|y|1)$/i, /^(?:false|f|no|n|0)$/i];
const AMOUNT = /^-?(?:\p{Sc} ?-?\d[\d.,]*|\d[\d.,]*\s?[\p{Sc}%])$/u;
const MARKS = ['point', 'comma'] as const;

/** A column of text gets a note if most of this many first cells look like numbers or dates. */
const SAMPLE_CELLS = 100;

/** The most characters that are kept of a cell, for a note to quote. No number is longer. */
const KEPT_LENGTH = 500;

const DOUBTS: Readonly<Record<Doubt, string>> = {
  plus: 'which may be a phone number',
  exponent: 'which may be a code',
  digits: 'which an f64 would round',
  word: '',
};

/** The type of dates, which here takes their milliseconds: making a `Date` costs more than reading one. */
const DATE_FROM_TIME = completed(defineDate() as Transform, { encode: (time: number) => time });

export interface Column {
  readonly type: Description;
  readonly read: (cell: string) => unknown;
  readonly notes: readonly string[];
}

/** What the rest of the file says of a number such as `1,234`. */
export interface NumberContext {
  /** The decimal marks that its columns prove. */
  readonly marks: ReadonlySet<DecimalMark | undefined>;
  readonly delimiter: string;
}

/** A row that cannot be stored. */
export class RowFault extends Error {
  constructor(line: number, fault: string) {
    super(`line ${line}: ${fault}`);
  }
}

/** One way to read a column. */
interface Reading {
  accepts(cell: string): boolean;
}

interface NumberReading extends Reading {
  readonly mark: DecimalMark;
}

/**
 * The kinds of cell that a note or an error may quote. The first cell of each kind is remembered.
 * A `misfit` ruled out the last way to read the column. A number has a `mark`, which is a point or a
 * `comma`, or is `bare`. One that is `unfit` is outside the given type.
 */
type Finding =
  Doubt | 'misfit' | 'null' | 'spaces' | 'mark' | 'comma' | 'bare' | `unfit ${DecimalMark}`;

interface Cell {
  readonly text: string;
  readonly line: number;
}

/** Copies a cell that may be kept. In V8, a substring of 13 characters or more keeps its whole source alive. */
function detached(cell: string): string {
  return cell.length < 13 ? cell : ` ${cell}`.slice(1);
}

function isNullWord(text: string): boolean {
  return text.length <= 4 && text.charCodeAt(text.length - 1) > 0x40 && NULL_WORD.test(text);
}

export function looksLikeValue(cell: string): boolean {
  const text = cell.trim();
  if (!/\d/.test(text)) return false;
  return MARKS.some((mark) => plainNumber(text, mark) !== undefined) || splitDate(text) !== null;
}

function isOfNumbers(reading: Reading): reading is NumberReading {
  return 'mark' in reading;
}

function readingsOf(
  given: GivenType | undefined,
  onFinding: (finding: Finding) => void,
): Reading[] {
  switch (given?.kind) {
    case undefined:
      return [
        ...MARKS.map((mark) => new NumberSurvey(mark, onFinding)),
        new DateSurvey(['ymd', 'dmy', 'mdy']),
        { accepts: (cell) => /^(?:true|false)$/i.test(cell) },
      ];
    case 'string':
      return [];
    case 'bool':
      return [{ accepts: (cell) => TRUE.test(cell) || FALSE.test(cell) }];
    case 'date':
      return [new DateSurvey([given.order])];
    case 'number':
      return (given.mark ? [given.mark] : MARKS).map((mark): NumberReading => {
        const read = numberReader(given.name, mark);
        // The type must not decide the mark, or 1.234 in a column of integers would become 1234.
        const accepts = (cell: string): boolean => {
          if (read(cell) !== undefined) return true;
          onFinding(`unfit ${mark}`);
          return plainNumber(cell, mark) !== undefined;
        };
        return { mark, accepts };
      });
  }
}

/** Whether the file has decimal commas. If not, `1,5` may be a list, and `192.168.100.200` an address. */
function expectsCommas({ marks, delimiter }: NumberContext): boolean {
  return marks.has('comma') && (delimiter === ';' || (delimiter !== ',' && !marks.has('point')));
}

function expected(given: GivenType): string {
  if (given.kind === 'date')
    return given.order === 'ymd'
      ? 'a real date with its year first; for another order, give date-dmy or date-mdy'
      : `a real date with its ${given.order === 'dmy' ? 'day' : 'month'} first`;
  if (given.kind !== 'number') return 'true, false, yes, no, 1 or 0';
  if (given.name === 'f32' || given.name === 'f64') return `a number that an ${given.name} holds`;
  const { min, max } = integerRange(given.name);
  return `an integer from ${min} to ${max}`;
}

export class ColumnOfText {
  readonly name: string;
  readonly #given: GivenType | undefined;
  #readings: Reading[];
  readonly #found = new Map<Finding, Cell>();
  #hasEmptyCells = false;
  #hasBlankCells = false;
  #values = 0;
  #valuesLikeNumbers = 0;
  /** The range of the short integers seen since the sample, in a column that can only be numbers. */
  #least = Infinity;
  #most = -Infinity;
  /** The cell that is being observed. */
  #cell = '';
  #lineOf: () => number = () => 0;

  constructor(name: string, given: GivenType | undefined) {
    this.name = name;
    this.#given = given;
    this.#readings = readingsOf(given, (finding) => this.#note(finding));
  }

  get isEmpty(): boolean {
    return this.#values === 0 && !this.#found.has('null');
  }

  /** The decimal mark of its numbers, if they can be read with only one. */
  get provenMark(): DecimalMark | undefined {
    const [only, other] = this.#readings.filter(isOfNumbers);
    return only instanceof NumberSurvey && only.showsMark && !other ? only.mark : undefined;
  }

  /** `lineOf` is called only if the cell's line is needed. */
  observe(cell: string, lineOf: () => number): void {
    const integer = shortInteger(cell);
    // An integer between two that were seen tells nothing new.
    if (integer >= this.#least && integer <= this.#most) return;
    this.#examine(cell, lineOf);
    if (Number.isNaN(integer) || this.#values < SAMPLE_CELLS || !this.#readings.every(isOfNumbers))
      return;
    this.#least = Math.min(this.#least, integer);
    this.#most = Math.max(this.#most, integer);
  }

  #examine(cell: string, lineOf: () => number): void {
    if (cell === '') return void (this.#hasEmptyCells = true);
    const text = cell.trim();
    this.#cell = cell;
    this.#lineOf = lineOf;
    if (text.length !== cell.length) this.#note('spaces');
    if (text === '') return void (this.#hasBlankCells = true);
    const readings = this.#readings;
    if (readings.length === 0 && this.#values >= SAMPLE_CELLS) return;
    if (isNullWord(text)) return this.#note('null');
    if (this.#values++ < SAMPLE_CELLS && (looksLikeValue(text) || AMOUNT.test(text)))
      this.#valuesLikeNumbers++;
    for (const reading of readings)
      if (!reading.accepts(text))
        this.#readings = this.#readings.filter((each) => each !== reading);
    // A number's marks matter only until they have told the readings apart.
    if (this.#readings.length > 1 || this.#values === 1 || readings !== this.#readings)
      this.#note(/[.,]/.test(text) ? 'mark' : 'bare');
    if (text.includes(',')) this.#note('comma');
    if (this.#readings.length > 0 || readings.length === 0) return;
    this.#note('misfit');
    if (this.#given === undefined) return;
    const [only, other] = readings.filter(isOfNumbers);
    if (only !== undefined && other === undefined && MARKS.some((mark) => plainNumber(text, mark)))
      throw this.#fault('misfit', `but its decimal mark is a ${only.mark}`);
    throw this.#fault('misfit', `which is not ${expected(this.#given)}`);
  }

  choose(context: NumberContext): Column {
    const [reading] = this.#readings;
    if (this.#given === undefined && this.#values === 0) return this.#withoutValues();
    if (reading === undefined) return this.#asText(this.#misfitNote());
    if (isOfNumbers(reading)) return this.#asNumbers(context);
    if (reading instanceof DateSurvey) return this.#asDates(reading);
    return this.#typed(defineScalar('bool'), (cell) => TRUE.test(cell), []);
  }

  #note(finding: Finding): void {
    if (!this.#found.has(finding))
      this.#found.set(finding, {
        text: detached(this.#cell.slice(0, KEPT_LENGTH)),
        line: this.#lineOf(),
      });
  }

  #fault(finding: Finding, cause: string): RowFault {
    const { text, line } = this.#found.get(finding)!;
    return new RowFault(line, `the column ${quoted(this.name)} has ${quoted(text)}, ${cause}`);
  }

  #example(finding: Finding): string {
    const { text, line } = this.#found.get(finding)!;
    return `line ${line} has ${quoted(text)}`;
  }

  #misfitNote(): string | undefined {
    const isMostly = 2 * this.#valuesLikeNumbers >= Math.min(this.#values, SAMPLE_CELLS);
    if (this.#given !== undefined || !isMostly) return undefined;
    const isCode = /^[+-]?0\d+$/.test(this.#found.get('misfit')!.text.trim());
    return `text, since ${this.#example('misfit')}${isCode ? ', with a leading zero' : ''}`;
  }

  /** Only nulls get the type that inference gives them, which `evolve` reads as an option of anything. */
  #withoutValues(): Column {
    if (!this.isEmpty || !this.#hasEmptyCells || this.#hasBlankCells) return this.#asText();
    const note = `every cell is empty; to give it a type, pass ${columnFlag(this.name, 'TYPE')}`;
    return this.#typed(UNIT, () => null, [note]);
  }

  #asText(cause?: string): Column {
    const type = defineString(false);
    const hasSpaces = this.#given === undefined && this.#found.has('spaces');
    const spaces = hasSpaces ? `spaces are kept: ${this.#example('spaces')}` : undefined;
    return {
      type: this.#hasEmptyCells ? defineStandardEnum('Option', [type]) : type,
      read: (cell) => (cell === '' ? null : detached(cell)),
      notes: [cause, spaces].filter((note) => note !== undefined),
    };
  }

  #typed(type: Description, read: (cell: string) => unknown, notes: (string | false)[]): Column {
    const hasWords = this.#found.has('null');
    const hasNulls = hasWords || this.#hasEmptyCells || this.#hasBlankCells;
    const nulls = hasWords && `${this.#example('null')}, which is read as null`;
    return {
      type: hasNulls ? defineStandardEnum('Option', [type]) : type,
      read(cell): unknown {
        const text = cell.trim();
        return text === '' || (hasWords && isNullWord(text)) ? null : read(text);
      },
      notes: [...notes, nulls].filter((note) => note !== false),
    };
  }

  #asDates({ orders, areIso, areTooFine, lackZone, haveShortYears }: DateSurvey): Column {
    if (this.#given === undefined && !areIso) {
      const types = orders.includes('ymd') ? ['date'] : orders.map((order) => `date-${order}`);
      const flags = types.map((type) => columnFlag(this.name, type)).join(' or ');
      return this.#asText(`text, since the dates are not ISO; to read them, pass ${flags}`);
    }
    if (this.#given === undefined && areTooFine)
      return this.#asText(
        `text, since a Date holds only milliseconds; to drop the rest, pass ${columnFlag(this.name, 'date')}`,
      );
    return this.#typed(DATE_FROM_TIME, (cell) => readTime(cell, orders[0]!), [
      lackZone && 'times with no zone are read as UTC',
      haveShortYears && 'years of two digits are from 1969 to 2068',
      areTooFine && 'times are cut to milliseconds',
    ]);
  }

  /** For numbers that fit both marks, since three digits follow each point or comma. */
  #likelyMark({ marks, delimiter }: NumberContext): DecimalMark | undefined {
    if (delimiter === ',') return 'point';
    const written = this.#found.get('mark')!.text.includes('.') ? 'point' : 'comma';
    const proven = MARKS.filter((mark) => marks.has(mark));
    if (proven.length === 0 && delimiter === ';')
      return this.#found.has('bare') ? undefined : written;
    if (proven.length === 0) return written === 'point' ? 'point' : undefined;
    // Between tabs, a column of 1,5 may be lists, which must not turn 1.234 into thousands.
    const isWeak = delimiter !== ';' && proven[0] === 'comma' && written === 'point';
    return proven.length > 1 || isWeak ? undefined : proven[0];
  }

  #asNumbers(context: NumberContext): Column {
    const readings = this.#readings.filter(isOfNumbers);
    const given = this.#given?.kind === 'number' ? this.#given : undefined;
    const isAmbiguous = readings.length > 1 && this.#found.has('mark');
    const mark = isAmbiguous ? this.#likelyMark(context) : readings[0]!.mark;
    const flag = (each: DecimalMark): string =>
      columnFlag(this.name, `${given?.name ?? 'f64'}-${each}`);
    if (mark === undefined) {
      const cure = `whose decimal mark is not clear; pass ${flag('point')} or ${flag('comma')}`;
      if (given) throw this.#fault('mark', cure);
      return this.#asText(`text, since ${this.#example('mark')}, ${cure}`);
    }
    if (given && this.#found.has(`unfit ${mark}`))
      throw this.#fault(`unfit ${mark}`, `which is not ${expected(given)}`);
    // A decimal point needs no note, unless the file's delimiter suggests a decimal comma.
    const isPlain = mark === 'point' && !(isAmbiguous && context.delimiter === ';');
    const shown = isPlain ? 'comma' : 'mark';
    const example = this.#found.get(shown)?.text.trim();
    const notes = [
      example !== undefined &&
        `${this.#example(shown)}, which is read as ${plainNumber(example, mark)}`,
    ];
    if (given) return this.#typed(numberType(given.name), numberReader(given.name, mark), notes);

    const survey = readings.find((reading) => reading.mark === mark) as NumberSurvey;
    const doubt = (Object.keys(DOUBTS) as Doubt[]).find(
      (each) => this.#found.has(each) && survey.confirms(each),
    );
    if (doubt === 'word') return this.#asText();
    if (doubt !== undefined)
      return this.#asText(`text, since ${this.#example(doubt)}, ${DOUBTS[doubt]}`);
    if (mark === 'comma' && !isAmbiguous && !expectsCommas(context))
      return this.#asText(
        `text, since ${this.#example('mark')}, which may be a list or a code; for numbers, pass ${flag(mark)}`,
      );
    const { name, hasBigints } = survey;
    if (hasBigints && name !== 'f64')
      return this.#typed(numberType(name), numberReader(name, mark), [...notes, 'bigints']);
    // Every value is a safe integer or an f64, so even 64 bits are read as a number.
    return this.#typed(defineScalar(name, true), numberReader('f64', mark), notes);
  }
}
