// Has `eps.any` store each repeated string once, and each list of keys, which is called a shape.

import { NodeWriter } from './node-writer.js';

import * as format from './format.js';

/** Past these, what was seen is forgotten and learned anew, so that memory stays bounded. */
const MAX_REMEMBERED = 2 ** 19;
const MAX_REMEMBERED_UNITS = 2 ** 24;

/** The most entries of each table, which is held in memory until the value ends. */
const MAX_SHARED = 2 ** 21;

interface KnownShape {
  readonly keys: readonly string[];
  readonly number: number;
}

function isSameList(a: readonly string[], b: readonly string[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

export class Sharing {
  /** Where the node of each shared string ends, and that of each shape. */
  readonly stringEnds: number[] = [];
  readonly shapeEnds: number[] = [];
  readonly #nodes: NodeWriter;
  /** The word of each string that was seen: a pointer after the first time, and then its shared number. */
  readonly #words = new Map<string, number>();
  readonly #shapesByText = new Map<string, KnownShape>();
  /** The latest shapes that begin with each key. One of them is nearly always the next. */
  readonly #latest = new Map<string, KnownShape[]>();
  readonly #keyWords = new Float64Array(format.PAGE_ITEMS);
  #remembered = 0;
  #units = 0;

  constructor(nodes: NodeWriter) {
    this.#nodes = nodes;
  }

  get hasRoomForShapes(): boolean {
    return this.shapeEnds.length < MAX_SHARED;
  }

  reset(): void {
    this.#forget();
    this.stringEnds.length = this.shapeEnds.length = 0;
  }

  /** A string lies beside its first use, and enters the table when it is used again. */
  string(text: string): number {
    const known = this.#words.get(text);
    if (known !== undefined && (known & 3) === format.SHARED) return known;
    if (known !== undefined && this.stringEnds.length < MAX_SHARED) {
      const word = 4 * (this.stringEnds.push(known / 4) - 1) + format.SHARED;
      this.#words.set(text, word);
      return word;
    }
    if (text === '') return format.EMPTY_STRING;
    const word = this.#nodes.string(text);
    this.#remember(1, text.length);
    this.#words.set(text, word);
    return word;
  }

  /** The number of the shape with these keys, of which there are 1 to `PAGE_ITEMS`. */
  shape(keys: readonly string[]): number {
    let latest = this.#latest.get(keys[0]!);
    if (latest !== undefined) {
      for (let i = 0; i < latest.length; i++)
        if (isSameList(latest[i]!.keys, keys)) return latest[i]!.number;
    }
    const text = keys.join('\0');
    let shape = this.#shapesByText.get(text);
    // A key may itself hold the separator.
    if (shape === undefined || !isSameList(shape.keys, keys)) {
      for (let i = 0; i < keys.length; i++) this.#keyWords[i] = this.string(keys[i]!);
      const word = this.#nodes.slots(format.ARRAY, this.#keyWords, 0, keys.length, keys.length);
      shape = { keys, number: this.shapeEnds.push(word / 4) - 1 };
      this.#remember(4 + keys.length, text.length);
      this.#shapesByText.set(text, shape);
    }
    if (latest === undefined) this.#latest.set(keys[0]!, (latest = []));
    if (latest.unshift(shape) > 8) latest.pop();
    return shape.number;
  }

  #remember(things: number, units: number): void {
    if (this.#remembered > MAX_REMEMBERED || this.#units > MAX_REMEMBERED_UNITS) this.#forget();
    this.#remembered += things;
    this.#units += units;
  }

  #forget(): void {
    this.#words.clear();
    this.#shapesByText.clear();
    this.#latest.clear();
    this.#remembered = this.#units = 0;
  }
}
