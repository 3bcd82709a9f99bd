import { invalidValue } from '../../../support/errors.js';
import { GrowingBytes } from '../../../support/growing-bytes.js';
import { appendStringKey } from '../../map/key-bytes.js';
import { GrowingIntegers } from '../growing-integers.js';
import type { StoredStrings } from '../layout.js';
import { LengthsBuilder, type SimpleBuilder, type Tally } from './builder.js';

// Looking strings up takes longer than writing them. So a dictionary is given up after a trial of so
// many strings, or of fewer long ones, unless at least one in `RARE_REPEAT` was met again.
const TRIAL_WORDS = 4096;
const TRIAL_LONG_WORDS = 256;
const TRIAL_LONG_BYTES = 2 ** 18;
const RARE_REPEAT = 8;

/** After a dictionary fails, so many batches try none. Each failure in a row doubles them. */
const MIN_BATCHES_SKIPPED = 4;
const MAX_BATCHES_SKIPPED = 32;

/** A bound for the columns of lists, which can have far more strings than a batch has rows. */
const MAX_WORDS = 2 ** 20;

/** Stores a dictionary and a code for each value, in the batches where that is smaller. */
export class StringsBuilder implements SimpleBuilder {
  readonly #tally: Tally;
  #text = new GrowingBytes();
  #lengths = new LengthsBuilder();
  readonly #codes = new GrowingIntegers();
  /** The code of each string, while there is a dictionary. */
  #words: Map<string, number> | null;
  #last: string | null = null;
  #isTried = false;
  #batchesToSkip: number;
  #nextSkip = MIN_BATCHES_SKIPPED;

  constructor(tally: Tally, mayRepeat: boolean = true) {
    this.#tally = tally;
    this.#words = mayRepeat ? new Map() : null;
    this.#batchesToSkip = mayRepeat ? 0 : Infinity;
  }

  add(value: unknown): void {
    if (typeof value !== 'string') throw invalidValue('a string', value);
    const words = this.#words;
    if (words === null) return this.#append(value);
    const codes = this.#codes;
    // Sorted rows repeat a string many times running, and comparing is quicker than looking up.
    const code = value === this.#last ? codes.values[codes.length - 1] : words.get(value);
    this.#last = value;
    codes.push(code ?? this.#lengths.each.length);
    if (code === undefined) this.#addWord(words, value);
  }

  addPlaceholder(): void {
    this.add('');
  }

  take(): StoredStrings {
    const words = this.#lengths.each.length;
    if (this.#words !== null) {
      if (this.#isDictionarySmaller()) this.#nextSkip = MIN_BATCHES_SKIPPED;
      else this.#dropDictionary();
    }
    const text = this.#text.used().slice();
    this.#text.length = 0;
    this.#isTried = false;
    this.#last = null;
    this.#words = this.#batchesToSkip-- > 0 ? null : new Map();
    return { codes: this.#codes.take(words - 1), lengths: this.#lengths.take(), text };
  }

  #append(value: string): void {
    const text = this.#text;
    const start = text.length;
    appendStringKey(text, value);
    this.#lengths.each.push(text.length - start);
    this.#tally.bytes += text.length - start;
  }

  #addWord(words: Map<string, number>, value: string): void {
    const code = this.#lengths.each.length;
    this.#append(value);
    // Past the bound a string is stored each time that it comes, which the format allows.
    if (code < MAX_WORDS) words.set(value, code);
    const trial = this.#text.length < TRIAL_LONG_BYTES ? TRIAL_WORDS : TRIAL_LONG_WORDS;
    if (this.#isTried || code < trial) return;
    this.#isTried = true;
    const repeats = this.#codes.length - code - 1;
    if (repeats * RARE_REPEAT <= code && this.#plainBytes() < 2 * this.#text.length)
      this.#dropDictionary();
  }

  /** The bytes of text that the values so far would take with no dictionary. */
  #plainBytes(): number {
    const lengths = this.#lengths.each.values;
    const { values: codes, length } = this.#codes;
    let bytes = 0;
    for (let i = 0; i < length; i++) bytes += lengths[codes[i]!]!;
    return bytes;
  }

  #isDictionarySmaller(): boolean {
    const [count, words] = [this.#codes.length, this.#lengths.each.length];
    const codeBytes = words <= 2 ** 8 ? 1 : words <= 2 ** 16 ? 2 : 4;
    return this.#text.length + words + count * codeBytes <= this.#plainBytes() + count;
  }

  /** Writes each value's string out in full. */
  #dropDictionary(): void {
    const [words, lengths] = [this.#text.bytes, this.#lengths.each.used()];
    const starts = new Float64Array(lengths.length + 1);
    for (let i = 0; i < lengths.length; i++) starts[i + 1] = starts[i]! + lengths[i]!;
    const text = (this.#text = new GrowingBytes());
    this.#lengths = new LengthsBuilder();
    text.reserve(words.length);
    const codes = this.#codes.used();
    // Strings that were new one after another lie side by side, and are copied at once.
    for (let i = 0, first = 0; i < codes.length; i++) {
      this.#lengths.each.push(lengths[codes[i]!]!);
      if (codes[i + 1] === codes[i]! + 1) continue;
      text.append(words.subarray(starts[codes[first]!], starts[codes[i]! + 1]));
      first = i + 1;
    }
    this.#codes.length = 0;
    this.#words = null;
    this.#batchesToSkip = this.#nextSkip;
    this.#nextSkip = Math.min(2 * this.#nextSkip, MAX_BATCHES_SKIPPED);
  }
}
