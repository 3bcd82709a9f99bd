// Makes the values of the pieces of an outline.

import { constants } from 'node:buffer';
import { getHeapStatistics } from 'node:v8';
import { formatBytes } from '../../support/text.js';
import type { JsonText } from './json-text.js';
import type { Large, Piece, Range } from './outline.js';
import { parseExactly } from './parse-exactly.js';

/** Parsed JSON can take this many times its text, and V8 ends a process whose heap is full. */
const HEAP_PER_BYTE = 24;

/** The last line break between two whole values. No break within a value has such neighbours. */
const BETWEEN_VALUES = /[\r\n](?=[ \t]*[^\s,:\]}])(?<=[^\s,:[{]\s*)/g;

/** Stands for a large container among ordinary values. */
export class Unread {
  readonly large: Large;

  constructor(large: Large) {
    this.large = large;
  }
}

export class PieceReader {
  readonly text: JsonText;
  /** Hears the size of each range that is read. */
  onRead: (bytes: number) => void = (): void => {};
  readonly #maxBytes = Math.min(
    Math.floor(getHeapStatistics().heap_size_limit / HEAP_PER_BYTE),
    constants.MAX_STRING_LENGTH / 2,
  );

  constructor(text: JsonText) {
    this.text = text;
  }

  /** The items of a piece of an array. A large one is `Unread`. */
  items({ kind }: Large, piece: Piece): unknown[] {
    if (piece.kind !== 'batch') return [new Unread(piece)];
    const json = this.#json(piece);
    const items = kind === 'lines' ? json.replace(BETWEEN_VALUES, ',') : json;
    return parse(`[${items}]`, piece) as unknown[];
  }

  /** The properties of a piece of an object. A large value is `Unread`. */
  properties(piece: Piece): [string, unknown][] {
    if (piece.kind === 'batch')
      return Object.entries(parse(`{${this.#json(piece)}}`, piece) as object);
    const keyAndColon = this.#json({
      start: piece.keyStart,
      end: piece.start,
      hasLongInteger: false,
    });
    const [key] = Object.keys(JSON.parse(`{${keyAndColon}0}`) as object);
    return [[key!, new Unread(piece)]];
  }

  /** A container all at once. */
  whole(large: Large): unknown {
    if (large.kind !== 'lines') return parse(this.#json(large), large);
    return this.items(large, { ...large, kind: 'batch' });
  }

  #json({ start, end }: Range): string {
    if (end - start > this.#maxBytes) {
      throw this.text.errorAt(
        start,
        `${formatBytes(end - start)} from here must be read at once, past the limit of ${formatBytes(this.#maxBytes)}; split this value, or move it nearer the top and away from values of other kinds`,
        'LIMIT',
      );
    }
    this.onRead(end - start);
    return this.text.read(start, end).toString();
  }
}

function parse(json: string, { hasLongInteger }: Range): unknown {
  return hasLongInteger ? parseExactly(json) : JSON.parse(json);
}
