// The queries of a rear-coded list, whose arguments list.ts has checked.

import { isUtf8 } from '#platform';
import { viewOf } from '../../support/bytes.js';
import { invalidData } from '../../support/errors.js';
import { unlessDamaged } from '../common/checks.js';
import { kernels } from '../common/kernels.js';
import { getU64 } from '../common/words.js';
import { ByteString } from './byte-string.js';
import { EntryCursor, type RearCoded } from './coding.js';

export class RearReader {
  /** The item being decoded, or the key being sought. */
  readonly scratch: ByteString = new ByteString();
  readonly #coded: RearCoded;
  readonly #view: DataView;
  readonly #cursor: EntryCursor;

  constructor(coded: RearCoded) {
    this.#coded = coded;
    this.#view = viewOf(coded.data);
    this.#cursor = new EntryCursor(coded, this.#view);
  }

  decode(
    index: number,
    cursor: EntryCursor = this.#cursor,
    string: ByteString = this.scratch,
  ): ByteString {
    const { ratio } = this.#coded;
    const steps = index % ratio;
    cursor.enter((index - steps) / ratio);
    cursor.update(string);
    for (let step = 0; step < steps; step++) {
      cursor.advance();
      cursor.update(string);
    }
    return string;
  }

  textAt(index: number): string {
    const { scratch } = this;
    const { data, pointers, ratio, endsInNul } = this.#coded;
    const steps = index % ratio;
    const offset = Math.min(getU64(pointers, (2 * (index - steps)) / ratio), data.length);
    const item = endsInNul ? undefined : kernels().getString?.(data, offset, steps, scratch.bytes);
    if (typeof item === 'string') return item;
    if (item === undefined) this.decode(index);
    else scratch.length = item;
    return scratch.toText(data);
  }

  *walk<Result>(from: number, convert: (string: ByteString) => Result): IterableIterator<Result> {
    const { length } = this.#coded;
    if (from >= length) return;
    const cursor = new EntryCursor(this.#coded, this.#view);
    const string = new ByteString();
    yield convert(this.decode(from, cursor, string));
    for (let index = from + 1; index < length; index++) {
      this.#step(cursor, index);
      cursor.update(string);
      yield convert(string);
    }
  }

  /** The first index of the key in `scratch`; or, if it is absent, -1 less the number of smaller items. */
  bisect(): number {
    const cursor = this.#cursor;
    const key = this.scratch;
    const { data, pointers, length, ratio, endsInNul } = this.#coded;
    const searchStrings = endsInNul ? undefined : kernels().searchStrings;
    const found = searchStrings?.(data, pointers, length, ratio, key.bytes, key.length);
    if (found !== undefined) return found;
    let smaller = 0;
    for (let end = Math.ceil(length / ratio); smaller < end;) {
      const middle = Math.floor((smaller + end) / 2);
      cursor.enter(middle);
      if (cursor.compare(key) < 0) smaller = middle + 1;
      else end = middle;
    }
    // Even where a block begins with the key, the one before may end with it.
    for (let index = Math.max(0, smaller - 1) * ratio; index < length; index++) {
      this.#step(cursor, index);
      if (cursor.kept > cursor.shared) continue;
      const order = cursor.compare(key);
      if (order >= 0) return order === 0 ? index : -1 - index;
    }
    return -1 - length;
  }

  /** The first index of the key in `scratch`, or -1, whatever the order of the items. */
  scan(): number {
    const cursor = this.#cursor;
    for (let index = 0; index < this.#coded.length; index++) {
      this.#step(cursor, index);
      // A string that keeps the byte where the last one left the key differs from it too.
      if (cursor.kept <= cursor.shared && cursor.compare(this.scratch) === 0) return index;
    }
    return -1;
  }

  #step(cursor: EntryCursor, index: number): void {
    const { ratio } = this.#coded;
    if (index % ratio === 0) cursor.enter(index / ratio);
    else cursor.advance();
  }
}

/** Skips the `kept` bytes, which the item before had too: checking them again takes quadratic time. */
function endsInUtf8({ bytes, length }: ByteString, kept: number): boolean {
  let start = Math.max(0, kept - 1);
  while (start > 0 && (bytes[start]! & 0xc0) === 0x80) start--;
  while (start < length && bytes[start]! < 0x80) start++;
  return start === length || isUtf8(bytes.subarray(start, length));
}

export function verifyRearCoded(coded: RearCoded, holdsText: boolean): void {
  const { length, ratio, isSorted, data, pointers } = coded;
  const cursor = new EntryCursor(coded, viewOf(data));
  const string = new ByteString();
  let index = 0;
  const findFault = (): string | null => {
    for (; index < length; index++) {
      if (index % ratio !== 0) cursor.advance();
      else if (getU64(pointers, (2 * index) / ratio) === cursor.end) cursor.enter(index / ratio);
      else return 'is not where its pointer says';
      if (isSorted && cursor.compare(string) < 0) return 'is out of order';
      cursor.update(string);
      if (holdsText && !endsInUtf8(string, cursor.kept)) return 'is not valid UTF-8';
    }
    return null;
  };
  const fault = unlessDamaged(findFault);
  if (fault !== null) {
    throw invalidData(`item ${index} of a rear-coded list ${fault ?? 'reaches outside its data'}`);
  }
}
