// Builds the index of a body that has none, with pauses.

import { within } from '../../support/errors.js';
import type { Steps } from '../../support/steps.js';
import { IndexBuilder } from '../bytes/index-builder.js';
import type { Input } from '../bytes/input.js';
import type { VectorIndex } from '../bytes/vector-index.js';
import type { ListShape, Shape } from '../shape/shape.js';
import { choiceOf } from '../shape/values.js';
import { enterList, runSkipperOf, skipperOf } from './skip.js';

const BYTES_PER_STEP = 2 ** 20;

export class StepIndexer {
  readonly #input: Input;
  readonly #builder = new IndexBuilder();
  #pauseOffset = BYTES_PER_STEP;

  constructor(input: Input) {
    this.#input = input;
  }

  *build(shape: Shape): Steps<VectorIndex> {
    if (shape.height > 0) yield* this.#skip(shape);
    return this.#builder.toIndex();
  }

  *#skip(shape: Shape): Steps {
    const input = this.#input;
    if (shape.height === 0 || shape.size !== null) return skipperOf(shape)(input);
    if (shape.kind === 'transform') return yield* this.#skip(shape.inner);
    if (shape.kind === 'list') return yield* this.#list(shape);
    if (shape.kind === 'record') {
      for (const member of shape.members) yield* this.#part(member.key, member.shape);
    } else if (shape.kind === 'choice') {
      const choice = choiceOf(shape);
      const { payload } = shape.alternatives[choice.readTag(input)]!;
      if (payload !== null) yield* this.#part(choice.payloadKey, payload);
    }
  }

  *#part(step: string | number | undefined, shape: Shape): Steps {
    try {
      yield* this.#skip(shape);
    } catch (error) {
      throw step === undefined ? error : within(error, step);
    }
  }

  *#list(shape: ListShape): Steps {
    const input = this.#input;
    const { item } = shape;
    if (item.size !== null) return skipperOf(shape)(input);
    const length = enterList(input, shape);
    this.#builder.open(input.offset);
    for (let from = 0; from < length;) {
      const to = Math.min(from + this.#builder.sample(input.offset), length);
      if (item.height === 0) runSkipperOf(item)(input, from, to);
      else for (let i = from; i < to; i++) yield* this.#part(i, item);
      from = to;
      if (input.offset < this.#pauseOffset) continue;
      this.#pauseOffset = input.offset + BYTES_PER_STEP;
      yield;
    }
    this.#builder.close(input.offset, shape.height, length);
  }
}
