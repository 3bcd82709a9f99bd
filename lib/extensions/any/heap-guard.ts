// Turns running out of heap, which ends the process, into an error that says what to do.

import { heapShareUsed } from '#platform';
import { failure } from '../../support/errors.js';

/** A stored byte can take some fifty on the heap, so this many must fit easily in the room above `FULL`. */
const BYTES_BETWEEN_LOOKS = 2 ** 16;

/** This much fits even in a small worker, and a program that reads little never pays for a check. */
const BYTES_BEFORE_FIRST_LOOK = 2 ** 18;

/** The share of the heap that counts as full. V8 collects before garbage takes half of the free room, so most of it is alive. */
const FULL = 0.8;

export class HeapGuard {
  #untilLook = BYTES_BEFORE_FIRST_LOOK;

  /** Counts stored bytes that were decoded and kept, and throws if the heap is nearly full. */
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
