// The usual query of a static function, in as few instructions as it can take. The fewer they are, the
// more queries of a loop the processor has under way, so that their cache misses overlap.

import { TWO_31 } from '../common/words.js';
import { load, newRegisters } from './registers.js';
import type { FunctionParts } from './parts.js';
import { halves, signature } from './signatures.js';

// See signatures.ts for the form that V8 needs.
const { asUintN } = BigInt;

/** A value of this many bits lies within four bytes, wherever it starts. */
const MAX_WIDTH = 25;

/** With larger segments, an edge needs a signature's second word too. */
const MAX_LOG2_SEGMENT_SIZE = 16;

/** The `sizes` of a reader, and then an edge's first vertex. */
const wide = newRegisters(8);
const narrow = new Int32Array(wide.buffer);
let loaded: BigUint64Array | undefined;

export interface QuickReader {
  readonly view: DataView;
  readonly sizes: BigUint64Array;
}

/** `undefined` if a position needs over 31 bits, or a value more than one load. */
export function quickReader({ length, graph, data }: FunctionParts): QuickReader | undefined {
  const { words, offset, bitWidth } = data;
  const { segments, log2Shards, log2SegmentSize: shift, shardSize } = graph;
  // The last value's load goes on into whatever follows it.
  const [start, bytes] = [
    words.byteOffset + offset / 8,
    Math.ceil((data.length * bitWidth) / 8) + 3,
  ];
  const isSmall = shift <= MAX_LOG2_SEGMENT_SIZE && bitWidth <= MAX_WIDTH && 8 * bytes < TWO_31;
  if (!isSmall || length === 0 || bitWidth === 0 || start + bytes > words.buffer.byteLength)
    return undefined;
  const sizes = [
    segments * 2 ** shift,
    2 ** log2Shards,
    shardSize,
    shift,
    2 ** shift,
    bitWidth,
    2 ** bitWidth - 1,
  ];
  return {
    view: new DataView(words.buffer, start, bytes),
    sizes: BigUint64Array.from(sizes, BigInt),
  };
}

/** The value for `signature`, or -1 if the memory is detached. */
export const quickValue = ({ view, sizes }: QuickReader): number => {
  if (loaded !== sizes) loaded = load(wide, sizes);
  const bits = halves[0]!;
  const starts = wide[0]!;
  const carry = asUintN(64, asUintN(64, asUintN(32, bits) * starts) >> 32n);
  const local = asUintN(64, asUintN(64, asUintN(64, bits >> 32n) * starts) + carry);
  const shard = asUintN(64, asUintN(64, asUintN(64, halves[1]! >> 32n) * wide[1]!) >> 32n);
  wide[7] = asUintN(64, asUintN(64, shard * wide[2]!) + asUintN(64, local >> 32n));
  const low = signature[0]!;
  const size = narrow[8]!;
  const width = narrow[10]!;
  const first = narrow[14]!;
  const mask = (size - 1) | 0;
  const second = (first + size) ^ (low & mask);
  const third = (second + size) ^ ((low >>> narrow[6]!) & mask);
  const a = Math.imul(first, width);
  const b = Math.imul(second, width);
  const c = Math.imul(third, width);
  try {
    const value =
      (view.getInt32(a >> 3, true) >> (a & 7)) ^
      (view.getInt32(b >> 3, true) >> (b & 7)) ^
      (view.getInt32(c >> 3, true) >> (c & 7));
    return value & narrow[12]!;
  } catch {
    return -1;
  }
};
