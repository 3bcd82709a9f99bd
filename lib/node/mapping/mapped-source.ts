// A mapped file as a source to read, and as the memory of a MemCase.

import { MemorySource, type Window } from '../../codec/bytes/source.js';
import { type TypeFinder, bind } from '../../format/bind.js';
import { prepareEps } from '../../format/decode.js';
import { OpenSource } from '../../format/open.js';
import type { LoadOptions, MapOptions } from '../../io/arguments.js';
import { MemCase, type Memory } from '../../io/mem-case.js';
import { viewOf } from '../../support/bytes.js';
import { addErrorContext } from '../../support/errors.js';
import { changedInPlace, detach, mapAnonymous, prefetchRange } from './mapping.js';
import { reclaimAfterClose } from './reclaim.js';

/** Enough for a header and the first lengths. */
export const HEAD_BYTES = 512;

/** In a smaller file, one page table serves the header and whatever is read next. */
const MIN_BYTES_FOR_HEAD = 2 ** 22;

/** This far from the end of a trailer lies a checksum that depends on the whole file. */
const FOOTER_SUM_FROM_END = 12;

/**
 * A mapped file whose first bytes were read instead. Touching one far page costs the system new page
 * tables, and takes several times as long as a read.
 */
class MappedSource extends MemorySource {
  #head: Window | undefined;

  constructor(buffer: ArrayBuffer, head: Uint8Array) {
    super(buffer, 0, buffer.byteLength);
    if (this.size >= MIN_BYTES_FOR_HEAD) this.#head = { bytes: head, view: viewOf(head), base: 0 };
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
    const head = offset + length <= HEAD_BYTES ? this.#head : undefined;
    return head?.bytes.subarray(offset, offset + length) ?? super.slice(offset, length);
  }
}

/**
 * Notices that a mapped file no longer ends in the trailer that it was opened with. The system
 * reports neither a rewrite in place nor a cut inside a page, whose rest then reads as zeros.
 */
function footerCheck(buffer: ArrayBuffer, file: string): () => void {
  const view = new DataView(buffer, buffer.byteLength - FOOTER_SUM_FROM_END);
  const sum = view.getInt32(0, true);
  return () => {
    // A byte stream may have taken the memory away.
    if (buffer.byteLength > 0 && view.getInt32(0, true) !== sum)
      throw addErrorContext(changedInPlace(), file);
  };
}

/** `head` is a copy of the first `HEAD_BYTES`. It is not read if the file is shorter. */
export function mappedCase(
  buffer: ArrayBuffer,
  head: Uint8Array,
  finder: TypeFinder,
  options: LoadOptions,
  file: string,
): MemCase<unknown> {
  try {
    const mapped = new MappedSource(buffer, head);
    const binding = bind(new OpenSource(mapped, options.trailer), finder, options.evolve);
    const memory: Memory = {
      buffer,
      backend: 'mmap',
      detach,
      onClose: reclaimAfterClose,
      prefetch: prefetchRange,
    };
    // Without a trailer the last bytes are the value's, which its user may write to.
    if (binding.trailer !== undefined) memory.checkUnchanged = footerCheck(buffer, file);
    return new MemCase(prepareEps(mapped, binding, file, options.readOnly), memory, file);
  } catch (error) {
    // The caller gets no MemCase to close.
    reclaimAfterClose(buffer);
    throw error;
  }
}

export function anonymousMemory(size: number, options: MapOptions): Memory | undefined {
  const buffer = size > 0 ? mapAnonymous(size, options) : undefined;
  return buffer && { buffer, backend: 'anonymous', detach };
}
