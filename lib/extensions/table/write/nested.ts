// The builders of columns that are made of other columns.

import type { ChoiceShape, ListShape, TransformShape } from '../../../codec/shape/shape.js';
import type { Fields } from '../../../codec/shape/values.js';
import { type ChoiceEncoder, choiceEncoderOf } from '../../../codec/write/choice-encoder.js';
import {
  ChunkedItems,
  type ItemSource,
  checkItemCount,
  isAsyncSource,
  isChunkOf,
  itemSourceOf,
  readOnce,
} from '../../../codec/write/item-source.js';
import { outOfConversion } from '../../../codec/write/write.js';
import { failure, within } from '../../../support/errors.js';
import { type NumberArray, checkAttached, typedArrayName } from '../../../support/typed-arrays.js';
import { GrowingIntegers } from '../growing-integers.js';
import type { LayoutOf, UnionLayout } from '../layout.js';
import {
  BitsBuilder,
  type ColumnBuilder,
  LengthsBuilder,
  type SimpleBuilder,
  type Tally,
  fixedBytes,
} from './builder.js';
import type { NumbersBuilder } from './simple.js';

export class NullableBuilder implements SimpleBuilder {
  readonly #choice: ChoiceEncoder;
  readonly #inner: SimpleBuilder;
  readonly #valid = new BitsBuilder();
  #hasNone = false;

  constructor(shape: ChoiceShape, inner: SimpleBuilder) {
    this.#choice = choiceEncoderOf(shape);
    this.#inner = inner;
  }

  add(value: unknown): void {
    const choice = this.#choice;
    if (choice.select(value) === 0) return this.addPlaceholder();
    this.#valid.add(true);
    try {
      this.#inner.add(choice.payloadOf(value));
    } catch (error) {
      throw choice.withinPayload(error);
    }
  }

  addPlaceholder(): void {
    this.#hasNone = true;
    this.#valid.add(false);
    this.#inner.addPlaceholder();
  }

  take(): unknown {
    const bits = this.#valid.take();
    const valid = this.#hasNone ? bits : bits.subarray(0, 0);
    this.#hasNone = false;
    return { valid, values: this.#inner.take() };
  }
}

export class ConvertedBuilder implements SimpleBuilder {
  readonly #shape: TransformShape;
  readonly #inner: ColumnBuilder;

  constructor(shape: TransformShape, inner: ColumnBuilder) {
    this.#shape = shape;
    this.#inner = inner;
  }

  add(value: unknown): void {
    const { encode } = this.#shape.type;
    const encoded = encode(value as never);
    try {
      this.#inner.add(encoded);
    } catch (error) {
      throw outOfConversion(this.#shape, error);
    }
  }

  addPlaceholder(): void {
    (this.#inner as SimpleBuilder).addPlaceholder();
  }

  take(): unknown {
    return this.#inner.take();
  }
}

export class ListsBuilder implements ColumnBuilder {
  readonly #tally: Tally;
  readonly #shape: ListShape;
  readonly #items: ColumnBuilder;
  readonly #itemBytes: number;
  readonly #lengths = new LengthsBuilder();

  constructor(tally: Tally, { shape, inner }: LayoutOf<'list'>, items: ColumnBuilder) {
    this.#itemBytes = fixedBytes(inner);
    this.#tally = tally;
    this.#shape = shape;
    this.#items = items;
  }

  add(value: unknown): void {
    const length = Array.isArray(value) ? this.#addArray(value) : this.#addOther(value);
    checkItemCount(length, this.#shape.length);
    this.#lengths.each.push(length);
    this.#tally.bytes += length * this.#itemBytes;
  }

  take(): unknown {
    return { lengths: this.#lengths.take(), items: this.#items.take() };
  }

  #addArray(items: ArrayLike<unknown>): number {
    const { length } = items;
    let i = 0;
    try {
      for (; i < length; i++) this.#items.add(items[i]);
    } catch (error) {
      throw within(error, i);
    }
    return length;
  }

  #addChunk(items: ArrayLike<unknown>): number {
    const name = typedArrayName(items);
    if (name !== undefined) checkAttached(items as NumberArray);
    if (name === undefined || name !== this.#shape.arrayClass?.name) return this.#addArray(items);
    (this.#items as NumbersBuilder).addAll(items as NumberArray);
    return items.length;
  }

  #addItem(item: unknown, position: number, convert: ItemSource['convert']): number {
    try {
      this.#items.add(convert === undefined ? item : convert(item));
      return 1;
    } catch (error) {
      throw within(error, position);
    }
  }

  #addOther(value: unknown): number {
    let count = 0;
    if (value instanceof ChunkedItems) {
      for (const chunks = value.produce(null); ;) {
        const { done, value: chunk } = chunks.next();
        count += this.#addChunk(chunk as ArrayLike<unknown>);
        if (done) return count;
      }
    }
    const { items, length, convert } = itemSourceOf(this.#shape, value);
    if (isAsyncSource(items))
      throw failure('INVALID_VALUE', 'a row cannot hold a stream; collect its items first');
    if (typedArrayName(items) !== undefined) {
      count = this.#addChunk(items as NumberArray);
    } else {
      for (const item of readOnce(items)) {
        count += isChunkOf(this.#shape, item)
          ? this.#addChunk(item)
          : this.#addItem(item, count, convert);
      }
    }
    checkItemCount(count, length);
    return count;
  }
}

export class UnionBuilder implements ColumnBuilder {
  readonly #tally: Tally;
  readonly #choice: ChoiceEncoder;
  readonly #payloads: readonly (ColumnBuilder | null)[];
  readonly #sizes: readonly number[];
  readonly #counts: Uint32Array;
  readonly #tags = new GrowingIntegers();
  readonly #positions = new GrowingIntegers();

  constructor(tally: Tally, layout: UnionLayout, payloads: readonly (ColumnBuilder | null)[]) {
    this.#sizes = layout.payloads.map((payload) => (payload === null ? 0 : fixedBytes(payload)));
    this.#tally = tally;
    this.#choice = choiceEncoderOf(layout.shape);
    this.#payloads = payloads;
    this.#counts = new Uint32Array(payloads.length);
  }

  add(value: unknown): void {
    const choice = this.#choice;
    const tag = choice.select(value);
    this.#tags.push(tag);
    this.#positions.push(this.#counts[tag]!++);
    this.#tally.bytes += 2 + this.#sizes[tag]!;
    try {
      this.#payloads[tag]?.add(choice.payloadOf(value));
    } catch (error) {
      throw choice.withinPayload(error);
    }
  }

  take(): Fields {
    const stored: Fields = {
      tags: this.#tags.take(this.#payloads.length - 1),
      positions: this.#positions.take(this.#counts.reduce((a, b) => Math.max(a, b)) - 1),
    };
    this.#counts.fill(0);
    this.#payloads.forEach((payload, i) => payload && (stored[`v${i}`] = payload.take()));
    return stored;
  }
}
