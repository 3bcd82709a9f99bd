// Writes vectors and arrays, from every kind of value that can stand for one.

import { failure, within } from '../../support/errors.js';
import { type Steps, runToEnd } from '../../support/steps.js';
import {
  type NumberArray,
  checkAttached,
  hasNaN,
  typedArrayName,
} from '../../support/typed-arrays.js';
import type { IndexBuilder } from '../bytes/index-builder.js';
import { type Output, checkUnchanged } from '../bytes/output.js';
import { countEmptyValues } from '../shape/empty-values.js';
import type { ListShape } from '../shape/shape.js';
import type { RunWriter, Writer } from './generate-writer.js';
import {
  type Chunk,
  ChunkedItems,
  type Chunks,
  checkItemCount,
  isAsyncSource,
  isChunkOf,
  itemSourceOf,
  needsAsync,
  readOnce,
  refuseRawBytes,
} from './item-source.js';

export interface ListPlan {
  readonly shape: ListShape;
  readonly writeItem: Writer;
  readonly writeRun: RunWriter;
}

/** Up to this many items, copying one by one beats making a view of the array's bytes. */
const FEW_ITEMS = 16;

function begin(output: Output, shape: ListShape, length: number): void {
  if (shape.length === null) {
    output.writeLength(length);
    output.pad(shape.padUnit);
    if (shape.item.emptyValues > 0) countEmptyValues(output, shape.item, length);
  } else {
    checkItemCount(length, shape.length);
  }
}

function indexOf(output: Output, shape: ListShape): IndexBuilder | null {
  return shape.item.size === null ? output.index : null;
}

function writeArray(
  output: Output,
  { shape, writeRun }: ListPlan,
  items: ArrayLike<unknown>,
): void {
  const { length } = items;
  begin(output, shape, length);
  const index = indexOf(output, shape);
  if (index === null) writeRun(output, items, 0, length, 0);
  else index.add(output, shape, length, (from, to) => writeRun(output, items, from, to, 0));
  checkUnchanged(items.length, length);
}

/** Writes the scalars of a typed array, the first of which is item `shift` of the list. */
function writeNumbers(
  output: Output,
  { shape, writeRun }: ListPlan,
  items: NumberArray,
  length: number,
  shift: number,
): void {
  checkAttached(items);
  const { arrayClass } = shape;
  const needsBytes =
    length > FEW_ITEMS || (arrayClass === Float32Array && hasNaN(items as Float32Array));
  if (needsBytes && typedArrayName(items) === arrayClass?.name) {
    output.writeBytes(items, length * shape.item.minSize);
  } else {
    writeRun(output, items, 0, length, shift);
  }
}

/** A list whose items come one by one. Where their number is unknown, it is filled in afterwards. */
export class ItemStream {
  count = 0;
  readonly #output: Output;
  readonly #plan: ListPlan;
  readonly #expected: number | null;
  readonly #lengthOffset: number;
  readonly #itemsOffset: number;
  readonly #index: IndexBuilder | null;

  constructor(output: Output, plan: ListPlan, length: number | null) {
    this.#output = output;
    this.#plan = plan;
    this.#expected = length ?? plan.shape.length;
    this.#lengthOffset = output.offset;
    if (this.#expected === null && output.sink.patch === undefined) {
      throw failure(
        'INVALID_VALUE',
        'a writer cannot go back to fill in a length; pass an array or eps.iter(length, items), or use store',
      );
    }
    begin(output, plan.shape, this.#expected ?? 0);
    this.#itemsOffset = output.offset;
    this.#index = indexOf(output, plan.shape);
    this.#index?.open(output.offset);
  }

  isChunk(value: unknown): value is NumberArray {
    return isChunkOf(this.#plan.shape, value);
  }

  writeChunk(chunk: Chunk): void {
    if (Array.isArray(chunk)) return chunk.forEach((item) => this.writeItem(item));
    const { length } = chunk;
    this.#admit(length);
    writeNumbers(this.#output, this.#plan, chunk, length, this.count - length);
  }

  /** Announces an item that the caller writes, and returns its position. */
  beginItem(): number {
    this.#index?.reach(this.count, this.#output.offset);
    this.#admit(1);
    return this.count - 1;
  }

  convertItem(item: unknown, convert: (item: unknown) => unknown): unknown {
    try {
      return convert(item);
    } catch (error) {
      throw within(error, this.count);
    }
  }

  writeItem(item: unknown): void {
    const position = this.beginItem();
    try {
      // A transform may take a Buffer for one item.
      if (this.#plan.shape.item.kind === 'scalar') refuseRawBytes(this.#plan.shape, item);
      this.#plan.writeItem(this.#output, item);
    } catch (error) {
      throw within(error, position);
    }
  }

  finish(): void {
    if (this.#expected === null) {
      this.#output.patchLength(this.#lengthOffset, this.count);
    } else if (this.count < this.#expected) {
      throw failure(
        'INVALID_VALUE',
        `expected ${this.#expected} items, but they ended after ${this.count}`,
      );
    }
    this.#index?.close(this.#output.offset, this.#plan.shape, this.count);
  }

  #admit(count: number): void {
    this.count += count;
    const { item } = this.#plan.shape;
    if (this.#expected === null) {
      // The reader counts them all at the vector's start, so this does too.
      if (item.emptyValues > 0) countEmptyValues(this.#output, item, count, this.#itemsOffset);
    } else if (this.count > this.#expected) {
      throw failure('INVALID_VALUE', `expected ${this.#expected} items, got more`);
    }
  }
}

/** Where the sink cannot go back to fill in the length, the chunks wait in memory until it is known. */
export function* writeChunks(output: Output, plan: ListPlan, chunks: Chunks): Steps {
  const waiting: Chunk[] = [];
  let stream: ItemStream | undefined;
  let step = chunks.next();
  while (!step.done) {
    let result: unknown;
    try {
      const { value } = step;
      if (value instanceof Promise) result = yield value;
      else if (output.sink.patch === undefined) waiting.push(value.slice());
      else yield void (stream ??= new ItemStream(output, plan, null)).writeChunk(value);
    } catch (error) {
      // Thrown inside, the error closes the encoder's iterators on its way out.
      step = chunks.throw(error);
      continue;
    }
    step = chunks.next(result);
  }
  waiting.push(step.value);
  stream ??= new ItemStream(
    output,
    plan,
    waiting.reduce((sum, { length }) => sum + length, 0),
  );
  for (const chunk of waiting) stream.writeChunk(chunk);
  stream.finish();
}

export function writeList(output: Output, plan: ListPlan, value: unknown): void {
  if (Array.isArray(value)) return writeArray(output, plan, value);
  if (typedArrayName(value) !== undefined) {
    refuseRawBytes(plan.shape, value);
    const items = value as NumberArray;
    if (plan.shape.item.kind !== 'scalar') {
      checkAttached(items);
      return writeArray(output, plan, items);
    }
    const { length } = items;
    begin(output, plan.shape, length);
    return writeNumbers(output, plan, items, length, 0);
  }
  if (value instanceof ChunkedItems)
    return runToEnd(writeChunks(output, plan, value.produce(null)));
  const { items, length, convert } = itemSourceOf(plan.shape, value);
  if (isAsyncSource(items)) throw needsAsync(plan.shape);
  const stream = new ItemStream(output, plan, length);
  for (const item of readOnce(items)) {
    if (stream.isChunk(item)) stream.writeChunk(item);
    else stream.writeItem(convert === undefined ? item : stream.convertItem(item, convert));
  }
  stream.finish();
}
