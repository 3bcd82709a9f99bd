import { failure } from '../../support/errors.js';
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
  /** A window that holds what there is of so many bytes from `offset` on: `MIN_WINDOW_BYTES`, or fewer if given. */
  window(offset: number, needed?: number): Window;
  /** Bytes that stay valid when the window moves. */
  slice(offset: number, length: number): Uint8Array;
  copy(offset: number, target: ArrayBufferView): void;
}

export const MIN_WINDOW_BYTES = 2 ** 16;

/** Memory is read through overlapping windows, so that positions stay small integers at any size. */
export class MemorySource implements Source {
  readonly buffer: ArrayBufferLike;
  readonly byteOffset: number;
  readonly size: number;
  readonly #windowStep: number;
  readonly #windows: Window[] = [];

  constructor(
    buffer: ArrayBufferLike,
    byteOffset: number,
    size: number,
    windowStep: number = 2 ** 29,
  ) {
    this.#windowStep = windowStep;
    this.buffer = buffer;
    this.byteOffset = byteOffset;
    this.size = size;
  }

  /** The memory was detached or shrunk. */
  get isGone(): boolean {
    return this.buffer.byteLength < this.byteOffset + this.size;
  }

  window(offset: number): Window {
    const step = Math.floor(offset / this.#windowStep);
    return (this.#windows[step] ??= this.#makeWindow(step * this.#windowStep));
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
    const length = Math.min(this.#windowStep + MIN_WINDOW_BYTES, this.size - base);
    const view = new DataView(this.buffer, this.byteOffset + base, length);
    return { bytes: new Uint8Array(this.buffer, this.byteOffset + base, length), view, base };
  }
}

/** A file or some bytes, held open for a while. */
export interface ClosableSource {
  readonly source: Source;
  readonly file: string | undefined;
  /** All of it at once: mapped where that is possible, and otherwise copied. */
  inMemory(): MemorySource;
  close(): void;
}

export function endedEarly(offset: number, size: number): Error {
  return failure(
    'TRUNCATED',
    `the data ended at byte ${offset} of ${size} while it was being read; get or store it again`,
  );
}
