// Builds the records that inventory.ts describes.

import { kernelsFor } from '../common/kernels.js';
import type { BitVec } from '../bits/bit-vec.js';
import { damaged } from '../common/checks.js';
import {
  Inventory,
  MAX_SPAN_16,
  type Sampling,
  TAG_32,
  TAG_64,
  kernelInventory,
  lastWord,
  log2PerSample16,
  log2PerSample32,
  recordSize,
} from './inventory.js';
import { TWO_32, getU64, newWords, nextOne, setU64, skipOnes, withRoom } from '../common/words.js';

class InventoryBuilder {
  readonly #sampling: Sampling;
  readonly #vector: BitVec;
  readonly #flip: number;
  readonly #size: number;
  readonly #ones: number;
  readonly #count: number;
  readonly #records: Int32Array;
  #spill: Int32Array = newWords(0);
  #spilledU64s: number = 0;

  constructor(sampling: Sampling, vector: BitVec, ones: number) {
    this.#sampling = sampling;
    this.#vector = vector;
    this.#flip = sampling.ofZeros ? -1 : 0;
    this.#size = recordSize(sampling);
    this.#ones = ones;
    this.#count = sampling.ofZeros ? vector.length - ones : ones;
    const recordCount = Math.ceil(this.#count / (1 << sampling.log2PerInventory));
    this.#records = newWords((recordCount * this.#size) / 2 + +(sampling.scheme !== 'fixed1'));
  }

  build(): Inventory {
    const sampling = this.#sampling;
    const records = this.#records;
    const perRecord = 1 << sampling.log2PerInventory;
    let start = this.#count > 0 ? this.#first() : 0;
    const { words, length } = this.#vector;
    const { sampleRecords } = kernelsFor(this.#count / perRecord);
    const inventory = kernelInventory(sampling, words, records, length, this.#count);
    // After a wide span the next is likely wide too, and the kernel would only hand it back.
    let wasNarrow = true;
    for (let record = 0; record * perRecord < this.#count; record++) {
      setU64(records, record * this.#size, start);
      if (wasNarrow && sampleRecords !== undefined && inventory !== undefined) {
        record = sampleRecords(record, ...inventory);
        start = getU64(records, record * this.#size);
      }
      const rest = this.#count - record * perRecord;
      const count = Math.min(rest, perRecord);
      const end = this.#fillRecord(record * this.#size, start, count, rest === count);
      wasNarrow = end - start < MAX_SPAN_16;
      start = end;
    }
    if (sampling.scheme !== 'fixed1') {
      setU64(records, records.length - 2, lastWord(sampling, length));
    }
    const spill = this.#spill.slice(0, 2 * this.#spilledU64s);
    return new Inventory(sampling, this.#vector, this.#ones, records, spill);
  }

  #first(): number {
    return this.#skip(nextOne(this.#vector.words, 0, this.#flip), 0);
  }

  #skip(from: number, count: number): number {
    const { words, length } = this.#vector;
    const position = skipOnes(words, this.#flip, from, count, length);
    if (position < 0) throw damaged("a vector's count of ones disagrees with its bits", words);
    return position;
  }

  /** Returns the end of the record's span. */
  #fillRecord(at: number, start: number, count: number, isLast: boolean): number {
    const { scheme } = this.#sampling;
    const { length } = this.#vector;
    if (scheme === 'fixed1') return isLast ? length : this.#skip(start, count);
    // Nearly every span is narrow, so one pass both samples it and finds its end.
    const records = this.#records;
    const step = 1 << log2PerSample16(this.#sampling);
    let position = start;
    let sample = 1;
    for (; sample * step < count; sample++) {
      position = this.#skip(position, step);
      records[at + 2 + (sample >>> 1)]! |= (position - start) << (sample << 4);
    }
    const end = isLast ? length : this.#skip(position, step);
    const span = end - start;
    if (span < MAX_SPAN_16 || (span === MAX_SPAN_16 && scheme === 'adaptive')) return end;
    records.fill(0, at + 2, at + this.#size);
    if (scheme === 'fixed2') this.#fillDistances64(at, start, count);
    else this.#fillSpilling(at, start, count, span);
    return end;
  }

  #fillDistances64(at: number, start: number, count: number): void {
    const step = 1 << (this.#sampling.log2PerInventory - this.#sampling.log2Words);
    this.#records[at + 1]! |= TAG_32;
    for (let sample = 1, position = start; sample * step < count; sample++) {
      position = this.#skip(position, step);
      setU64(this.#records, at + 2 + 2 * sample, position - start);
    }
  }

  #fillSpilling(at: number, start: number, count: number, span: number): void {
    const hasDistances = span <= TWO_32;
    const step = hasDistances ? 1 << log2PerSample32(this.#sampling, span) : 1;
    const samples = newWords(hasDistances ? Math.ceil(count / step / 2) : count - 1);
    for (let sample = 1, position = start; sample * step < count; sample++) {
      position = this.#skip(position, step);
      if (hasDistances) samples[sample] = position - start;
      else setU64(samples, 2 * sample - 2, position);
    }
    const local = this.#size - 4;
    const spilled = samples.subarray(local);
    this.#records[at + 1]! |= hasDistances ? TAG_32 : TAG_64;
    setU64(this.#records, at + 2, this.#spilledU64s);
    this.#records.set(samples.subarray(0, local), at + 4);
    this.#spill = withRoom(this.#spill, this.#spilledU64s + spilled.length / 2);
    this.#spill.set(spilled, 2 * this.#spilledU64s);
    this.#spilledU64s += spilled.length / 2;
  }
}

/** `ones` is their number in the vector. */
export function buildInventory(sampling: Sampling, vector: BitVec, ones: number): Inventory {
  return new InventoryBuilder(sampling, vector, ones).build();
}
