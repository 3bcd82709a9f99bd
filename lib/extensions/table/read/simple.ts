// The readers of columns that have no other column inside them, except for strings.

import { newItems } from '../../../codec/read/read-list.js';
import { type Get, getterOf } from '../../../codec/shape/scalars.js';
import { emptyRecord } from '../../../codec/shape/values.js';
import { viewOf } from '../../../support/bytes.js';
import type { NumberArray } from '../../../support/typed-arrays.js';
import { SCALAR_SIZES, type Scalar } from '../../../types/description.js';
import type { IntegerArray, LayoutOf } from '../layout.js';
import { type ColumnReader, checkCount, isSet, readEach } from './column.js';
import { damagedColumn } from './lengths.js';

/** Numbers whose values are those of the stored typed array. */
export class NumbersReader implements ColumnReader {
  readonly values: NumberArray;

  constructor(values: NumberArray, count: number) {
    this.values = values;
    checkCount(values.length, count);
  }

  at(position: number): number | bigint {
    return this.values[position]!;
  }

  read(from: number, to: number): NumberArray {
    return this.values.subarray(from, to);
  }
}

/** The other scalars, which are checked or converted as they are read. */
export class ScalarsReader implements ColumnReader {
  readonly words: NumberArray;
  readonly #view: DataView;
  readonly #size: number;
  readonly #get: Get;

  constructor(type: Scalar, words: NumberArray, count: number) {
    this.words = words;
    this.#view = viewOf(words);
    this.#size = SCALAR_SIZES[type.name];
    this.#get = getterOf(type);
    checkCount(words.byteLength, count * this.#size);
  }

  at(position: number): unknown {
    return this.#get(this.#view, position * this.#size);
  }

  read(from: number, to: number, valid?: Uint8Array): unknown[] {
    return readEach(this, from, to, valid);
  }
}

export class BooleansReader implements ColumnReader {
  readonly bits: Uint8Array;

  constructor(bits: Uint8Array) {
    this.bits = bits;
  }

  at(position: number): boolean {
    return isSet(this.bits, position);
  }

  read(from: number, to: number): unknown[] {
    const values = newItems(to - from);
    for (let i = from; i < to; i++) values[i - from] = isSet(this.bits, i);
    return values;
  }
}

/** An enum without fields. */
export class NamesReader implements ColumnReader {
  readonly codes: IntegerArray;
  readonly #alternatives: readonly { readonly key: string }[];

  constructor({ shape }: LayoutOf<'names'>, codes: IntegerArray, count: number) {
    this.codes = codes;
    this.#alternatives = shape.alternatives;
    checkCount(codes.length, count);
  }

  decodeAll(): string[] {
    return this.#alternatives.map(({ key }) => key);
  }

  at(position: number): string {
    const alternative = this.#alternatives[this.codes[position]!];
    if (alternative === undefined) throw damagedColumn();
    return alternative.key;
  }

  read(from: number, to: number): unknown[] {
    return readEach(this, from, to);
  }
}

export class EmptyReader implements ColumnReader {
  readonly #shape: LayoutOf<'empty'>['shape'];

  constructor({ shape }: LayoutOf<'empty'>) {
    this.#shape = shape;
  }

  at(): unknown {
    return this.#shape.kind === 'empty' ? (this.#shape.value ?? null) : emptyRecord(this.#shape);
  }

  read(from: number, to: number): unknown[] {
    if (this.#shape.kind === 'empty') return newItems(to - from).fill(this.at());
    return readEach(this, from, to);
  }
}
