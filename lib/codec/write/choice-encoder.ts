// Finds the alternative of an enum that a value stands for, and writes its tag.

import { invalidValue } from '../../support/errors.js';
import { memoize } from '../../support/memo.js';
import { quoted } from '../../support/text.js';
import type { Output } from '../bytes/output.js';
import type { ChoiceShape } from '../shape/shape.js';
import { Choice, type Fields } from '../shape/values.js';

const NAMES_SHOWN = 8;

export class ChoiceEncoder extends Choice {
  readonly #byKey = new Map<unknown, number>();
  readonly #tagBytes: Uint8Array[] = [];

  constructor(shape: ChoiceShape) {
    super(shape);
    shape.alternatives.forEach(({ key, tag }, index) => {
      this.#byKey.set(key, index);
      this.#tagBytes.push(
        Uint8Array.from({ length: shape.tagSize }, (_, i) =>
          Number((tag >> BigInt(8 * i)) & 0xffn),
        ),
      );
    });
  }

  /** The position of the alternative that a value stands for. */
  select(value: unknown): number {
    const { form } = this.shape;
    if (form === 'name') return this.#byKey.get(value) ?? this.#refuse('one of', value);
    if (form === 'tagged') return this.#selectTagged(value);
    return this.isSome(value) ? 1 : 0;
  }

  writeTag(output: Output, index: number): void {
    const tag = this.#tagBytes[index]!;
    const at = output.claim(tag.length);
    for (let i = 0; i < tag.length; i++) output.bytes[at + i] = tag[i]!;
  }

  #selectTagged(value: unknown): number {
    if (typeof value !== 'object' || value === null) {
      return this.#refuse('{ tag, value } with a tag among', value);
    }
    const { tag, value: payload } = value as Fields;
    const index = this.#byKey.get(tag) ?? this.#refuse('a tag among', tag);
    if (payload === undefined || this.shape.alternatives[index]!.payload !== null) return index;
    throw invalidValue(`no value with the tag ${quoted(tag as string)}`, payload);
  }

  #refuse(expected: string, value: unknown): never {
    const { alternatives } = this.shape;
    const names = alternatives.slice(0, NAMES_SHOWN).map(({ key }) => quoted(key));
    throw invalidValue(
      `${expected} ${names.join(', ')}${alternatives.length > NAMES_SHOWN ? ', …' : ''}`,
      value,
    );
  }
}

export const choiceEncoderOf: (shape: ChoiceShape) => ChoiceEncoder = memoize(
  (shape: ChoiceShape): ChoiceEncoder => new ChoiceEncoder(shape),
);
