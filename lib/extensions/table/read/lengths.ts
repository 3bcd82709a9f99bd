import { invalidData } from '../../../support/errors.js';
import { type IntegerArray, SUM_STRIDE, type StoredLengths } from '../layout.js';

export function damagedColumn(): Error {
  return invalidData("the parts of a table's column do not fit each other");
}

/** All the sums are checked before a value this long is read, as damaged ones could give each value all the bytes or items. */
const LONG_VALUE = 1024;

/** Where each string or list of a column lies among the bytes or items of them all. */
export class Lengths {
  readonly each: IntegerArray;
  readonly total: number;
  readonly #sums: Uint32Array;
  #isChecked = false;

  constructor({ each, sums }: StoredLengths) {
    this.each = each.value;
    this.#sums = sums;
    this.total = sums[sums.length - 1]!;
    if (sums.length !== Math.ceil(this.each.length / SUM_STRIDE) + 1 || sums[0] !== 0)
      throw damagedColumn();
  }

  /** About where a value starts, from the sums alone. */
  guessStart(position: number): number {
    const sample = Math.floor(position / SUM_STRIDE);
    const start = this.#sums[sample]!;
    return (
      start + Math.floor(((this.#sums[sample + 1]! - start) * (position % SUM_STRIDE)) / SUM_STRIDE)
    );
  }

  /** It checks that the value, if there is one at this position, ends in bounds. */
  startOf(position: number): number {
    const { each } = this;
    const sample = Math.floor(position / SUM_STRIDE);
    let start = this.#sums[sample]!;
    for (let i = sample * SUM_STRIDE; i < position; i++) start += each[i]!;
    const length = position < each.length ? each[position]! : 0;
    if (length >= LONG_VALUE && !this.#isChecked) {
      this.endOfRun(0, each.length, 0);
      this.#isChecked = true;
    }
    if (start + length <= this.total) return start;
    throw damagedColumn();
  }

  /** The end of a run of values from `start`. No two runs that pass this check overlap. */
  endOfRun(from: number, to: number, start: number): number {
    const { each } = this;
    let end = start;
    for (let i = from; i < to; i++) {
      if (i % SUM_STRIDE === 0 && end !== this.#sums[i / SUM_STRIDE]) throw damagedColumn();
      end += each[i]!;
    }
    if (end === (to === each.length ? this.total : this.startOf(to))) return end;
    throw damagedColumn();
  }
}
