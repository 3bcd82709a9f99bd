/** This far from the end of a trailer lies a checksum that depends on the whole file. */
export const SEAL_FROM_END = 12;

/**
 * Notices that a mapped file no longer ends in the trailer that it was opened with. The system
 * reports neither a rewrite in place nor a cut inside a page, whose rest then reads as zeros.
 */
export class Seal {
  readonly #buffer: ArrayBufferLike;
  readonly #sum: number;
  #mappedSum: DataView | undefined;
  #readAt: number | undefined;

  /** `wasRead` says that the sum did not come from the mapping. */
  constructor(buffer: ArrayBufferLike, sum: number, wasRead: boolean) {
    this.#buffer = buffer;
    this.#sum = sum;
    this.#readAt = wasRead ? Date.now() : undefined;
  }

  isBroken(): boolean {
    try {
      const view = this.#mappedSum ?? this.#viewSum();
      return view !== undefined && view.getInt32(0, true) !== this.#sum;
    } catch (error) {
      // A byte stream has taken the memory away.
      if (this.#buffer.byteLength === 0) return false;
      throw error;
    }
  }

  #viewSum(): DataView | undefined {
    // Touching the last page would add a fifth to the time of an open, which has only just read it.
    const isFresh = this.#readAt === Date.now();
    this.#readAt = undefined;
    if (isFresh) return undefined;
    return (this.#mappedSum = new DataView(this.#buffer, this.#buffer.byteLength - SEAL_FROM_END));
  }
}
