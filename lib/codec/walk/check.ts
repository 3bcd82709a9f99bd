// Checks everything that reading a value would, and the index against it, without making it.

import { memoize } from '../../support/memo.js';
import { checkString, checkShortStrings } from './check-strings.js';
import { scalarCodec } from '../shape/scalars.js';
import type { ListShape, Shape } from '../shape/shape.js';
import {
  type Skipper,
  eachAlternative,
  eachItem,
  eachMember,
  enterList,
  findEntry,
  skipperOf,
} from './skip.js';
import { NOT_INDEXED, damagedIndex } from '../bytes/vector-index.js';

/** The items that are checked at a time, in a list that has no index. */
const RUN_ITEMS = 16;

/** Whether any bytes of the right size are a value. */
const acceptsAnyBytes: (shape: Shape) => boolean = memoize((shape: Shape): boolean => {
  if (shape.size === null || shape.kind === 'choice') return false;
  if (shape.kind === 'scalar') return !scalarCodec(shape.type).hasInvalidBits;
  if (shape.kind === 'record')
    return shape.members.every((member) => acceptsAnyBytes(member.shape));
  if (shape.kind === 'list') return acceptsAnyBytes(shape.item);
  return !('inner' in shape) || acceptsAnyBytes(shape.inner);
});

function listChecker(shape: ListShape): Skipper {
  const { item } = shape;
  if (acceptsAnyBytes(item)) return (input) => input.skip(enterList(input, shape) * item.minSize);
  const checkRun = eachItem(checkerOf(item));
  return (input) => {
    const length = enterList(input, shape);
    const { index } = input;
    const entry = findEntry(input, shape, length);
    const samples = entry === NOT_INDEXED ? null : index!.samplesOf(entry, length);
    const stride = samples?.stride ?? RUN_ITEMS;
    for (let from = 0; from < length; from += stride) {
      if (samples !== null && samples.offsetOf(from / stride) !== input.offset)
        throw damagedIndex();
      if (item.kind === 'string') from = checkShortStrings(input, from, length, stride, samples);
      checkRun(input, from, Math.min(from + stride, length));
    }
    if (samples !== null && index!.endOf(entry) !== input.offset) throw damagedIndex();
  };
}

export const checkerOf: (shape: Shape) => Skipper = memoize((shape: Shape): Skipper => {
  if (acceptsAnyBytes(shape) || shape.kind === 'empty') return skipperOf(shape);
  switch (shape.kind) {
    case 'scalar': {
      const { get } = scalarCodec(shape.type);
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
