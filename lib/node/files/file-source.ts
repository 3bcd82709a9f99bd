import fs from 'node:fs';
import { uninitializedBytes } from '#platform';
import {
  MIN_WINDOW_BYTES,
  type Source,
  type Window,
  endedEarly,
} from '../../codec/bytes/source.js';
import { viewOf } from '../../support/bytes.js';
import { failure } from '../../support/errors.js';
import { MAX_PIECE_BYTES, allocating, forEachPiece } from '../../support/typed-arrays.js';
import type { SystemPath } from './path.js';

const WINDOW_BYTES = 2 ** 19;

/** Opening must not wait for a pipe's writer, nor make a terminal the process's own. */
const READ_FLAGS =
  fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0) | (fs.constants.O_NOCTTY ?? 0);

/** What a path is, where that is no regular file. */
export function describeSpecialFile(stats: fs.Stats): string {
  if (stats.isDirectory()) return 'a directory';
  return stats.isFIFO() || stats.isSocket() ? 'a pipe or a socket' : 'a device';
}

function checkRegularFile(stats: fs.Stats): void {
  if (stats.isFile()) return;
  const cure = stats.isDirectory()
    ? 'give the path of a file'
    : 'read it with readMem, or save it to a file first';
  throw failure('INVALID_MAGIC', `this is ${describeSpecialFile(stats)}, not a file; ${cure}`);
}

/** Opens a regular file, whose descriptor the caller closes. */
export function openFile(path: SystemPath): FileSource {
  let fd: number | undefined;
  try {
    fd = fs.openSync(path, READ_FLAGS);
    const stats = fs.fstatSync(fd);
    checkRegularFile(stats);
    return new FileSource(fd, stats.size);
  } catch (error) {
    if (fd !== undefined) fs.closeSync(fd);
    // A socket cannot even be opened, and the system's reason does not say what it is.
    else if (fs.existsSync(path)) checkRegularFile(fs.statSync(path));
    throw error;
  }
}

/** Opens a regular file for the time of `work`. */
export function withFile<Result>(path: SystemPath, work: (source: FileSource) => Result): Result {
  const source = openFile(path);
  try {
    return work(source);
  } finally {
    fs.closeSync(source.fd);
  }
}

/** A file read through one small window, for work that keeps no views of it. */
export class FileSource implements Source {
  readonly fd: number;
  readonly size: number;
  /** The size of a window, to be set before the first. A look at the header needs only the least. */
  windowBytes = WINDOW_BYTES;
  #buffer: Uint8Array | undefined;
  #window: Window | undefined;

  constructor(fd: number, size: number) {
    this.fd = fd;
    this.size = size;
  }

  /** A new window reuses the memory of the last, so one reader must finish before the next starts. */
  window(offset: number): Window {
    const last = this.#window;
    const needed = Math.min(offset + MIN_WINDOW_BYTES, this.size);
    if (last !== undefined && offset >= last.base && needed <= last.base + last.bytes.length)
      return last;
    this.#buffer ??= uninitializedBytes(Math.min(this.windowBytes, this.size));
    const bytes = this.#buffer.subarray(0, this.size - offset);
    this.copy(offset, bytes);
    return (this.#window = { bytes, view: viewOf(bytes), base: offset });
  }

  slice(offset: number, length: number): Uint8Array {
    const bytes = allocating(`a buffer of ${length} bytes`, () => Buffer.allocUnsafe(length));
    this.copy(offset, bytes);
    return bytes;
  }

  copy(offset: number, target: ArrayBufferView): void {
    const last = this.#window;
    const start = offset - (last?.base ?? Infinity);
    if (
      start >= 0 &&
      start + target.byteLength <= last!.bytes.length &&
      target.buffer !== last!.bytes.buffer
    ) {
      new Uint8Array(target.buffer, target.byteOffset, target.byteLength).set(
        last!.bytes.subarray(start, start + target.byteLength),
      );
      return;
    }
    forEachPiece(target, MAX_PIECE_BYTES, (piece, pieceOffset) => {
      for (let done = 0; done < piece.length;) {
        const position = offset + pieceOffset + done;
        const count = fs.readSync(this.fd, piece, done, piece.length - done, position);
        if (count === 0) throw endedEarly(position, this.size);
        done += count;
      }
    });
  }
}
