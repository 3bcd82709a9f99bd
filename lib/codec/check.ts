// Checks everything that reading a value would, and the index against it, without making it.

import { isAscii, isUtf8 } from 'node:buffer';
import { memoize } from '../memo.js';
import type { Input } from './input.js';
import { invalidUtf8, isShortAscii } from './read-string.js';
import { scalarCodec } from './scalars.js';
import type { ListShape, Shape } from './shape.js';
import {
  type Skipper,
  eachAlternative,
  eachItem,
  eachMember,
  enterList,
  findEntry,
  skipInWindow,
  skipperOf,
} from './skip.js';
import { MIN_WINDOW_BYTES } from './source.js';
import { NOT_INDEXED, damagedIndex } from './vector-index.js';

const SHORT_BYTES = 128;

function checkString(input: Input): void {
  let left = input.readLength();
  const { pos, view } = input;
  if (left <= SHORT_BYTES && left <= input.end - pos && isShortAscii(view, pos, pos + left)) {
    return input.skip(left);
  }
  input.require(left);
  while (left > 0) {
    const size = Math.min(left, MIN_WINDOW_BYTES);
    const start = input.claim(size);
    // A piece ends before its last character, unless that is the string's last.
    if (size < left) {
      do input.pos--;
      while (input.pos > start + size - 4 && (input.bytes[input.pos]! & 0xc0) === 0x80);
    }
    if (!isUtf8(input.bytes.subarray(start, input.pos))) throw invalidUtf8();
    left -= input.pos - start;
  }
}

const isAsciiWindow = memoize((bytes: Buffer): boolean => isAscii(bytes));
const checkEachString = eachItem(checkString);
const ONE_STRING = Int32Array.of(0, 0);

/** Short lengths are ASCII too, so most windows of such text need only one look. */
function checkStrings(input: Input, from: number, to: number): void {
  const skipped = isAsciiWindow(input.bytes) ? skipInWindow(input, ONE_STRING, to - from) : 0;
  checkEachString(input, from + skipped, to);
}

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
  const checkRun = item.kind === 'string' ? checkStrings : eachItem(checkerOf(item));
  return (input) => {
    const length = enterList(input, shape);
    const { index } = input;
    const entry = findEntry(input, shape, length);
    if (entry === NOT_INDEXED) return checkRun(input, 0, length);
    const samples = index!.samplesOf(entry, length);
    for (let from = 0; from < length; from += samples.stride) {
      if (samples.offsetOf(from / samples.stride) !== input.offset) throw damagedIndex();
      checkRun(input, from, Math.min(from + samples.stride, length));
    }
    if (index!.endOf(entry) !== input.offset) throw damagedIndex();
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
