// Checks the grammar of a whole text, and notes where its large containers can be cut into pieces
// that JSON.parse can take.

import { MAX_VALUE_DEPTH } from '../../support/limits.js';
import { HEAP_BYTES, Heap } from './heap.js';
import type { InputText } from './input-text.js';
import { END, Lexer, QUOTE } from './lexer.js';

export interface Range {
  readonly start: number;
  readonly end: number;
  /** It may hold a number that JSON.parse would round or refuse. */
  readonly hasSpecialNumber: boolean;
}

/** Neighbouring items or properties, with the commas between them. */
export interface Batch extends Range {
  readonly kind: 'batch';
  /** It holds outermost values with something other than just a line break between them. */
  readonly needsSplitting: boolean;
}

/** A container that is read in pieces. `lines` is the outermost values, and has no brackets. */
export interface Large extends Range {
  readonly kind: 'array' | 'object' | 'lines';
  /** The depth of `lines` is 0. */
  readonly depth: number;
  readonly count: number;
  readonly pieces: readonly Piece[];
  /** In an object, where its key begins. */
  readonly keyStart: number;
}

export type Piece = Batch | Large;

export interface Outline extends Large {
  /** The text has the record separators of RFC 7464, so it is a list even if it has one value. */
  readonly isSequence: boolean;
}

export interface Sizes {
  /** A batch ends once it has this many bytes. */
  readonly batchBytes: number;
  /** A container with more is large. */
  readonly wholeBytes: number;
  /** A container with more is `Streamed` to inference. */
  readonly streamedBytes: number;
}

/** Parsed JSON can take 64 times its text, and inference may hold 16 containers at once. */
const MAX_WHOLE_BYTES = Math.floor(HEAP_BYTES / 1024);

export const SIZES: Sizes = {
  // A small batch is garbage before it leaves V8's young generation, where collecting is cheap.
  batchBytes: Math.min(2 ** 16, MAX_WHOLE_BYTES),
  wholeBytes: Math.min(2 ** 22, MAX_WHOLE_BYTES),
  streamedBytes: 2 ** 22,
};

/** `eps.any` reads pieces as fast as a whole, so less need be parsed at once. */
export const ANY_SIZES: Sizes = { ...SIZES, wholeBytes: Math.min(2 ** 20, MAX_WHOLE_BYTES) };

/** The heap that a level or a piece takes, at most. */
const HEAP_PER_NOTE = 500;

const RECORD_SEPARATOR = 0x1e;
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
  batchHasSpecialNumber = false;
  batchNeedsSplitting = false;

  begin(start: number): void {
    this.start = start;
    this.count = 0;
    this.batchStart = -1;
    if (this.pieces.length > 0) this.pieces = [];
  }
}

/** Whether a value that begins with this byte is a number or a word, whose end nothing marks. */
function isBare(first: number): boolean {
  return first !== QUOTE && first !== OPEN_ARRAY && first !== OPEN_OBJECT;
}

class Outliner {
  readonly #lexer: Lexer;
  readonly #text: InputText;
  readonly #heap: Heap;
  readonly #sizes: Sizes;
  readonly #maxDepth: number;
  /** By depth. The first stands for the whole text. */
  readonly #levels: Level[] = [new Level()];
  /** The closing bracket of each open container, from depth 1. */
  readonly #closers: number[] = [];

  constructor(
    text: InputText,
    sizes: Sizes,
    onProgress: (offset: number) => void,
    maxDepth: number,
  ) {
    this.#lexer = new Lexer(text, 4 * sizes.batchBytes, onProgress);
    this.#text = text;
    this.#heap = new Heap(text);
    this.#sizes = sizes;
    this.#maxDepth = maxDepth;
  }

  outline(): Outline {
    const lexer = this.#lexer;
    const top = this.#levels[0]!;
    top.begin(this.#text.start);
    let [end, lastSeparator, wasBare] = [-1, -1, false];
    for (let first = lexer.peek(); first !== END; first = lexer.peek()) {
      const start = lexer.tokenStart;
      if (first === RECORD_SEPARATOR) {
        lastSeparator = start;
        lexer.take();
        continue;
      }
      // Otherwise 2024-11-12 would be three numbers.
      if (wasBare && isBare(first) && start === end)
        throw lexer.unexpected('white space after a value');
      if (top.batchStart >= 0 && (lexer.lastLineBreak < end || lastSeparator >= end))
        top.batchNeedsSplitting = true;
      top.partStart = start;
      this.#value();
      end = lexer.offset;
      wasBare = isBare(first);
    }
    return { ...this.#large('lines', 0, 0), isSequence: lastSeparator >= 0 };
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
    if (depth > this.#maxDepth) {
      const fault = `the value nests deeper than the limit of ${this.#maxDepth} levels`;
      throw this.#text.errorAt(this.#lexer.tokenStart, fault, 'LIMIT');
    }
    if (depth === this.#levels.length) {
      this.#heap.claim(HEAP_PER_NOTE, this.#lexer.tokenStart);
      this.#levels.push(new Level());
    }
    this.#levels[depth]!.begin(this.#lexer.tokenStart);
    this.#lexer.take();
  }

  /** Moves to the value of the part whose first token has been peeked. */
  #beginPart(closer: number): void {
    const lexer = this.#lexer;
    this.#levels[this.#closers.length]!.partStart = lexer.tokenStart;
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
    const isLarge = this.#lexer.offset - this.#levels[depth]!.start > this.#sizes.wholeBytes;
    this.#endPart(
      isLarge ? this.#large(kind, depth, this.#levels[depth - 1]!.partStart) : undefined,
    );
  }

  #endPart(large: Large | undefined): void {
    const level = this.#levels[this.#closers.length]!;
    level.count++;
    if (large !== undefined) {
      this.#endBatch(level);
      return this.#addPiece(level, large);
    }
    if (level.batchStart < 0) level.batchStart = level.partStart;
    level.batchEnd = this.#lexer.offset;
    level.batchHasSpecialNumber = this.#lexer.lastSpecialNumber >= level.batchStart;
    if (level.batchEnd - level.batchStart >= this.#sizes.batchBytes) this.#endBatch(level);
  }

  #endBatch(level: Level): void {
    if (level.batchStart < 0) return;
    this.#addPiece(level, {
      kind: 'batch',
      start: level.batchStart,
      end: level.batchEnd,
      hasSpecialNumber: level.batchHasSpecialNumber,
      needsSplitting: level.batchNeedsSplitting,
    });
    level.batchStart = -1;
    level.batchNeedsSplitting = false;
  }

  #addPiece(level: Level, piece: Piece): void {
    this.#heap.claim(HEAP_PER_NOTE, piece.start);
    level.pieces.push(piece);
  }

  #large(kind: Large['kind'], depth: number, keyStart: number): Large {
    const level = this.#levels[depth]!;
    this.#endBatch(level);
    const { start, count, pieces } = level;
    level.pieces = [];
    const { offset: end, lastSpecialNumber } = this.#lexer;
    const hasSpecialNumber = lastSpecialNumber >= start;
    return { kind, start, end, hasSpecialNumber, depth, count, pieces, keyStart };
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
  maxDepth: number = MAX_VALUE_DEPTH,
): Outline {
  return new Outliner(text, sizes, onProgress, maxDepth).outline();
}

/** Where each value of a checked batch begins and ends. In an object, keys and values take turns. */
export function* partsOf(
  text: InputText,
  batch: Pick<Range, 'start' | 'end'>,
): Generator<[number, number]> {
  const windowBytes = Math.min(batch.end - batch.start, 4 * SIZES.batchBytes);
  const lexer = new Lexer(text, windowBytes, () => {}, batch.start);
  for (let depth = 0, start = 0; lexer.offset < batch.end;) {
    const token = lexer.peek();
    if (depth === 0) start = lexer.tokenStart;
    if (!lexer.takeScalar(token)) {
      lexer.take();
      if (token === COMMA || token === COLON || token === RECORD_SEPARATOR) continue;
      depth += token === OPEN_ARRAY || token === OPEN_OBJECT ? 1 : -1;
    }
    if (depth === 0) yield [start, lexer.offset];
  }
}
