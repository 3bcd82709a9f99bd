// Feeds the encoder of a rear-coded list: with a caller's items, or with those of another list.

import { kernels } from '../common/kernels.js';
import { badItem } from '../common/checks.js';
import type { RearCoded } from './coding.js';
import { RearEncoder } from './encoder.js';
import { RearReader } from './reader.js';

export const WELL_FORMED = 'a string without lone surrogates';

/** Strings are gathered up to about this many characters, and go to the addon in one call. */
const GATHERED_UNITS = 2 ** 15;

export class ItemEncoder extends RearEncoder {
  readonly holdsBytes: boolean;

  constructor(ratio: number, holdsBytes: boolean) {
    super(ratio, false);
    this.holdsBytes = holdsBytes;
  }

  push(item: unknown): void {
    if ((typeof item === 'string') === this.holdsBytes || !this.next.assign(item)) {
      throw badItem(this.holdsBytes ? 'a Uint8Array' : WELL_FORMED, item, this.count);
    }
    this.add();
  }

  pushAll(items: Iterable<unknown>): void {
    const gathers = !this.holdsBytes && kernels().codeStrings !== undefined;
    // Overwritten for each batch, which spares growing a new array.
    const strings: string[] = [];
    let count = 0;
    let units = 0;
    for (const item of items) {
      const length = gathers && typeof item === 'string' ? item.length : GATHERED_UNITS;
      const isGathered = length < GATHERED_UNITS;
      if (isGathered) {
        strings[count++] = item as string;
        units += length + 1;
      }
      if (count > 0 && (!isGathered || units >= GATHERED_UNITS)) {
        this.#pushGathered(strings, count);
        count = 0;
        units = 0;
      }
      if (!isGathered) this.push(item);
    }
    if (count > 0) this.#pushGathered(strings, count);
  }

  #pushGathered(strings: string[], count: number): void {
    strings.length = count;
    this.push(strings[0]);
    if (count === 1 || this.addRest(strings)) return;
    for (const string of strings.slice(1)) this.push(string);
  }
}

/** The same items in one of the two codings. */
export function recoded(coded: RearCoded, endsInNul: boolean): RearCoded {
  if (coded.endsInNul === endsInNul) return coded;
  const encoder = new RearEncoder(coded.ratio, endsInNul);
  for (const { view, length } of new RearReader(coded).walk(0, (string) => string)) {
    encoder.next.length = 0;
    encoder.next.appendFrom(view, 0, length);
    encoder.add();
  }
  return encoder.finish();
}
