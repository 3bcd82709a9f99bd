// Reads the FlatBuffers in which an Arrow file describes itself. Every position is checked.

import { decodeUtf8 } from '#platform';
import { damagedArrow } from '../../../arrow/from/data.js';

/** An object whose fields are known by their numbers in Arrow's definitions. */
export class FlatTable {
  readonly #bytes: Buffer;
  readonly #start: number;

  /** `pointer` is where the offset of the table lies. The root's is at the start. */
  constructor(bytes: Buffer, pointer: number = 0) {
    this.#bytes = bytes;
    this.#start = this.#follow(pointer);
  }

  integer(field: number, size: 1 | 2 | 4 | 8, absent: number = 0): number {
    const at = this.#find(field);
    return at === undefined ? absent : this.#integerAt(at, size);
  }

  table(field: number): FlatTable | undefined {
    const at = this.#find(field);
    return at === undefined ? undefined : new FlatTable(this.#bytes, at);
  }

  requiredTable(field: number): FlatTable {
    const table = this.table(field);
    if (table === undefined) throw damagedArrow();
    return table;
  }

  text(field: number): string {
    const { start, length } = this.#vector(field, 1);
    const text = decodeUtf8(this.#bytes, start, start + length);
    if (text === undefined) throw damagedArrow();
    return text;
  }

  tables(field: number): FlatTable[] {
    const { start, length } = this.#vector(field, 4);
    return Array.from({ length }, (_, i) => new FlatTable(this.#bytes, start + 4 * i));
  }

  /** Of a vector of structs of `size` bytes, the 64-bit count at `offset` in each. */
  counts(field: number, size: number, offset: number = 0): number[] {
    const { start, length } = this.#vector(field, size);
    const counts = Array.from({ length }, (_, i) => this.#integerAt(start + size * i + offset, 8));
    if (counts.some((count) => count < 0)) throw damagedArrow();
    return counts;
  }

  #integerAt(at: number, size: number): number {
    const bytes = this.#bytes;
    if (at < 0 || at + size > bytes.length) throw damagedArrow();
    return size === 8 ? Number(bytes.readBigInt64LE(at)) : bytes.readIntLE(at, size);
  }

  #follow(pointer: number): number {
    return pointer + (this.#integerAt(pointer, 4) >>> 0);
  }

  /** A table points to a directory: its size, the table's, and then the offset of each field or 0. */
  #find(field: number): number | undefined {
    const directory = this.#start - this.#integerAt(this.#start, 4);
    const entry = 4 + 2 * field;
    if (entry >= (this.#integerAt(directory, 2) & 0xffff)) return undefined;
    const offset = this.#integerAt(directory + entry, 2) & 0xffff;
    return offset === 0 ? undefined : this.#start + offset;
  }

  #vector(field: number, itemSize: number): { start: number; length: number } {
    const pointer = this.#find(field);
    if (pointer === undefined) return { start: 0, length: 0 };
    const start = this.#follow(pointer) + 4;
    const length = this.#integerAt(start - 4, 4) >>> 0;
    if (start + length * itemSize > this.#bytes.length) throw damagedArrow();
    return { start, length };
  }
}
