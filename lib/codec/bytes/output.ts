import { failure } from '../../support/errors.js';
import { Spare } from '../../support/spare.js';
import { MAX_PIECE_BYTES, type NumberArray } from '../../support/typed-arrays.js';
import { paddingTo } from '../../types/c-layout.js';
import { setSafeInteger } from '../shape/scalars.js';
import type { IndexBuilder } from './index-builder.js';

/** Where serialized bytes go. */
export interface Sink {
  /** Takes all of `bytes`, and keeps no reference to them. */
  write(bytes: Uint8Array): void;
  /** Replaces zeros that were written earlier. Without it, lengths must be known in advance. */
  patch?(offset: number, bytes: Uint8Array): void;
}

/** Small enough to stay in the processor's cache between being filled and being drained. */
export const OUTPUT_BYTES = 2 ** 18;

/** From this size a typed array goes to the sink as it is, rather than through the buffer. */
const DIRECT_BYTES = 2 ** 16;

const spare = /* @__PURE__ */ new Spare<Uint8Array>();

/** The bounded buffer that every writer fills. It serves one serialization. */
export class Output {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** The position in `bytes`. */
  pos = 0;
  /** The offset in the file of the start of `bytes`. */
  base = 0;
  emptyValues = 0;
  readonly sink: Sink;
  readonly index: IndexBuilder | null;

  constructor(sink: Sink, index: IndexBuilder | null) {
    this.bytes = spare.take() ?? new Uint8Array(OUTPUT_BYTES);
    this.view = new DataView(this.bytes.buffer);
    this.sink = sink;
    this.index = index;
  }

  get offset(): number {
    return this.base + this.pos;
  }

  /** Leaves the buffer to the next serialization. */
  release(): void {
    spare.keep(this.bytes, OUTPUT_BYTES);
  }

  /** Empties the buffer, and returns the new position. */
  flush(): number {
    if (this.pos > 0) this.sink.write(this.bytes.subarray(0, this.pos));
    this.base += this.pos;
    this.pos = 0;
    return 0;
  }

  /** Moves past a few bytes, and returns their position for the caller to fill. */
  claim(size: number): number {
    const at = this.pos + size > OUTPUT_BYTES ? this.flush() : this.pos;
    this.pos = at + size;
    return at;
  }

  writeLength(length: number): void {
    setSafeInteger(this.view, this.claim(8), length);
  }

  /** Fills in a length that was written as 0. */
  patchLength(offset: number, length: number): void {
    if (offset >= this.base) return setSafeInteger(this.view, offset - this.base, length);
    const bytes = new Uint8Array(8);
    setSafeInteger(new DataView(bytes.buffer), 0, length);
    this.sink.patch!(offset, bytes);
  }

  writeZeros(count: number): void {
    if (count <= 16) {
      const at = this.claim(count);
      for (let i = 0; i < count; i++) this.bytes[at + i] = 0;
      return;
    }
    for (let left = count; left > 0; left -= OUTPUT_BYTES) {
      const at = this.claim(Math.min(left, OUTPUT_BYTES));
      this.bytes.fill(0, at, this.pos);
    }
  }

  pad(unit: number): void {
    if (unit > 1) this.writeZeros(paddingTo(unit, this.base + this.pos));
  }

  /** Writes the memory of a typed array, which is `byteLength` long unless someone has resized it. */
  writeBytes(array: NumberArray, byteLength: number): void {
    const direct = byteLength >= DIRECT_BYTES;
    if (direct || this.pos + byteLength > OUTPUT_BYTES) this.flush();
    for (let done = 0; done < byteLength; done += MAX_PIECE_BYTES) {
      checkUnchanged(array.byteLength, byteLength);
      const size = Math.min(MAX_PIECE_BYTES, byteLength - done);
      const piece = new Uint8Array(array.buffer, array.byteOffset + done, size);
      if (direct) {
        this.sink.write(piece);
        this.base += size;
      } else {
        this.bytes.set(piece, this.claim(size));
      }
    }
    checkUnchanged(array.byteLength, byteLength);
  }
}

/** Getters and callbacks run in the middle of a write, and can resize what is being written. */
export function checkUnchanged(length: number, lengthBefore: number): void {
  if (length !== lengthBefore) {
    throw failure('INVALID_VALUE', 'the array changed its length while it was being written');
  }
}
