// One batch of one column in Arrow's layout, before apache-arrow wraps it.

import type { Vector } from 'apache-arrow';
import { isSet } from '../../extensions/table/read/column.js';
import type { Lengths } from '../../extensions/table/read/lengths.js';

export interface Chunk {
  readonly length: number;
  /** A bit for each value, set where it is not null. */
  readonly valid?: Uint8Array | undefined;
  /** The values of a column of booleans. */
  readonly bits?: Uint8Array;
  readonly values?: ArrayBufferView;
  /** Where each value begins in `values` or in the child, if their sizes vary. */
  readonly offsets?: Int32Array;
  /** Otherwise, the bytes of `values` or the items of the child that each value has. */
  readonly width?: number;
  readonly children?: readonly Chunk[];
  readonly dictionary?: Vector;
}

/** Arrow's offsets are 32-bit and signed. */
export const MAX_OFFSET: number = 2 ** 31 - 1;

/** Asks for the batch to be converted in smaller parts. */
export class TooLarge extends Error {}

/**
 * Bounds what a batch takes in Arrow beyond its stored size. Arrow writes out each repeated string and
 * keeps room for each null, so a small batch can become a huge one.
 */
export class Budget {
  #bytes: number;

  constructor(bytes: number) {
    this.#bytes = bytes;
  }

  spend(bytes: number): void {
    if ((this.#bytes -= bytes) < 0) throw new TooLarge();
  }
}

export function bitsOf(count: number, test: (position: number) => boolean): Uint8Array {
  const bits = new Uint8Array(Math.ceil(count / 8));
  for (let i = 0; i < count; i++) if (test(i)) bits[i >>> 3]! |= 1 << (i & 7);
  return bits;
}

/** The values that both have as valid. `undefined` stands for all. */
export function bothValid(a?: Uint8Array, b?: Uint8Array): Uint8Array | undefined {
  return a && b ? a.map((byte, i) => byte & b[i]!) : (a ?? b);
}

export function offsetsOf(lengths: Lengths): Int32Array {
  const { each } = lengths;
  if (lengths.endOfRun(0, each.length, 0) > MAX_OFFSET) throw new TooLarge();
  const offsets = new Int32Array(each.length + 1);
  for (let i = 0, end = 0; i < each.length; i++) offsets[i + 1] = end += each[i]!;
  return offsets;
}

/**
 * A table stores only the lists and structs that are there, while Arrow keeps a place for each null.
 * This moves the values of a chunk to the places, out of `length`, where `isTaken` holds.
 */
export function spread(
  chunk: Chunk,
  length: number,
  isTaken: (position: number) => boolean,
  budget: Budget,
): Chunk {
  if (chunk.length === length) return chunk;
  const { valid, bits, values, offsets, width = 1, children = [] } = chunk;
  budget.spend(length * (offsets ? offsets.BYTES_PER_ELEMENT : width));
  const spreadBits = (dense: Uint8Array): Uint8Array => {
    let next = 0;
    return bitsOf(length, (i) => isTaken(i) && isSet(dense, next++));
  };
  const result = { ...chunk, length, valid: valid && spreadBits(valid) };
  if (bits) return { ...result, bits: spreadBits(bits) };
  if (offsets) {
    const wider = new Int32Array(length + 1);
    for (let i = 0, next = 0; i < length; i++) wider[i + 1] = offsets[isTaken(i) ? ++next : next]!;
    return { ...result, offsets: wider };
  }
  if (values) {
    const dense = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    const wider = new Uint8Array(length * width);
    for (let i = 0, next = 0; i < length; i++)
      if (isTaken(i)) for (let k = 0; k < width; k++) wider[i * width + k] = dense[next++]!;
    return { ...result, values: wider };
  }
  const hasItem = (item: number): boolean => isTaken(Math.floor(item / width));
  const spreadChild = (child: Chunk): Chunk => spread(child, length * width, hasItem, budget);
  return { ...result, children: children.map(spreadChild) };
}
