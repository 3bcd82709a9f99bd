import { newItems } from '../../../codec/read/read-list.js';
import { decodeHuge, decodeText } from '../../../codec/read/read-string.js';
import { viewOf } from '../../../support/bytes.js';
import type { GrowingBytes } from '../../../support/growing-bytes.js';
import type { IntegerArray, StoredStrings } from '../layout.js';
import { type ColumnReader, checkCount, readEach } from './column.js';
import { Lengths, damagedColumn } from './lengths.js';

const HUGE_BYTES = 2 ** 20;

/** A run decodes the whole dictionary, and keeps it, unless that has this many times its strings. */
const MAX_STRINGS_PER_VALUE = 8;

/** A copy of a string this short costs about what the value that holds it does. */
const FEW_BYTES = 64;

export function decodeAt(text: Uint8Array, view: DataView, start: number, end: number): string {
  return end - start < HUGE_BYTES
    ? decodeText(text, view, start, end)
    : decodeHuge(text.subarray(start, end));
}

export class StringsReader implements ColumnReader {
  /** `null` where there is no dictionary. */
  readonly codes: IntegerArray | null;
  readonly lengths: Lengths;
  readonly text: Uint8Array;
  /** What `prefetch` loaded, which V8 would not load if nothing kept it. */
  prefetched = 0;
  readonly #view: DataView;
  #decoded: string[] | null = null;
  /** The bytes that runs have decoded without the dictionary. */
  #bytesAlone = 0;

  constructor({ codes, lengths, text }: StoredStrings, count: number) {
    this.codes = codes.value.length > 0 ? codes.value : null;
    this.lengths = new Lengths(lengths);
    this.text = text;
    this.#view = viewOf(text);
    checkCount((this.codes ?? this.lengths.each).length, count);
    checkCount(text.length, this.lengths.total);
  }

  /** The stored strings: the dictionary, or else all the values. */
  decodeAll(): string[] {
    return this.#decodeRun(0, this.lengths.each.length);
  }

  at(position: number): string {
    const entry = this.codes === null ? position : this.codes[position]!;
    const { lengths } = this;
    if (entry >= lengths.each.length) throw damagedColumn();
    if (this.#decoded !== null) return this.#decoded[entry]!;
    const start = lengths.startOf(entry);
    return decodeAt(this.text, this.#view, start, start + lengths.each[entry]!);
  }

  prefetch(position: number): void {
    const { codes, lengths } = this;
    const entry = codes === null ? position : codes[position]!;
    this.prefetched = lengths.each[entry]! ^ this.text[lengths.guessStart(entry)]!;
  }

  read(from: number, to: number): unknown[] {
    const { codes } = this;
    if (codes === null) return this.#decodeRun(from, to);
    if (this.#decoded === null && this.#isCheaperAlone(codes, from, to))
      return readEach(this, from, to);
    const decoded = (this.#decoded ??= this.decodeAll());
    const values = newItems(to - from);
    for (let i = from; i < to; i++) {
      const code = codes[i]!;
      if (code >= decoded.length) throw damagedColumn();
      values[i - from] = decoded[code];
    }
    return values;
  }

  /** Orders a stored string against some bytes, without making it. */
  compareAt(entry: number, { bytes, length: wanted }: GrowingBytes): number {
    const { text, lengths } = this;
    const start = lengths.startOf(entry);
    const length = lengths.each[entry]!;
    for (let i = 0, shared = Math.min(length, wanted); i < shared; i++) {
      const difference = text[start + i]! - bytes[i]!;
      if (difference !== 0) return difference;
    }
    return length - wanted;
  }

  /** Whether to decode a run without the dictionary. Each value then gets its own copy, which is costly for long strings. */
  #isCheaperAlone(codes: IntegerArray, from: number, to: number): boolean {
    const { each, total } = this.lengths;
    if (each.length <= MAX_STRINGS_PER_VALUE * (to - from) || to - from === codes.length)
      return false;
    let bytes = 0;
    for (let i = from; i < to; i++) bytes += each[codes[i]!] ?? 0;
    return bytes <= FEW_BYTES * (to - from) || (this.#bytesAlone += bytes) <= total;
  }

  #decodeRun(from: number, to: number): string[] {
    const { each } = this.lengths;
    let start = this.lengths.startOf(from);
    // This checks the lengths.
    this.lengths.endOfRun(from, to, start);
    const values = newItems(to - from) as string[];
    for (let i = from; i < to; i++) {
      const stop = start + each[i]!;
      values[i - from] = decodeAt(this.text, this.#view, start, stop);
      start = stop;
    }
    return values;
  }
}
