const KEPT_BYTES = 2 ** 18;
const WEAKLY_KEPT_BYTES = 2 ** 26;

/**
 * Keeps one object with a buffer for the next call, since fresh memory costs more than filling it.
 * A small one is kept for good, a larger one until it is collected, and a huge one not at all.
 */
export class Spare<Item extends object> {
  #small: Item | undefined;
  #large: WeakRef<Item> | undefined;

  /** The caller has it alone, so a getter that starts the same work meanwhile gets none. */
  take(): Item | undefined {
    const item = this.#small ?? this.#large?.deref();
    this.#small = this.#large = undefined;
    return item;
  }

  /** Returns whether the item was kept, so that the caller must copy what it still needs of it. */
  keep(item: Item, byteLength: number): boolean {
    if (byteLength <= KEPT_BYTES) this.#small = item;
    else if (byteLength <= WEAKLY_KEPT_BYTES) this.#large = new WeakRef(item);
    return byteLength <= WEAKLY_KEPT_BYTES;
  }
}
