// The decoder of `eps.any`, over a reading.

import { Decoder } from '../../extensions/any/decoder.js';
import { HeapGuard } from '../../extensions/any/heap-guard.js';
import type { KeyList } from '../../extensions/any/key-list.js';
import { viewOf } from '../../support/bytes.js';
import { MISSING } from '../reading.js';
import type { SparseView } from '../sparse.js';
import { SMALL_BYTES } from './place.js';

/** A word may be read with three bytes after it. */
const OVERREAD_BYTES = 3;

/** So much of the end of a large node holds its slots, and its key list if that is new. */
const TAIL_BYTES = 2 ** 14;

export class RemoteDecoder extends Decoder {
  /** During a copy: how to load each shared string and key list that it has lacked. */
  #wanted: Map<number, () => unknown> | undefined;

  constructor(words: SparseView) {
    const guard = new HeapGuard();
    const how = { copies: true, onPage: (bytes: number): void => guard.add(bytes) };
    super(new BigUint64Array(0), how, words.asDataView);
  }

  get words(): SparseView {
    return this.view as unknown as SparseView;
  }

  /**
   * Runs `decode` on the nodes from `start` up to `end`. The strings and the key lists that they share
   * lie anywhere in the file. To fetch those together, and not one after another, a first pass goes on
   * past each that is missing, and its result is thrown away.
   */
  async copy<Result>(start: number, end: number, decode: () => Result): Promise<Result> {
    const { reading, start: base } = this.words;
    await reading.pin(base + start, base + Math.min(end + OVERREAD_BYTES, this.size));
    for (;;) {
      const wanted = (this.#wanted = new Map());
      const result = reading.attempt(decode);
      this.#wanted = undefined;
      if (result !== MISSING) return result as Result;
      if (wanted.size === 0) return reading.run(decode);
      const loads = [...wanted.values()];
      await reading.each(loads.length, (i) => void loads[i]());
    }
  }

  /** Every node is entered here, so a small one that is missing is fetched whole. */
  override tagAt(end: number, floor: number): number {
    try {
      return super.tagAt(end, floor);
    } catch (error) {
      const { reading, start } = this.words;
      const from = end - floor <= SMALL_BYTES ? floor : end - TAIL_BYTES;
      if (error === MISSING) reading.require(start + from, start + end);
      throw error;
    }
  }

  override inline(word: number): unknown {
    try {
      return super.inline(word);
    } catch (error) {
      if (error !== MISSING || this.#wanted === undefined) throw error;
      this.#wanted.set(word, () => this.inline(word));
      return '';
    }
  }

  /** A key list is kept, so it must not be made with a stand-in for one of its keys. */
  override keyListAt(end: number, floor: number): KeyList {
    const [wanted, { cachedBytes }] = [this.#wanted, this];
    this.#wanted = undefined;
    try {
      return super.keyListAt(end, floor);
    } catch (error) {
      // The next try counts the same keys again.
      this.cachedBytes = cachedBytes;
      wanted?.set(-1 - this.varint(end - 1, floor), () => this.keyListAt(end, floor));
      throw error;
    } finally {
      this.#wanted = wanted;
    }
  }

  protected override node(end: number, floor: number, depth: number): unknown {
    try {
      return super.node(end, floor, depth);
    } catch (error) {
      // A shared string is kept too. It has the depth 0, as only a whole value has besides.
      if (error !== MISSING || this.#wanted === undefined || depth === 0) throw error;
      return '';
    }
  }

  protected override bytesAt(start: number, length: number): Uint8Array {
    return this.words.bytesAt(start, length);
  }

  protected override viewAt(start: number, length: number): DataView {
    return viewOf(this.bytesAt(start, length));
  }

  protected override slotsAt(start: number, count: number): Uint32Array {
    return this.words.wordsAt(start, count);
  }
}
