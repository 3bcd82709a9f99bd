import { isFailure } from '../../support/errors.js';
import { Input } from '../bytes/input.js';

const BYTES_PER_STEP = 2 ** 18;

/** Tells a walk over an input when to pause. */
export class Pacer {
  readonly bytesPerStep: number = BYTES_PER_STEP;
  readonly #input: Input;
  #pauseOffset = BYTES_PER_STEP;

  constructor(input: Input) {
    this.#input = input;
  }

  isPauseDue(): boolean {
    if (this.#input.offset < this.#pauseOffset) return false;
    this.#pauseOffset = this.#input.offset + BYTES_PER_STEP;
    return true;
  }

  /**
   * Tries to get through the next value within a step, and returns whether it did; if not, the input is
   * back at its start. Most values that could be long are not, and plain code is several times faster
   * than a generator.
   */
  attempt(work: () => void): boolean {
    const input = this.#input;
    const { offset, size, emptyValues } = input;
    input.stopAt(Math.min(size, offset + BYTES_PER_STEP));
    try {
      work();
      return true;
    } catch (error) {
      if (!isFailure(error, 'TRUNCATED')) throw error;
      input.seek(offset);
      input.emptyValues = emptyValues;
      return false;
    } finally {
      input.stopAt(size);
    }
  }
}
