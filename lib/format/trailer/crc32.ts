import { kernels } from '../../node/addon/kernels.js';

const POLYNOMIAL = 0xedb88320;

/** Opening a file sums only a few hundred bytes, in less time than a faster way takes to load. */
const FEW_BYTES = 2048;

function nextBit(state: number): number {
  return (state >>> 1) ^ (state & 1 ? POLYNOMIAL : 0);
}

const NIBBLES = Int32Array.from({ length: 16 }, (_, nibble) =>
  nextBit(nextBit(nextBit(nextBit(nibble)))),
);

/** The CRC-32 of gzip and PNG, going on from that of the bytes before. */
export function crc32(bytes: Uint8Array, before: number = 0): number {
  if (bytes.length > FEW_BYTES) return kernels().crc32(bytes, before);
  let state = ~before;
  for (let i = 0; i < bytes.length; i++) {
    state ^= bytes[i]!;
    state = (state >>> 4) ^ NIBBLES[state & 15]!;
    state = (state >>> 4) ^ NIBBLES[state & 15]!;
  }
  return ~state >>> 0;
}

/** The position of the byte where one flipped bit would turn one sum into the other, if there is one. */
export function findFlippedByte(length: number, sum: number, otherSum: number): number | undefined {
  const difference = sum ^ otherSum;
  let state = 1;
  for (let bitsFromEnd = 0; bitsFromEnd < 8 * length; bitsFromEnd++) {
    state = nextBit(state);
    if (state === difference) return length - 1 - (bitsFromEnd >> 3);
  }
  return undefined;
}
