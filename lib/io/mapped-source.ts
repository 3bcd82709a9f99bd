import { MemorySource } from '../codec/source.js';
import type { FileSource } from './file-source.js';

/** Enough for a trailer's footer and table, and for a short type before them. */
const TAIL_BYTES = 512;

/** In a smaller file, the system maps the end together with the header. */
const MIN_FILE_BYTES = 2 ** 16;

/**
 * A mapped file whose last bytes were read instead. Touching one far page costs the system new page
 * tables, and takes several times as long as a read.
 */
export class MappedSource extends MemorySource {
  readonly #tail: Buffer | undefined;

  constructor(buffer: ArrayBuffer, file: FileSource) {
    super(buffer, 0, file.size);
    this.#tail =
      file.size >= MIN_FILE_BYTES ? file.slice(file.size - TAIL_BYTES, TAIL_BYTES) : undefined;
  }

  override slice(offset: number, length: number): Buffer {
    const start = offset - (this.size - TAIL_BYTES);
    return this.#tail !== undefined && start >= 0
      ? this.#tail.subarray(start, start + length)
      : super.slice(offset, length);
  }
}
