import type { Source, Window } from '../../codec/bytes/source.js';
import { invalidData } from '../../support/errors.js';
import type { Steps } from '../../support/steps.js';
import { crc32, findFlippedByte } from './crc32.js';

const MIN_BLOCK_BYTES = 2 ** 9;
export const MAX_BLOCK_BYTES: number = 2 ** 24;
const PROGRESS_BYTES = 2 ** 24;

/** The block size of a section of checksums, from its first bytes and its length. They must cover `covered` bytes. */
export function blockBytesOf(start: DataView, length: number, covered: number): number {
  const blockBytes = length >= 4 ? start.getUint32(0, true) : 0;
  const isInRange = blockBytes >= MIN_BLOCK_BYTES && blockBytes <= MAX_BLOCK_BYTES;
  if (isInRange && length === 4 + 4 * Math.ceil(covered / blockBytes)) return blockBytes;
  throw invalidData("the trailer's checksums do not fit the body");
}

/** The first block that fails its checksum, and how many do. */
export interface Damage {
  readonly start: number;
  readonly end: number;
  /** The byte where one flipped bit explains the damage. */
  readonly flipped: number | undefined;
  count: number;
}

/** Checks the body's checksums as a reader goes through it, so that the file is read only once. */
export class SummedSource implements Source {
  readonly size: number;
  readonly #source: Source;
  readonly #bodyEnd: number;
  readonly #sums: DataView;
  readonly #blockBytes: number;
  readonly #onProgress: (bytes: number) => void;
  /** How far the bytes are summed, and the sum of the unfinished block. */
  #done = 0;
  #sum = 0;
  #damage: Damage | undefined;

  constructor(
    source: Source,
    bodyEnd: number,
    sums: DataView,
    onProgress: (bytes: number) => void,
  ) {
    this.size = source.size;
    this.#source = source;
    this.#bodyEnd = bodyEnd;
    this.#sums = sums;
    this.#blockBytes = blockBytesOf(sums, sums.byteLength, bodyEnd);
    this.#onProgress = onProgress;
  }

  window(offset: number): Window {
    this.#sumUpTo(offset);
    const window = this.#source.window(offset);
    this.#add(window);
    return window;
  }

  slice(offset: number, length: number): Uint8Array {
    return this.#source.slice(offset, length);
  }

  copy(offset: number, target: ArrayBufferView): void {
    this.#source.copy(offset, target);
  }

  /** Sums what the reader has not come to. */
  *finish(): Steps<Damage | undefined> {
    while (this.#done < this.#bodyEnd) {
      this.#sumUpTo(this.#done + 1);
      yield;
    }
    return this.#damage;
  }

  #sumUpTo(offset: number): void {
    while (this.#done < Math.min(offset, this.#bodyEnd)) this.#add(this.#source.window(this.#done));
  }

  #add({ bytes, base }: Window): void {
    const blockBytes = this.#blockBytes;
    const windowEnd = Math.min(base + bytes.length, this.#bodyEnd);
    while (this.#done < windowEnd) {
      const block = Math.floor(this.#done / blockBytes);
      const start = block * blockBytes;
      const end = Math.min(start + blockBytes, this.#bodyEnd);
      if (this.#done === start && start % PROGRESS_BYTES < blockBytes) this.#onProgress(start);
      const part = bytes.subarray(this.#done - base, end - base);
      this.#sum = crc32(part, this.#sum);
      this.#done += part.length;
      if (this.#done === end) this.#endBlock(start, end, this.#sums.getUint32(4 + 4 * block, true));
    }
  }

  #endBlock(start: number, end: number, expected: number): void {
    if (this.#sum !== expected) {
      const flipped = this.#damage ? undefined : findFlippedByte(end - start, this.#sum, expected);
      this.#damage ??= {
        start,
        end,
        flipped: flipped === undefined ? undefined : start + flipped,
        count: 0,
      };
      this.#damage.count++;
    }
    this.#sum = 0;
  }
}
