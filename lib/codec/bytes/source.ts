import { MAX_PIECE_BYTES, forEachPiece } from '../../support/typed-arrays.js';

/** A stretch of a source that is at hand as bytes. */
export interface Window {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** The offset in the source of the first byte. */
  readonly base: number;
}

/** Serialized bytes, in memory or in a file. Callers check their ranges against `size`. */
export interface Source {
  readonly size: number;
  /** A window that holds `offset`, and what there is of the `MIN_WINDOW_BYTES` from there on. */
  window(offset: number): Window;
  /** Bytes that stay valid when the window moves. */
  slice(offset: number, length: number): Uint8Array;
  copy(offset: number, target: ArrayBufferView): void;
}

export const MIN_WINDOW_BYTES = 2 ** 16;

const WINDOW_STEP = 2 ** 29;

/** Memory is read through overlapping windows, so that positions stay small integers at any size. */
export class MemorySource implements Source {
  readonly buffer: ArrayBufferLike;
  readonly byteOffset: number;
  readonly size: number;
  readonly #windows: Window[] = [];

  constructor(buffer: ArrayBufferLike, byteOffset: number, size: number) {
    this.buffer = buffer;
    this.byteOffset = byteOffset;
    this.size = size;
  }

  /** The memory was detached or shrunk. */
  get isGone(): boolean {
    return this.buffer.byteLength < this.byteOffset + this.size;
  }

  window(offset: number): Window {
    const step = Math.floor(offset / WINDOW_STEP);
    return (this.#windows[step] ??= this.#makeWindow(step * WINDOW_STEP));
  }

  slice(offset: number, length: number): Uint8Array {
    return new Uint8Array(this.buffer, this.byteOffset + offset, length);
  }

  copy(offset: number, target: ArrayBufferView): void {
    forEachPiece(target, MAX_PIECE_BYTES, (piece, done) => {
      piece.set(new Uint8Array(this.buffer, this.byteOffset + offset + done, piece.length));
    });
  }

  #makeWindow(base: number): Window {
    const length = Math.min(WINDOW_STEP + MIN_WINDOW_BYTES, this.size - base);
    const view = new DataView(this.buffer, this.byteOffset + base, length);
    return { bytes: new Uint8Array(this.buffer, this.byteOffset + base, length), view, base };
  }
}
