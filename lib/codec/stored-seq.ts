// The sequences that an ε-copy gives for vectors and arrays.

import { type PathStep, finish, invalidValue, within } from '../errors.js';
import { HOLDINGS, type Holdings, type Span, spanIn } from '../holdings.js';
import type { Reader } from './generate-reader.js';
import type { Input } from './input.js';
import { closedError, lazyError } from './locate.js';
import { arrayClassOf } from './scalars.js';
import { MappedSeq, Seq } from './seq.js';
import type { ListShape, Member, Shape } from './shape.js';
import type { RunSkipper } from './skip.js';
import type { MemorySource } from './source.js';
import { type NumberArray, allocating } from './typed-arrays.js';
import type { Samples } from './vector-index.js';

/** A {@link Seq} of zero-copy items. */
export interface ZeroCopySeq<T> extends Seq<T> {
  /** The items' memory images, over the stored bytes. */
  readonly bytes: Uint8Array;
  /** One field of every item, read without making the items. */
  field<Key extends keyof T>(key: Key): Seq<T[Key]>;
  slice(start?: number, end?: number): ZeroCopySeq<T>;
}

/** What all the sequences of one list type share. */
export interface SeqPlan {
  readonly shape: ListShape;
  readonly readItem: Reader;
  readonly skipRun: RunSkipper;
  readonly readerOf: (shape: Shape) => Reader;
}

/** Items of different sizes, reached from the nearest sample of the index or from the last access. */
export class WalkedSeq<T> extends Seq<T> {
  readonly #input: Input;
  readonly #plan: SeqPlan;
  readonly #start: number;
  readonly #samples: Samples | null;
  #nextIndex = 0;
  #nextOffset: number;

  constructor(input: Input, plan: SeqPlan, start: number, length: number, samples: Samples | null) {
    super(length);
    this.#input = input;
    this.#plan = plan;
    this.#start = start;
    this.#samples = samples;
    this.#nextOffset = start;
  }

  item(index: number): T {
    const input = this.seek(index);
    try {
      const item = this.#plan.readItem(input) as T;
      this.#nextIndex = index + 1;
      this.#nextOffset = input.offset;
      return item;
    } catch (error) {
      throw this.explain(within(error, index));
    }
  }

  /** Moves the input to an item. */
  seek(index: number): Input {
    const input = this.#input;
    const isNext = index === this.#nextIndex;
    input.sequential = isNext && index > 0;
    input.emptyValues = 0;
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
  override [HOLDINGS](): Holdings {
    const holdings = super[HOLDINGS]();
    return { ...holdings, parts: { index: holdings.span && this.#samples?.spanOf(this.length) } };
  }

  explain(error: unknown): unknown {
    return lazyError(error, this.#input, this.#plan.shape, this.#start);
  }

  #walkTo(index: number): void {
    const samples = this.#samples;
    const sample = samples === null ? 0 : Math.floor(index / samples.stride);
    let from = samples === null ? 0 : sample * samples.stride;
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
    const { item } = this.#plan.shape;
    let offset = 0;
    for (const member of item.kind === 'record' ? item.members : []) {
      offset += member.gap;
      if (String(member.key) === String(key)) return this.#column(member, offset) as Seq<T[Key]>;
      offset += member.shape.minSize;
    }
    throw finish(invalidValue("the name of a field of the sequence's structs", key));
  }

  #column({ key, shape }: Member, offset: number): Seq<unknown> {
    const { buffer, byteOffset } = this.#memory();
    const start = byteOffset + this.#start + offset;
    const stride = this.#plan.shape.item.minSize / shape.minSize;
    const span = (this.length - 1) * stride + 1;
    const arrayClass = arrayClassOf(shape.type);
    const isAligned = Number.isInteger(stride) && start % shape.minSize === 0;
    if (arrayClass !== null && isAligned && span > 0 && span < 2 ** 32) {
      return new NumberColumn(
        new arrayClass(buffer, start, span),
        stride,
        this.length,
        this.#input.body!.file,
      );
    }
    const read = this.#plan.readerOf(shape);
    return new MappedSeq(this.length, (index) => this.#read(read, index, offset, key), this);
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

/** A numeric field of zero-copy structs, read through a typed array at a stride. */
class NumberColumn extends Seq<number | bigint> {
  readonly #numbers: NumberArray;
  readonly #stride: number;
  readonly #file: string | undefined;

  constructor(numbers: NumberArray, stride: number, length: number, file: string | undefined) {
    super(length);
    this.#numbers = numbers;
    this.#stride = stride;
    this.#file = file;
  }

  spanOf(start: number, length: number): Span {
    const size = this.#numbers.BYTES_PER_ELEMENT;
    const step = this.#stride * size;
    return spanIn(this.#numbers, start * step, (start + length - 1) * step + size);
  }

  // Its own copy keeps this call apart from every other kind of Seq, so that V8 inlines it.
  override at(index: number): number | bigint | undefined {
    return (
      (Number.isInteger(index) ? this.#numbers[index * this.#stride] : undefined) ?? super.at(index)
    );
  }

  item(index: number): number | bigint {
    const value = this.#numbers[index * this.#stride];
    if (value === undefined) throw closedError(this.#file);
    return value;
  }
}
