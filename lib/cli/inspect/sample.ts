// Picks the items of a list that stand for all of them.

import type { Input } from '../../codec/bytes/input.js';
import type { ListShape } from '../../codec/shape/shape.js';
import { findEntry, runSkipperOf } from '../../codec/walk/skip.js';
import { NOT_INDEXED, type Samples, damagedIndex } from '../../codec/bytes/vector-index.js';

export interface Picked {
  readonly offset: number;
  /** How many items it counts for. Together the picks count for all the list's bytes. */
  weight: number;
}

export interface Sampling {
  readonly length: number;
  /** How many items to look at. */
  readonly count: number;
  /** Where the list ends. */
  readonly end: number;
}

function firstItems(input: Input, { item }: ListShape, { length, count, end }: Sampling): Picked[] {
  const start = input.offset;
  const skipRun = runSkipperOf(item);
  const offsets = Array.from({ length: count }, (_, i) => {
    const { offset } = input;
    skipRun(input, i, i + 1);
    return offset;
  });
  const weight = input.offset === start ? length / count : (end - start) / (input.offset - start);
  return offsets.map((offset) => ({ offset, weight }));
}

function lastSampleUpTo(samples: Samples, length: number, offset: number): number {
  let low = 0;
  for (let high = Math.ceil(length / samples.stride) - 1; low < high;) {
    const middle = Math.ceil((low + high) / 2);
    if (samples.offsetOf(middle) <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The items that hold evenly spread bytes, so that none that is much of the list can be missed. */
function itemsByBytes(
  input: Input,
  { item }: ListShape,
  { length, count, end }: Sampling,
  samples: Samples,
): Picked[] {
  const start = input.offset;
  const share = (end - start) / count;
  const skipRun = runSkipperOf(item);
  const picks: Picked[] = [];
  // The input is at the end of the last pick, which is where item `next` begins.
  let next = 0;
  for (let i = 0; i < count; i++) {
    // The golden ratio varies the place in each share, so that data with a period cannot fool it.
    const target = start + Math.floor((i + ((i * 0.618034) % 1)) * share);
    const sample = lastSampleUpTo(samples, length, target);
    if (target >= input.offset && sample * samples.stride > next) {
      next = sample * samples.stride;
      input.seek(samples.offsetOf(sample));
    }
    while (input.offset <= target && next < length) {
      const { offset } = input;
      skipRun(input, next, ++next);
      if (input.offset > target) picks.push({ offset, weight: 0 });
    }
    const pick = picks.at(-1);
    if (pick === undefined || input.offset <= target) throw damagedIndex();
    pick.weight += share / (input.offset - pick.offset);
  }
  return picks;
}

/** From all over the list if it has an index, and otherwise its first. One, if all are alike. */
export function sampleItems(input: Input, shape: ListShape, sampling: Sampling): Picked[] {
  const { length, count } = sampling;
  if (shape.item.size !== null) return [{ offset: input.offset, weight: length }];
  const entry = count < length ? findEntry(input, shape, length) : NOT_INDEXED;
  if (entry === NOT_INDEXED) return firstItems(input, shape, sampling);
  return itemsByBytes(input, shape, sampling, input.index!.samplesOf(entry, length));
}
