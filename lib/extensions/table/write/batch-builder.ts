// Gathers values into batches, and decides how many make one.

import type { Layout } from '../layout.js';
import { MAX_BATCH_ROWS } from '../plan.js';
import { type ColumnBuilder, type SimpleBuilder, type Tally, fixedBytes } from './builder.js';
import { ConvertedBuilder, ListsBuilder, NullableBuilder, UnionBuilder } from './nested.js';
import { RecordsBuilder } from './records.js';
import { BooleansBuilder, EmptyBuilder, NamesBuilder, NumbersBuilder } from './simple.js';
import { StringsBuilder } from './strings.js';

/** A larger batch is quicker to scan, and a smaller one to fetch for the sake of one row. */
const USUAL_BYTES = 200_000;

/** Fewer rows would spend much of a batch on the lengths of its vectors. */
const MIN_ROWS = 1024;

/** Bounds the writer's memory, however large the rows are. */
const MAX_BYTES = 2 ** 23;

export function builderOf(layout: Layout, tally: Tally): ColumnBuilder {
  const part = (inner: Layout): ColumnBuilder => builderOf(inner, tally);
  switch (layout.kind) {
    case 'numbers':
      return new NumbersBuilder(layout);
    case 'booleans':
      return new BooleansBuilder();
    case 'empty':
      return new EmptyBuilder(layout);
    case 'strings':
      return new StringsBuilder(tally);
    case 'names':
      return new NamesBuilder(layout);
    case 'nullable':
      return new NullableBuilder(layout.shape, part(layout.inner) as SimpleBuilder);
    case 'list':
      return new ListsBuilder(tally, layout, part(layout.inner));
    case 'record':
      return new RecordsBuilder(layout.shape, layout.members.map(part));
    case 'union': {
      const payloads = layout.payloads.map((payload) => payload && part(payload));
      return new UnionBuilder(tally, layout, payloads);
    }
    case 'converted':
      return new ConvertedBuilder(layout.shape, part(layout.inner));
  }
}

export class BatchBuilder {
  /** The values in the batch so far. */
  count = 0;
  readonly #tally: Tally = { bytes: 0 };
  readonly #builder: ColumnBuilder;
  readonly #rowBytes: number;
  /** The first batch settles the rows of all, so that a reader finds a row's batch by dividing. */
  #rows = MIN_ROWS / 2;
  #bytesAtHalf = Infinity;
  #isSettled = false;

  constructor(layout: Layout) {
    this.#builder = builderOf(layout, this.#tally);
    this.#rowBytes = fixedBytes(layout);
  }

  /** Returns whether the batch is now full. */
  add(value: unknown): boolean {
    this.#builder.add(value);
    const bytes = (this.#tally.bytes += this.#rowBytes);
    return ++this.count < this.#rows ? bytes >= MAX_BYTES : this.#settle(bytes);
  }

  #settle(bytes: number): boolean {
    // Where dictionaries take most of the bytes, more rows should share them.
    const isLarge = bytes >= USUAL_BYTES && bytes >= 1.5 * this.#bytesAtHalf;
    this.#isSettled ||= isLarge || this.#rows === MAX_BATCH_ROWS;
    this.#bytesAtHalf = bytes;
    if (!this.#isSettled) this.#rows *= 2;
    return this.#isSettled;
  }

  take(): unknown {
    this.count = this.#tally.bytes = 0;
    return this.#builder.take();
  }
}
