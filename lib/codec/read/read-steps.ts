// Makes a full copy with pauses. The plain readers do whatever lies between two of them.

import { isFailure, within } from '../../support/errors.js';
import type { Steps } from '../../support/steps.js';
import type { Input } from '../bytes/input.js';
import type { ChoiceShape, ListShape, RecordShape, Shape, TransformShape } from '../shape/shape.js';
import { choiceOf, emptyRecord, setMember } from '../shape/values.js';
import { enterList } from '../walk/skip.js';
import { copyNumbers, newItems, newNumbers } from './read-list.js';
import { fullReaderOf, peekLength, runReaderOf } from './read.js';

const BYTES_PER_STEP = 2 ** 18;

/** What `attempt` gives for a value that does not end within a step. */
const TOO_LONG = Symbol('too long');

export class StepReader {
  readonly #input: Input;
  #pauseOffset = BYTES_PER_STEP;

  constructor(input: Input) {
    this.#input = input;
  }

  *read(shape: Shape): Steps<unknown> {
    if (shape.isLong) {
      if (shape.kind === 'padded') this.#input.pad(shape.padUnit);
      if (shape.kind === 'padded') return yield* this.read(shape.inner);
      if (shape.kind === 'transform') return yield* this.#transform(shape);
      if (shape.kind === 'record') return yield* this.#record(shape);
      if (shape.kind === 'choice') return yield* this.#choice(shape);
      if (shape.kind === 'list') return yield* this.#list(shape);
    }
    return fullReaderOf(shape)(this.#input);
  }

  #isPauseDue(): boolean {
    if (this.#input.offset < this.#pauseOffset) return false;
    this.#pauseOffset = this.#input.offset + BYTES_PER_STEP;
    return true;
  }

  *#transform({ type: { decode, checkLength }, inner }: TransformShape): Steps<unknown> {
    checkLength?.(peekLength(this.#input));
    return decode((yield* this.read(inner)) as never);
  }

  *#record(shape: RecordShape): Steps<unknown> {
    const record = emptyRecord(shape);
    for (const member of shape.members) {
      try {
        this.#input.skip(member.gap);
        setMember(record, member, yield* this.read(member.shape));
      } catch (error) {
        throw within(error, member.key);
      }
    }
    this.#input.skip(shape.tail);
    return record;
  }

  *#choice(shape: ChoiceShape): Steps<unknown> {
    const choice = choiceOf(shape);
    const alternative = shape.alternatives[choice.readTag(this.#input)]!;
    let value: unknown;
    this.#input.skip(alternative.gap);
    try {
      if (alternative.payload !== null) value = yield* this.read(alternative.payload);
    } catch (error) {
      throw choice.withinPayload(error);
    }
    this.#input.skip(alternative.tail);
    return choice.build(alternative, value);
  }

  *#list(shape: ListShape): Steps<unknown> {
    const length = enterList(this.#input, shape);
    if (shape.arrayClass === null) return yield* this.#items(shape.item, length);
    const numbers = newNumbers(shape.arrayClass, length);
    const step = BYTES_PER_STEP / shape.item.minSize;
    for (let from = 0; from < length; from += step) {
      copyNumbers(this.#input, numbers.subarray(from, from + step));
      if (this.#isPauseDue()) yield;
    }
    return numbers;
  }

  *#items(item: Shape, length: number): Steps<unknown[]> {
    const items = newItems(length);
    const readRun = runReaderOf(item);
    for (let i = 0; i < length; i++) {
      if (!item.isLong) {
        readRun(this.#input, items, i, i + 1);
      } else {
        try {
          const value = this.#attempt(item);
          items[i] = value === TOO_LONG ? yield* this.read(item) : value;
        } catch (error) {
          throw within(error, i);
        }
      }
      if (this.#isPauseDue()) yield;
    }
    return items;
  }

  /** Most items that could be long are not, and the plain reader is several times faster. */
  #attempt(shape: Shape): unknown {
    const input = this.#input;
    const { offset, size, emptyValues } = input;
    input.stopAt(Math.min(size, offset + BYTES_PER_STEP));
    try {
      return fullReaderOf(shape)(input);
    } catch (error) {
      if (!isFailure(error, 'TRUNCATED')) throw error;
      input.seek(offset);
      input.emptyValues = emptyValues;
      return TOO_LONG;
    } finally {
      input.stopAt(size);
    }
  }
}
