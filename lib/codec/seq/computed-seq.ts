import type { Span } from '../../support/footprint.js';
import { forwardToOriginal } from '../../support/originals.js';
import { Seq } from './seq.js';

interface StoredItems {
  spanOf(start: number, length: number): Span | undefined;
}

/** A sequence whose items a function gives. */
export class ComputedSeq<T> extends Seq<T> {
  readonly #itemAt: (index: number) => T;
  readonly #stored: StoredItems | undefined;

  constructor(length: number, itemAt: (index: number) => T, stored?: StoredItems) {
    super(length);
    this.#itemAt = itemAt;
    this.#stored = stored;
  }

  /** @internal */
  spanOf(start: number, length: number): Span | undefined {
    return this.#stored?.spanOf(start, length);
  }

  /** @internal */
  item(index: number): T {
    return this.#itemAt(index);
  }

  static {
    forwardToOriginal(this, (self) => #itemAt in self);
  }
}
