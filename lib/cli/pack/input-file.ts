// The bytes of an input, which can be read again at any offset, and temporary files of them.

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { failure, addErrorContext } from '../../support/errors.js';
import { UsageError } from '../problems.js';

const CHUNK_BYTES = 2 ** 20;

export class InputFile {
  /** For messages. */
  readonly name: string;
  readonly fd: number;
  readonly size: number;
  readonly #modified: number;

  constructor(name: string, fd: number) {
    const { size, mtimeMs } = fs.fstatSync(fd);
    this.name = name;
    this.fd = fd;
    this.size = size;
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
      count = fs.readSync(this.fd, bytes, done, bytes.length - done, start + done);
    const { size, mtimeMs } = fs.fstatSync(this.fd);
    if (done === bytes.length && size === this.size && mtimeMs === this.#modified) return bytes;
    throw this.invalid('the file changed while it was being read; pack it once it is complete');
  }

  /** The bytes as a stream. Each chunk is a buffer of its own. */
  *chunks(start: number = 0, end: number = this.size): Generator<Buffer> {
    for (let at = start; at < end; at += CHUNK_BYTES)
      yield this.read(at, Math.min(at + CHUNK_BYTES, end));
  }

  /** The error for a fault of the whole file. */
  invalid(fault: string): Error {
    return addErrorContext(failure('INVALID_DATA', fault), this.name);
  }

  close(): void {
    fs.closeSync(this.fd);
  }
}

/** A file that has no name from the start, so that no way of ending can leave it behind. */
function openUnlinked(): number {
  const name = path.join(os.tmpdir(), `epserde-${crypto.randomUUID()}`);
  const fd = fs.openSync(name, 'wx+', 0o600);
  fs.unlinkSync(name);
  return fd;
}

/** Copies a stream to a temporary file. `onCopied` is called with the number of bytes so far. */
export async function temporaryCopy(
  name: string,
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  onCopied: (bytes: number) => void,
): Promise<InputFile> {
  const fd = openUnlinked();
  try {
    let size = 0;
    for await (const chunk of chunks) {
      fs.writeFileSync(fd, chunk);
      onCopied((size += chunk.length));
    }
    return new InputFile(name, fd);
  } catch (error) {
    fs.closeSync(fd);
    if (!['ENOSPC', 'EDQUOT', 'EFBIG'].includes((error as NodeJS.ErrnoException).code!))
      throw error;
    throw new UsageError(`${os.tmpdir()} has no room for a copy of ${name}; set TMPDIR`);
  }
}
