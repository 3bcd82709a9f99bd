// The strings that a writer has met lately, by their UTF-8. A Map of as many takes four times as
// long, since each probe follows a pointer to a string.

import { encodeText } from '../../codec/write/write-string.js';
import { GrowingBytes } from '../../support/growing-bytes.js';
import { NodeWriter } from './node-writer.js';

const FIRST_SLOTS = 64;

/** A string that finds no room this near its slot is not remembered, so no input can make this slow. */
const MAX_PROBES = 32;

/** An entry is a number of the caller's, the size of its text, and the text, padded with zeros to 4 bytes. */
const HEAD_BYTES = 12;

export class SeenStrings {
  /** The entries, and after them the text that was last looked up. */
  readonly #entries = new GrowingBytes();
  /** In each slot, a hash and the offset of its entry's text; 0 for none. */
  #slots = new Int32Array(2 * FIRST_SLOTS);
  #count = 0;
  #hash = 0;
  #size = 0;

  get byteLength(): number {
    return this.#entries.length + this.#slots.byteLength;
  }

  get capacity(): number {
    return this.#entries.bytes.length;
  }

  clear(): void {
    if (this.#slots.length === 2 * FIRST_SLOTS) this.#slots.fill(0);
    else this.#slots = new Int32Array(2 * FIRST_SLOTS);
    this.#entries.length = this.#count = 0;
  }

  /** The entry of a string, or 0. It throws on a lone surrogate. */
  find(text: string): number {
    const entries = this.#entries;
    const units = text.length;
    entries.reserve(HEAD_BYTES + 3 * units + 4);
    const { view } = entries;
    const start = entries.length + HEAD_BYTES;
    const end = encodeText(entries, start, text, units);
    const size = (this.#size = end - start);
    view.setInt32(end, 0);
    let hash = size;
    for (let at = start; at < end; at += 4) {
      hash = Math.imul(hash ^ view.getInt32(at, true), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    this.#hash = hash;
    const slots = this.#slots;
    for (let step = 0; step < MAX_PROBES; step++) {
      const slot = (2 * (hash + step)) & (slots.length - 1);
      const entry = slots[slot + 1]!;
      if (entry === 0) break;
      if (slots[slot] !== hash || view.getInt32(entry - 4, true) !== size) continue;
      let same = 0;
      while (same < size && view.getInt32(entry + same) === view.getInt32(start + same)) same += 4;
      if (same >= size) return entry;
    }
    return 0;
  }

  numberOf(entry: number): number {
    return this.#entries.view.getFloat64(entry - HEAD_BYTES, true);
  }

  setNumber(entry: number, number: number): void {
    this.#entries.view.setFloat64(entry - HEAD_BYTES, number, true);
  }

  /** Writes the string that `find` has just missed, and remembers it with the word of its node. */
  add(nodes: NodeWriter): number {
    const entries = this.#entries;
    const entry = entries.length + HEAD_BYTES;
    const word = nodes.utf8(entries, entry, this.#size);
    this.setNumber(entry, word);
    entries.view.setInt32(entry - 4, this.#size, true);
    entries.length = (entry + this.#size + 3) & ~3;
    if (4 * ++this.#count > this.#slots.length) this.#grow();
    this.#insert(this.#hash, entry);
    return word;
  }

  #insert(hash: number, entry: number): void {
    const slots = this.#slots;
    for (let step = 0; step < MAX_PROBES; step++) {
      const slot = (2 * (hash + step)) & (slots.length - 1);
      if (slots[slot + 1] !== 0) continue;
      slots[slot] = hash;
      slots[slot + 1] = entry;
      return;
    }
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Int32Array(4 * old.length);
    for (let slot = 0; slot < old.length; slot += 2)
      if (old[slot + 1] !== 0) this.#insert(old[slot]!, old[slot + 1]!);
  }
}
