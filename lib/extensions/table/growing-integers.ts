import { allocating } from '../../support/typed-arrays.js';
import type { StoredIntegers } from './layout.js';

/** Unsigned 32-bit integers that are added to at the end. */
export class GrowingIntegers {
  values: Uint32Array = new Uint32Array(16);
  length = 0;

  push(value: number): void {
    if (this.length === this.values.length) this.#grow();
    this.values[this.length++] = value;
  }

  used(): Uint32Array {
    return this.values.subarray(0, this.length);
  }

  /** Gives a copy in the narrowest width that holds integers up to `max`, and starts again. */
  take(max: number): StoredIntegers {
    const used = this.used();
    this.length = 0;
    if (max < 2 ** 8) return { tag: 'U8', value: new Uint8Array(used) };
    return max < 2 ** 16
      ? { tag: 'U16', value: new Uint16Array(used) }
      : { tag: 'U32', value: used.slice() };
  }

  #grow(): void {
    const capacity = 2 * this.length;
    const values = allocating(`a list of ${capacity} integers`, () => new Uint32Array(capacity));
    values.set(this.values);
    this.values = values;
  }
}
