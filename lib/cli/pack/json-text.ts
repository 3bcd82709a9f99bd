// The input of pack, as UTF-8 that can be read again at any offset.

import fs from 'node:fs';
import { type EpserdeError, failure, addErrorContext } from '../../support/errors.js';

const [LF, CR] = [0x0a, 0x0d];
const COUNTED_BYTES = 2 ** 20;

export class JsonText {
  /** For messages. */
  readonly name: string;
  /** The offset after any byte-order mark. */
  readonly start: number;
  readonly size: number;
  readonly #fd: number;
  readonly #modified: number;

  constructor(name: string, fd: number, start: number) {
    const { size, mtimeMs } = fs.fstatSync(fd);
    this.name = name;
    this.start = start;
    this.size = size;
    this.#fd = fd;
    this.#modified = mtimeMs;
  }

  /**
   * Each pass relies on what the one before it saw, so the file must not change meanwhile. The bytes
   * go into `room` if they fit, since V8 lets dropped buffers pile up by tens of megabytes.
   */
  read(start: number, end: number, room?: Buffer): Buffer {
    const length = Math.min(end, this.size) - start;
    const bytes =
      room !== undefined && length <= room.length
        ? room.subarray(0, length)
        : Buffer.allocUnsafe(length);
    let done = 0;
    for (let count = 1; done < bytes.length && count > 0; done += count)
      count = fs.readSync(this.#fd, bytes, done, bytes.length - done, start + done);
    const { size, mtimeMs } = fs.fstatSync(this.#fd);
    if (done === bytes.length && size === this.size && mtimeMs === this.#modified) return bytes;
    const fault = 'the file changed while it was being read; pack it once it is complete';
    throw addErrorContext(failure('INVALID_DATA', fault), this.name);
  }

  /** Both count from 1, and a column is a code point. Only an error needs this, so it reads anew. */
  positionOf(offset: number): { line: number; column: number } {
    let [line, column, previous] = [1, 1, 0];
    for (let start = this.start; start < offset; start += COUNTED_BYTES) {
      const bytes = this.read(start, Math.min(start + COUNTED_BYTES, offset));
      for (let i = 0; i < bytes.length; i++) {
        const byte = bytes[i]!;
        if (byte === CR || (byte === LF && previous !== CR)) line++;
        if (byte === CR || byte === LF) column = 1;
        else if ((byte & 0xc0) !== 0x80) column++;
        previous = byte;
      }
    }
    return { line, column };
  }

  errorAt(
    offset: number,
    fault: string,
    cause: 'INVALID_DATA' | 'LIMIT' = 'INVALID_DATA',
  ): EpserdeError {
    const { line, column } = this.positionOf(offset);
    return addErrorContext(failure(cause, `line ${line}, column ${column}: ${fault}`), this.name);
  }

  close(): void {
    fs.closeSync(this.#fd);
  }
}
