// The full check of an `eps.any` value: all of it can be read, and its tables lead to their keys.

import {
  type PathStep,
  failure,
  ifPossible,
  isRuntimeLimit,
  within,
} from '../../support/errors.js';
import { MAX_ANY_DEPTH, valueTooDeep } from '../../support/limits.js';
import { type Steps, runToEnd } from '../../support/steps.js';
import { checkDistinct, checkTable } from '../map/check-slots.js';
import { MAX_UNHASHED_KEYS } from '../map/slots.js';
import { Decoder, asString } from './decoder.js';
import { appendKey, hashable } from './keys.js';
import { type Hashed, List, isLeafTag, isListTag, isObjectTag, payloadOf } from './nodes.js';

import * as format from './format.js';

/** A part of up to this many bytes is checked by making it. A pause comes after as many. */
const STEP_BYTES = 2 ** 16;

class Verifier {
  readonly #decoder: Decoder;
  #unpaused = 0;
  /** Each table hashes its keys anew, so long ones that many share would take quadratic time. */
  #keyUnitsLeft: number;

  constructor(words: BigUint64Array) {
    this.#keyUnitsLeft = format.MAX_SHARED_KEY_UNITS * words.byteLength;
    this.#decoder = new Decoder(words, {
      checksKeyLists: true,
      checkKeys: (hashed, keyAt): void => runToEnd(this.#checkKeys(hashed, keyAt)),
    });
  }

  *all(): Steps {
    yield* this.#item(this.#decoder.root, 0, 0);
  }

  *#item(page: List, slot: number, depth: number): Steps {
    const decoder = this.#decoder;
    const word = decoder.wordIn(page, slot);
    if ((word & 3) !== format.POINTER) return void decoder.item(page, slot, depth);
    const end = page.start - payloadOf(word);
    const floor = decoder.floorOf(page, slot);
    const tag = decoder.tagAt(end, floor);
    if (end - floor <= STEP_BYTES || isLeafTag(tag)) {
      this.#unpaused += end - floor;
      if (this.#canMake(end, floor, depth) || isLeafTag(tag)) return;
    }
    if (depth >= MAX_ANY_DEPTH) throw valueTooDeep(MAX_ANY_DEPTH);
    if (isListTag(tag))
      return yield* this.#list(decoder.list(end, floor), depth + 1, (position) => [position]);
    if (isObjectTag(tag)) {
      const { keys } = decoder.keyListAt(end, floor);
      return yield* this.#list(
        decoder.slotsOfObject(end, floor, keys.length),
        depth + 1,
        (position) => [keys[position]!],
      );
    }
    const hashed = decoder.hashed(tag, end, floor);
    const keyAt = (position: number): unknown => {
      const key = this.#key(hashed.parts, position * hashed.partsPerEntry);
      return tag === format.DICTIONARY ? asString(key) : key;
    };
    yield* this.#list(hashed.parts, depth + 1, (position) => {
      if (tag === format.SET) return [position];
      const key = tag === format.DICTIONARY ? ifPossible(() => keyAt(position >>> 1)) : undefined;
      return typeof key === 'string' ? [key] : ['entries', Math.floor(position / 2)];
    });
    yield* this.#checkKeys(hashed, keyAt);
  }

  *#checkKeys({ size, slots, seed }: Hashed, keyAt: (position: number) => unknown): Steps {
    const at = (position: number): unknown => {
      const key = keyAt(position);
      if (typeof key === 'string' && (this.#keyUnitsLeft -= key.length) < 0)
        throw failure('LIMIT', 'too many containers share long keys for the value to be verified');
      return hashable(key, position);
    };
    const keys = { count: size, encode: appendKey, at };
    if (size > MAX_UNHASHED_KEYS) yield* checkTable(keys, { slots, seed });
    else checkDistinct(keys);
  }

  /** False if it has a part that is sound, but that this runtime cannot hold, such as a Float16Array. */
  #canMake(end: number, floor: number, depth: number): boolean {
    try {
      this.#decoder.whole(end, floor, depth);
      return true;
    } catch (error) {
      if (isRuntimeLimit(error)) return false;
      throw error;
    }
  }

  /** A key, or an empty object in the place of any that is an object. */
  #key(list: List, position: number): unknown {
    const decoder = this.#decoder;
    const [page, slot] = [decoder.pageOf(list, position), position % format.PAGE_ITEMS];
    const word = decoder.wordIn(page, slot);
    const isNode = (word & 3) === format.POINTER;
    const tag = isNode ? decoder.tagAt(page.start - payloadOf(word), 0) : 0;
    return isLeafTag(tag) && tag !== format.BINARY ? decoder.item(page, slot, 0) : {};
  }

  *#list(list: List, depth: number, pathTo: (position: number) => PathStep[]): Steps {
    let page = list;
    for (let position = 0; position < list.count; position++) {
      const slot = position % format.PAGE_ITEMS;
      try {
        if (slot === 0) page = this.#decoder.pageOf(list, position);
        // Any bytes are packed numbers.
        if (page.isPacked && slot === 0) position += page.count - 1;
        yield* this.#item(page, slot, depth);
      } catch (error) {
        throw pathTo(position).reduceRight(within, error);
      }
      if (++this.#unpaused < STEP_BYTES) continue;
      this.#unpaused = 0;
      yield;
    }
  }
}

export function verifyWords(words: BigUint64Array): Steps {
  return new Verifier(words).all();
}
