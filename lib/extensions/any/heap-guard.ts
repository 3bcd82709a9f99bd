// Turns running out of heap, which ends the process, into an error that says what to do.

import { heapShareUsed } from '#platform';
import { failure } from '../../support/errors.js';

/** A stored byte can take some fifty on the heap, so this many must be well within the reserve. */
const BYTES_BETWEEN_LOOKS = 2 ** 16;

/** This much fits even in a small worker, and a program that reads little never pays for a look. */
const BYTES_BEFORE_FIRST_LOOK = 2 ** 18;

/** V8 collects before garbage takes half of the room that is left, so most of this much is alive. */
const FULL = 0.8;

export class HeapGuard {
  #untilLook = BYTES_BEFORE_FIRST_LOOK;

  /** Hears that so many stored bytes were decoded and kept. */
  add(bytes: number): void {
    if ((this.#untilLook -= bytes) > 0) return;
    if (heapShareUsed() < FULL) {
      this.#untilLook = BYTES_BETWEEN_LOOKS;
      return;
    }
    throw failure(
      'LIMIT',
      'the values that were read are about to fill the heap; open the file with mmap and the option readOnly: true, whose views remember nothing',
    );
  }
}
