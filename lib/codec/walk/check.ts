// Checks everything that reading a value would, and the index against it, without making it.

import { memoize } from '../../support/memo.js';
import type { Steps } from '../../support/steps.js';
import { Input } from '../bytes/input.js';
import { Samples, damagedIndex } from '../bytes/vector-index.js';
import { getterOf, hasInvalidBits } from '../shape/scalars.js';
import type { ListShape, Shape } from '../shape/shape.js';
import { checkShortStrings, checkString } from './check-strings.js';
import { Pacer } from './pacer.js';
import { visitItems, visitParts } from './parts.js';
import {
  type RunSkipper,
  type Skipper,
  eachAlternative,
  eachItem,
  eachMember,
  enterList,
  findSamples,
  skipperOf,
} from './skip.js';

/** The items that are checked at a time, in a list that has no index. */
const RUN_ITEMS = 16;

/** Whether any bytes of the right size are a value. */
const acceptsAnyBytes: (shape: Shape) => boolean = memoize((shape: Shape): boolean => {
  if (shape.size === null || shape.kind === 'choice') return false;
  if (shape.kind === 'scalar') return !hasInvalidBits(shape.type);
  if (shape.kind === 'record')
    return shape.members.every((member) => acceptsAnyBytes(member.shape));
  if (shape.kind === 'list') return acceptsAnyBytes(shape.item);
  return !('inner' in shape) || acceptsAnyBytes(shape.inner);
});

/** Checks that the index leads to the item at `from`, and moves past what can be checked in bulk. */
function beginRun(
  input: Input,
  item: Shape,
  from: number,
  length: number,
  samples: Samples | null,
): number {
  const stride = samples?.stride ?? RUN_ITEMS;
  if (samples !== null && samples.offsetOf(from / stride) !== input.offset) throw damagedIndex();
  return item.kind === 'string' ? checkShortStrings(input, from, length, stride, samples) : from;
}

const runCheckerOf = memoize((item: Shape): RunSkipper => eachItem(checkerOf(item)));

function listChecker(shape: ListShape): Skipper {
  const { item } = shape;
  if (acceptsAnyBytes(item)) return (input) => input.skip(enterList(input, shape) * item.minSize);
  const checkRun = runCheckerOf(item);
  return (input) => {
    const length = enterList(input, shape);
    const samples = findSamples(input, shape, length);
    const stride = samples?.stride ?? RUN_ITEMS;
    for (let from = 0; from < length; from += stride) {
      from = beginRun(input, item, from, length, samples);
      checkRun(input, from, Math.min(from + stride, length));
    }
    if (samples !== null && samples.end !== input.offset) throw damagedIndex();
  };
}

/** Checks a value, and pauses inside its long lists. */
export function* checkInSteps(input: Input, shape: Shape, pacer: Pacer): Steps {
  if (!shape.isLong) return checkerOf(shape)(input);
  if (shape.kind !== 'list')
    return void (yield* visitParts(input, shape, (part) => checkInSteps(input, part, pacer)));
  const { item } = shape;
  const length = enterList(input, shape);
  if (acceptsAnyBytes(item)) {
    // Moving on is work too, as the source may sum what it passes.
    for (let left = length * item.minSize; left > 0; left -= pacer.bytesPerStep) {
      input.skip(Math.min(left, pacer.bytesPerStep));
      if (pacer.isPauseDue()) yield;
    }
    return;
  }
  const checkRun = runCheckerOf(item);
  const samples = findSamples(input, shape, length);
  const stride = samples?.stride ?? RUN_ITEMS;
  for (let from = 0; from < length; from += stride) {
    from = beginRun(input, item, from, length, samples);
    const to = Math.min(from + stride, length);
    if (!item.isLong) checkRun(input, from, to);
    else if (!pacer.attempt(() => checkRun(input, from, to)))
      yield* visitItems(from, to, () => checkInSteps(input, item, pacer));
    if (pacer.isPauseDue()) yield;
  }
  if (samples !== null && samples.end !== input.offset) throw damagedIndex();
}

const checkerOf: (shape: Shape) => Skipper = memoize((shape: Shape): Skipper => {
  if (acceptsAnyBytes(shape) || shape.kind === 'empty') return skipperOf(shape);
  switch (shape.kind) {
    case 'scalar': {
      const get = getterOf(shape.type);
      return (input) => {
        const at = input.claim(shape.size);
        get(input.view, at);
      };
    }
    case 'string':
      return checkString;
    case 'list':
      return listChecker(shape);
    case 'record':
      return eachMember(shape, (member) => (acceptsAnyBytes(member) ? null : checkerOf(member)));
    case 'choice':
      return eachAlternative(shape, checkerOf);
    case 'padded': {
      const check = checkerOf(shape.inner);
      return (input) => {
        input.pad(shape.padUnit);
        check(input);
      };
    }
    case 'transform':
      return checkerOf(shape.inner);
  }
});
