// Finds the parts of a typed value by their offsets, with the codec's own walks. Each method may miss
// bytes, so it is called inside a task of a reading.

import { Input } from '../../codec/bytes/input.js';
import { type Samples, type VectorIndex, damagedIndex } from '../../codec/bytes/vector-index.js';
import { fullListReader } from '../../codec/read/read-list.js';
import { fullReaderOf, runReaderOf } from '../../codec/read/read.js';
import {
  type ListShape,
  type PaddedShape,
  type RecordShape,
  type Shape,
  withoutTransformShapes,
} from '../../codec/shape/shape.js';
import { enterList, findSamples, runSkipperOf, skipperOf } from '../../codec/walk/skip.js';
import type { Trailer } from '../../format/trailer/trailer.js';
import { invalidData } from '../../support/errors.js';
import { checkArrayLength } from '../../support/limits.js';
import { paddingTo } from '../../types/c-layout.js';
import type { Reading } from '../reading.js';
import { SparseView, sparseIndex } from '../sparse.js';

/** A part of up to this many bytes is fetched whole as soon as it is entered, which spares later requests. */
export const SMALL_BYTES: number = 2 ** 17;

/** The body of a file, as one reading sees it. */
export class RemoteBody {
  readonly reading: Reading;
  readonly #trailer: Trailer;
  #index: VectorIndex | undefined;

  constructor(reading: Reading, trailer: Trailer) {
    this.reading = reading;
    this.#trailer = trailer;
  }

  /** A cursor that can skip values of a shape. One with no long vectors needs none of the index. */
  inputAt(offset: number, skipped?: Shape): Input {
    const { reading } = this;
    const index = skipped?.height ? (this.#index ??= sparseIndex(reading, this.#trailer)) : null;
    return new Input(reading, offset, this.#trailer.bodyEnd, index);
  }
}

/** Where a value of some shape is. */
export class Place {
  readonly body: RemoteBody;
  readonly shape: Shape;
  readonly start: number;
  #end: number | undefined;
  /** Where the members of a record begin, their gaps included, as far as they have been walked. */
  readonly #members: number[];

  constructor(body: RemoteBody, shape: Shape, start: number, end?: number) {
    this.body = body;
    this.shape = shape;
    this.start = start;
    this.#end = end;
    this.#members = [start];
  }

  /** The full copy. */
  read(): unknown {
    const { body, shape, start } = this;
    const end = (this.#end ??= endOf(body, shape, start));
    body.reading.require(start, end);
    return readExactly(body.inputAt(start), end, fullReaderOf(shape));
  }

  /** The same bytes, from an offset on, as another shape. */
  as(shape: Shape, start: number = this.start, tail: number = 0): Place {
    return new Place(
      this.body,
      shape,
      start,
      this.#end === undefined ? undefined : this.#end - tail,
    );
  }

  /** The image after the padding that this value begins with. */
  get unpadded(): Place {
    const { padUnit, inner } = this.shape as PaddedShape;
    return this.as(inner, this.start + paddingTo(padUnit, this.start));
  }

  /** The value under any conversions. */
  get stored(): Place {
    return this.as(withoutTransformShapes(this.shape));
  }

  /** The member of a record that has this key, as a property does. */
  member(key: string): Place | undefined {
    const { members, tail } = this.shape as RecordShape;
    const position = members.findIndex((each) => !each.isSkipped && String(each.key) === key);
    if (position < 0) return undefined;
    const starts = this.#members;
    if (position > 0 && this.#end !== undefined && this.#end - this.start <= SMALL_BYTES)
      this.body.reading.require(this.start, this.#end);
    while (starts.length <= position) {
      const { gap, shape } = members[starts.length - 1]!;
      starts.push(endOf(this.body, shape, starts.at(-1)! + gap));
    }
    const { gap, shape } = members[position]!;
    const start = starts[position]! + gap;
    if (position === members.length - 1) return this.as(shape, start, tail);
    return new Place(this.body, shape, start, starts[position + 1]);
  }

  /** The member of a struct that is known to have it. */
  field(key: string): Place {
    return this.member(key)!.stored;
  }

  list(): StoredList {
    return new StoredList(this.body, this.shape as ListShape, this.start);
  }
}

function endOf(body: RemoteBody, shape: Shape, start: number): number {
  const input = body.inputAt(start, shape);
  skipperOf(shape)(input);
  return input.offset;
}

function readExactly(input: Input, end: number, read: (input: Input) => unknown): unknown {
  const value = read(input);
  if (input.offset === end) return value;
  throw invalidData(`a value ends at byte ${input.offset}, and the trailer says ${end}`);
}

/** The items of a vector or an array. */
export class StoredList {
  readonly length: number;
  readonly shape: ListShape;
  readonly #body: RemoteBody;
  readonly #start: number;
  #samples: Samples | null | undefined;

  constructor(body: RemoteBody, shape: ListShape, start: number) {
    const input = body.inputAt(start);
    this.length = enterList(input, shape);
    this.shape = shape;
    this.#body = body;
    this.#start = input.offset;
  }

  /** How many items follow each other from one that can be reached at once. */
  get stride(): number {
    return this.shape.item.size === null ? (this.#findSamples()?.stride ?? this.length) : 1;
  }

  /** The items' bytes, if those are all of one size. */
  get view(): SparseView {
    return new SparseView(this.#body.reading, this.#start, this.length * this.shape.item.size!);
  }

  /** Where an item begins, or the last one ends. */
  offsetOf(position: number): number {
    const { item } = this.shape;
    if (item.size !== null || position === 0) return this.#start + position * item.minSize;
    const samples = this.#findSamples();
    if (samples !== null && position === this.length) return samples.end;
    const from = position - (position % (samples?.stride ?? Infinity));
    const start = samples?.offsetOf(from / samples.stride) ?? this.#start;
    if (from === position) return start;
    const end =
      samples === null ? start : this.offsetOf(Math.min(from + samples.stride, this.length));
    if (end - start <= SMALL_BYTES) this.#body.reading.require(start, end);
    const input = this.#body.inputAt(start, item);
    runSkipperOf(item)(input, from, position);
    return input.offset;
  }

  item(position: number): Place {
    const isLastOfRun = (position + 1) % this.stride === 0 && this.#samples !== null;
    const end = isLastOfRun ? this.offsetOf(position + 1) : undefined;
    return new Place(this.#body, this.shape.item, this.offsetOf(position), end);
  }

  /** The full copy of some items. */
  read(from: number, to: number): unknown {
    const { shape } = this;
    if (shape.arrayClass === null) checkArrayLength(to - from);
    const [start, end] = [this.offsetOf(from), this.offsetOf(to)];
    if (end < start) throw damagedIndex();
    this.#body.reading.require(start, end);
    const slice = { ...shape, length: to - from, padUnit: 1 };
    return readExactly(
      this.#body.inputAt(start),
      end,
      fullListReader(slice, runReaderOf(shape.item)),
    );
  }

  /** Gives a cursor at an item to a reader of the caller's. */
  inputAt(position: number): Input {
    return this.#body.inputAt(this.offsetOf(position), this.shape.item);
  }

  #findSamples(): Samples | null {
    if (this.#samples !== undefined) return this.#samples;
    const { shape, length } = this;
    return (this.#samples = findSamples(this.#body.inputAt(this.#start, shape), shape, length));
  }
}
