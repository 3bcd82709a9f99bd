/// <reference lib="esnext.disposable" preserve="true" />

import { newBuffer } from '#platform';
import { addErrorContext, failure } from '../support/errors.js';
import { FOOTPRINT, type Footprint } from '../support/footprint.js';
import { OPTIONS, checkAsyncOptions, checkOptions } from '../support/options.js';
import { forwardToOriginal, markOriginal, tagClass } from '../support/originals.js';
import { allocating } from '../support/typed-arrays.js';
import type { AsyncOptions } from './arguments.js';

/**
 * What a {@link MemCase}'s value lies over: the mapped file, an anonymous mapping, a copy on the
 * heap, or nothing for an encased value.
 */
export type Backend = 'mmap' | 'anonymous' | 'memory' | 'none';

/** How a {@link MemCase} is closed. */
export interface CloseOptions {
  /** Empties every view and frees the memory at once. It slows typed arrays in the whole process. */
  detach?: boolean | undefined;
}

const PREFETCH_BYTES = 2 ** 24;

/** @internal What a value lies over. */
export interface Memory {
  readonly buffer: ArrayBuffer;
  readonly backend: Backend;
  /** Empties every view and frees the memory at once. */
  detach(buffer: ArrayBuffer): void;
  /** For a mapped file: is called when its owner closes it. */
  onClose?(buffer: ArrayBuffer): void;
  /** For a mapped file: throws if it has changed in place. */
  checkUnchanged?(): void;
  /** For a mapped file: reads a range of it in the background. */
  prefetch?(buffer: ArrayBuffer, offset: number, length: number): Promise<void>;
}

/** @internal */
export function detachFromHeap(buffer: ArrayBuffer): void {
  if (buffer.byteLength === 0) return;
  const { transfer } = buffer as { transfer?: (size: number) => ArrayBuffer };
  if (transfer !== undefined) return void transfer.call(buffer, 0);
  // Node 20 has no ArrayBuffer.prototype.transfer. A closed port takes the memory and drops it.
  const { port1 } = new MessageChannel();
  port1.close();
  port1.postMessage(undefined, [buffer]);
}

/** @internal */
export function heapMemory(size: number): Memory {
  const buffer = allocating(`a buffer of ${size} bytes`, () => newBuffer(size));
  return { buffer, backend: 'memory', detach: detachFromHeap };
}

interface Held<T> {
  readonly get: () => T;
  readonly memory: Memory | undefined;
}

/** An ε-copy value together with the memory that it lies over. */
export class MemCase<T> implements Disposable {
  /** What the value lies over. */
  readonly backend: Backend;
  /** The size of that memory. */
  readonly byteLength: number;
  readonly #file: string | undefined;
  #held: Held<T> | undefined;

  /** @internal */
  constructor(get: () => T, memory?: Memory, file?: string) {
    this.backend = memory?.backend ?? 'none';
    this.byteLength = memory?.buffer.byteLength ?? 0;
    this.#file = file;
    this.#held = { get, memory };
    markOriginal(this);
  }

  /** Wraps a value of the heap, for code that takes a `MemCase`. */
  static encase<T>(value: T): MemCase<T> {
    return new MemCase(() => value);
  }

  /** The value. Views taken from it stay right for as long as they are held, even after `close()`. */
  uncase(): T {
    const { get, memory } = this.#open();
    memory?.checkUnchanged?.();
    return get();
  }

  /** Reads the file's pages in the background, so that later access does not wait for the disk. */
  async prefetch(options: AsyncOptions = {}): Promise<void> {
    checkAsyncOptions(options, OPTIONS.async);
    const { memory } = this.#open();
    const { signal, onProgress } = options;
    const size = this.byteLength;
    if (memory?.prefetch === undefined) return onProgress?.(size, size);
    for (let done = 0; done < size && this.#held !== undefined;) {
      const step = Math.min(PREFETCH_BYTES, size - done);
      try {
        await memory.prefetch(memory.buffer, done, step);
      } catch (error) {
        throw addErrorContext(error, this.#file);
      }
      signal?.throwIfAborted();
      done += step;
      onProgress?.(done, size);
    }
  }

  /**
   * Makes `uncase()` throw. The memory goes back once no view of it is reachable. Closing again
   * does nothing, even with `detach`.
   */
  close(options: CloseOptions = {}): void {
    checkOptions(options, ['detach']);
    const memory = this.#held?.memory;
    this.#held = undefined;
    // Even a detached buffer may leave its file mapped, under an ArrayBuffer of `eps.any`.
    memory?.onClose?.(memory.buffer);
    if (options.detach) memory?.detach(memory.buffer);
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** @internal */
  [FOOTPRINT](): Footprint {
    return { parts: { value: this.#held?.get(), rest: this.#held?.memory?.buffer } };
  }

  #open(): Held<T> {
    if (this.#held !== undefined) return this.#held;
    throw addErrorContext(failure('CLOSED', 'the MemCase is closed; load it again'), this.#file);
  }

  static {
    tagClass(this, 'MemCase');
    forwardToOriginal(this, (self) => #held in self);
  }
}
