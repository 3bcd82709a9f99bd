// Builds the index that a trailer would hold, in one pass over the lengths in a body that has none.

import type { Steps } from '../../support/steps.js';
import { IndexBuilder } from '../bytes/index-builder.js';
import { Input } from '../bytes/input.js';
import { VectorIndex } from '../bytes/vector-index.js';
import type { Shape } from '../shape/shape.js';
import { Pacer } from './pacer.js';
import { visitItems, visitParts } from './parts.js';
import {
  type RunSkipper,
  type Skipper,
  eachAlternative,
  eachItem,
  eachMember,
  enterList,
  runSkipperOf,
  skipperOf,
} from './skip.js';

/** Whether a value can hold a vector that the index may record. */
function needsIndex({ height, size }: Shape): boolean {
  return height > 0 && size === null;
}

function runIndexerOf(item: Shape, builder: IndexBuilder): RunSkipper {
  return needsIndex(item) ? eachItem(indexerOf(item, builder)) : runSkipperOf(item);
}

function indexerOf(shape: Shape, builder: IndexBuilder): Skipper {
  if (!needsIndex(shape)) return skipperOf(shape);
  if (shape.kind === 'transform') return indexerOf(shape.inner, builder);
  if (shape.kind === 'record')
    return eachMember(shape, (part) => (part.size === null ? indexerOf(part, builder) : null));
  if (shape.kind === 'choice') return eachAlternative(shape, (part) => indexerOf(part, builder));
  if (shape.kind !== 'list' || shape.item.size !== null) return skipperOf(shape);
  const indexRun = runIndexerOf(shape.item, builder);
  return (input) =>
    builder.add(input, shape, enterList(input, shape), (from, to) => indexRun(input, from, to));
}

export function buildIndex(input: Input, shape: Shape): VectorIndex {
  const builder = new IndexBuilder();
  indexerOf(shape, builder)(input);
  return builder.toIndex();
}

export function* buildIndexInSteps(input: Input, root: Shape): Steps<VectorIndex> {
  const [builder, pacer] = [new IndexBuilder(), new Pacer(input)];
  function* walk(shape: Shape): Steps {
    if (!needsIndex(shape) || (shape.kind === 'list' && shape.item.size !== null))
      return skipperOf(shape)(input);
    if (shape.kind !== 'list') return void (yield* visitParts(input, shape, walk));
    const length = enterList(input, shape);
    builder.open(input.offset);
    for (let from = 0; from < length;) {
      const to = Math.min(builder.reach(from, input.offset), length);
      if (needsIndex(shape.item)) yield* visitItems(from, to, () => walk(shape.item));
      else runSkipperOf(shape.item)(input, from, to);
      from = to;
      if (pacer.isPauseDue()) yield;
    }
    builder.close(input.offset, shape, length);
  }
  if (needsIndex(root)) yield* walk(root);
  return builder.toIndex();
}
