// Moves past values without making them, reading only their lengths and tags.

import { failure, within } from '../../support/errors.js';
import { memoize } from '../../support/memo.js';
import type { Input } from '../bytes/input.js';
import { MIN_WINDOW_BYTES } from '../bytes/source.js';
import { NOT_INDEXED, Samples, damagedIndex } from '../bytes/vector-index.js';
import { countEmptyValues } from '../shape/empty-values.js';
import type { ChoiceShape, ListShape, RecordShape, Shape } from '../shape/shape.js';
import { choiceOf } from '../shape/values.js';

export type Skipper = (input: Input) => void;

/** Moves past the items from position `from` up to `to`. */
export type RunSkipper = (input: Input, from: number, to: number) => void;

/** Moves to a list's first item, and returns a length that the bytes left can hold. */
export function enterList(input: Input, { item, length: fixed, padUnit }: ListShape): number {
  const length = fixed ?? input.readLength();
  input.pad(padUnit);
  const left = input.size - input.offset;
  if (length * item.minSize > left) {
    const count = Number.isSafeInteger(length) ? length : 'over 2^53';
    throw failure(
      'TRUNCATED',
      `${count} items cannot fit in the ${left} bytes left at byte ${input.offset}; the data is cut short or damaged, so get or store it again`,
    );
  }
  if (fixed === null && item.emptyValues > 0) countEmptyValues(input, item, length);
  return length;
}

/** The entry in the index of the list at whose first item the input is. */
export function findEntry(input: Input, { item, height }: ListShape, length: number): number {
  // A list of no bytes can start where the next one does.
  if (input.index === null || item.size !== null || length * item.minSize === 0) return NOT_INDEXED;
  return input.index.find(input.offset, height);
}

/** The samples in the index of the list at whose first item the input is. */
export function findSamples(input: Input, shape: ListShape, length: number): Samples | null {
  const entry = findEntry(input, shape, length);
  return entry === NOT_INDEXED ? null : input.index!.samplesOf(entry, length);
}

/** Moves from a list's first item to its end. */
export function leaveList(
  input: Input,
  shape: ListShape,
  length: number,
  skipRun: RunSkipper,
): void {
  const { item } = shape;
  if (item.size !== null) return input.skip(length * item.size);
  const entry = findEntry(input, shape, length);
  if (entry === NOT_INDEXED) return skipRun(input, 0, length);
  const end = input.index!.endOf(entry);
  if (end < input.offset + length * item.minSize || end > input.size) throw damagedIndex();
  input.seek(end);
}

function skipString(input: Input): void {
  input.skip(input.readLength());
}

/**
 * The fixed bytes before each string of a shape, and last those after them all; `undefined` unless
 * only strings make its size vary.
 */
export function gapsAroundStrings(shape: Shape): number[] | undefined {
  if (shape.size !== null) return [shape.size];
  if (shape.kind === 'string') return [0, 0];
  if (shape.kind === 'transform') return gapsAroundStrings(shape.inner);
  if (shape.kind !== 'record') return undefined;
  const gaps = [0];
  for (const member of shape.members) {
    const [first, ...rest] = gapsAroundStrings(member.shape) ?? [];
    if (first === undefined) return undefined;
    gaps[gaps.length - 1]! += first;
    for (const gap of rest) gaps.push(gap);
  }
  return gaps;
}

/** Moves past as many whole items as the window holds, up to `count`, and returns how many. */
function skipInWindow(input: Input, gaps: Int32Array, count: number): number {
  const { view, end } = input;
  const strings = gaps.length - 1;
  const tail = gaps[strings]!;
  let { pos } = input;
  let done = 0;
  items: for (; done < count; done++) {
    let at = pos;
    for (let i = 0; i < strings; i++) {
      at = (at + gaps[i]! + 8) | 0;
      if (at > end) break items;
      const length = view.getInt32(at - 8, true);
      if (length >>> 0 > end - at || view.getInt32(at - 4, true) !== 0) break items;
      at += length;
    }
    if (at + tail > end) break;
    pos = at + tail;
  }
  input.pos = pos;
  return done;
}

/** Strings and flat records are skipped in a loop with no calls, and `skipRun` does the rest. */
function withWindowLoop(gaps: Int32Array, skipRun: RunSkipper): RunSkipper {
  return (input, from, to) => {
    for (let i = from; i < to; i++) {
      i += skipInWindow(input, gaps, to - i);
      if (i < to) skipRun(input, i, i + 1);
    }
  };
}

/** Applies `visit` to each item of a run, and names the item in its errors. */
export function eachItem(visit: Skipper): RunSkipper {
  return (input, from, to) => {
    let i = from;
    try {
      for (; i < to; i++) visit(input);
    } catch (error) {
      throw within(error, i);
    }
  };
}

/** Goes through a record. `visitorOf` gives `null` for a part that can simply be jumped over. */
export function eachMember(
  { members, tail }: RecordShape,
  visitorOf: (shape: Shape) => Skipper | null,
): Skipper {
  const visitors = members.map(({ shape }) => visitorOf(shape));
  return (input) => {
    let i = 0;
    try {
      for (; i < members.length; i++) {
        const { gap, shape } = members[i]!;
        const visit = visitors[i]!;
        input.skip(visit === null ? gap + shape.minSize : gap);
        visit?.(input);
      }
    } catch (error) {
      throw within(error, members[i]!.key);
    }
    input.skip(tail);
  };
}

/** Goes through an enum. */
export function eachAlternative(shape: ChoiceShape, visitorOf: (shape: Shape) => Skipper): Skipper {
  const choice = choiceOf(shape);
  const visitors: Skipper[] = [];
  return (input) => {
    const index = choice.readTag(input);
    const { payload, gap, tail } = shape.alternatives[index]!;
    input.skip(gap);
    try {
      if (payload !== null) (visitors[index] ??= visitorOf(payload))(input);
    } catch (error) {
      throw choice.withinPayload(error);
    }
    input.skip(tail);
  };
}

export const runSkipperOf: (item: Shape) => RunSkipper = memoize((item: Shape): RunSkipper => {
  const skipRun = eachItem(skipperOf(item));
  const gaps = item.minSize <= MIN_WINDOW_BYTES ? gapsAroundStrings(item) : undefined;
  return gaps === undefined ? skipRun : withWindowLoop(Int32Array.from(gaps), skipRun);
});

export const skipperOf: (shape: Shape) => Skipper = memoize((shape: Shape): Skipper => {
  const { minSize } = shape;
  if (shape.size !== null || shape.kind === 'scalar' || shape.kind === 'empty') {
    return (input) => input.skip(minSize);
  }
  switch (shape.kind) {
    case 'string':
      return skipString;
    case 'list': {
      const skipRun = runSkipperOf(shape.item);
      return (input) => leaveList(input, shape, enterList(input, shape), skipRun);
    }
    case 'record':
      return eachMember(shape, (member) => (member.size === null ? skipperOf(member) : null));
    case 'choice':
      return eachAlternative(shape, skipperOf);
    case 'padded':
      return (input) => {
        input.pad(shape.padUnit);
        input.skip(minSize);
      };
    case 'transform':
      return skipperOf(shape.inner);
  }
});
