import { failure, addErrorContext } from '../support/errors.js';
import { FOOTPRINT, type Footprint } from '../support/footprint.js';
import { checkOption, checkOptions } from '../support/options.js';
import { changedInPlace, detach, prefetchRange } from '../node/mapping/mapping.js';
import type { Seal } from '../node/mapping/seal.js';
import { type AsyncOptions, checkAsyncOptions } from './steps.js';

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

interface Held<T> {
  readonly value: T;
  readonly buffer: ArrayBuffer | undefined;
  readonly seal: Seal | undefined;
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
  constructor(value: T, backend: Backend, buffer?: ArrayBuffer, file?: string, seal?: Seal) {
    this.backend = backend;
    this.byteLength = buffer?.byteLength ?? 0;
    this.#file = file;
    this.#held = { value, buffer, seal };
  }

  /** Wraps a value of the heap, for code that takes a `MemCase`. */
  static encase<T>(value: T): MemCase<T> {
    return new MemCase(value, 'none');
  }

  /** The value. Views taken from it stay right for as long as they are held, even after `close()`. */
  uncase(): T {
    const { value, seal } = this.#open();
    if (seal !== undefined && seal.isBroken()) throw addErrorContext(changedInPlace(), this.#file);
    return value;
  }

  /** Reads the file's pages in the background, so that later access does not wait for the disk. */
  async prefetch(options: AsyncOptions = {}): Promise<void> {
    checkAsyncOptions(options);
    const { buffer } = this.#open();
    const { signal, onProgress } = options;
    const size = this.byteLength;
    if (this.backend !== 'mmap') return onProgress?.(size, size);
    for (let done = 0; done < size && this.#held !== undefined;) {
      const step = Math.min(PREFETCH_BYTES, size - done);
      try {
        await prefetchRange(buffer!, done, step);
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
    checkOption('detach', options.detach, 'boolean');
    const buffer = this.#held?.buffer;
    this.#held = undefined;
    if (options.detach && buffer !== undefined) detach(buffer);
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** @internal */
  [FOOTPRINT](): Footprint {
    return { parts: { value: this.#held?.value, rest: this.#held?.buffer } };
  }

  #open(): Held<T> {
    if (this.#held !== undefined) return this.#held;
    throw addErrorContext(failure('CLOSED', 'the MemCase is closed; load it again'), this.#file);
  }
}
