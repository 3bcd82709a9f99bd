import { forwardToOriginal, tagClass } from '../../support/originals.js';
import { misuse, noteFileOf } from '../common/checks.js';
import { Structure } from '../common/structure.js';
import {
  NO_WORDS,
  asInteger,
  copyBits,
  newWords,
  u64Count,
  withRoom,
  withoutOffset,
} from '../common/words.js';

/** `shared` words may be a file's or the caller's. `indexed` ones are described by an index. */
type Ownership = 'owned' | 'shared' | 'indexed';

/** Items packed in words, which can change for as long as nothing else depends on them. */
export abstract class PackedVector extends Structure {
  /** @internal Bits past the last item are zero in owned words, and anything in others. */
  words: Int32Array = NO_WORDS;
  /** @internal The bits of `words` before the first item. Only narrow words in a file have any. */
  offset: number = 0;
  /** @internal */
  size: number = 0;
  #ownership: Ownership = 'owned';

  /** @internal */
  constructor(length: number, bitCount: number) {
    super();
    this.words = newWords(u64Count(bitCount));
    this.size = asInteger(length);
  }

  /** The number of items. */
  get length(): number {
    return this.size;
  }

  /** @internal */
  useWords(words: Int32Array, offset: number = 0): void {
    this.words = words;
    this.offset = offset;
  }

  /** @internal Words that start with the first item, which are a copy if the vector's own do not. */
  alignedWords(): Int32Array {
    return this.offset === 0 ? this.words : withoutOffset(this.words, this.offset);
  }

  /** @internal Takes over words that were read. */
  share(words: Int32Array, length: number, offset?: number): this {
    this.useWords(words, offset);
    this.size = asInteger(length);
    this.#ownership = 'shared';
    return this;
  }

  /** @internal Takes a copy of another vector's items. */
  copyFrom(source: PackedVector, bitWidth: number): this {
    this.useWords(copyBits(source.alignedWords(), source.size * bitWidth));
    this.size = source.size;
    return this;
  }

  /** @internal */
  memoryParts(): Record<string, unknown> {
    return { words: this.words };
  }

  /** @internal */
  override noteFile(file: string): void {
    noteFileOf(this.words, file);
  }

  /** @internal Gives words that will not change: the vector's next change copies them first. */
  copyOnWriteWords(): Int32Array {
    if (this.#ownership === 'owned') this.#ownership = 'shared';
    return this.words;
  }

  /** @internal Refuses changes from now on. */
  freeze(): void {
    this.#ownership = 'indexed';
  }

  /** @internal The words, ready to be written, with room for `length` items. */
  writable(length: number, bitWidth: number): Int32Array {
    if (this.#ownership !== 'owned') this.#own(bitWidth);
    if (length * bitWidth > 32 * this.words.length) {
      this.useWords(withRoom(this.words, u64Count(length * bitWidth)));
    }
    return this.words;
  }

  #own(bitWidth: number): void {
    if (this.#ownership === 'indexed') {
      throw misuse('the vector has an index, which a change would make wrong; change its clone()');
    }
    this.copyFrom(this, bitWidth);
    this.#ownership = 'owned';
  }

  static {
    // With a tag, klona would give a vector that can change as its own copy.
    tagClass(this, undefined);
    forwardToOriginal(this, (self) => #ownership in self);
  }
}
