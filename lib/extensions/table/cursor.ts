import { within } from '../../support/errors.js';
import type { RecordMaker, Runs } from './read/record-maker.js';
import type { Batch, TableReader } from './read/table-reader.js';
import type { Selection } from './search/selection.js';

/** After this many consecutive rows, the next ones are decoded ahead: as many again, up to `MAX_RUN`. */
const MIN_RUN = 32;
const MAX_RUN = 512;

/** Reads the selected rows of a table: one at a time, or in runs while they are asked for in order. */
export class Cursor {
  readonly reader: TableReader;
  readonly selection: Selection;
  readonly maker: RecordMaker;
  /** Values that were decoded ahead. Each is given out once, so that no two accesses share an object. */
  #ahead: Runs | null = null;
  #aheadStart = 0;
  #aheadEnd = 0;
  #next = 0;
  #streak = 0;
  /** A scan opens its own batches, so that the dictionaries that it decodes are not kept. */
  #batch: Batch | null = null;

  constructor(reader: TableReader, selection: Selection, maker: RecordMaker) {
    this.reader = reader;
    this.selection = selection;
    this.maker = maker;
  }

  /** A cursor over other rows of the same table. */
  over(selection: Selection): Cursor {
    return new Cursor(this.reader, selection, this.maker);
  }

  slice(start: number, length: number): Cursor {
    this.reader.checkOpen();
    return this.over(this.selection.slice(start, length));
  }

  item(index: number): unknown {
    if (index !== this.#next) this.#aheadEnd = this.#streak = 0;
    this.#next = index + 1;
    if (index >= this.#aheadEnd && !this.#readAhead(index)) return this.#readOne(index);
    this.reader.checkOpen();
    return this.maker.make(this.#ahead!, index - this.#aheadStart);
  }

  #readOne(index: number): unknown {
    const { reader } = this;
    let row = index;
    try {
      row = this.selection.rowAt(index);
      const batch = reader.batchOf(row);
      const value = this.maker.one(batch.columns, row - batch.first);
      reader.checkOpen();
      return value;
    } catch (error) {
      throw reader.explain(within(error, row));
    }
  }

  #readAhead(index: number): boolean {
    if (++this.#streak <= MIN_RUN || !this.selection.isRange) return false;
    const { reader } = this;
    const row = this.selection.start + index;
    try {
      const position = reader.positionOf(row);
      const batch =
        this.#batch?.position === position ? this.#batch : reader.batches.open(position);
      const from = row - batch.first;
      const count = Math.min(
        this.#streak,
        MAX_RUN,
        this.selection.length - index,
        batch.length - from,
      );
      this.#ahead = this.maker.read(batch.columns, from, from + count);
      // A user's transform may have read other rows meanwhile.
      this.#next = index + 1;
      this.#aheadStart = index;
      this.#aheadEnd = index + count;
      this.#streak += count;
      this.#batch = batch;
      return true;
    } catch {
      // The row at fault may never be asked for. If it is, reading it alone reports it.
      this.#streak = -MAX_RUN;
      return false;
    }
  }
}
