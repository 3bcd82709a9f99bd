// The one walk over the parts of a stored value, for work that is not worth generated code: whatever
// pauses, searches or measures.

import { type PathStep, within } from '../../support/errors.js';
import type { Steps } from '../../support/steps.js';
import { Input } from '../bytes/input.js';
import type { Shape } from '../shape/shape.js';
import { choiceOf } from '../shape/values.js';
import { enterList } from './skip.js';

export interface Part {
  /** The part's place in a path; `undefined` where it adds no step, as with the value under a transform. */
  readonly step: PathStep | undefined;
  readonly shape: Shape;
}

/**
 * Gives each part of the value at `input`, with the input at the part's first byte. The caller moves
 * past the part before it asks for the next. Returns the position of an enum's variant.
 */
export function* partsAt(input: Input, shape: Shape): Generator<Part, number | undefined> {
  if (shape.kind === 'padded') input.pad(shape.padUnit);
  if (shape.kind === 'padded' || shape.kind === 'transform') {
    yield { step: undefined, shape: shape.inner };
  } else if (shape.kind === 'list') {
    const length = enterList(input, shape);
    for (let step = 0; step < length; step++) yield { step, shape: shape.item };
  } else if (shape.kind === 'record') {
    for (const member of shape.members) {
      input.skip(member.gap);
      yield { step: member.key, shape: member.shape };
    }
    input.skip(shape.tail);
  } else if (shape.kind === 'choice') {
    const choice = choiceOf(shape);
    const variant = choice.readTag(input);
    const { payload, gap, tail } = shape.alternatives[variant]!;
    input.skip(gap);
    if (payload !== null) yield { step: choice.payloadKey, shape: payload };
    input.skip(tail);
    return variant;
  }
  return undefined;
}

/** Runs steps on each part, and names the part in their errors. Returns what `partsAt` does. */
export function* visitParts(
  input: Input,
  shape: Shape,
  visit: (part: Shape) => Steps,
): Steps<number | undefined> {
  const parts = partsAt(input, shape);
  for (;;) {
    const { done, value } = parts.next();
    if (done) return value;
    try {
      yield* visit(value.shape);
    } catch (error) {
      throw value.step === undefined ? error : within(error, value.step);
    }
  }
}

/** Runs steps on the items of a list from one position up to another, and names the item in their errors. */
export function* visitItems(from: number, to: number, visit: (position: number) => Steps): Steps {
  let position = from;
  try {
    for (; position < to; position++) yield* visit(position);
  } catch (error) {
    throw within(error, position);
  }
}
