// Checks the grammar of a whole text, and notes where its large containers can be cut into pieces
// that JSON.parse can take.

import { MAX_ANY_DEPTH, MAX_VALUE_DEPTH } from '../../support/limits.js';
import type { InputText } from './input-text.js';
import { END, Lexer, QUOTE } from './lexer.js';

export interface Range {
  readonly start: number;
  readonly end: number;
  /** It may hold an integer that JSON.parse would round. */
  readonly hasLongInteger: boolean;
}

/** Neighbouring items or properties, with the commas between them. */
export interface Batch extends Range {
  readonly kind: 'batch';
}

/** A container that is read in pieces. `lines` is the values of NDJSON, and has no brackets. */
export interface Large extends Range {
  readonly kind: 'array' | 'object' | 'lines';
  readonly count: number;
  readonly pieces: readonly Piece[];
  /** In an object, where its key begins. */
  readonly keyStart: number;
}

export type Piece = Batch | Large;

export interface Sizes {
  /** A batch ends once it has this many bytes. */
  readonly batchBytes: number;
  /** A container with more is large. */
  readonly wholeBytes: number;
}

/** Small batches die young, which is what makes collecting them cheap. */
export const SIZES: Sizes = { batchBytes: 2 ** 16, wholeBytes: 2 ** 22 };

/** The size of a container has no effect on the type `eps.any`, so less need be parsed at once. */
export const ANY_SIZES: Sizes = { ...SIZES, wholeBytes: 2 ** 20 };

export interface Depths {
  /** Deeper containers are read whole. */
  readonly large: number;
  /** Deeper containers are refused. */
  readonly limit: number;
}

/** With the survey's own levels, six fit in a type. */
export const DEPTHS: Depths = { large: 6, limit: MAX_VALUE_DEPTH };
export const ANY_DEPTHS: Depths = { large: MAX_ANY_DEPTH, limit: MAX_ANY_DEPTH };

const [COMMA, COLON, OPEN_ARRAY, OPEN_OBJECT] = [0x2c, 0x3a, 0x5b, 0x7b];

/** From an opening bracket to its closing one, in ASCII. */
const CLOSING_DISTANCE = 2;

/** An open container that may turn out large. */
class Level {
  start = 0;
  count = 0;
  /** Where its current item, or the key of its current property, begins. */
  partStart = 0;
  pieces: Piece[] = [];
  batchStart = -1;
  batchEnd = 0;
  batchHasLongInteger = false;

  begin(start: number): void {
    this.start = start;
    this.count = 0;
    this.batchStart = -1;
    if (this.pieces.length > 0) this.pieces = [];
  }

  endBatch(): void {
    const { batchStart: start, batchEnd: end, batchHasLongInteger: hasLongInteger } = this;
    if (start >= 0) this.pieces.push({ kind: 'batch', start, end, hasLongInteger });
    this.batchStart = -1;
  }
}

class Outliner {
  readonly #lexer: Lexer;
  readonly #text: InputText;
  readonly #sizes: Sizes;
  readonly #depths: Depths;
  /** By depth. The first stands for the whole text. */
  readonly #levels: Level[];
  /** The closing bracket of each open container, from depth 1. */
  readonly #closers: number[] = [];

  constructor(text: InputText, sizes: Sizes, onProgress: (offset: number) => void, depths: Depths) {
    this.#lexer = new Lexer(text, 4 * sizes.batchBytes, onProgress);
    this.#text = text;
    this.#sizes = sizes;
    this.#depths = depths;
    this.#levels = Array.from({ length: depths.large + 1 }, () => new Level());
  }

  outline(): Large {
    const lexer = this.#lexer;
    const top = this.#levels[0]!;
    top.begin(this.#text.start);
    for (let end = -Infinity; lexer.peek() !== END; end = lexer.offset) {
      if (lexer.lastLineBreak < end) throw lexer.unexpected('the end of the line after a value');
      top.partStart = lexer.tokenStart;
      this.#value();
    }
    return this.#large('lines', top, 0);
  }

  /** Moves past one whole value. */
  #value(): void {
    const lexer = this.#lexer;
    const closers = this.#closers;
    do {
      const first = lexer.peek();
      if (first === OPEN_ARRAY || first === OPEN_OBJECT) {
        const closer = first + CLOSING_DISTANCE;
        this.#open(closer);
        if (lexer.peek() !== closer) {
          this.#beginPart(closer);
          continue;
        }
        this.#close();
      } else {
        if (!lexer.takeScalar(first)) throw this.#unexpected('a value');
        this.#endPart(undefined);
      }
      this.#moveToNextPart();
    } while (closers.length > 0);
  }

  #moveToNextPart(): void {
    const lexer = this.#lexer;
    const closers = this.#closers;
    while (closers.length > 0) {
      const closer = closers[closers.length - 1]!;
      const next = lexer.peek();
      if (next === COMMA) {
        lexer.take();
        if (lexer.peek() === closer) throw this.#unexpected('more after the comma');
        return this.#beginPart(closer);
      }
      if (next !== closer) throw this.#unexpected(`"," or "${String.fromCharCode(closer)}"`);
      this.#close();
    }
  }

  #open(closer: number): void {
    const depth = this.#closers.push(closer);
    if (depth > this.#depths.limit) {
      const fault = `the value nests deeper than the limit of ${this.#depths.limit} levels`;
      throw this.#text.errorAt(this.#lexer.tokenStart, fault, 'LIMIT');
    }
    if (depth <= this.#depths.large) this.#levels[depth]!.begin(this.#lexer.tokenStart);
    this.#lexer.take();
  }

  /** Moves to the value of the part whose first token has been peeked. */
  #beginPart(closer: number): void {
    const lexer = this.#lexer;
    const depth = this.#closers.length;
    if (depth <= this.#depths.large) this.#levels[depth]!.partStart = lexer.tokenStart;
    if (closer !== OPEN_OBJECT + CLOSING_DISTANCE) return;
    if (lexer.peek() !== QUOTE) throw this.#unexpected('a key in double quotes');
    lexer.takeScalar(QUOTE);
    if (lexer.peek() !== COLON) throw this.#unexpected('":" after the key');
    lexer.take();
  }

  #close(): void {
    this.#lexer.take();
    const depth = this.#closers.length;
    const kind = this.#closers.pop() === OPEN_ARRAY + CLOSING_DISTANCE ? 'array' : 'object';
    const level = depth <= this.#depths.large ? this.#levels[depth] : undefined;
    const isLarge =
      level !== undefined && this.#lexer.offset - level.start > this.#sizes.wholeBytes;
    this.#endPart(
      isLarge ? this.#large(kind, level, this.#levels[depth - 1]!.partStart) : undefined,
    );
  }

  #endPart(large: Large | undefined): void {
    const depth = this.#closers.length;
    if (depth > this.#depths.large) return;
    const level = this.#levels[depth]!;
    level.count++;
    if (large !== undefined) {
      level.endBatch();
      level.pieces.push(large);
      return;
    }
    if (level.batchStart < 0) level.batchStart = level.partStart;
    level.batchEnd = this.#lexer.offset;
    level.batchHasLongInteger = this.#lexer.lastLongInteger >= level.batchStart;
    if (level.batchEnd - level.batchStart >= this.#sizes.batchBytes) level.endBatch();
  }

  #large(kind: Large['kind'], level: Level, keyStart: number): Large {
    level.endBatch();
    const { start, count, pieces } = level;
    level.pieces = [];
    const { offset: end, lastLongInteger } = this.#lexer;
    return { kind, start, end, hasLongInteger: lastLongInteger >= start, count, pieces, keyStart };
  }

  #unexpected(wanted: string): Error {
    // A line of NDJSON that was cut short is only noticed on the next.
    const { count, partStart } = this.#levels[0]!;
    const hasMoved = count > 0 && this.#lexer.lastLineBreak > partStart;
    const note = hasMoved
      ? ` (the value began on line ${this.#text.positionOf(partStart).line})`
      : '';
    return this.#lexer.unexpected(wanted, note);
  }
}

/** The values of a text, of which JSON has one. Throws at the first syntax error. */
export function outline(
  text: InputText,
  sizes: Sizes,
  onProgress: (offset: number) => void,
  depths: Depths = DEPTHS,
): Large {
  return new Outliner(text, sizes, onProgress, depths).outline();
}

/** Cuts a batch of a checked object into single properties, and gives where each one's colon is. */
export function* singleProperties(text: InputText, batch: Batch): Generator<[Batch, number]> {
  const lexer = new Lexer(text, batch.end - batch.start, () => {}, batch.start);
  let { start } = batch;
  let colon = 0;
  for (let depth = 0; lexer.offset < batch.end;) {
    const token = lexer.peek();
    if (lexer.takeScalar(token)) continue;
    lexer.take();
    if (token === OPEN_ARRAY || token === OPEN_OBJECT) depth++;
    else if (token !== COMMA && token !== COLON) depth--;
    else if (depth === 0 && token === COLON) colon = lexer.tokenStart;
    if (token !== COMMA || depth > 0) continue;
    yield [{ ...batch, start, end: lexer.tokenStart }, colon];
    start = lexer.offset;
  }
  yield [{ ...batch, start }, colon];
}
