// Decompresses LZ4 frames, which is how pandas writes Feather files unless told otherwise.

import { damagedArrow } from '../../../arrow/from/data.js';

const MAGIC = 0x184d2204;
const FLAGS = { dictionary: 1, contentChecksum: 4, contentSize: 8, blockChecksums: 16 };
const MIN_MATCH = 4;

/** A byte of a length stands for at most this many. */
const MAX_RATIO = 255;

/** Up to this many bytes, a loop copies faster than a call. */
const SHORT_BYTES = 32;

/**
 * A block is a series of some bytes to copy and then a match, which repeats earlier output. The last
 * has no match. Returns where the output now ends.
 */
function decodeBlock(block: Uint8Array, output: Uint8Array, start: number): number {
  let from = 0;
  let to = start;
  // Four bits hold a length of up to 14. A longer one goes on in bytes, until one is not 255.
  const lengthFrom = (bits: number): number => {
    let length = bits;
    for (let more = bits === 15 ? 255 : 0; more === 255; length += more) more = block[from++] ?? 0;
    return length;
  };
  while (from < block.length) {
    const token = block[from++]!;
    const literals = lengthFrom(token >>> 4);
    if (from + literals > block.length || to + literals > output.length) break;
    if (literals > SHORT_BYTES) output.set(block.subarray(from, from + literals), to);
    else for (let i = 0; i < literals; i++) output[to + i] = block[from + i]!;
    from += literals;
    to += literals;
    if (from === block.length) return to;
    const distance = block[from++]! | (block[from++]! << 8);
    const end = to + lengthFrom(token & 15) + MIN_MATCH;
    if (distance === 0 || distance > to || end > output.length) break;
    for (; to < end; to++) output[to] = output[to - distance]!;
  }
  throw damagedArrow();
}

/** `size` is that of the result. A frame's optional checksums are not checked. */
export function decompressLz4(input: Buffer, size: number): Uint8Array {
  if (size > MAX_RATIO * input.length) throw damagedArrow();
  const output = new Uint8Array(size);
  let from = 0;
  let to = 0;
  const take = (count: number): Buffer => {
    if (from + count > input.length) throw damagedArrow();
    return input.subarray(from, (from += count));
  };
  while (to < size) {
    if (take(4).readUInt32LE() !== MAGIC) throw damagedArrow();
    const flags = take(2)[0]!;
    if (flags & FLAGS.dictionary) throw damagedArrow();
    // The header ends in a checksum of one byte.
    take(flags & FLAGS.contentSize ? 9 : 1);
    for (let word; (word = take(4).readInt32LE()) !== 0;) {
      const block = take(word & 0x7fff_ffff);
      // The highest bit marks a block that is not compressed.
      if (word > 0) to = decodeBlock(block, output, to);
      else if ((to += block.length) <= size) output.set(block, to - block.length);
      else throw damagedArrow();
      if (flags & FLAGS.blockChecksums) take(4);
    }
    if (flags & FLAGS.contentChecksum) take(4);
  }
  return output;
}
