// `#get-many` in Node. The addon finds the entries of a group of keys together, so that their cache
// misses overlap. Its answers are only guesses, which are checked as in any look-up.

import { mapKernel } from '#platform';
import type { Seq } from '../../codec/seq/seq.js';
import { type StridedSeq, WalkedSeq } from '../../codec/seq/stored-seq.js';
import { gapsAroundStrings } from '../../codec/walk/skip.js';
import type { Span } from '../../support/footprint.js';
import { GrowingBytes } from '../../support/growing-bytes.js';
import type { KernelMap } from '../../support/map-kernel.js';
import { Spare } from '../../support/spare.js';
import type { Query } from './entry-readers.js';
import { type KeyEncoder, appendIfKey } from './key-bytes.js';

/** With fewer keys, they are found before a call into the addon is ready. */
const MIN_KEYS = 8;

/** A group ends at this many keys, or bytes of keys, so that its entries stay in the processor's cache. */
const GROUP_KEYS = 128;
const GROUP_BYTES = 2 ** 16;

export interface HashedMap {
  readonly entries: Seq<unknown>;
  readonly slots: Uint32Array;
  readonly seed: number;
  readonly encode: KeyEncoder;
  /** The value of the query's key, given a guess at its entry. */
  confirm(position: number, query: Query, offset: number): unknown;
}

class KeyGroup {
  readonly bytes = new GrowingBytes();
  readonly ends = new Uint32Array(GROUP_KEYS);
  readonly positions = new Int32Array(GROUP_KEYS);
  readonly offsets = new Uint32Array(GROUP_KEYS);

  /** Takes keys from `first` on, up to one that is not of the map's type. Returns their number. */
  fill(keys: readonly unknown[], first: number, encode: KeyEncoder): number {
    const { bytes, ends } = this;
    const limit = Math.min(GROUP_KEYS, keys.length - first);
    let count = 0;
    bytes.length = 0;
    while (
      count < limit &&
      bytes.length < GROUP_BYTES &&
      appendIfKey(encode, bytes, keys[first + count])
    )
      ends[count++] = bytes.length;
    return count;
  }

  /** Replaces the keys that it took by their values. */
  read(keys: unknown[], first: number, count: number, map: HashedMap): void {
    const { ends, positions, offsets } = this;
    const { view } = this.bytes;
    for (let i = 0, start = 0; i < count; start = ends[i++]!) {
      const query = { key: keys[first + i], view, start, end: ends[i]!, wantsValue: true };
      keys[first + i] =
        positions[i]! < 0 ? undefined : map.confirm(positions[i]!, query, offsets[i]!);
    }
  }
}

const spareGroup = new Spare<KeyGroup>();

function bytesOf({ buffer, start, end }: Span): Uint8Array {
  return new Uint8Array(buffer, start, end - start);
}

/** The addon takes offsets of 32 bits, and entries of one size or with samples. */
function forKernel({ entries, slots, seed }: HashedMap): KernelMap | undefined {
  const { length } = entries;
  const walked = entries instanceof WalkedSeq ? entries : undefined;
  const items = walked?.layout.items ?? (entries as StridedSeq<unknown>).spanOf(0, length);
  if (items.end - items.start >= 2 ** 32) return undefined;
  const map = [seed, slots, length, bytesOf(items)] as const;
  if (walked === undefined) return [...map, new Uint8Array(0), 0, new Uint32Array(0)];
  const { samples } = walked.layout;
  if (samples === null) return undefined;
  const offsets = bytesOf(samples.spanOf(length));
  if (offsets.length !== 4 * Math.ceil(length / samples.stride)) return undefined;
  const gaps = new Uint32Array(gapsAroundStrings(walked.itemShape) ?? []);
  return [...map, offsets, Math.log2(samples.stride), gaps];
}

/** Replaces the first so many keys by their values, and returns how many. The rest are left to `get`. */
export function lookUpTogether(keys: unknown[], map: HashedMap): number {
  const locateEntries = keys.length < MIN_KEYS ? undefined : mapKernel();
  const stored = locateEntries && map.slots.length > 0 && forKernel(map);
  if (!stored) return 0;
  const group = spareGroup.take() ?? new KeyGroup();
  const { bytes, ends, positions, offsets } = group;
  let done = 0;
  // A value's transform may close the file, which empties the slots.
  while (done < keys.length && map.slots.length > 0) {
    const count = group.fill(keys, done, map.encode);
    locateEntries(bytes.bytes, ends, count, positions, offsets, ...stored);
    group.read(keys, done, count, map);
    // No entry has a key of another type.
    if (count === 0) keys[done++] = undefined;
    done += count;
  }
  spareGroup.keep(group, bytes.bytes.length);
  return done;
}
