import type { Parts } from '../plan.js';

/** The opened parts that one cache holds have about this many typed arrays in all. */
const MAX_VECTORS = 2 ** 16;

/** Keeps opened batches or pages for the next look-up, up to a bound. Each has one slot that it may take. */
export class PartCache<Stored, Opened extends { readonly position: number }> {
  readonly #parts: Parts<Stored>;
  readonly #open: (stored: Stored, position: number) => Opened;
  readonly #slotCount: number;
  #slots: (Opened | undefined)[] | undefined;

  constructor(
    parts: Parts<Stored>,
    vectorsEach: number,
    open: (stored: Stored, position: number) => Opened,
  ) {
    this.#parts = parts;
    this.#open = open;
    this.#slotCount = Math.min(parts.length, Math.ceil(MAX_VECTORS / vectorsEach));
  }

  /** Opens a part anew, and does not keep it. */
  open(position: number): Opened {
    return this.#open(this.#parts.at(position)!, position);
  }

  get(position: number): Opened {
    const slots = (this.#slots ??= new Array<Opened | undefined>(this.#slotCount));
    const slot = position < slots.length ? position : position % slots.length;
    const kept = slots[slot];
    return kept !== undefined && kept.position === position
      ? kept
      : (slots[slot] = this.open(position));
  }
}
