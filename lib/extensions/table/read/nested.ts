// The readers of columns that are made of other columns.

import { newItems } from '../../../codec/read/read-list.js';
import type { Alternative, ChoiceShape, ListShape } from '../../../codec/shape/shape.js';
import { type Choice, choiceOf } from '../../../codec/shape/values.js';
import type { NumberArray } from '../../../support/typed-arrays.js';
import type { Transform } from '../../../types/description.js';
import type { IntegerArray } from '../layout.js';
import { type ColumnReader, isSet } from './column.js';
import { type Lengths, damagedColumn } from './lengths.js';
import type { RecordMaker } from './record-maker.js';

function asArray(values: ArrayLike<unknown>): unknown[] {
  if (Array.isArray(values)) return values;
  const array = newItems(values.length);
  for (let i = 0; i < values.length; i++) array[i] = values[i];
  return array;
}

/** An option of a simple value. Each `None` has a placeholder among the values. */
export class NullableReader implements ColumnReader {
  /** `undefined` where no value is `None`. */
  readonly valid: Uint8Array | undefined;
  readonly inner: ColumnReader;
  /** Its values are `{ some }`. */
  readonly wrapsValues: boolean;
  readonly #none: null | undefined;
  /** `null` where the value of `Some` is its payload, and so needs no building. */
  readonly #some: ((payload: unknown) => unknown) | null;

  constructor(shape: ChoiceShape, valid: Uint8Array | undefined, inner: ColumnReader) {
    this.valid = valid;
    this.inner = inner;
    this.wrapsValues = shape.form === 'some';
    this.#none = shape.form === 'optional' ? undefined : null;
    // A user's transform may give a null, which `build` refuses.
    const mustBuild = this.wrapsValues || inner instanceof ConvertedReader;
    const choice = choiceOf(shape);
    this.#some = mustBuild
      ? (payload): unknown => choice.build(shape.alternatives[1]!, payload)
      : null;
  }

  at(position: number): unknown {
    if (this.valid !== undefined && !isSet(this.valid, position)) return this.#none;
    const value = this.inner.at(position);
    return this.#some === null ? value : this.#some(value);
  }

  prefetch(position: number): void {
    this.inner.prefetch?.(position);
  }

  read(from: number, to: number): ArrayLike<unknown> {
    const { valid } = this;
    const some = this.#some;
    const payloads = this.inner.read(from, to, valid);
    if (valid === undefined && some === null) return payloads;
    const values = newItems(to - from);
    for (let i = 0; i < to - from; i++) {
      if (valid !== undefined && !isSet(valid, from + i)) values[i] = this.#none;
      else values[i] = some === null ? payloads[i] : some(payloads[i]);
    }
    return values;
  }
}

export class ConvertedReader implements ColumnReader {
  readonly type: Transform;
  readonly inner: ColumnReader;

  constructor(type: Transform, inner: ColumnReader) {
    this.type = type;
    this.inner = inner;
  }

  at(position: number): unknown {
    const { decode } = this.type;
    return decode(this.inner.at(position) as never);
  }

  read(from: number, to: number, valid?: Uint8Array): unknown[] {
    const { decode } = this.type;
    const stored = this.inner.read(from, to, valid);
    const values = newItems(to - from);
    for (let i = 0; i < to - from; i++)
      values[i] = valid === undefined || isSet(valid, from + i) ? decode(stored[i] as never) : null;
    return values;
  }
}

export class ListsReader implements ColumnReader {
  readonly lengths: Lengths;
  readonly items: ColumnReader;
  readonly #shape: ListShape;

  constructor(shape: ListShape, lengths: Lengths, items: ColumnReader) {
    this.#shape = shape;
    this.lengths = lengths;
    this.items = items;
  }

  at(position: number): unknown {
    const start = this.lengths.startOf(position);
    const items = this.items.read(start, start + this.#lengthAt(position));
    return this.#shape.arrayClass === null ? asArray(items) : (items as NumberArray).slice();
  }

  read(from: number, to: number): unknown[] {
    const first = this.lengths.startOf(from);
    const items = this.items.read(first, this.lengths.endOfRun(from, to, first));
    const { arrayClass } = this.#shape;
    const values = newItems(to - from);
    for (let i = from, start = 0; i < to; i++) {
      const length = this.#lengthAt(i);
      if (arrayClass === null) {
        const list = newItems(length);
        for (let k = 0; k < length; k++) list[k] = items[start + k];
        values[i - from] = list;
      } else {
        values[i - from] = (items as NumberArray).slice(start, start + length);
      }
      start += length;
    }
    return values;
  }

  #lengthAt(position: number): number {
    const length = this.lengths.each[position]!;
    if (length === (this.#shape.length ?? length)) return length;
    throw damagedColumn();
  }
}

export class RecordsReader implements ColumnReader {
  readonly members: readonly ColumnReader[];
  readonly #maker: RecordMaker;

  constructor(maker: RecordMaker, members: readonly ColumnReader[]) {
    this.#maker = maker;
    this.members = members;
  }

  at(position: number): unknown {
    return this.#maker.one(this.members, position);
  }

  read(from: number, to: number): unknown[] {
    const values = newItems(to - from);
    this.#maker.fill(this.#maker.read(this.members, from, to), to - from, values, 0);
    return values;
  }
}

/** The payloads of one alternative of an enum. */
export interface Payloads {
  readonly count: number;
  readonly column: ColumnReader | null;
}

/** An enum with fields, or an option of what is not simple. Each alternative has a column of its payloads. */
export class UnionReader implements ColumnReader {
  readonly tags: IntegerArray;
  readonly positions: IntegerArray;
  readonly payloads: readonly Payloads[];
  readonly #alternatives: readonly Alternative[];
  readonly #choice: Choice;

  constructor(
    shape: ChoiceShape,
    tags: IntegerArray,
    positions: IntegerArray,
    payloads: readonly Payloads[],
  ) {
    this.#alternatives = shape.alternatives;
    this.#choice = choiceOf(shape);
    this.tags = tags;
    this.positions = positions;
    this.payloads = payloads;
  }

  at(position: number): unknown {
    const tag = this.tags[position]!;
    const payload = this.payloads[tag]!.column?.at(this.positions[position]!);
    return this.#choice.build(this.#alternatives[tag]!, payload);
  }

  read(from: number, to: number): unknown[] {
    const { tags, positions } = this;
    // The values of one alternative have a run of its payloads, which is read as one.
    const spans = new Map<
      number,
      { first: number; count: number; run?: ArrayLike<unknown> | undefined }
    >();
    for (let i = from; i < to; i++) {
      const span = spans.get(tags[i]!);
      if (span === undefined) spans.set(tags[i]!, { first: positions[i]!, count: 1 });
      else span.count++;
    }
    for (const [tag, span] of spans)
      span.run = this.payloads[tag]!.column?.read(span.first, span.first + span.count);
    const values = newItems(to - from);
    for (let i = from; i < to; i++) {
      const { first, run } = spans.get(tags[i]!)!;
      values[i - from] = this.#choice.build(
        this.#alternatives[tags[i]!]!,
        run?.[positions[i]! - first],
      );
    }
    return values;
  }
}
