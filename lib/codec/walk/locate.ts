// Finds which part of a value holds a byte. Errors use it, so that reading need not track paths.

import {
  EpserdeError,
  type PathStep,
  addErrorContext,
  failure,
  ifPossible,
  within,
} from '../../support/errors.js';
import { Input } from '../bytes/input.js';
import type { Shape } from '../shape/shape.js';
import { type Part, partsAt } from './parts.js';
import { enterList, skipperOf } from './skip.js';

/** Moves past a part if it ends before the target. One with no end runs over the target. */
function endsBefore(input: Input, part: Shape, target: number): boolean {
  const start = input.offset;
  const isPast = ifPossible(() => {
    skipperOf(part)(input);
    return input.offset <= target;
  });
  if (!isPast) input.seek(start);
  return isPast === true;
}

/** The part of a value that holds the target, with the input at its start. */
function partHolding(input: Input, shape: Shape, target: number): Part | undefined {
  if (shape.kind === 'list' && shape.item.size) {
    const length = enterList(input, shape);
    const step = Math.floor((target - input.offset) / shape.item.size);
    if (step < 0 || step >= length) return undefined;
    input.skip(step * shape.item.size);
    return { step, shape: shape.item };
  }
  const hasSeveral = shape.kind === 'record' || shape.kind === 'list';
  for (const part of partsAt(input, shape)) {
    if (input.offset > target) break;
    if (!hasSeveral || !endsBefore(input, part.shape, target)) return part;
  }
  return undefined;
}

/** The path from the value at `input` to a byte, as far as the data allows, or down to `stop`. */
export function locate(input: Input, root: Shape, target: number, stop?: Shape): PathStep[] {
  const path: PathStep[] = [];
  for (let shape = root; shape !== stop;) {
    const part = ifPossible(() => partHolding(input, shape, target));
    if (part === undefined) break;
    if (part.step !== undefined) path.push(part.step);
    shape = part.shape;
  }
  return path;
}

/** Completes an error that a lazy view met in the value of `shape` that holds byte `offset`. */
export function lazyError(error: unknown, input: Input, shape: Shape, offset: number): unknown {
  const { source, file, start, shape: root } = input.body!;
  if (source.isGone) return closedError(file);
  if (!(error instanceof EpserdeError)) return error;
  const search = new Input(source, start, input.size, input.index);
  return addErrorContext(locate(search, root, offset, shape).reduceRight(within, error), file);
}

export function closedError(file: string | undefined): Error {
  return addErrorContext(
    failure('CLOSED', 'the memory under this view was closed or detached; load it again'),
    file,
  );
}
