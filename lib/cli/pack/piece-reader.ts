// Parses the pieces that an outline has cut a text into.

import { constants } from 'node:buffer';
import { getHeapStatistics } from 'node:v8';
import { Streamed } from '../../infer/survey.js';
import { formatBytes } from '../../support/text.js';
import type { InputText } from './input-text.js';
import { type Large, type Piece, type Range, SIZES, singleProperties } from './outline.js';
import { parseExactly } from './parse-exactly.js';

/** Parsed JSON can take this many times its text, and V8 ends a process whose heap is full. */
const HEAP_PER_BYTE = 24;

/** The last line break between two whole values. No break within a value has such neighbours. */
const BETWEEN_VALUES = /[\r\n](?=[ \t]*[^\s,:\]}])(?<=[^\s,:[{]\s*)/g;

/** Stands for a large container among ordinary values, and reads it anew each time it is asked. */
export class Unread extends Streamed {
  readonly kind: 'array' | 'object';
  readonly length: number;
  readonly isNested: boolean;
  readonly reader: PieceReader;
  readonly large: Large;

  constructor(reader: PieceReader, large: Large) {
    super();
    this.kind = large.kind === 'object' ? 'object' : 'array';
    this.length = large.count;
    this.isNested = large.pieces.some(({ kind }) => kind !== 'batch');
    this.reader = reader;
    this.large = large;
  }

  *itemBatches(): Generator<unknown[]> {
    for (const piece of this.large.pieces) yield this.reader.items(this.large, piece);
  }

  *propertyBatches(): Generator<[string, unknown][]> {
    let count = 0;
    for (const piece of this.large.pieces) {
      const batch = this.reader.properties(piece);
      count += batch.length;
      yield batch;
    }
    if (count === this.length) return;
    // JSON.parse hides a repeat within a piece, and the writer of a map finds those across pieces.
    const fault = 'this object repeats a key, which one so large must not; remove the repeats';
    throw this.reader.text.errorAt(this.large.start, fault);
  }
}

export class PieceReader {
  readonly text: InputText;
  /** Hears the size of each range whose values are read. */
  onRead: (bytes: number) => void = (): void => {};
  readonly #room = Buffer.allocUnsafe(2 * SIZES.batchBytes);
  readonly #maxBytes = Math.min(
    Math.floor(getHeapStatistics().heap_size_limit / HEAP_PER_BYTE),
    constants.MAX_STRING_LENGTH / 2,
  );

  constructor(text: InputText) {
    this.text = text;
  }

  /** The items of a piece of an array. A large one is `Unread`. */
  items({ kind }: Large, piece: Piece): unknown[] {
    if (piece.kind !== 'batch') return [new Unread(this, piece)];
    const json = this.#read(piece);
    const items = kind === 'lines' ? json.replace(BETWEEN_VALUES, ',') : json;
    return parse(`[${items}]`, piece) as unknown[];
  }

  /** The properties of a piece of an object. A large value is `Unread`. */
  properties(piece: Piece): [string, unknown][] {
    if (piece.kind === 'batch')
      return Object.entries(parse(`{${this.#read(piece)}}`, piece) as object);
    return [[this.#keyOf(piece), new Unread(this, piece)]];
  }

  /** The keys of a piece of an object, each with a piece of just its property. No value is parsed. */
  *keys(piece: Piece): Generator<[string, Piece]> {
    if (piece.kind !== 'batch') return yield [this.#keyOf(piece), piece];
    const { start, end } = piece;
    this.#checkSize(start, end);
    const bytes = this.text.read(start, end, this.#room);
    for (const [single, colon] of singleProperties(this.text, piece))
      yield [
        JSON.parse(bytes.toString('utf8', single.start - start, colon - start)) as string,
        single,
      ];
  }

  #keyOf({ keyStart, start }: Large): string {
    return Object.keys(JSON.parse(`{${this.#json(keyStart, start)}0}`) as object)[0]!;
  }

  /** A container all at once. */
  whole(large: Large): unknown {
    if (large.kind === 'lines') return this.items(large, { ...large, kind: 'batch' });
    return parse(this.#read(large), large);
  }

  #read({ start, end }: Range): string {
    this.onRead(end - start);
    return this.#json(start, end);
  }

  #json(start: number, end: number): string {
    this.#checkSize(start, end);
    return this.text.read(start, end, this.#room).toString();
  }

  #checkSize(start: number, end: number): void {
    if (end - start > this.#maxBytes) {
      throw this.text.errorAt(
        start,
        `${formatBytes(end - start)} from here must be read at once, past the limit of ${formatBytes(this.#maxBytes)}; split this value, or move it nearer the top and away from values of other kinds`,
        'LIMIT',
      );
    }
  }
}

function parse(json: string, { hasLongInteger }: Range): unknown {
  return hasLongInteger ? parseExactly(json) : JSON.parse(json);
}
