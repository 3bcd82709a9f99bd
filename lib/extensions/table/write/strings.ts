import { invalidValue } from '../../../support/errors.js';
import { GrowingBytes } from '../../../support/growing-bytes.js';
import { appendStringKey } from '../../map/key-bytes.js';
import { GrowingIntegers } from '../growing-integers.js';
import type { StoredStrings } from '../layout.js';
import { LengthsBuilder, MAX_KNOWN_STRINGS, type SimpleBuilder, type Tally } from './builder.js';

// Looking strings up takes longer than writing them. So a dictionary is given up after a trial of so
// many strings, or of fewer long ones, unless at least one in `RARE_REPEAT` was met again.
const TRIAL_STRINGS = 4096;
const TRIAL_LONG_STRINGS = 256;
const TRIAL_LONG_BYTES = 2 ** 18;
const RARE_REPEAT = 8;

/** After a dictionary fails, so many batches try none. Each failure in a row doubles them. */
const MIN_BATCHES_SKIPPED = 4;
const MAX_BATCHES_SKIPPED = 32;

/** Stores a dictionary and a code for each value, in the batches where that is smaller. */
export class StringsBuilder implements SimpleBuilder {
  readonly #tally: Tally;
  #text = new GrowingBytes();
  #lengths = new LengthsBuilder();
  readonly #codes = new GrowingIntegers();
  /** The code of each string, while there is a dictionary. */
  #known: Map<string, number> | null;
  #last: string | null = null;
  #isTried = false;
  #batchesToSkip: number;
  #nextSkip = MIN_BATCHES_SKIPPED;

  constructor(tally: Tally, mayRepeat: boolean = true) {
    this.#tally = tally;
    this.#known = mayRepeat ? new Map() : null;
    this.#batchesToSkip = mayRepeat ? 0 : Infinity;
  }

  add(value: unknown): void {
    if (typeof value !== 'string') throw invalidValue('a string', value);
    const known = this.#known;
    if (known === null) return this.#append(value);
    const codes = this.#codes;
    // Sorted rows repeat a string many times running, and comparing is quicker than looking up.
    const code = value === this.#last ? codes.values[codes.length - 1] : known.get(value);
    this.#last = value;
    codes.push(code ?? this.#lengths.each.length);
    if (code === undefined) this.#addToDictionary(known, value);
  }

  addPlaceholder(): void {
    this.add('');
  }

  take(): StoredStrings {
    const distinct = this.#lengths.each.length;
    if (this.#known !== null) {
      if (this.#isDictionarySmaller()) this.#nextSkip = MIN_BATCHES_SKIPPED;
      else this.#dropDictionary();
    }
    const text = this.#text.used().slice();
    this.#text.length = 0;
    this.#isTried = false;
    this.#last = null;
    this.#known = this.#batchesToSkip-- > 0 ? null : new Map();
    return { codes: this.#codes.take(distinct - 1), lengths: this.#lengths.take(), text };
  }

  #append(value: string): void {
    const text = this.#text;
    const start = text.length;
    appendStringKey(text, value);
    this.#lengths.each.push(text.length - start);
    this.#tally.bytes += text.length - start;
  }

  #addToDictionary(known: Map<string, number>, value: string): void {
    const code = this.#lengths.each.length;
    this.#append(value);
    if (code < MAX_KNOWN_STRINGS) known.set(value, code);
    const trial = this.#text.length < TRIAL_LONG_BYTES ? TRIAL_STRINGS : TRIAL_LONG_STRINGS;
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
    const [count, distinct] = [this.#codes.length, this.#lengths.each.length];
    const codeBytes = distinct <= 2 ** 8 ? 1 : distinct <= 2 ** 16 ? 2 : 4;
    return this.#text.length + distinct + count * codeBytes <= this.#plainBytes() + count;
  }

  /** Writes each value's string out in full. */
  #dropDictionary(): void {
    const [dictionary, lengths] = [this.#text.bytes, this.#lengths.each.used()];
    const starts = new Float64Array(lengths.length + 1);
    for (let i = 0; i < lengths.length; i++) starts[i + 1] = starts[i]! + lengths[i]!;
    const text = (this.#text = new GrowingBytes());
    this.#lengths = new LengthsBuilder();
    text.reserve(dictionary.length);
    const codes = this.#codes.used();
    // Strings that were new one after another lie side by side, and are copied at once.
    for (let i = 0, first = 0; i < codes.length; i++) {
      this.#lengths.each.push(lengths[codes[i]!]!);
      if (codes[i + 1] === codes[i]! + 1) continue;
      text.append(dictionary.subarray(starts[codes[first]!], starts[codes[i]! + 1]));
      first = i + 1;
    }
    this.#codes.length = 0;
    this.#known = null;
    this.#batchesToSkip = this.#nextSkip;
    this.#nextSkip = Math.min(2 * this.#nextSkip, MAX_BATCHES_SKIPPED);
  }
}
