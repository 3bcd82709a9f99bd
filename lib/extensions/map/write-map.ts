// Turns a collection into the value of a map's struct, an entry at a time as it is written.

import { Seq } from '../../codec/seq/seq.js';
import { ConvertedItems } from '../../codec/write/item-source.js';
import { invalidValue, within } from '../../support/errors.js';
import { SizedIterable, isAsyncIterable, isIterable } from '../../support/iterables.js';
import { refuseOpaque } from '../../support/opaque.js';
import { type KeyEncoder, isSameKey } from './key-bytes.js';
import { KeyCollector } from './key-collector.js';
import type { Entry } from './stored-map.js';

/** What a collection's entries are made from. */
export interface EntrySource {
  readonly items: Iterable<unknown> | AsyncIterable<unknown>;
  readonly length: number | null;
  readonly toEntry: (item: never) => Entry;
}

/** Up to this many items of an array are converted at once, as arrays are written much faster. */
const MAX_LISTED_ENTRIES = 2 ** 16;

export function partsToWrite(encode: KeyEncoder, { items, length, toEntry }: EntrySource): unknown {
  const keys = new KeyCollector(encode, length ?? 0, isSameKey);
  const table = { slots: (): Uint32Array => keys.finish(), seed: (): number => keys.seed };
  const convert = (item: unknown): Entry => {
    const entry = toEntry(item as never);
    try {
      keys.add(entry.key);
    } catch (error) {
      throw within(error, 'key');
    }
    return entry;
  };
  if (!Array.isArray(items) || items.length !== length || length > MAX_LISTED_ENTRIES)
    return { entries: new ConvertedItems(items, length, convert), ...table };
  const entries: Entry[] = [];
  try {
    while (entries.length < length) entries.push(convert(items[entries.length]));
  } catch (error) {
    throw within(within(error, entries.length), 'entries');
  }
  return { entries, ...table };
}

function entryOfPair(pair: unknown): Entry {
  if (!Array.isArray(pair) || pair.length !== 2) throw invalidValue('a pair [key, value]', pair);
  return { key: pair[0], value: pair[1] };
}

function knownLength(pairs: object): number | null {
  if (Array.isArray(pairs) || pairs instanceof Seq) return pairs.length;
  const { size } = pairs as { size?: unknown };
  return Number.isSafeInteger(size) && (size as number) >= 0 ? (size as number) : null;
}

export function entriesOfPairs(pairs: unknown): EntrySource {
  refuseOpaque(pairs instanceof SizedIterable ? pairs.items : pairs);
  if (pairs instanceof SizedIterable)
    return { items: pairs.items, length: pairs.length, toEntry: entryOfPair };
  if (!isIterable(pairs) && !isAsyncIterable(pairs)) {
    throw invalidValue(
      'a Map or an iterable of [key, value] pairs, such as Object.entries(object)',
      pairs,
    );
  }
  return { items: pairs, length: knownLength(pairs), toEntry: entryOfPair };
}
