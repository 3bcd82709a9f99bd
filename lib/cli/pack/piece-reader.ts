// Parses the pieces that an outline has cut a text into.

import { constants } from 'node:buffer';
import { formatBytes } from '../../support/text.js';
import { Heap } from './heap.js';
import type { InputText } from './input-text.js';
import { type Large, type Piece, type Range, type Sizes, partsOf } from './outline.js';
import { parseExactly } from './parse-exactly.js';

/** The most heap that a byte of JSON takes: in small containers, and in a string with its copies. */
const HEAP_PER_BYTE = 64;
const HEAP_PER_STRING_BYTE = 6;

const MAX_READ_BYTES = constants.MAX_STRING_LENGTH / 2;

/** A short read takes this much, since the next one mostly wants what follows. */
const WINDOW_BYTES = 2 ** 14;

/** The last line break between two whole values. No break within a value has such neighbours. */
const BETWEEN_VALUES = /[\r\n](?=[ \t]*[^\s,:\]}])(?<=[^\s,:[{]\s*)/g;

/** Stands for a large container among ordinary values. */
export class Unread {
  readonly reader: PieceReader;
  readonly large: Large;

  constructor(reader: PieceReader, large: Large) {
    this.reader = reader;
    this.large = large;
  }

  get kind(): 'array' | 'object' {
    return this.large.kind === 'object' ? 'object' : 'array';
  }

  /** The items of an array, read anew each time, as `convert` makes them. */
  *items(convert: (item: unknown, index: number) => unknown): Generator<unknown> {
    let index = 0;
    for (const piece of this.large.pieces)
      for (const item of this.reader.items(this.large, piece)) yield convert(item, index++);
  }
}

export class PieceReader {
  readonly text: InputText;
  readonly heap: Heap;
  /** Hears the size of each range that is read. */
  onRead: (bytes: number) => void = (): void => {};
  /** Only a string or white space makes a range longer than this. */
  readonly #denseBytes: number;
  readonly #room = Buffer.allocUnsafe(8 * WINDOW_BYTES);
  #window: Buffer = this.#room.subarray(0, 0);
  #windowStart = 0;

  constructor(text: InputText, { batchBytes, wholeBytes }: Sizes) {
    this.text = text;
    this.heap = new Heap(text);
    this.#denseBytes = batchBytes + wholeBytes;
  }

  /** The items of a piece of an array. A large one is `Unread`. */
  items({ kind }: Large, piece: Piece): unknown[] {
    if (piece.kind !== 'batch') return [new Unread(this, piece)];
    if (piece.needsSplitting)
      return Array.from(partsOf(this.text, piece), ([start, end]) => this.value(start, end, piece));
    const json = this.json(piece.start, piece.end);
    const items = kind === 'lines' ? json.replace(BETWEEN_VALUES, ',') : json;
    return parse(`[${items}]`, piece) as unknown[];
  }

  /** The one value between two offsets of `range`. */
  value(start: number, end: number, range: Range): unknown {
    return parse(this.json(start, end), range);
  }

  /** The text between two offsets, for which the heap has room once it is parsed. */
  json(start: number, end: number): string {
    const size = end - start;
    if (size > MAX_READ_BYTES) {
      const fault = `a string of ${formatBytes(size)} passes the limit of ${formatBytes(MAX_READ_BYTES)}; split it`;
      throw this.text.errorAt(start, fault, 'LIMIT');
    }
    const dense = Math.min(size, this.#denseBytes);
    this.heap.claim(HEAP_PER_BYTE * dense + HEAP_PER_STRING_BYTE * (size - dense), start);
    this.onRead(size);
    if (start < this.#windowStart || end > this.#windowStart + this.#window.length) {
      this.#window = this.text.read(start, Math.max(end, start + WINDOW_BYTES), this.#room);
      this.#windowStart = start;
    }
    return this.#window.toString('utf8', start - this.#windowStart, end - this.#windowStart);
  }
}

function parse(json: string, { hasSpecialNumber }: Range): unknown {
  return hasSpecialNumber ? parseExactly(json) : JSON.parse(json);
}
