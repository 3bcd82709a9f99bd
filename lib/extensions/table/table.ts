// The ε-copy of a table.

import type { Seq } from '../../codec/seq/seq.js';
import { BoundedCache } from '../../support/bounded-cache.js';
import { failure, within } from '../../support/errors.js';
import { memoize } from '../../support/memo.js';
import { forwardToOriginal, tagClass } from '../../support/originals.js';
import type { TableParts } from './column-batches.js';
import { Cursor } from './cursor.js';
import { type RowBatch, rowBatches } from './row-batches.js';
import { type ColumnPlan, type TablePlan, hasNoOrder, noSuchColumn } from './plan.js';
import { type RecordMaker, makerOfMembers, makerOfValues } from './read/record-maker.js';
import { Rows } from './rows.js';
import { conditionOf } from './search/condition.js';
import { type Selection, filtered, sorted } from './search/selection.js';

type Comparable<Value> = Value extends number | bigint ? number | bigint : Value;

/** The bounds of a range, of which each is optional. Unlike an interface, a user's declarations can spell it out. */
type Bounds<Value> = {
  readonly gt?: Value | undefined;
  readonly gte?: Value | undefined;
  readonly lt?: Value | undefined;
  readonly lte?: Value | undefined;
  readonly prefix?: ([Value] extends [string] ? string : never) | undefined;
};

/** `null` finds missing values too. */
type Wanted<Value> =
  | Comparable<Value>
  | (undefined extends Value ? null : never)
  | Bounds<Comparable<NonNullable<Value>>>;

/** A selection of columns is often made anew for each query, and its code must not be. */
const makersOf = memoize((_plan: TablePlan) => new BoundedCache<RecordMaker>(64));

/** Rows that are stored by column. Each row that it gives is plain data. */
export class Table<Row> extends Rows<Row> {
  readonly #cursor: Cursor;
  /** The columns that its rows have. */
  readonly #columns: readonly ColumnPlan[];

  /** @internal */
  constructor(cursor: Cursor, columns: readonly ColumnPlan[]) {
    super(cursor);
    this.#cursor = cursor;
    this.#columns = columns;
  }

  /** @internal For the code that converts or describes a table. */
  get parts(): TableParts {
    const { reader, selection } = this.#cursor;
    return { reader, selection, columns: this.#columns };
  }

  /**
   * The rows whose value in a column is `wanted`, is within `{ gt, gte, lt, lte }`, or begins with
   * `{ prefix }`. They keep their order. An index on the column makes it quick, and changes no answer.
   */
  where<Name extends keyof Row>(column: Name, wanted: Wanted<Row[Name]>): Table<Row> {
    const { reader, selection } = this.#cursor;
    try {
      const plan = this.#ordered(column, arguments[2]);
      let condition;
      try {
        condition = conditionOf(plan.layout, wanted);
      } catch (error) {
        throw within(error, plan.name);
      }
      return this.#with(filtered(reader, selection, plan, condition));
    } catch (error) {
      throw reader.explain(error);
    }
  }

  /** The rows in the order of a column: strings by their UTF-8, and then NaN and nulls last. Equal rows keep their order. */
  sortedBy(column: keyof Row): Table<Row> {
    const { reader, selection } = this.#cursor;
    try {
      return this.#with(sorted(reader, selection, this.#ordered(column, arguments[1])));
    } catch (error) {
      throw reader.explain(error);
    }
  }

  /** The same rows with only these columns. The others are not read. */
  select<Name extends keyof Row>(
    ...columns: [Name, ...Name[]] | Name[]
  ): Table<{ [Key in keyof Pick<Row, Name>]: Row[Key] }> {
    const { reader, selection } = this.#cursor;
    const plans = [...new Set(columns)].map((name) => this.#column(name));
    if (plans.length === 0) throw reader.explain(noSuchColumn(undefined, this.#columns));
    const positions = plans.map(({ position }) => position);
    const maker = makersOf(reader.plan).obtain(positions.join(), () =>
      makerOfMembers(reader.plan.layout.shape, positions),
    );
    return new Table(new Cursor(reader, selection, maker), plans);
  }

  /** The values of one column. */
  field<Name extends keyof Row>(column: Name): Seq<Row[Name]> {
    const { reader, selection } = this.#cursor;
    return new Rows(new Cursor(reader, selection, makerOfValues(this.#column(column).position)));
  }

  /** The rows a batch at a time, column by column, for the fastest loops. */
  batches(): IterableIterator<RowBatch<Row>> {
    return rowBatches(this.parts) as IterableIterator<RowBatch<Row>>;
  }

  override slice(start?: number, end?: number): Table<Row> {
    return super.slice(start, end) as Table<Row>;
  }

  /** @internal */
  override range(start: number, length: number): Table<Row> {
    return new Table(this.#cursor.slice(start, length), this.#columns);
  }

  #with(selection: Selection): Table<Row> {
    return new Table(this.#cursor.over(selection), this.#columns);
  }

  #column(name: unknown): ColumnPlan {
    const { reader } = this.#cursor;
    const columns = this.#columns;
    const column = reader.plan.byName.get(name);
    if (column !== undefined && (columns === reader.plan.columns || columns.includes(column)))
      return column;
    throw reader.explain(noSuchColumn(name, columns));
  }

  /** To ignore the `'desc'` or the `'like'` that other libraries take would give a wrong answer. */
  #ordered(name: unknown, extraArgument: unknown): ColumnPlan {
    if (extraArgument !== undefined)
      throw failure(
        'INVALID_VALUE',
        'too many arguments; use sortedBy(column), or where(column, value or { gt, gte, lt, lte, prefix })',
      );
    this.#cursor.reader.checkOpen();
    const column = this.#column(name);
    if (column.key === null) throw failure('INVALID_VALUE', hasNoOrder(column));
    return column;
  }

  static {
    forwardToOriginal(this, (self) => #cursor in self);
    tagClass(this, 'Table');
  }
}
