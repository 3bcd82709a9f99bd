// The builders of columns that have no other column inside them, except for strings.

import { type ScalarCodec, scalarCodec } from '../../../codec/shape/scalars.js';
import { type Choice, checkEmpty, choiceOf } from '../../../codec/shape/values.js';
import { fieldsToWrite } from '../../../codec/write/record-fields.js';
import { invalidValue } from '../../../support/errors.js';
import { GrowingBytes } from '../../../support/growing-bytes.js';
import type { NumberArray, NumberArrayClass } from '../../../support/typed-arrays.js';
import { SCALAR_SIZES } from '../../../types/description.js';
import { GrowingIntegers } from '../growing-integers.js';
import type { LayoutOf, NumbersLayout, StoredIntegers } from '../layout.js';
import { BitsBuilder, type ColumnBuilder, type SimpleBuilder, type Tally } from './builder.js';

export class NumbersBuilder implements SimpleBuilder {
  readonly #tally: Tally;
  readonly #bytes = new GrowingBytes();
  readonly #size: number;
  readonly #put: ScalarCodec['put'];
  readonly #arrayClass: NumberArrayClass;

  constructor(tally: Tally, { type, arrayClass }: NumbersLayout) {
    this.#tally = tally;
    this.#size = SCALAR_SIZES[type.name];
    this.#put = scalarCodec(type).put;
    this.#arrayClass = arrayClass;
  }

  add(value: unknown): void {
    const at = this.#claim(this.#size);
    this.#put(this.#bytes.view, at, value);
  }

  /** Takes a typed array of the column's own class. */
  addAll({ buffer, byteOffset, byteLength }: NumberArray): void {
    const at = this.#claim(byteLength);
    this.#bytes.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), at);
  }

  addPlaceholder(): void {
    const at = this.#claim(this.#size);
    for (let i = 0; i < this.#size; i++) this.#bytes.bytes[at + i] = 0;
  }

  take(): NumberArray {
    const { buffer, length } = this.#bytes.used().slice();
    this.#bytes.length = 0;
    return new this.#arrayClass(buffer, 0, length / this.#arrayClass.BYTES_PER_ELEMENT);
  }

  #claim(size: number): number {
    this.#tally.bytes += size;
    return this.#bytes.claim(size);
  }
}

export class BooleansBuilder implements SimpleBuilder {
  readonly #bits = new BitsBuilder();

  add(value: unknown): void {
    if (typeof value !== 'boolean') throw invalidValue('true or false', value);
    this.#bits.add(value);
  }

  addPlaceholder(): void {
    this.#bits.add(false);
  }

  take(): Uint8Array {
    return this.#bits.take();
  }
}

export class NamesBuilder implements SimpleBuilder {
  readonly #tally: Tally;
  readonly #codes = new GrowingIntegers();
  readonly #choice: Choice;
  readonly #count: number;

  constructor(tally: Tally, { shape }: LayoutOf<'names'>) {
    this.#tally = tally;
    this.#choice = choiceOf(shape);
    this.#count = shape.alternatives.length;
  }

  add(value: unknown): void {
    this.#codes.push(this.#choice.select(value));
    this.#tally.bytes += 1;
  }

  addPlaceholder(): void {
    this.#codes.push(0);
  }

  take(): StoredIntegers {
    return this.#codes.take(this.#count - 1);
  }
}

export class EmptyBuilder implements ColumnBuilder {
  readonly #bits = new BitsBuilder();
  readonly #shape: LayoutOf<'empty'>['shape'];

  constructor({ shape }: LayoutOf<'empty'>) {
    this.#shape = shape;
  }

  add(value: unknown): void {
    const shape = this.#shape;
    if (shape.kind === 'record') fieldsToWrite(shape, value);
    else checkEmpty(shape, value);
    this.#bits.add(false);
  }

  take(): Uint8Array {
    return this.#bits.take();
  }
}
