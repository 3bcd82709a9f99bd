// Goes through a sound body, and has each extension check what its bytes alone do not show, such as
// whether a hash table leads to its entries.

import { memoize } from '../../support/memo.js';
import type { Steps } from '../../support/steps.js';
import { Input } from '../bytes/input.js';
import { epsReaderOf } from '../read/read.js';
import type { Shape } from '../shape/shape.js';
import { Pacer } from './pacer.js';
import { visitParts } from './parts.js';
import { skipperOf } from './skip.js';

function innerShapes(shape: Shape): Shape[] {
  if (shape.kind === 'list') return [shape.item];
  if (shape.kind === 'record') return shape.members.map((member) => member.shape);
  if (shape.kind === 'choice') return shape.alternatives.flatMap(({ payload }) => payload ?? []);
  return 'inner' in shape ? [shape.inner] : [];
}

export const hasInvariants: (shape: Shape) => boolean = memoize(
  (shape: Shape): boolean =>
    (shape.kind === 'transform' && shape.type.verify !== undefined) ||
    innerShapes(shape).some(hasInvariants),
);

/** Checks a value and moves past it. The input must be that of an ε-copy. */
export function* checkInvariants(input: Input, shape: Shape, pacer: Pacer): Steps {
  if (!hasInvariants(shape)) return skipperOf(shape)(input);
  const start = input.offset;
  yield* visitParts(input, shape, function* (part) {
    yield* checkInvariants(input, part, pacer);
    if (pacer.isPauseDue()) yield;
  });
  if (shape.kind !== 'transform' || shape.type.verify === undefined) return;
  const end = input.offset;
  yield* shape.type.verify(epsReaderOf(shape.inner)(input.restartAt(start)) as never) ?? [];
  input.restartAt(end);
}
