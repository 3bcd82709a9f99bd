// Writes a value to a file, atomically.

import { GrowingBytes } from '../../support/growing-bytes.js';
import { shapeOf } from '../../codec/shape/lower.js';
import { type Sink, checkUnchanged } from '../../codec/bytes/output.js';
import { forEachPiece } from '../../support/typed-arrays.js';
import { WaitingStreams } from '../streams/waiting-streams.js';
import { withErrorContext } from '../../support/errors.js';
import { type SerializeOptions, encode, encodeInSteps, prepare } from '../../format/encode.js';
import { OPTIONS, checkOption } from '../../support/options.js';
import type { Description } from '../../types/description.js';
import { BLOCKING, THREADED, WRITE_BYTES } from './file-calls.js';
import { type Path, withPath, withPathAsync } from './path.js';
import {
  type AsyncOptions,
  type ProgressListener,
  checkAsyncOptions,
  nextTurn,
  runSteps,
} from '../../io/steps.js';
import { TemporaryFile } from './temporary-file.js';

/** How a value is stored. */
export interface StoreOptions extends SerializeOptions {
  /** Waits until the file is on the disk, so that it survives a power cut. The default is true. */
  sync?: boolean | undefined;
  /** Hears of the bytes written so far, and last of the file's size. */
  onProgress?: ProgressListener | undefined;
}

/** How a value is stored asynchronously. */
export interface StoreAsyncOptions extends StoreOptions, AsyncOptions {}

function fileSink(file: TemporaryFile, onProgress: ProgressListener | undefined): Sink {
  let size = 0;
  return {
    write(bytes: Uint8Array): void {
      const { length } = bytes;
      forEachPiece(bytes, WRITE_BYTES, (piece) => {
        file.writeAt(size, piece);
        size += piece.length;
        onProgress?.(size, undefined);
        checkUnchanged(bytes.length, length);
      });
    },
    patch: (offset, bytes) => file.writeAt(offset, bytes),
  };
}

/** Gathers the bytes of one step while those of the step before go to the file. */
class QueuedFileSink implements Sink {
  size = 0;
  readonly #file: TemporaryFile;
  readonly #patches: [offset: number, bytes: Uint8Array][] = [];
  #gathering = new GrowingBytes();
  #leaving = new GrowingBytes();
  #underWay: Promise<void> | undefined;

  constructor(file: TemporaryFile) {
    this.#file = file;
  }

  write(bytes: Uint8Array): void {
    this.#gathering.append(bytes);
  }

  patch(offset: number, bytes: Uint8Array): void {
    this.#patches.push([offset, bytes]);
  }

  async send(): Promise<void> {
    await this.#underWay;
    [this.#gathering, this.#leaving] = [this.#leaving, this.#gathering];
    this.#gathering.length = 0;
    this.#underWay = this.#file.writeAt(this.size, this.#leaving.used());
    // A failure is reported by the next call, and is no unhandled rejection meanwhile.
    void this.settle();
    this.size += this.#leaving.length;
  }

  async finish(): Promise<void> {
    await this.send();
    await this.#underWay;
    for (const [offset, bytes] of this.#patches) await this.#file.writeAt(offset, bytes);
  }

  /** The descriptor must stay open until this resolves. */
  async settle(): Promise<void> {
    await this.#underWay?.catch((): void => {});
  }
}

function checkStoreOptions({ sync, onProgress }: StoreOptions): void {
  checkOption('sync', sync, 'boolean');
  checkOption('onProgress', onProgress, 'function');
}

export function store(path: Path, type: Description, value: unknown, options: StoreOptions): void {
  withPath(path, (target) => {
    const job = prepare(type, options, 'store');
    checkStoreOptions(options);
    const { sync = true, onProgress } = options;
    const file = new TemporaryFile(target, BLOCKING);
    try {
      const size = encode(job, value, fileSink(file, onProgress));
      onProgress?.(size, size);
      // Each step has blocked until it was done, so there is nothing to wait for.
      Array.from(file.commit(size, sync));
    } finally {
      file.discard();
    }
  });
}

function writeFileAsync(
  path: Path,
  type: Description,
  value: unknown,
  options: StoreAsyncOptions,
  waiting: WaitingStreams,
): Promise<void> {
  return withPathAsync(path, async (target) => {
    const job = prepare(type, options, 'storeAsync');
    checkStoreOptions(options);
    checkAsyncOptions(options, OPTIONS.storeAsync);
    const { sync = true, signal, onProgress } = options;
    const file = new TemporaryFile(target, THREADED);
    const sink = new QueuedFileSink(file);
    try {
      const size = await runSteps(encodeInSteps(job, value, sink, waiting), signal, async () => {
        await sink.send();
        onProgress?.(sink.size, undefined);
        // Sending waits only while an earlier write is under way.
        await nextTurn();
      });
      await sink.finish();
      onProgress?.(size, size);
      // It watches the signal itself, as a call under way must not be abandoned.
      await runSteps(file.commit(size, sync, signal), undefined, nextTurn);
    } finally {
      await sink.settle();
      file.discard();
    }
  });
}

export async function storeAsync(
  path: Path,
  type: Description,
  value: unknown,
  options: StoreAsyncOptions,
): Promise<void> {
  const waiting = new WaitingStreams();
  try {
    withErrorContext(() => waiting.watch(shapeOf(type), value));
    await writeFileAsync(path, type, value, options, waiting);
  } catch (error) {
    waiting.abandonAll();
    throw error;
  }
}
