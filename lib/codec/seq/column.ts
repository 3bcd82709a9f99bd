import { type Span, spanIn } from '../../support/footprint.js';
import { forwardToOriginal } from '../../support/originals.js';
import { closedError } from '../walk/locate.js';
import { Seq } from './seq.js';
import type { NumberArray } from '../../support/typed-arrays.js';

/** One field of a run of structs. That of struct `i` is `values[i * stride]`. */
export interface Column<Value> {
  /** A typed array over the stored bytes, or a copy where a packed struct misaligns the field. */
  readonly values: ArrayLike<Value>;
  /** The distance in `values` from one struct's field to the next one's. */
  readonly stride: number;
}

export interface StridedNumbers {
  readonly values: NumberArray;
  readonly stride: number;
}

/** A numeric field of zero-copy structs, read through a typed array at a stride. */
export class NumberColumn extends Seq<number | bigint> {
  readonly #numbers: NumberArray;
  readonly #stride: number;
  readonly #file: string | undefined;

  constructor({ values, stride }: StridedNumbers, length: number, file: string | undefined) {
    super(length);
    this.#numbers = values;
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
    // A path that could give `undefined` without a call would make V8 box every number.
    if ((index | 0) === index) {
      try {
        const value = this.#numbers[index * this.#stride];
        if (value !== undefined) return value;
      } catch {
        // This is a proxy or a copy, which `item` sees to. A test would make a scan five times as slow.
      }
    }
    return super.at(index);
  }

  item(index: number): number | bigint {
    const value = this.#numbers[index * this.#stride];
    if (value === undefined) throw closedError(this.#file);
    return value;
  }

  static {
    forwardToOriginal(this, (self) => #numbers in self, ['at']);
  }
}
