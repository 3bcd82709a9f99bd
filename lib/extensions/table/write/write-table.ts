// Turns rows into the value of a table's struct, a batch at a time as it is written.

import { SeqIterator } from '../../../codec/seq/seq-iterator.js';
import { type Fields, memberOf, setProperty } from '../../../codec/shape/values.js';
import {
  type Chunk,
  ChunkedItems,
  type Chunks,
  type Streams,
  awaitItems,
  checkItemCount,
  isAsyncSource,
  needsAsync,
  readOnce,
} from '../../../codec/write/item-source.js';
import { failure, invalidValue, within } from '../../../support/errors.js';
import { SizedIterable, isAsyncIterable, isIterable } from '../../../support/iterables.js';
import { GrowingIntegers } from '../growing-integers.js';
import { MAX_ROWS, type TablePlan } from '../plan.js';
import { openColumn } from '../read/open-column.js';
import { KeySorter } from '../search/key-sorter.js';
import { BatchBuilder } from './batch-builder.js';
import { indexToWrite } from './write-index.js';

/** Why adding rows has stopped: the batch is full, they have ended, or an array of rows was met. */
type Outcome = 'full' | 'done' | unknown[];

/** V8 inlines the `next` of this class, and calls that of an array's own iterator. */
function iteratorOf(items: Iterable<unknown>): Iterator<unknown> {
  if (!Array.isArray(items)) return items[Symbol.iterator]();
  return new SeqIterator({ length: items.length, item: (index) => items[index] });
}

class TableWriter {
  readonly ends = new GrowingIntegers();
  /** One for each indexed column. */
  readonly sorters: KeySorter[];
  readonly #plan: TablePlan;
  readonly #batch: BatchBuilder;
  #rows = 0;

  constructor(plan: TablePlan) {
    this.#plan = plan;
    this.#batch = new BatchBuilder(plan.layout);
    this.sorters = plan.indexed.map(({ key }) => new KeySorter(key!.keys));
  }

  *batches(items: object, length: number | null, streams: Streams | null): Chunks {
    if (!isAsyncSource(items)) yield* this.#addAll(readOnce(items as Iterable<unknown>), true);
    else if (streams === null) throw needsAsync({ length: null });
    else yield* this.#addAsync(items, streams);
    checkItemCount(this.#rows, length);
    return this.#batch.count > 0 ? [this.#takeBatch()] : [];
  }

  /** Returns whether the batch is now full. */
  #add(row: unknown): boolean {
    if (this.#rows === MAX_ROWS) throw failure('LIMIT', `a table holds at most ${MAX_ROWS} rows`);
    try {
      const isFull = this.#batch.add(row);
      this.#rows++;
      return isFull;
    } catch (error) {
      throw within(error, this.#rows);
    }
  }

  /** An item that is an array is a batch of rows, as database drivers yield them. */
  *#addAll(items: Iterable<unknown>, mayHoldBatches: boolean): Generator<Fields[], void> {
    const iterator = iteratorOf(items);
    let outcome: Outcome | undefined;
    try {
      while ((outcome = this.#addRows(iterator, mayHoldBatches)) !== 'done')
        yield* this.#goOn(outcome);
    } finally {
      if (outcome !== 'done') iterator.return?.();
    }
  }

  // V8 runs a loop faster outside a generator.
  #addRows(iterator: Iterator<unknown>, mayHoldBatches: boolean): Outcome {
    for (;;) {
      const { done, value } = iterator.next();
      if (done) return 'done';
      if (mayHoldBatches && Array.isArray(value)) return value;
      if (this.#add(value)) return 'full';
    }
  }

  *#goOn(outcome: Exclude<Outcome, 'done'>): Generator<Fields[], void> {
    if (outcome === 'full') yield [this.#takeBatch()];
    else yield* this.#addAll(outcome, false);
  }

  *#addAsync(
    items: AsyncIterable<unknown>,
    streams: Streams,
  ): Generator<Chunk | Promise<unknown>, void> {
    const iterator = streams.open(items);
    let outcome: Exclude<Outcome, 'done'>;
    const take = (item: unknown): boolean => {
      outcome = Array.isArray(item) ? item : 'full';
      return outcome === 'full' && !this.#add(item);
    };
    try {
      while (!(yield* awaitItems(iterator, take))) yield* this.#goOn(outcome!);
    } catch (error) {
      streams.abandon(items, iterator);
      throw error;
    }
  }

  #takeBatch(): Fields {
    const { count } = this.#batch;
    const stored = this.#batch.take() as Fields;
    this.ends.push(this.#rows);
    this.#plan.indexed.forEach(({ name, key }, i) =>
      this.sorters[i]!.addAll(
        openColumn(key!.column, memberOf(stored, name), count).read(0, count),
      ),
    );
    return stored;
  }
}

export function encodeTable(plan: TablePlan, rows: unknown): unknown {
  const { items, length } = rows instanceof SizedIterable ? rows : { items: rows, length: null };
  if (!isIterable(items) && !isAsyncIterable(items))
    throw invalidValue('an array or an iterable of rows', rows);
  const writer = new TableWriter(plan);
  const indexes: Fields = {};
  plan.indexed.forEach(({ name, key }, i) =>
    setProperty(indexes, name, indexToWrite(key!.keys, writer.sorters[i]!)),
  );
  return {
    batches: new ChunkedItems((streams) => writer.batches(items, length, streams)),
    ends: () => writer.ends.used(),
    indexes,
    row: null,
  };
}
