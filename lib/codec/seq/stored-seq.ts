// The sequences that an ε-copy gives for vectors and arrays.

import {
  type PathStep,
  addErrorContext,
  withErrorContext,
  invalidValue,
  within,
} from '../../support/errors.js';
import { FOOTPRINT, type Footprint, type Span, spanIn } from '../../support/footprint.js';
import { type Column, NumberColumn, type StridedNumbers } from './column.js';
import type { Reader } from '../read/generate-reader.js';
import type { Input } from '../bytes/input.js';
import { closedError, lazyError } from '../walk/locate.js';
import { ComputedSeq } from './computed-seq.js';
import { skipStringIfEqual } from '../read/read-string.js';
import { arrayClassOf } from '../shape/scalars.js';
import { Seq } from './seq.js';
import type { ListShape, Member, RecordShape, Shape } from '../shape/shape.js';
import type { RunSkipper } from '../walk/skip.js';
import type { MemorySource } from '../bytes/source.js';
import { type NumberArray, allocating } from '../../support/typed-arrays.js';
import { type Samples, damagedIndex } from '../bytes/vector-index.js';

/** A {@link Seq} of zero-copy items. */
export interface ZeroCopySeq<T> extends Seq<T> {
  /** The items' memory images, over the stored bytes. */
  readonly bytes: Uint8Array;
  /** One field of every item, read without making the items. */
  field<Key extends keyof T>(key: Key): Seq<T[Key]>;
  /** A numeric field of every item, as a typed array to step through: the fastest way to scan it. */
  column<Key extends keyof T>(key: Key): Column<T[Key]>;
  slice(start?: number, end?: number): ZeroCopySeq<T>;
}

/** What all the sequences of one list type share. */
export interface SeqPlan {
  readonly shape: ListShape;
  readItem: Reader;
  readSecond?: Reader;
  readonly skipRun: RunSkipper;
  readonly readerOf: (shape: Shape) => Reader;
}

/** Items of different sizes, reached from the nearest sample of the index or from the last access. */
export class WalkedSeq<T> extends Seq<T> {
  readonly #input: Input;
  readonly #plan: SeqPlan;
  readonly #start: number;
  readonly #end: number;
  readonly #samples: Samples | null;
  /** Where the item that was last sought must end at the latest. */
  #limit: number;
  #nextIndex = 0;
  #nextOffset: number;

  /** The input is at the end of the list. */
  constructor(input: Input, plan: SeqPlan, start: number, length: number, samples: Samples | null) {
    super(length);
    this.#input = input;
    this.#plan = plan;
    this.#start = start;
    this.#end = this.#limit = input.offset;
    this.#samples = samples;
    this.#nextOffset = start;
  }

  item(index: number): T {
    const input = this.seek(index);
    // A transform may read other items of this very sequence.
    const limit = this.#limit;
    try {
      const item = this.#plan.readItem(input) as T;
      const { offset } = input;
      this.#checkEnd(index, offset, limit);
      this.#nextIndex = index + 1;
      this.#nextOffset = offset;
      return item;
    } catch (error) {
      throw this.explain(within(error, index));
    }
  }

  /** The value of a map's entry, if its key is the string of these bytes. It spares making the key. */
  valueIfKeyIs(index: number, text: DataView, size: number): { value: unknown } | undefined {
    const input = this.seek(index);
    const limit = this.#limit;
    try {
      if (!skipStringIfEqual(input, text, size)) return undefined;
      const { item } = this.#plan.shape;
      this.#plan.readSecond ??= this.#plan.readerOf((item as RecordShape).members[1]!.shape);
      const value = this.#plan.readSecond(input);
      this.#checkEnd(index, input.offset, limit);
      return { value };
    } catch (error) {
      throw this.explain(within(within(error, 'value'), index));
    }
  }

  /** Moves the input to an item. */
  seek(index: number): Input {
    const input = this.#input;
    const isNext = index === this.#nextIndex;
    input.sequential = isNext && index > 0;
    input.emptyValues = 0;
    this.#limit = this.#end;
    try {
      if (isNext) input.seek(this.#nextOffset);
      else this.#walkTo(index);
    } catch (error) {
      throw this.explain(error);
    }
    return input;
  }

  spanOf(start: number, length: number): Span | undefined {
    const source = this.#input.source as MemorySource;
    if (source.isGone) return undefined;
    const from = this.seek(start).offset;
    const last = start + length - 1;
    const input = this.seek(last);
    try {
      this.#plan.skipRun(input, last, last + 1);
    } catch (error) {
      throw this.explain(error);
    }
    return spanIn(source, from, input.offset);
  }

  /** @internal */
  override [FOOTPRINT](): Footprint {
    const footprint = super[FOOTPRINT]();
    return { ...footprint, parts: { index: footprint.span && this.#samples?.spanOf(this.length) } };
  }

  explain(error: unknown): unknown {
    return lazyError(error, this.#input, this.#plan.shape, this.#start);
  }

  /** If an index could make items overlap, a small file could hold a value of any size. */
  #checkEnd(index: number, end: number, limit: number): void {
    if (index + 1 < this.length ? end > limit : end !== this.#end) throw damagedIndex();
  }

  #walkTo(index: number): void {
    const samples = this.#samples;
    const sample = samples === null ? 0 : Math.floor(index / samples.stride);
    let from = samples === null ? 0 : sample * samples.stride;
    if (samples !== null && from + samples.stride < this.length)
      this.#limit = samples.offsetOf(sample + 1);
    if (this.#nextIndex >= from && this.#nextIndex < index) {
      from = this.#nextIndex;
      this.#input.seek(this.#nextOffset);
    } else {
      this.#input.seek(samples === null ? this.#start : samples.offsetOf(sample));
    }
    this.#plan.skipRun(this.#input, from, index);
  }
}

/** Items of one size, or one field of each. */
export class StridedSeq<T> extends Seq<T> implements ZeroCopySeq<T> {
  readonly #input: Input;
  readonly #plan: SeqPlan;
  readonly #start: number;
  /** The position in the stored list of the first item. */
  readonly #first: number;

  constructor(input: Input, plan: SeqPlan, start: number, length: number, first: number = 0) {
    super(length);
    this.#input = input;
    this.#plan = plan;
    this.#start = start;
    this.#first = first;
  }

  get bytes(): Uint8Array {
    const { buffer, byteOffset } = this.#memory();
    const size = this.length * this.#plan.shape.item.minSize;
    try {
      return allocating(
        `a Uint8Array of ${size} bytes`,
        () => new Uint8Array(buffer, byteOffset + this.#start, size),
      );
    } catch (error) {
      throw this.#explain(error);
    }
  }

  item(index: number): T {
    return this.#read(this.#plan.readItem, index, 0, undefined) as T;
  }

  spanOf(start: number, length: number): Span {
    const size = this.#plan.shape.item.minSize;
    const from = this.#start + start * size;
    return spanIn(this.#input.source as MemorySource, from, from + length * size);
  }

  override range(start: number, length: number): Seq<T> {
    const offset = this.#start + start * this.#plan.shape.item.minSize;
    return new StridedSeq(this.#input, this.#plan, offset, length, this.#first + start);
  }

  override slice(start?: number, end?: number): ZeroCopySeq<T> {
    return super.slice(start, end) as StridedSeq<T>;
  }

  field<Key extends keyof T>(key: Key): Seq<T[Key]> {
    const { member, offset } = this.#find(key);
    const column = this.#columnInPlace(member, offset);
    if (column !== undefined) {
      return new NumberColumn(column, this.length, this.#input.body!.file) as Seq<unknown> as Seq<
        T[Key]
      >;
    }
    const read = this.#plan.readerOf(member.shape);
    return new ComputedSeq(
      this.length,
      (index) => this.#read(read, index, offset, member.key) as T[Key],
      this,
    );
  }

  column<Key extends keyof T>(key: Key): Column<T[Key]> {
    const { member, offset } = this.#find(key);
    const arrayClass = arrayClassOf(member.shape.type);
    if (arrayClass === null)
      throw addErrorContext(invalidValue('the name of a field that a typed array can hold', key));
    const copy = (): NumberArray => {
      const values = allocating(
        `a ${arrayClass.name} of ${this.length} items`,
        () => new arrayClass(this.length),
      );
      this.field(key).forEach((value, i) => (values[i] = value as never));
      return values;
    };
    const column = this.#columnInPlace(member, offset) ?? {
      values: withErrorContext(copy),
      stride: 1,
    };
    return column as Column<unknown> as Column<T[Key]>;
  }

  #find(key: PropertyKey): { member: Member; offset: number } {
    const { item } = this.#plan.shape;
    let offset = 0;
    for (const member of item.kind === 'record' ? item.members : []) {
      offset += member.gap;
      if (String(member.key) === String(key)) return { member, offset };
      offset += member.shape.minSize;
    }
    throw addErrorContext(invalidValue("the name of a field of the sequence's structs", key));
  }

  #columnInPlace({ shape }: Member, offset: number): StridedNumbers | undefined {
    const { buffer, byteOffset } = this.#memory();
    const start = byteOffset + this.#start + offset;
    const stride = this.#plan.shape.item.minSize / shape.minSize;
    const span = (this.length - 1) * stride + 1;
    const arrayClass = arrayClassOf(shape.type);
    const isAligned = Number.isInteger(stride) && start % shape.minSize === 0;
    if (arrayClass === null || !isAligned || span <= 0 || span >= 2 ** 32) return undefined;
    return { values: new arrayClass(buffer, start, span), stride };
  }

  #read(read: Reader, index: number, offset: number, key: PathStep | undefined): unknown {
    const input = this.#input;
    try {
      input.seek(this.#start + index * this.#plan.shape.item.minSize + offset);
      return read(input);
    } catch (error) {
      throw this.#explain(
        within(key === undefined ? error : within(error, key), this.#first + index),
      );
    }
  }

  #memory(): MemorySource {
    const source = this.#input.source as MemorySource;
    if (source.isGone) throw closedError(this.#input.body!.file);
    return source;
  }

  #explain(error: unknown): unknown {
    return lazyError(error, this.#input, this.#plan.shape, this.#start);
  }
}
