// The builders of columns that are made of other columns.

import { Program, canGenerate } from '../../../codec/shape/program.js';
import type {
  ChoiceShape,
  ListShape,
  RecordShape,
  TransformShape,
} from '../../../codec/shape/shape.js';
import {
  type Choice,
  type Fields,
  checkRecord,
  choiceOf,
  emptyRecord,
  setProperty,
} from '../../../codec/shape/values.js';
import {
  ChunkedItems,
  isAsyncSource,
  isChunkOf,
  type ItemSource,
  itemSourceOf,
  readOnce,
} from '../../../codec/write/item-source.js';
import { fieldCode, fieldsCode, fieldsToWrite } from '../../../codec/write/record-fields.js';
import { outOfConversion } from '../../../codec/write/write.js';
import { failure, within } from '../../../support/errors.js';
import { memoize } from '../../../support/memo.js';
import { type NumberArray, checkAttached, typedArrayName } from '../../../support/typed-arrays.js';
import { GrowingIntegers } from '../growing-integers.js';
import {
  BitsBuilder,
  type ColumnBuilder,
  LengthsBuilder,
  type SimpleBuilder,
  type Tally,
} from './builder.js';
import type { NumbersBuilder } from './simple.js';

export class NullableBuilder implements SimpleBuilder {
  readonly #choice: Choice;
  readonly #inner: SimpleBuilder;
  readonly #valid = new BitsBuilder();
  #hasNone = false;

  constructor(shape: ChoiceShape, inner: SimpleBuilder) {
    this.#choice = choiceOf(shape);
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
  readonly #lengths = new LengthsBuilder();

  constructor(tally: Tally, shape: ListShape, items: ColumnBuilder) {
    this.#tally = tally;
    this.#shape = shape;
    this.#items = items;
  }

  add(value: unknown): void {
    const length = Array.isArray(value) ? this.#addArray(value) : this.#addOther(value);
    checkLength(length, this.#shape.length);
    this.#lengths.each.push(length);
    // Items that take less than a byte must fill a batch too.
    this.#tally.bytes += 1 + (length >>> 3);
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
    checkLength(count, length);
    return count;
  }
}

export function checkLength(length: number, expected: number | null): void {
  if (length !== (expected ?? length))
    throw failure('INVALID_VALUE', `expected ${expected} items, got ${length}`);
}

type RecordAdder = (builders: readonly ColumnBuilder[], value: unknown) => void;

function generatedAdder(shape: RecordShape): RecordAdder | undefined {
  const program = new Program();
  const keys = shape.members.map(({ key }) => key);
  program.add(
    `${program.constant(checkRecord)}(${program.constant(shape)}, value);`,
    fieldsCode(program, shape, 'value'),
    'let member = 0;',
    'try {',
    ...keys.map((_, i) => `member = ${i}; builders[${i}].add(${fieldCode(program, shape, i)});`),
    `} catch (error) { throw ${program.constant(within)}(error, ${program.constant(keys)}[member]); }`,
  );
  return program.compile('builders, value');
}

const recordAdderOf = memoize((shape: RecordShape): RecordAdder => {
  const generated = canGenerate(shape) && generatedAdder(shape);
  if (generated) return generated;
  return (builders, value) => {
    const fieldAt = fieldsToWrite(shape, value);
    shape.members.forEach(({ key }, i) => {
      try {
        builders[i]!.add(fieldAt(i));
      } catch (error) {
        throw within(error, key);
      }
    });
  };
});

export class RecordsBuilder implements ColumnBuilder {
  readonly #shape: RecordShape;
  readonly #members: readonly ColumnBuilder[];
  readonly #add: RecordAdder;

  constructor(shape: RecordShape, members: readonly ColumnBuilder[]) {
    this.#shape = shape;
    this.#members = members;
    this.#add = recordAdderOf(shape);
  }

  add(value: unknown): void {
    this.#add(this.#members, value);
  }

  take(): Fields {
    const stored = emptyRecord(this.#shape);
    this.#shape.members.forEach(({ key }, i) => setProperty(stored, key, this.#members[i]!.take()));
    return stored;
  }
}

export class UnionBuilder implements ColumnBuilder {
  readonly #tally: Tally;
  readonly #choice: Choice;
  readonly #payloads: readonly (ColumnBuilder | null)[];
  readonly #counts: Uint32Array;
  readonly #tags = new GrowingIntegers();
  readonly #positions = new GrowingIntegers();

  constructor(tally: Tally, shape: ChoiceShape, payloads: readonly (ColumnBuilder | null)[]) {
    this.#tally = tally;
    this.#choice = choiceOf(shape);
    this.#payloads = payloads;
    this.#counts = new Uint32Array(payloads.length);
  }

  add(value: unknown): void {
    const choice = this.#choice;
    const tag = choice.select(value);
    this.#tags.push(tag);
    this.#positions.push(this.#counts[tag]!++);
    this.#tally.bytes += 3;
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
