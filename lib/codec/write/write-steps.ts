// Writes a value part by part, for the two callers that must act between parts: an asynchronous
// store, which pauses, and a schema, which names them. The plain writers do whatever lies between.

import { within } from '../../support/errors.js';
import type { Steps } from '../../support/steps.js';
import { type NumberArray, checkAttached, typedArrayName } from '../../support/typed-arrays.js';
import { valueTypeName } from '../../types/type-name.js';
import { type Output, checkUnchanged } from '../bytes/output.js';
import type { ChoiceShape, ListShape, RecordShape, Shape } from '../shape/shape.js';
import { choiceEncoderOf } from './choice-encoder.js';
import {
  ChunkedItems,
  type ItemSource,
  type Streams,
  awaitItems,
  isAsyncSource,
  itemSourceOf,
  needsAsync,
  readOnce,
} from './item-source.js';
import { fieldsToWrite } from './record-fields.js';
import type { RowRecorder } from './schema.js';
import { shortnessTestOf } from './short-values.js';
import { ItemStream, writeChunks } from './write-list.js';
import { encodeAt, listPlanOf, outOfConversion, writerOf } from './write.js';

const BYTES_PER_STEP = 2 ** 20;

// Work that shortens a step as so many bytes would. Awaiting alone never turns the event loop.
const ITEM_COST = 16;
const AWAIT_COST = 256;

/** A list that is being written. */
interface OpenList {
  readonly stream: ItemStream;
  readonly shape: Shape;
  readonly convert: ItemSource['convert'];
  /** A typed array among the items is many items, except in a plain array. */
  readonly takesChunks: boolean;
  /** Whether an item needs no steps of its own. */
  readonly isShort: (item: unknown) => boolean;
}

function* pause(): Steps {
  yield;
}

export class StepWriter {
  readonly #output: Output;
  /** Given for a schema, which is written synchronously. */
  readonly #rows: RowRecorder | null;
  /** Given for an asynchronous store. */
  readonly #streams: Streams | null;
  #pauseOffset = BYTES_PER_STEP;

  constructor(output: Output, rows: RowRecorder | null, streams: Streams | null) {
    this.#streams = streams;
    this.#output = output;
    this.#rows = rows;
  }

  /** Writes a value that is one row of the schema. */
  *named(label: string, shape: Shape, value: unknown): Steps {
    this.#rows?.enter(label, valueTypeName(shape.type));
    yield* this.#write(shape, value);
    this.#rows?.leave();
  }

  #isPlain(shape: Shape): boolean {
    return this.#rows === null && !shape.isLong;
  }

  #isPauseDue(): boolean {
    if (this.#output.offset < this.#pauseOffset) return false;
    this.#pauseOffset = this.#output.offset + BYTES_PER_STEP;
    return true;
  }

  *#write(shape: Shape, value: unknown): Steps {
    const output = this.#output;
    if (this.#isPlain(shape)) return writerOf(shape)(output, value);
    if (shape.kind === 'transform') {
      const encoded = encodeAt(shape, value, output);
      if (shape.type.role === undefined) this.#streams?.watch(shape.inner, encoded);
      try {
        return yield* this.#write(shape.inner, encoded);
      } catch (error) {
        throw outOfConversion(shape, error);
      }
    }
    if (shape.kind === 'record') return yield* this.#record(shape, value);
    if (shape.kind === 'choice') return yield* this.#choice(shape, value);
    if (shape.kind === 'list' && !(shape.ofImages && this.#rows))
      return yield* this.#list(shape, value);
    if (shape.kind === 'padded' && this.#rows === null) {
      output.pad(shape.padUnit);
      return yield* this.#write(shape.inner, value);
    }
    const start = output.offset;
    writerOf(shape)(output, value);
    this.#rows?.describe(shape, start);
  }

  *#record(shape: RecordShape, value: unknown): Steps {
    const fieldAt = fieldsToWrite(shape, value);
    for (const [i, { key, label, gap, shape: inner }] of shape.members.entries()) {
      try {
        this.#output.writeZeros(gap);
        if (this.#isPlain(inner)) writerOf(inner)(this.#output, fieldAt(i));
        else yield* this.named(label, inner, fieldAt(i));
      } catch (error) {
        throw within(error, key);
      }
    }
    this.#output.writeZeros(shape.tail);
  }

  *#choice(shape: ChoiceShape, value: unknown): Steps {
    const choice = choiceEncoderOf(shape);
    const index = choice.select(value);
    const { payload, label, gap, tail } = shape.alternatives[index]!;
    choice.writeTag(this.#output, index);
    this.#rows?.tag(shape);
    this.#output.writeZeros(gap);
    try {
      if (payload !== null) {
        const inner = choice.payloadOf(value);
        yield* label === null ? this.#write(payload, inner) : this.named(label, payload, inner);
      }
    } catch (error) {
      throw choice.withinPayload(error);
    }
    this.#output.writeZeros(tail);
  }

  *#list(shape: ListShape, value: unknown): Steps {
    if (value instanceof ChunkedItems) {
      yield* writeChunks(this.#output, listPlanOf(shape), value.produce(this.#streams));
      if (this.#isPauseDue()) yield;
      return;
    }
    const { items, length, convert } = itemSourceOf(shape, value);
    if (typedArrayName(items) !== undefined) checkAttached(items as NumberArray);
    if (isAsyncSource(items) && (this.#rows !== null || shape.length !== null))
      throw needsAsync(shape);
    const stream = new ItemStream(this.#output, listPlanOf(shape), length);
    if (shape.length === null) this.#rows?.length(this.#output.offset - 8);
    const list: OpenList = {
      stream,
      shape: shape.item,
      convert,
      takesChunks: !Array.isArray(value),
      isShort: this.#rows === null ? shortnessTestOf(shape.item) : (): boolean => false,
    };
    if (stream.isChunk(items)) yield* this.#chunk(stream, items);
    else if (isAsyncSource(items)) yield* this.#asyncItems(list, items);
    else yield* this.#items(list, readOnce(items));
    stream.finish();
    if (this.#isPauseDue()) yield;
  }

  /** Writes an item, and gives the steps that must run before the next, if there are any. */
  #item({ stream, shape, convert, takesChunks, isShort }: OpenList, given: unknown): Steps | null {
    const item = convert === undefined ? given : stream.convertItem(given, convert);
    this.#pauseOffset -= ITEM_COST;
    if (takesChunks && stream.isChunk(item)) return this.#chunk(stream, item);
    if (!isShort(item)) return this.#longItem(stream, shape, item);
    stream.writeItem(item);
    return this.#isPauseDue() ? pause() : null;
  }

  *#items(list: OpenList, items: Iterable<unknown>): Steps {
    for (const item of items) {
      const steps = this.#item(list, item);
      if (steps !== null) yield* steps;
    }
  }

  *#asyncItems(list: OpenList, items: AsyncIterable<unknown>): Steps {
    const iterator = this.#streams!.open(items);
    let steps: Steps | null;
    const take = (item: unknown): boolean => {
      this.#pauseOffset -= AWAIT_COST;
      return (steps = this.#item(list, item)) === null;
    };
    try {
      while (!(yield* awaitItems(iterator, take))) yield* steps!;
    } catch (error) {
      this.#streams!.abandon(items, iterator);
      throw error;
    }
  }

  *#longItem(stream: ItemStream, shape: Shape, item: unknown): Steps {
    const position = stream.beginItem();
    try {
      yield* this.named('item', shape, item);
    } catch (error) {
      throw within(error, position);
    }
    if (this.#isPauseDue()) yield;
  }

  *#chunk(stream: ItemStream, chunk: NumberArray): Steps {
    checkAttached(chunk);
    const { length } = chunk;
    const step = BYTES_PER_STEP / chunk.BYTES_PER_ELEMENT;
    for (let from = 0; from < length; from += step) {
      checkUnchanged(chunk.length, length);
      stream.writeChunk(length <= step ? chunk : chunk.subarray(from, from + step));
      if (this.#isPauseDue()) yield;
    }
    // Empty chunks must not hold up the event loop either.
    if (this.#isPauseDue()) yield;
  }
}
