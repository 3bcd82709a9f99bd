// Lets `eps.any` store each repeated string, and each list of an object's keys, only once.

import { NodeWriter } from './node-writer.js';
import { SeenStrings } from './seen-strings.js';

import * as format from './format.js';

/** Past these, what was seen is forgotten and learned anew, so that memory stays bounded. */
const MAX_STRING_BYTES = 2 ** 25;
const MAX_KEY_LIST_BYTES = 2 ** 24;

/** A longer string is written each time that it occurs. */
const MAX_SHARED_UNITS = 2 ** 20;

/** The most entries of each table, which is held in memory until the value ends. */
const MAX_SHARED = 2 ** 21;

interface KnownKeyList {
  readonly keys: readonly string[];
  readonly number: number;
}

function isSameList(a: readonly string[], b: readonly string[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

export class Sharing {
  /** Where the node of each shared string ends, and that of each key list. */
  readonly stringEnds: number[] = [];
  readonly keyListEnds: number[] = [];
  readonly #nodes: NodeWriter;
  /** The word of each string that was seen: a pointer after the first time, and then its shared number. */
  readonly #seen = new SeenStrings();
  readonly #keyListsByText = new Map<string, KnownKeyList>();
  /** The latest key lists that begin with each key. One of them is nearly always the next. */
  readonly #latest = new Map<string, KnownKeyList[]>();
  readonly #keyWords = new Float64Array(format.PAGE_ITEMS);
  #keyListBytes = 0;

  constructor(nodes: NodeWriter) {
    this.#nodes = nodes;
  }

  get hasRoomForKeyLists(): boolean {
    return this.keyListEnds.length < MAX_SHARED;
  }

  get capacity(): number {
    return this.#seen.capacity;
  }

  reset(): void {
    this.#seen.clear();
    this.#forgetKeyLists();
    this.stringEnds.length = this.keyListEnds.length = 0;
  }

  /** A string lies beside its first use, and enters the table when it is used again. */
  string(text: string): number {
    if (text === '') return format.EMPTY_STRING;
    if (text.length > MAX_SHARED_UNITS) return this.#nodes.string(text);
    const seen = this.#seen;
    let entry: number;
    try {
      entry = seen.find(text);
    } catch {
      // It has a lone surrogate, which is too rare to be worth sharing.
      return this.#nodes.string(text);
    }
    if (entry === 0) {
      const word = seen.add(this.#nodes);
      if (seen.byteLength > MAX_STRING_BYTES) seen.clear();
      return word;
    }
    const known = seen.numberOf(entry);
    if ((known & 3) === format.SHARED) return known;
    if (this.stringEnds.length === MAX_SHARED) return this.#nodes.string(text);
    const word = 4 * (this.stringEnds.push(known / 4) - 1) + format.SHARED;
    seen.setNumber(entry, word);
    return word;
  }

  /** The number of the key list with these keys, of which there are 1 to `PAGE_ITEMS`. */
  keyList(keys: readonly string[]): number {
    let latest = this.#latest.get(keys[0]!);
    if (latest !== undefined) {
      for (let i = 0; i < latest.length; i++)
        if (isSameList(latest[i]!.keys, keys)) return latest[i]!.number;
    }
    const text = keys.join('\0');
    let keyList = this.#keyListsByText.get(text);
    // A key may itself hold the separator.
    if (keyList === undefined || !isSameList(keyList.keys, keys)) {
      for (let i = 0; i < keys.length; i++) this.#keyWords[i] = this.string(keys[i]!);
      const word = this.#nodes.slots(format.ARRAY, this.#keyWords, 0, keys.length, keys.length);
      keyList = { keys, number: this.keyListEnds.push(word / 4) - 1 };
      if (this.#keyListBytes > MAX_KEY_LIST_BYTES) this.#forgetKeyLists();
      // About what the heap holds for it.
      this.#keyListBytes += 256 + 32 * keys.length + 2 * text.length;
      this.#keyListsByText.set(text, keyList);
    }
    if (latest === undefined) this.#latest.set(keys[0]!, (latest = []));
    if (latest.unshift(keyList) > 8) latest.pop();
    return keyList.number;
  }

  #forgetKeyLists(): void {
    this.#keyListsByText.clear();
    this.#latest.clear();
    this.#keyListBytes = 0;
  }
}
