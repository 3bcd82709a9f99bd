import { allocating } from './typed-arrays.js';

/** Bytes that are added to at the end. `bytes` and `view` are replaced as they grow. */
export class GrowingBytes {
  bytes: Uint8Array;
  view: DataView;
  length = 0;

  constructor(buffer: ArrayBufferLike = new ArrayBuffer(0)) {
    this.bytes = new Uint8Array(buffer);
    this.view = new DataView(buffer);
  }

  /** Makes room for `count` more bytes. */
  reserve(count: number): void {
    const needed = this.length + count;
    if (needed <= this.bytes.length) return;
    const capacity = Math.max(
      needed,
      Math.min(2 * this.bytes.length, needed + 2 ** 30, 2 ** 32),
      256,
    );
    const bytes = allocating(
      `a buffer of ${capacity} bytes`,
      () => new Uint8Array(new ArrayBuffer(capacity)),
    );
    bytes.set(this.used());
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }

  /** Adds `count` bytes, and returns their position for the caller to fill. */
  claim(count: number): number {
    this.reserve(count);
    this.length += count;
    return this.length - count;
  }

  append(bytes: Uint8Array): void {
    const at = this.claim(bytes.length);
    this.bytes.set(bytes, at);
  }

  used(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }
}
