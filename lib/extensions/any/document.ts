// What all the lazy parts of one `eps.any` value share.

import { closedError } from '../../codec/walk/locate.js';
import { addErrorContext } from '../../support/errors.js';
import { MAX_ANY_DEPTH, valueTooDeep } from '../../support/limits.js';
import { Decoder } from './decoder.js';
import { HeapGuard } from './heap-guard.js';
import { List, isLeafTag, payloadOf } from './nodes.js';

import * as format from './format.js';

/** The most stored bytes of a part that is decoded whole: for a look-up, and where more will be read. */
export const FOR_LOOK_UP = 48;
export const FOR_WALK = 2 ** 13;

/** A read-only view keeps no more stored bytes of shared strings and key lists than this. */
const READ_ONLY_CACHE_BYTES = 2 ** 20;

/** Makes the proxy or the overlay for a large container. */
export type LazyMaker = (
  document: Document,
  tag: number,
  end: number,
  floor: number,
  depth: number,
) => object;

export class Document {
  readonly decoder: Decoder;
  readonly readOnly: boolean;
  readonly #words: BigUint64Array;
  readonly #file: string | undefined;
  readonly #makeLazy: LazyMaker;
  readonly #guard: HeapGuard | undefined;
  /** It is kept, so that the copies of many parts have one copy of each shared string. */
  #copier: Decoder | undefined;

  constructor(
    words: BigUint64Array,
    file: string | undefined,
    makeLazy: LazyMaker,
    makeReadOnly?: (container: object) => void,
  ) {
    this.readOnly = makeReadOnly !== undefined;
    this.decoder = new Decoder(
      words,
      makeReadOnly ? { finish: makeReadOnly, cacheBytes: READ_ONLY_CACHE_BYTES } : {},
    );
    this.#words = words;
    this.#file = file;
    this.#makeLazy = makeLazy;
    this.#guard = this.readOnly ? undefined : new HeapGuard();
  }

  /** An item of a page: an ordinary value if it takes up to `eagerBytes`, and otherwise a lazy one. */
  item(page: List, slot: number, depth: number, eagerBytes: number): unknown {
    const { decoder } = this;
    try {
      const word = decoder.wordIn(page, slot);
      if ((word & 3) !== format.POINTER) {
        this.#guard?.add(8);
        return decoder.item(page, slot, depth);
      }
      const end = page.start - payloadOf(word);
      const floor = decoder.floorOf(page, slot);
      const tag = decoder.tagAt(end, floor);
      const isEager = isLeafTag(tag) || end - floor <= eagerBytes;
      this.#guard?.add(isEager && tag !== format.BINARY ? end - floor : FOR_LOOK_UP);
      if (isEager) return decoder.whole(end, floor, depth);
      if (depth >= MAX_ANY_DEPTH) throw valueTooDeep(MAX_ANY_DEPTH);
      return this.#makeLazy(this, tag, end, floor, depth + 1);
    } catch (error) {
      throw this.explain(error);
    }
  }

  /** An ordinary value that shares nothing with the file, made by a decoder of its own. */
  copyOf(end: number, floor: number): unknown {
    try {
      this.#copier ??= fullDecoder(this.#words, this.readOnly ? READ_ONLY_CACHE_BYTES : Infinity);
      return this.#copier.whole(end, floor, 0);
    } catch (error) {
      throw this.explain(error);
    }
  }

  /** Completes an error of an access that comes after loading. */
  explain(error: unknown): unknown {
    return this.#words.length === 0 ? closedError(this.#file) : addErrorContext(error, this.#file);
  }
}

export function fullDecoder(words: BigUint64Array, cacheBytes: number = Infinity): Decoder {
  const guard = new HeapGuard();
  return new Decoder(words, { copies: true, cacheBytes, onPage: (bytes) => guard.add(bytes) });
}
