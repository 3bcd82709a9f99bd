import { MemorySource, type Window } from '../../codec/bytes/source.js';
import { type TypeChoice, decodeEps, findContents } from '../../format/decode.js';
import { MemCase } from '../../io/mem-case.js';
import { viewOf } from '../../support/bytes.js';
import type { FileSource } from '../files/file-source.js';
import { type MapOptions, mapFile } from './mapping.js';
import { SEAL_FROM_END, Seal } from './seal.js';

/** Enough for a trailer's footer and table, and for a short type before them. */
const TAIL_BYTES = 512;

/** In a smaller file, the system maps the end together with the header. */
const MIN_FILE_BYTES = 2 ** 16;

/** Enough for a header and the first lengths. */
const HEAD_BYTES = 512;

/** In a smaller file, one page table serves the header and whatever is read next. */
const MIN_BYTES_FOR_HEAD = 2 ** 22;

/**
 * A mapped file whose first and last bytes were read instead. Touching one far page costs the system
 * new page tables, and takes several times as long as a read.
 */
class MappedSource extends MemorySource {
  readonly #tail: Uint8Array | undefined;
  #head: Window | undefined;

  constructor(buffer: ArrayBuffer, file: FileSource) {
    super(buffer, 0, file.size);
    this.#tail =
      file.size >= MIN_FILE_BYTES ? file.slice(file.size - TAIL_BYTES, TAIL_BYTES) : undefined;
    if (file.size < MIN_BYTES_FOR_HEAD) return;
    const bytes = file.slice(0, HEAD_BYTES);
    this.#head = { bytes, view: viewOf(bytes), base: 0 };
  }

  /**
   * The head is shorter than a window should be. That suits the check of the header, and the start
   * of the first `Input`, which asks for another window when it needs more.
   */
  override window(offset: number): Window {
    const head = this.#head;
    if (offset > 0) this.#head = undefined;
    return head !== undefined && offset < HEAD_BYTES ? head : super.window(offset);
  }

  override slice(offset: number, length: number): Uint8Array {
    if (this.#head !== undefined && offset + length <= HEAD_BYTES) {
      return this.#head.bytes.subarray(offset, offset + length);
    }
    const start = offset - (this.size - TAIL_BYTES);
    return this.#tail !== undefined && start >= 0
      ? this.#tail.subarray(start, start + length)
      : super.slice(offset, length);
  }

  /** Only a trailer makes a seal: other last bytes are the value's, which its user may write to. */
  seal(): Seal {
    const end = this.#tail ?? this.slice(0, this.size);
    const sum = viewOf(end).getInt32(end.length - SEAL_FROM_END, true);
    return new Seal(this.buffer, sum, this.#tail !== undefined);
  }
}

/** Undefined where the file cannot be mapped: the caller then copies it. */
export function mapCase(
  source: FileSource,
  choice: TypeChoice,
  options: MapOptions,
  file: string,
): MemCase<unknown> | undefined {
  const buffer = source.size > 0 ? mapFile(source.fd, source.size, options, file) : undefined;
  if (buffer === undefined) return undefined;
  const mapped = new MappedSource(buffer, source);
  const contents = findContents(mapped, choice);
  const value = decodeEps(mapped, contents, file);
  return new MemCase(value, 'mmap', buffer, file, contents.trailer && mapped.seal());
}
