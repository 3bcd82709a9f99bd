// Writes the codings that coding.ts describes.

import { concatBytes } from '../../support/bytes.js';
import { allocate } from '../common/allocate.js';
import { badItem } from '../common/checks.js';
import { kernels } from '../common/kernels.js';
import { newWords, setU64, withRoom } from '../common/words.js';
import { ByteString } from './byte-string.js';
import { type RearCoded, firstDifference } from './coding.js';

function writeLongInteger(output: ByteString, value: number, more: number): void {
  if (value >= 0x80) writeLongInteger(output, Math.floor(value / 0x80) - 1, 0x80);
  output.appendByte((value & 0x7f) | more);
}

/** The usual case stands apart, since V8 does not inline a function that calls itself. */
function writeInteger(output: ByteString, value: number): void {
  if (value < 0x80) output.appendByte(value);
  else writeLongInteger(output, value, 0);
}

function writeOldInteger(output: ByteString, value: number): void {
  let rest = value;
  let further = 0;
  for (let range = 0x80; rest >= range; range *= 0x80, further++) rest -= range;
  output.appendByte(((0xff00 >> further) & 0xff) | (rest / 0x100 ** further));
  while (further-- > 0) output.appendByte((rest / 0x100 ** further) & 0xff);
}

/** Coded bytes are kept in pieces of this size, since a buffer that doubles sets off collections. */
const PIECE_BYTES = 2 ** 18;

/**
 * Copies a piece to shared memory, which V8 does not count towards its next full garbage collection.
 * One of those is slow while the caller holds many strings, and the finished list is counted anyway.
 */
function pieceOf({ bytes, length }: ByteString): Uint8Array {
  const Memory = globalThis.SharedArrayBuffer ?? ArrayBuffer;
  const piece = allocate(
    `a buffer of ${length} bytes`,
    length,
    () => new Uint8Array(new Memory(length)),
  );
  piece.set(bytes.subarray(0, length));
  return piece;
}

/** The room that the kernel wants for the two integers of an entry. */
const MAX_HEAD_BYTES = 20;

export class RearEncoder {
  /** The caller puts the next string here, and then calls `add`. */
  next: ByteString = new ByteString();
  count: number = 0;
  readonly #ratio: number;
  readonly #endsInNul: boolean;
  readonly #data: ByteString = new ByteString();
  readonly #pieces: Uint8Array[] = [];
  #bytesInPieces: number = 0;
  #previous: ByteString = new ByteString();
  #pointers: Int32Array = newWords(0);
  #blocks: number = 0;
  #isSorted: boolean = true;

  constructor(ratio: number, endsInNul: boolean) {
    this.#ratio = ratio;
    this.#endsInNul = endsInNul;
  }

  add(): void {
    const { next } = this;
    const previous = this.#previous;
    if (this.#endsInNul && next.used().includes(0)) {
      throw badItem(
        'no NUL, which ends a string before sux 0.10',
        next.toText(next.bytes),
        this.count,
      );
    }
    const end = Math.min(next.length, previous.length);
    const shared = firstDifference(previous.view, 0, next.view, 0, end);
    if (shared < end ? next.bytes[shared]! < previous.bytes[shared]! : end < previous.length) {
      this.#isSorted = false;
    }
    const isFirst = this.count === this.#blocks * this.#ratio;
    if (isFirst) {
      this.#prepareBlocks(this.#blocks + 1);
      setU64(this.#pointers, 2 * this.#blocks++, this.#bytesInPieces + this.#data.length);
    }
    this.#write(isFirst ? 0 : shared, isFirst);
    this.count++;
    this.next = previous;
    this.#previous = next;
  }

  /**
   * Adds all but the first of these strings, which was the last one added, in the newer coding. False,
   * with nothing done, if there is no kernel for it or a string has a NUL or a lone surrogate.
   */
  addRest(strings: readonly string[]): boolean {
    const { codeStrings } = kernels();
    const { next } = this;
    if (codeStrings === undefined || !next.assign(strings.join('\0'))) return false;
    const data = this.#data;
    const added = strings.length - 1;
    const blocks = Math.ceil((this.count + added) / this.#ratio);
    this.#prepareBlocks(blocks);
    data.reserve(next.length + added * MAX_HEAD_BYTES);
    const size = codeStrings(
      next.bytes,
      next.length,
      this.count,
      added,
      this.#ratio,
      data.bytes,
      data.length,
      this.#pointers,
      this.#bytesInPieces,
    );
    if (size === undefined) return false;
    data.length = Math.abs(size);
    this.#isSorted &&= size >= 0;
    this.#blocks = blocks;
    this.count += added;
    this.#previous.assign(strings[added]);
    return true;
  }

  finish(): RearCoded {
    const pieces = [...this.#pieces, this.#data.used()];
    const size = this.#bytesInPieces + this.#data.length;
    return {
      ratio: this.#ratio,
      length: this.count,
      isSorted: this.#isSorted,
      endsInNul: this.#endsInNul,
      data: allocate(`a buffer of ${size} bytes`, size, () => concatBytes(pieces)),
      pointers: this.#pointers.slice(0, 2 * this.#blocks),
    };
  }

  #prepareBlocks(blocks: number): void {
    const data = this.#data;
    if (data.length >= PIECE_BYTES) {
      this.#pieces.push(pieceOf(data));
      this.#bytesInPieces += data.length;
      data.length = 0;
    }
    this.#pointers = withRoom(this.#pointers, blocks);
  }

  #write(kept: number, isFirst: boolean): void {
    const data = this.#data;
    const { view, length } = this.next;
    const dropped = this.#previous.length - kept;
    if (!this.#endsInNul) writeInteger(data, length - kept);
    if (!isFirst && this.#endsInNul) writeOldInteger(data, dropped);
    else if (!isFirst) writeInteger(data, dropped);
    data.appendFrom(view, kept, length - kept);
    if (this.#endsInNul) data.appendByte(0);
  }
}
