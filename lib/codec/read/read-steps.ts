// Makes a full copy with pauses. The plain readers do whatever lies between two of them.

import type { Steps } from '../../support/steps.js';
import { Input } from '../bytes/input.js';
import type { ListShape, Shape } from '../shape/shape.js';
import { choiceOf, recordOf } from '../shape/values.js';
import { Pacer } from '../walk/pacer.js';
import { visitItems, visitParts } from '../walk/parts.js';
import { enterList, skipperOf } from '../walk/skip.js';
import { copyNumbers, newItems, newNumbers } from './read-list.js';
import { fullReaderOf, peekLength, runReaderOf } from './read.js';

function* readList(input: Input, shape: ListShape, pacer: Pacer): Steps<unknown> {
  const { item, arrayClass } = shape;
  const length = enterList(input, shape);
  if (arrayClass !== null) {
    const numbers = newNumbers(arrayClass, length);
    const step = pacer.bytesPerStep / item.minSize;
    for (let from = 0; from < length; from += step) {
      copyNumbers(input, numbers.subarray(from, from + step));
      if (pacer.isPauseDue()) yield;
    }
    return numbers;
  }
  const items = newItems(length);
  const readRun = runReaderOf(item);
  for (let i = 0; i < length; i++) {
    if (!item.isLong) {
      readRun(input, items, i, i + 1);
    } else if (!pacer.attempt(() => readRun(input, items, i, i + 1))) {
      yield* visitItems(i, i + 1, function* () {
        items[i] = yield* readInSteps(input, item, pacer);
      });
    }
    if (pacer.isPauseDue()) yield;
  }
  return items;
}

function* skipInSteps(input: Input, shape: Shape, pacer: Pacer): Steps {
  const isOneJump = shape.kind === 'list' && shape.item.size !== null;
  if (!shape.isLong || isOneJump) return skipperOf(shape)(input);
  yield* visitParts(input, shape, function* (part) {
    yield* skipInSteps(input, part, pacer);
    if (pacer.isPauseDue()) yield;
  });
}

export function* readInSteps(input: Input, shape: Shape, pacer: Pacer): Steps<unknown> {
  if (!shape.isLong) return fullReaderOf(shape)(input);
  if (shape.kind === 'list') return yield* readList(input, shape, pacer);
  if (shape.kind === 'transform') shape.type.checkLength?.(peekLength(input));
  const values: unknown[] = [];
  const variant = yield* visitParts(input, shape, function* (part) {
    const isSkipped = shape.kind === 'record' && shape.members[values.length]!.isSkipped;
    values.push(yield* (isSkipped ? skipInSteps : readInSteps)(input, part, pacer));
  });
  if (shape.kind === 'transform') {
    const { decode, decodeInSteps } = shape.type;
    const stored = values[0] as never;
    return decodeInSteps === undefined ? decode(stored) : yield* decodeInSteps(stored);
  }
  if (shape.kind === 'choice')
    return choiceOf(shape).build(shape.alternatives[variant!]!, values[0]);
  return shape.kind === 'record' ? recordOf(shape, values) : values[0];
}
