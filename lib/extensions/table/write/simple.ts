// The builders of columns that have no other column inside them, except for strings.

import { newNumbers } from '../../../codec/read/read-list.js';
import { type Put, putterOf } from '../../../codec/write/put-scalar.js';
import { checkEmpty } from '../../../codec/shape/values.js';
import { type ChoiceEncoder, choiceEncoderOf } from '../../../codec/write/choice-encoder.js';
import { fieldsToWrite } from '../../../codec/write/record-fields.js';
import { viewOf } from '../../../support/bytes.js';
import { invalidValue } from '../../../support/errors.js';
import type { NumberArray, NumberArrayClass } from '../../../support/typed-arrays.js';
import { SCALAR_SIZES } from '../../../types/description.js';
import { GrowingIntegers } from '../growing-integers.js';
import type { LayoutOf, NumbersLayout, StoredIntegers } from '../layout.js';
import { BitsBuilder, type SimpleBuilder } from './builder.js';

export class NumbersBuilder implements SimpleBuilder {
  /** Generated code adds to these two itself, where the typed array holds a value as it is. */
  words: NumberArray;
  length = 0;
  #view: DataView;
  readonly #wordsEach: number;
  readonly #put: Put;
  readonly #arrayClass: NumberArrayClass;

  constructor({ type, arrayClass }: NumbersLayout) {
    this.words = new arrayClass(0);
    this.#view = viewOf(this.words);
    this.#wordsEach = SCALAR_SIZES[type.name] / arrayClass.BYTES_PER_ELEMENT;
    this.#put = putterOf(type);
    this.#arrayClass = arrayClass;
  }

  add(value: unknown): void {
    const at = this.#claim(this.#wordsEach);
    this.#put(this.#view, at * this.#arrayClass.BYTES_PER_ELEMENT, value);
  }

  /** Takes a typed array of the column's own class. */
  addAll(numbers: NumberArray): void {
    const at = this.#claim(numbers.length);
    this.words.set(numbers as never, at);
  }

  addPlaceholder(): void {
    this.#claim(this.#wordsEach);
  }

  take(): NumberArray {
    const taken = this.words.subarray(0, this.length);
    this.#setWords(this.length);
    this.length = 0;
    return taken;
  }

  #claim(count: number): number {
    const { words, length } = this;
    if (length + count > words.length) {
      this.#setWords(Math.max(length + count, 2 * length, 256));
      this.words.set(words as never);
    }
    this.length += count;
    return length;
  }

  #setWords(capacity: number): void {
    this.words = newNumbers(this.#arrayClass, capacity);
    this.#view = viewOf(this.words);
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
  readonly #codes = new GrowingIntegers();
  readonly #choice: ChoiceEncoder;
  readonly #count: number;

  constructor({ shape }: LayoutOf<'names'>) {
    this.#choice = choiceEncoderOf(shape);
    this.#count = shape.alternatives.length;
  }

  add(value: unknown): void {
    this.#codes.push(this.#choice.select(value));
  }

  addPlaceholder(): void {
    this.#codes.push(0);
  }

  take(): StoredIntegers {
    return this.#codes.take(this.#count - 1);
  }
}

export class EmptyBuilder implements SimpleBuilder {
  readonly #bits = new BitsBuilder();
  readonly #shape: LayoutOf<'empty'>['shape'];

  constructor({ shape }: LayoutOf<'empty'>) {
    this.#shape = shape;
  }

  add(value: unknown): void {
    const shape = this.#shape;
    if (shape.kind === 'record') fieldsToWrite(shape, value);
    else checkEmpty(shape, value);
    this.addPlaceholder();
  }

  addPlaceholder(): void {
    this.#bits.add(false);
  }

  take(): Uint8Array {
    return this.#bits.take();
  }
}
