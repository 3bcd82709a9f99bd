import { GrowingBytes } from '../../support/growing-bytes.js';
import { type Sink, checkUnchanged } from '../../codec/bytes/output.js';
import { crc32 } from './crc32.js';

/**
 * A piece is summed and then written while it is still in the processor's cache. Pieces end at
 * multiples of this in the file, where the system can give them huge pages.
 */
const PIECE_BYTES = 2 ** 21;

/** Passes bytes on to another sink, and keeps the checksum of each block of them. */
export class SummingSink implements Sink {
  readonly patch?: (offset: number, bytes: Uint8Array) => void;
  readonly #sink: Sink;
  readonly #blockBytes: number;
  readonly #sums = new GrowingBytes();
  /** The bytes that were patched after their block was summed, by block. */
  readonly #patches = new Map<number, [at: number, byte: number][]>();
  #copy: GrowingBytes | undefined;
  #sum = 0;
  #size = 0;

  constructor(sink: Sink, blockBytes: number = 2 ** 16) {
    this.#sink = sink;
    this.#blockBytes = blockBytes;
    this.#append(blockBytes);
    if (sink.patch !== undefined) this.patch = this.#patch;
  }

  write(bytes: Uint8Array): void {
    const { length } = bytes;
    for (let from = 0; from < length;) {
      const piece = this.#steady(
        bytes.subarray(from, from + PIECE_BYTES - (this.#size % PIECE_BYTES)),
      );
      from += piece.length;
      this.#add(piece);
      this.#sink.write(piece);
      checkUnchanged(bytes.length, length);
    }
  }

  /** The content of the checksum section. */
  finish(): Uint8Array {
    if (this.#size % this.#blockBytes > 0) this.#append(this.#sum);
    const { view } = this.#sums;
    for (const [block, patches] of this.#patches) {
      // A CRC is linear: changing zeros alters it just as it would in a block of nothing but zeros.
      const change = new Uint8Array(
        Math.min(this.#blockBytes, this.#size - block * this.#blockBytes),
      );
      const ofZeros = crc32(change);
      for (const [at, byte] of patches) change[at] = byte;
      const at = 4 + 4 * block;
      view.setUint32(at, view.getUint32(at, true) ^ ofZeros ^ crc32(change), true);
    }
    return this.#sums.used();
  }

  /** Another thread could change shared memory between its sum and its write. */
  #steady(piece: Uint8Array): Uint8Array {
    if (piece.buffer[Symbol.toStringTag] !== 'SharedArrayBuffer') return piece;
    const copy = (this.#copy ??= new GrowingBytes());
    copy.length = 0;
    copy.append(piece);
    return copy.used();
  }

  #add(bytes: Uint8Array): void {
    for (let from = 0; from < bytes.length;) {
      const part = bytes.subarray(from, from + this.#blockBytes - (this.#size % this.#blockBytes));
      this.#sum = crc32(part, this.#sum);
      this.#size += part.length;
      from += part.length;
      if (this.#size % this.#blockBytes === 0) {
        this.#append(this.#sum);
        this.#sum = 0;
      }
    }
  }

  #append(word: number): void {
    const at = this.#sums.claim(4);
    this.#sums.view.setUint32(at, word, true);
  }

  #patch(offset: number, bytes: Uint8Array): void {
    this.#sink.patch!(offset, bytes);
    bytes.forEach((byte, i) => {
      const block = Math.floor((offset + i) / this.#blockBytes);
      if (!this.#patches.has(block)) this.#patches.set(block, []);
      this.#patches.get(block)!.push([(offset + i) % this.#blockBytes, byte]);
    });
  }
}
