import { fastCrc32 } from '#platform';

const POLYNOMIAL = 0xedb88320;

/** Opening a file sums only a few hundred bytes, in less time than a faster way takes to load. */
const FEW_BYTES = 2048;

function nextBit(state: number): number {
  return (state >>> 1) ^ (state & 1 ? POLYNOMIAL : 0);
}

const BYTE_STATES = new Int32Array(256);
for (let bit = 128, state = POLYNOMIAL; bit > 0; bit >>= 1, state = nextBit(state)) {
  // A CRC is linear, so each byte's entry follows from those of its bits.
  for (let high = 0; high < 256; high += 2 * bit)
    BYTE_STATES[high + bit] = BYTE_STATES[high]! ^ state;
}

/** The CRC-32 of gzip and PNG, going on from that of the bytes before. */
export function crc32(bytes: Uint8Array, before: number = 0): number {
  const fast = bytes.length > FEW_BYTES ? fastCrc32(bytes, before) : undefined;
  if (fast !== undefined) return fast;
  let state = ~before;
  for (let i = 0; i < bytes.length; i++)
    state = (state >>> 8) ^ BYTE_STATES[(state ^ bytes[i]!) & 0xff]!;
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
