// What the builders of all layouts have in common.

import { failure } from '../../../support/errors.js';
import { SCALAR_SIZES } from '../../../types/description.js';
import { GrowingIntegers } from '../growing-integers.js';
import { type Layout, SUM_STRIDE, type StoredLengths } from '../layout.js';

/**
 * The most distinct strings that a dictionary looks up, since a column of lists can have far more
 * strings than a batch has rows. Any other is stored each time that it comes, which the format allows.
 */
export const MAX_KNOWN_STRINGS: number = 2 ** 20;

/** Gathers one column of a batch. It copies each value at once, so a caller may reuse its objects. */
export interface ColumnBuilder {
  add(value: unknown): void;
  /** Gives the stored column, which shares nothing with the builder, and starts the next. */
  take(): unknown;
}

/** The builder of a simple column, which can keep the place of a `None`. */
export interface SimpleBuilder extends ColumnBuilder {
  addPlaceholder(): void;
}

/** About how many bytes the values of a batch take so far, beyond their `fixedBytes`. */
export interface Tally {
  bytes: number;
}

/** About how many bytes a column takes for every value, whatever it is. */
export function fixedBytes(layout: Layout): number {
  switch (layout.kind) {
    case 'numbers':
      return SCALAR_SIZES[layout.type.name];
    case 'record':
      return layout.members.reduce((sum, member) => sum + fixedBytes(member), 0);
    case 'nullable':
    case 'converted':
      return fixedBytes(layout.inner);
    default:
      return 1;
  }
}

export class BitsBuilder {
  count = 0;
  readonly #words = new GrowingIntegers();

  add(isSet: boolean): void {
    const words = this.#words;
    const bit = this.count++ & 31;
    if (bit === 0) words.push(0);
    words.values[words.length - 1]! |= (isSet ? 1 : 0) << bit;
  }

  take(): Uint8Array {
    const bits = new Uint8Array(this.#words.values.buffer.slice(0, Math.ceil(this.count / 8)));
    this.#words.length = this.count = 0;
    return bits;
  }
}

export class LengthsBuilder {
  readonly each: GrowingIntegers = new GrowingIntegers();

  take(): StoredLengths {
    const { values, length } = this.each;
    const sums = new Uint32Array(Math.ceil(length / SUM_STRIDE) + 1);
    let total = 0;
    let bits = 0;
    for (let sample = 1, i = 0; i < length; sample++) {
      for (const end = Math.min(length, i + SUM_STRIDE); i < end; i++) {
        total += values[i]!;
        bits |= values[i]!;
      }
      sums[sample] = total;
    }
    if (total < 2 ** 32) return { each: this.each.take(bits >>> 0), sums };
    throw failure('LIMIT', 'one row holds 2^32 or more bytes or items in one column');
  }
}
