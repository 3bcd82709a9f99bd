// Finds which part of a value holds a byte. Errors use it, so that reading need not track paths.

import {
  EpserdeError,
  type PathStep,
  failure,
  addErrorContext,
  within,
} from '../../support/errors.js';
import { Input } from '../bytes/input.js';
import type { ListShape, Shape } from '../shape/shape.js';
import { enterList, skipperOf } from './skip.js';
import type { MemorySource } from '../bytes/source.js';
import { choiceOf } from '../shape/values.js';

class Search {
  readonly path: PathStep[] = [];
  readonly #input: Input;
  readonly #target: number;
  readonly #stop: Shape | undefined;

  constructor(input: Input, target: number, stop: Shape | undefined) {
    this.#input = input;
    this.#target = target;
    this.#stop = stop;
  }

  descend(shape: Shape): void {
    const input = this.#input;
    if (shape === this.#stop) return;
    if (shape.kind === 'padded') input.pad(shape.padUnit);
    if (shape.kind === 'padded' || shape.kind === 'transform') return this.descend(shape.inner);
    if (shape.kind === 'list') return this.#list(shape);
    if (shape.kind === 'record') {
      for (const member of shape.members) {
        input.skip(member.gap);
        if (this.#enter(member.key, member.shape)) return;
      }
    } else if (shape.kind === 'choice') {
      const choice = choiceOf(shape);
      const { payload, gap } = shape.alternatives[choice.readTag(input)]!;
      input.skip(gap);
      if (payload === null || input.offset > this.#target) return;
      if (choice.payloadKey !== undefined) this.path.push(choice.payloadKey);
      this.descend(payload);
    }
  }

  #list(shape: ListShape): void {
    const { item } = shape;
    const length = enterList(this.#input, shape);
    const distance = this.#target - this.#input.offset;
    if (distance < 0) return;
    let i = item.size ? Math.min(Math.floor(distance / item.size), length) : 0;
    this.#input.skip(i * item.minSize);
    while (i < length && !this.#enter(i, item)) i++;
  }

  /** Descends into the next part if the target is there, and otherwise moves past it. */
  #enter(step: PathStep, shape: Shape): boolean {
    const input = this.#input;
    const start = input.offset;
    if (start > this.#target) return true;
    try {
      skipperOf(shape)(input);
      if (input.offset <= this.#target) return false;
    } catch (error) {
      // A part with no end runs over the target.
      if (!(error instanceof EpserdeError)) throw error;
    }
    input.seek(start);
    this.path.push(step);
    this.descend(shape);
    return true;
  }
}

/** The path from the value at `input` to a byte, as far as the data allows, or down to `stop`. */
export function locate(input: Input, root: Shape, target: number, stop?: Shape): PathStep[] {
  const search = new Search(input, target, stop);
  try {
    search.descend(root);
  } catch (error) {
    if (!(error instanceof EpserdeError)) throw error;
  }
  return search.path;
}

/** Completes an error that a lazy view met in the value of `shape` that holds byte `offset`. */
export function lazyError(error: unknown, input: Input, shape: Shape, offset: number): unknown {
  const { file, start, shape: root } = input.body!;
  if ((input.source as MemorySource).isGone) return closedError(file);
  if (!(error instanceof EpserdeError)) return error;
  const search = new Input(input.source, start, input.size);
  search.index = input.index;
  return addErrorContext(locate(search, root, offset, shape).reduceRight(within, error), file);
}

export function closedError(file: string | undefined): Error {
  return addErrorContext(
    failure('CLOSED', 'the memory under this view was closed or detached; load it again'),
    file,
  );
}
