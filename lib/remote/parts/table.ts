// The rows of a table. An index narrows them at once. Other tests wait until rows are asked for, so
// that a search for the first few stops when it has them.

import { newItems } from '../../codec/read/read-list.js';
import { clampPosition } from '../../codec/seq/seq.js';
import type { TransformShape } from '../../codec/shape/shape.js';
import { type ColumnPlan, hasNoOrder, noSuchColumn } from '../../extensions/table/plan.js';
import { recordMakerOf } from '../../extensions/table/read/record-maker.js';
import type { Batch, TableReader } from '../../extensions/table/read/table-reader.js';
import {
  type Condition,
  type Key,
  conditionOf,
  findsOneKey,
  matches,
} from '../../extensions/table/search/condition.js';
import { damagedTableIndex } from '../../extensions/table/search/index-reader.js';
import { Selection } from '../../extensions/table/search/selection.js';
import { failure, within } from '../../support/errors.js';
import { checkArrayLength } from '../../support/limits.js';
import type { Reading } from '../reading.js';
import { openTable } from './open-table.js';
import { type Part, plainPart, positionOf, positionsUpTo } from './part.js';
import type { Place } from './place.js';

/** An index takes 4 bytes for each row that it finds, so it gives this many for the bytes of one batch. */
const INDEXED_ROWS_PER_BATCH = 2 ** 16;

/** The rows that a part of an index lists, which are fetched only when they are needed. */
interface Listed {
  readonly rows: Uint32Array;
  readonly from: number;
  readonly to: number;
  /** The rows of one key are in the table's order. Those of several must all be fetched, and sorted. */
  readonly isSorted: boolean;
}

type Test = readonly [ColumnPlan, Condition];

/** Those rows of a selection that lie in one batch. */
interface Run {
  readonly position: number;
  readonly rows: Selection;
}

function countOf(rows: Selection | Listed): number {
  return rows instanceof Selection ? rows.length : Math.max(0, rows.to - rows.from);
}

function numbersOf(rows: Selection): Uint32Array {
  const numbers = new Uint32Array(rows.length);
  for (let i = 0; i < rows.length; i++) numbers[i] = rows.rowAt(i);
  return numbers;
}

class TablePart implements Part {
  readonly #reading: Reading;
  readonly #table: TableReader;
  readonly #rows: Selection | Listed;
  readonly #tests: readonly Test[];

  constructor(
    reading: Reading,
    table: TableReader,
    rows: Selection | Listed,
    tests: readonly Test[],
  ) {
    this.#reading = reading;
    this.#table = table;
    this.#rows = rows;
    this.#tests = tests;
  }

  get columns(): string[] {
    return this.#table.plan.columns.map(({ name }) => name);
  }

  async where(name: unknown, wanted: unknown): Promise<Part> {
    const [table, rows] = [this.#table, this.#rows];
    const test = this.#testOf(name, wanted);
    const found = await this.#reading.run(() => this.#lookUp(test));
    if (found === undefined || countOf(found) > countOf(rows) * INDEXED_ROWS_PER_BATCH)
      return this.#with(rows, [...this.#tests, test]);
    if (rows instanceof Selection && rows.isRange && rows.length === table.length)
      return this.#with(found);
    if (!(rows instanceof Selection) && rows.rows === found.rows) {
      const [from, to] = [Math.max(rows.from, found.from), Math.min(rows.to, found.to)];
      return this.#with({ ...found, from, to, isSorted: rows.isSorted || found.isSorted });
    }
    const [own, other] = [await this.#selected(rows), await this.#selected(found)];
    const both = numbersOf(other).filter((row) => own.has(row));
    return this.#with(Selection.of(both, true));
  }

  async slice(start: number, end: number): Promise<TablePart> {
    const isFromStart = start >= 0 && end >= 0;
    const rows = await this.#tested(isFromStart ? end : Infinity);
    const from = clampPosition(start, countOf(rows));
    const to = Math.max(from, clampPosition(end, countOf(rows)));
    if (!(rows instanceof Selection) && rows.isSorted)
      return this.#with({ ...rows, from: rows.from + from, to: rows.from + to }, []);
    return this.#with((await this.#selected(rows)).slice(from, to - from), []);
  }

  async at(key: unknown): Promise<Part | undefined> {
    const position = positionOf(key);
    if (Number.isNaN(position)) {
      if (!this.#table.plan.byName.has(key)) return undefined;
      throw failure(
        'INVALID_VALUE',
        'a table is fetched by rows; choose one first, as in at(0, column)',
      );
    }
    const [row] = await (await this.slice(position, position + 1 || Infinity)).value();
    return row === undefined ? undefined : plainPart(row);
  }

  async length(): Promise<number> {
    return countOf(await this.#tested(Infinity));
  }

  async keys(): Promise<number[]> {
    return positionsUpTo(await this.length());
  }

  async value(): Promise<unknown[]> {
    if (this.#tests.length === 0) checkArrayLength(countOf(this.#rows));
    const maker = recordMakerOf(this.#table.plan.layout.shape);
    const runs = await this.#visit(Infinity, ({ columns, first }, rows): unknown[] => {
      if (!rows.isRange)
        return Array.from(numbersOf(rows), (row) => maker.one(columns, row - first));
      const [from, records] = [rows.start - first, newItems(rows.length)];
      maker.fill(maker.read(columns, from, from + rows.length), rows.length, records, 0);
      return records;
    });
    checkArrayLength(runs.reduce((count, run) => count + run.length, 0));
    return runs.flat();
  }

  #with(rows: Selection | Listed, tests: readonly Test[] = this.#tests): TablePart {
    return new TablePart(this.#reading, this.#table, rows, tests);
  }

  #testOf(name: unknown, wanted: unknown): Test {
    const { byName, columns } = this.#table.plan;
    const column = byName.get(name);
    if (column === undefined) throw noSuchColumn(name, columns);
    if (column.key === null) throw failure('INVALID_VALUE', hasNoOrder(column));
    try {
      return [column, conditionOf(column.layout, wanted)];
    } catch (error) {
      throw within(error, column.name);
    }
  }

  #lookUp([column, condition]: Test): Listed | undefined {
    const index = this.#table.indexOf(column);
    return (
      index && { rows: index.rows, ...index.find(condition), isSorted: findsOneKey(condition) }
    );
  }

  async #selected(rows: Selection | Listed): Promise<Selection> {
    if (rows instanceof Selection) return rows;
    const listed = await this.#reading.run(() => rows.rows.subarray(rows.from, rows.to));
    const sorted = rows.isSorted ? listed : listed.toSorted();
    if (sorted.some((row, i) => i > 0 && row <= sorted[i - 1]!)) throw damagedTableIndex();
    return Selection.of(sorted, true);
  }

  /** The rows that pass the tests, or at least the first `limit` of them. */
  async #tested(limit: number): Promise<Selection | Listed> {
    if (this.#tests.length === 0) return this.#rows;
    const runs = await this.#visit(limit, (_batch, rows) => numbersOf(rows));
    const all = new Uint32Array(runs.reduce((count, run) => count + run.length, 0));
    for (let [i, at] = [0, 0]; i < runs.length; at += runs[i++]!.length) all.set(runs[i]!, at);
    return Selection.of(all, true);
  }

  /** Gives each batch to `take`, with those of its rows that pass the tests, until it has taken `limit`. */
  async #visit<Taken extends ArrayLike<unknown>>(
    limit: number,
    take: (batch: Batch, rows: Selection) => Taken,
  ): Promise<Taken[]> {
    const runs = this.#runsOf(await this.#selected(this.#rows));
    const taken: Taken[] = [];
    for (let count = 0; taken.length < runs.length && count < limit;) {
      const next = runs.slice(taken.length, limit === Infinity ? Infinity : 2 * taken.length + 1);
      const results = await this.#reading.each(next.length, (i) => {
        // The table's own cache of batches is not used, as it would hold more than `cacheBytes`.
        const batch = this.#table.batches.open(next[i]!.position);
        return take(batch, this.#passing(batch, next[i]!.rows));
      });
      for (const result of results) {
        taken.push(result);
        count += result.length;
      }
    }
    return taken;
  }

  #runsOf(rows: Selection): Run[] {
    const table = this.#table;
    const { ends } = table.stored;
    const runs: Run[] = [];
    for (let from = 0, to = 0; from < rows.length; from = to) {
      const position = table.positionOf(rows.rowAt(from));
      const end = ends[position]!;
      if (rows.isRange) to = Math.min(rows.length, end - rows.start);
      else while (to < rows.length && rows.rowAt(to) < end) to++;
      runs.push({ position, rows: rows.slice(from, to - from) });
    }
    return runs;
  }

  #passing(batch: Batch, rows: Selection): Selection {
    if (this.#tests.length === 0) return rows;
    let kept = numbersOf(rows);
    for (const [column, condition] of this.#tests) {
      const keys = batch.keys(column).read(0, batch.length);
      kept = kept.filter((row) => matches(keys[row - batch.first] as Key | null, condition));
    }
    return Selection.of(kept, true);
  }
}

export async function tablePart(place: Place): Promise<Part> {
  const { reading } = place.body;
  const { stored } = place;
  const table = await reading.run(() => openTable(place.shape as TransformShape, stored));
  return new TablePart(reading, table, Selection.range(0, table.length), []);
}
