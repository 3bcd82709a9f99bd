import { type Steps, inRanges } from '../../../support/steps.js';

/** The most rows that are gone through between two pauses. */
export const ROWS_PER_STEP: number = 2 ** 16;

/** Up to this many rows, inserting each in its place beats counting. */
export const FEW_ROWS = 48;

interface Pairs {
  readonly rows: Uint32Array;
  readonly words: Uint32Array;
}

function scatter(
  source: Pairs,
  target: Pairs,
  places: Float64Array,
  byte: number,
  from: number,
  to: number,
): void {
  const { rows, words } = source;
  for (let i = from; i < to; i++) {
    const word = words[i]!;
    const place = places[256 * byte + ((word >>> (8 * byte)) & 0xff)]!++;
    target.words[place] = word;
    target.rows[place] = rows[i]!;
  }
}

/** Sorts ranges of `rows` by the `words` beside them. Rows with equal words keep their order. */
export class RadixSorter implements Pairs {
  readonly rows: Uint32Array;
  readonly words: Uint32Array;
  readonly #spare: Pairs;
  /** For each byte of a word, how often each of its values occurs, and then where that goes next. */
  readonly #places = new Float64Array(4 * 256);

  constructor(count: number) {
    this.rows = new Uint32Array(count);
    this.words = new Uint32Array(count);
    this.#spare = { rows: new Uint32Array(count), words: new Uint32Array(count) };
  }

  sortFew(start: number, end: number): void {
    const { rows, words } = this;
    for (let i = start + 1; i < end; i++) {
      const row = rows[i]!;
      const word = words[i]!;
      let place = i;
      for (; place > start && words[place - 1]! > word; place--) {
        rows[place] = rows[place - 1]!;
        words[place] = words[place - 1]!;
      }
      rows[place] = row;
      words[place] = word;
    }
  }

  *sort(start: number, end: number): Steps {
    const places = this.#places.fill(0);
    yield* inRanges(start, end, (from, to) => this.#count(from, to));
    let [source, target] = [this as Pairs, this.#spare];
    for (let byte = 0; byte < 4; byte++) {
      const first = 256 * byte;
      // All the words agree in this byte.
      if (places[first + ((source.words[start]! >>> (8 * byte)) & 0xff)] === end - start) continue;
      for (let i = first, place = start; i < first + 256; i++) {
        const count = places[i]!;
        places[i] = place;
        place += count;
      }
      yield* inRanges(start, end, (from, to) => scatter(source, target, places, byte, from, to));
      [source, target] = [target, source];
    }
    if (source === this) return;
    yield* inRanges(start, end, (from, to) => {
      this.rows.set(source.rows.subarray(from, to), from);
      this.words.set(source.words.subarray(from, to), from);
    });
  }

  #count(from: number, to: number): void {
    const places = this.#places;
    for (let i = from; i < to; i++) {
      const word = this.words[i]!;
      places[word & 0xff]!++;
      places[256 + ((word >>> 8) & 0xff)]!++;
      places[512 + ((word >>> 16) & 0xff)]!++;
      places[768 + (word >>> 24)]!++;
    }
  }
}
