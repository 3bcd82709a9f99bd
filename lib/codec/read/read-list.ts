// Reads vectors and arrays: as copies, or as views of the source.

import { checkBufferSize } from '#platform';
import { checkArrayLength } from '../../support/limits.js';
import {
  type NumberArray,
  type NumberArrayClass,
  hasNaN,
  tooLarge,
} from '../../support/typed-arrays.js';
import type { Input } from '../bytes/input.js';
import { type SeqPlan, StridedSeq, WalkedSeq } from '../seq/stored-seq.js';
import type { ListShape } from '../shape/shape.js';
import { enterList, findSamples, leaveList, runSkipperOf } from '../walk/skip.js';
import type { Reader, ReaderOf, RunReader } from './generate-reader.js';

/** V8 keeps a typed array of this size on its own heap, until someone asks for its buffer. */
const ON_HEAP_BYTES = 64;

/** V8 makes a longer array of holes as a slow dictionary. */
const MAX_PREALLOCATED_ITEMS = 2 ** 25;

/**
 * A loop over `rows[i].tags[j]` reads one row many times. Its lists cannot change, so each longer one
 * is given out again: it is not walked to find its end, and goes on from the item that was last read.
 */
const MIN_RECENT_ITEMS = 9;
const RECENT_LISTS = 8;

function asLimit(error: unknown, arrayClass: NumberArrayClass, length: number): unknown {
  return error instanceof RangeError
    ? tooLarge(`a ${arrayClass.name} of ${length} items`, error)
    : error;
}

export function newNumbers(arrayClass: NumberArrayClass, length: number): NumberArray {
  try {
    checkBufferSize(length * arrayClass.BYTES_PER_ELEMENT);
    return new arrayClass(length);
  } catch (error) {
    throw asLimit(error, arrayClass, length);
  }
}

export function newItems(length: number): unknown[] {
  checkArrayLength(length);
  // oxlint-disable-next-line unicorn/no-new-array
  return length <= MAX_PREALLOCATED_ITEMS ? new Array<unknown>(length) : [];
}

/** Fills `target` with the next bytes, which are known to be there. */
export function copyNumbers(input: Input, target: NumberArray): void {
  input.source.copy(input.offset, target);
  input.skip(target.byteLength);
}

export function fullListReader(shape: ListShape, readRun: RunReader): Reader {
  const { arrayClass, item } = shape;
  if (arrayClass === null) {
    return (input) => {
      const length = enterList(input, shape);
      const items = newItems(length);
      readRun(input, items, 0, length);
      return items;
    };
  }
  return (input) => {
    const length = enterList(input, shape);
    const numbers = newNumbers(arrayClass, length);
    if (length * item.minSize <= ON_HEAP_BYTES) {
      const start = input.offset;
      readRun(input, numbers, 0, length);
      if (arrayClass !== Float32Array || !hasNaN(numbers as Float32Array)) return numbers;
      input.seek(start);
    }
    copyNumbers(input, numbers);
    return numbers;
  };
}

function numbersViewer(shape: ListShape, arrayClass: NumberArrayClass): Reader {
  const itemSize = shape.item.minSize;
  return (input) => {
    const length = enterList(input, shape);
    const { buffer, byteOffset } = input.body!.source;
    const start = byteOffset + input.offset;
    if (start % itemSize !== 0) {
      // Only in a packed struct, where no typed array can lie over the bytes.
      const copy = newNumbers(arrayClass, length);
      copyNumbers(input, copy);
      return copy;
    }
    input.skip(length * itemSize);
    try {
      return new arrayClass(buffer, start, length);
    } catch (error) {
      throw asLimit(error, arrayClass, length);
    }
  };
}

export function epsListReader(shape: ListShape, readerOf: ReaderOf): Reader {
  const { arrayClass, item } = shape;
  if (arrayClass !== null) return numbersViewer(shape, arrayClass);
  // Opening reads no item, so the code for one is not generated until it is needed.
  const readItem: Reader = (input) => (plan.readItem = readerOf(item))(input);
  const plan: SeqPlan = { shape, readItem, skipRun: runSkipperOf(item), readerOf };
  const makeSeq = (input: Input, start: number, length: number): unknown => {
    const samples = findSamples(input, shape, length);
    leaveList(input, shape, length, plan.skipRun);
    if (item.size !== null) return new StridedSeq(input, plan, start, length);
    return new WalkedSeq(input, plan, start, length, samples);
  };
  return (input) => {
    const length = enterList(input, shape);
    const start = input.offset;
    if (length < MIN_RECENT_ITEMS) return makeSeq(input, start, length);
    const recents = input.recentLists;
    for (const recent of recents) {
      if (recent.start !== start || recent.shape !== shape) continue;
      input.seek(recent.end);
      return recent.view;
    }
    const view = makeSeq(input, start, length);
    if (recents.push({ shape, start, end: input.offset, view }) > RECENT_LISTS) recents.shift();
    return view;
  };
}
