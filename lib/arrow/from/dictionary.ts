// Arrow's dictionary columns. A table chooses its own dictionaries, so each becomes a column of its values.

import { memoize } from '../../support/memo.js';
import { type ArrowData, type Column, type Values, damagedArrow } from './data.js';

/** Of a dictionary, this many values are checked only once, and made only once if they are strings. */
const MAX_KEPT_WORDS = 2 ** 16;

/** A dictionary is in several chunks if later batches added to it. */
class Dictionary {
  readonly #words: Column;
  readonly #chunks: readonly ArrowData[];
  readonly #starts: number[] = [0];
  readonly #length: number;
  /** How a chunk is opened depends on all that was observed, so it is opened anew for reading. */
  readonly #observed: Values[] = [];
  readonly #read: Values[] = [];
  readonly #isObserved: Uint8Array;
  readonly #strings: (string | undefined)[];

  constructor(words: Column, chunks: readonly ArrowData[]) {
    this.#words = words;
    this.#chunks = chunks;
    for (const chunk of chunks) this.#starts.push(this.#starts.at(-1)! + chunk.length);
    this.#length = this.#starts.at(-1)!;
    this.#isObserved = new Uint8Array(Math.min(this.#length, MAX_KEPT_WORDS));
    this.#strings = Array.from({ length: this.#isObserved.length });
  }

  observe(code: number): void {
    if (!(code >= 0 && code < this.#length)) throw damagedArrow();
    if (this.#isObserved[code] === 1) return;
    this.#isObserved[code] = 1;
    const [values, position] = this.#find(code, this.#observed);
    values.observe?.(position, position + 1);
  }

  at(code: number): unknown {
    const kept = this.#strings[code];
    if (kept !== undefined) return kept;
    const [values, position] = this.#find(code, this.#read);
    const word = values.at(position);
    if (code < MAX_KEPT_WORDS && typeof word === 'string') this.#strings[code] = word;
    return word;
  }

  #find(code: number, opened: Values[]): [Values, number] {
    let chunk = 0;
    for (let last = this.#chunks.length - 1; chunk < last;) {
      const middle = (chunk + last + 1) >>> 1;
      if (this.#starts[middle]! <= code) chunk = middle;
      else last = middle - 1;
    }
    opened[chunk] ??= this.#words.open(this.#chunks[chunk]!);
    return [opened[chunk]!, code - this.#starts[chunk]!];
  }
}

export function dictionaries(indices: Column, words: Column): Column {
  const dictionaryOf = memoize(
    ({ data }: NonNullable<ArrowData['dictionary']>) => new Dictionary(words, data),
  );
  return {
    type: words.type,
    open(data): Values {
      const codes = indices.open(data);
      const dictionary = dictionaryOf(data.dictionary ?? { data: [] });
      return {
        observe(from, to): void {
          for (let i = from; i < to; i++) dictionary.observe(Number(codes.at(i)));
        },
        at: (i) => dictionary.at(Number(codes.at(i))),
      };
    },
  };
}
