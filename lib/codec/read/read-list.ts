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
import type { ListShape } from '../shape/shape.js';
import { enterList } from '../walk/skip.js';
import type { Reader, ReaderOf, RunReader } from './generate-reader.js';
import { seqReader } from './read-seq.js';

/** V8 keeps a typed array of this size on its own heap, until someone asks for its buffer. */
const ON_HEAP_BYTES = 64;

/** V8 makes a longer array of holes as a slow dictionary. */
const MAX_PREALLOCATED_ITEMS = 2 ** 25;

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
  const { arrayClass } = shape;
  return arrayClass === null ? seqReader(shape, readerOf) : numbersViewer(shape, arrayClass);
}
