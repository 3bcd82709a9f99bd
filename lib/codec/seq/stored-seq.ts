// The sequences that an ε-copy gives for vectors and arrays.

import {
  type PathStep,
  addErrorContext,
  invalidValue,
  withErrorContext,
  within,
} from '../../support/errors.js';
import { FOOTPRINT, type Footprint, type Span, spanIn } from '../../support/footprint.js';
import { forwardToOriginal, originalOf } from '../../support/originals.js';
import { type NumberArray, allocating } from '../../support/typed-arrays.js';
import type { Input } from '../bytes/input.js';
import type { MemorySource } from '../bytes/source.js';
import { type Samples, damagedIndex } from '../bytes/vector-index.js';
import type { Reader } from '../read/generate-reader.js';
import { arrayClassOf } from '../shape/scalars.js';
import type { ListShape, Member, Shape } from '../shape/shape.js';
import { closedError, lazyError } from '../walk/locate.js';
import { type RunSkipper, skipperOf } from '../walk/skip.js';
import { type Column, NumberColumn, type StridedNumbers } from './column.js';
import { ComputedSeq } from './computed-seq.js';
import { Seq } from './seq.js';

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
  #nextIndex = 0;
  #nextOffset: number;
  /** Where the item before that one begins, which a nested loop reads again and again. */
  #lastOffset: number;

  /** The input is at the end of the list. */
  constructor(input: Input, plan: SeqPlan, start: number, length: number, samples: Samples | null) {
    super(length);
    this.#input = input;
    this.#plan = plan;
    this.#start = start;
    this.#end = input.offset;
    this.#samples = samples;
    this.#nextOffset = start;
    this.#lastOffset = start;
  }

  get itemShape(): Shape {
    return this.#plan.shape.item;
  }

  item(index: number): T {
    if (!(#input in this)) return originalOf<WalkedSeq<T>>(this).item(index);
    return this.readWith(this.#plan.readItem, index) as T;
  }

  /** Reads an item in a way of the caller's, which must move past all of it. */
  readWith<Argument>(
    read: (input: Input, argument: Argument) => unknown,
    index: number,
    argument?: Argument,
  ): unknown {
    if (!(#input in this)) return originalOf<WalkedSeq<T>>(this).readWith(read, index, argument);
    const input = this.#input;
    const limit = this.#seek(index);
    const start = input.offset;
    try {
      const item = read(input, argument!);
      const { offset } = input;
      // If an index could make items overlap, a small file could hold a value of any size.
      if (index + 1 < this.length ? offset > limit : offset !== this.#end) throw damagedIndex();
      this.#nextIndex = index + 1;
      this.#nextOffset = offset;
      this.#lastOffset = start;
      return item;
    } catch (error) {
      throw this.#explain(within(error, index));
    }
  }

  /** `readWith`, for an item that is known to begin `offset` bytes after the first. */
  readAt<Argument>(
    read: (input: Input, argument: Argument) => unknown,
    index: number,
    argument: Argument,
    offset: number,
  ): unknown {
    const input = this.#input;
    try {
      return read(input.restartAt(this.#start + offset), argument);
    } catch (error) {
      throw this.#explain(within(error, index));
    }
  }

  /** Where the items lie, for a walk of the caller's. */
  get layout(): { items: Span; samples: Samples | null } {
    return {
      items: spanIn(this.#input.body!.source, this.#start, this.#end),
      samples: this.#samples,
    };
  }

  spanOf(start: number, length: number): Span | undefined {
    const input = this.#input;
    const { source } = input.body!;
    if (source.isGone) return undefined;
    this.#seek(start);
    const from = input.offset;
    this.readWith(skipperOf(this.itemShape), start + length - 1);
    return spanIn(source, from, input.offset);
  }

  /** @internal */
  override [FOOTPRINT](): Footprint {
    const footprint = super[FOOTPRINT]();
    return { ...footprint, parts: { index: footprint.span && this.#samples?.spanOf(this.length) } };
  }

  #explain(error: unknown): unknown {
    return lazyError(error, this.#input, this.#plan.shape, this.#start);
  }

  /** Moves the input to an item, and returns where that must end at the latest. */
  #seek(index: number): number {
    const input = this.#input;
    const isNext = index === this.#nextIndex;
    try {
      if (!isNext && index !== this.#nextIndex - 1) return this.#walkTo(index);
      input.restartAt(isNext ? this.#nextOffset : this.#lastOffset);
      return this.#end;
    } catch (error) {
      throw this.#explain(error);
    }
  }

  #walkTo(index: number): number {
    const samples = this.#samples;
    const sample = samples === null ? 0 : Math.floor(index / samples.stride);
    let from = samples === null ? 0 : sample * samples.stride;
    const isLastRun = samples === null || from + samples.stride >= this.length;
    const limit = isLastRun ? this.#end : samples.offsetOf(sample + 1);
    if (this.#nextIndex >= from && this.#nextIndex < index) {
      from = this.#nextIndex;
      this.#input.restartAt(this.#nextOffset);
    } else if (samples === null) {
      this.#input.restartAt(this.#start);
    } else {
      this.#input
        .restartAt(samples.offsetOf(sample))
        .prefetch((index + 1 - from) * samples.itemBytes);
    }
    this.#plan.skipRun(this.#input, from, index);
    return limit;
  }

  static {
    forwardToOriginal(this, (self) => #input in self, ['item', 'readWith']);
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
    if (!(#input in this)) return originalOf<StridedSeq<T>>(this).item(index);
    return this.#read(this.#plan.readItem, index, 0, undefined) as T;
  }

  spanOf(start: number, length: number): Span {
    const size = this.#plan.shape.item.minSize;
    const from = this.#start + start * size;
    return spanIn(this.#input.body!.source, from, from + length * size);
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
      return read(input.restartAt(this.#start + index * this.#plan.shape.item.minSize + offset));
    } catch (error) {
      throw this.#explain(
        within(key === undefined ? error : within(error, key), this.#first + index),
      );
    }
  }

  #memory(): MemorySource {
    const source = this.#input.body!.source;
    if (source.isGone) throw closedError(this.#input.body!.file);
    return source;
  }

  #explain(error: unknown): unknown {
    return lazyError(error, this.#input, this.#plan.shape, this.#start);
  }

  static {
    forwardToOriginal(this, (self) => #input in self, ['item']);
  }
}
