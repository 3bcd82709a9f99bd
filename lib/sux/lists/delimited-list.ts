// What `PrefixSumIntList` and `CompIntList` share. Each has an Elias–Fano list of one more value than
// its own length, whose neighbours delimit its items.

import { invalidData } from '../../support/errors.js';
import { badValue, fitsIn } from '../bits/bit-field-vec.js';
import { asArrayLike, checkIterable, damaged, notConstructible } from '../common/checks.js';
import { Structure } from '../common/structure.js';
import { EliasFano } from '../elias-fano/list.js';
import { SelectAdaptConst } from '../rank-select/selectors.js';
import { CURRENT } from '../versions/generations.js';
import type { VersionedType } from '../versions/versioned-type.js';

/** A list of integers below 2^64, in any order, in which small ones take little room. */
export abstract class DelimitedList extends Structure {
  /** The number of values. */
  readonly length: number = 0;
  /** @internal */
  readonly delimiters: EliasFano;

  /** @internal */
  constructor(delimiters: EliasFano) {
    if (!(delimiters instanceof EliasFano)) throw notConstructible(new.target);
    super();
    this.length = delimiters.length - 1;
    this.delimiters = delimiters;
  }

  /** The value at an index. One of 2^53 or more is an error. */
  abstract get(index: number): number | undefined;

  /** The value at an index, as a bigint. */
  abstract getBig(index: number): bigint | undefined;

  /** @internal The value between two delimiters, both below 2^53. */
  abstract between(start: number, end: number): number;

  /** The values in order. Each costs much less than a `get`. */
  *[Symbol.iterator](): IterableIterator<number> {
    if (!this.delimiters.hasSafeValues) {
      for (let index = 0; index < this.length; index++) yield this.get(index)!;
      return;
    }
    let start = this.delimiters.get(0)!;
    for (const end of this.delimiters.iterFrom(1)) {
      yield this.between(start, end);
      start = end;
    }
  }

  /** @internal */
  disorder(): Error {
    const fault = `the delimiters of a ${this.constructor.name} are out of order or out of range`;
    return damaged(fault, this.delimiters.lowBits.words);
  }
}

/** @internal The values in an array, since a builder needs their total before it can begin. */
export function gatherIntegers(values: Iterable<number | bigint>): ArrayLike<number | bigint> {
  checkIterable('integers', values);
  const all = asArrayLike(values);
  for (let index = 0; index < all.length; index++) {
    if (!fitsIn(64, all[index])) throw badValue(64, all[index], index);
  }
  return all;
}

/** @internal The running sums of some sizes, from 0 to `total`. */
export function buildDelimiters(
  length: number,
  total: number | bigint,
  sizeAt: (index: number) => number | bigint,
): EliasFano {
  const builder = EliasFano.builder({
    length: length + 1,
    upperBound: total,
    selectors: (highBits) => SelectAdaptConst.from(highBits),
  });
  let sum: number | bigint = 0;
  builder.push(sum);
  for (let index = 0; index < length; index++) builder.push((sum = add(sum, sizeAt(index))));
  return builder.build();
}

/** @internal An exact sum, which is a number for as long as one can hold it. */
export function add(a: number | bigint, b: number | bigint): number | bigint {
  const rounded = Number(a) + Number(b);
  return rounded <= Number.MAX_SAFE_INTEGER ? rounded : BigInt(a) + BigInt(b);
}

/** @internal Whether a name leaves out the type of the delimiters. In sux 0.15 it never does. */
export function isDefaultList({ key, generation }: VersionedType, usual: VersionedType): boolean {
  return key === usual.key && generation !== CURRENT;
}

/** @internal The delimiters of a list that was read. */
export function checkDelimiters(delimiters: Structure, length: number): EliasFano {
  if (delimiters.length === length + 1) return delimiters as EliasFano;
  throw invalidData(`a list of ${length} integers has ${delimiters.length} delimiters`);
}

/** @internal */
export function verifyFirstDelimiter({ delimiters }: DelimitedList): void {
  const first = delimiters.getBig(0);
  if (first !== 0n) throw invalidData(`the first delimiter of a list is ${first}, and not 0`);
}
