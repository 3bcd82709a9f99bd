// Writes a value to a file, atomically.

import { nextTurn } from '#platform';
import { type Sink, checkUnchanged } from '../../codec/bytes/output.js';
import { shapeOf } from '../../codec/shape/lower.js';
import { encode, encodeInSteps, prepare } from '../../format/encode.js';
import type {
  Path,
  ProgressListener,
  StoreAsyncOptions,
  StoreOptions,
} from '../../io/arguments.js';
import { runSteps } from '../../io/run-steps.js';
import { withErrorContext } from '../../support/errors.js';
import { GrowingBytes } from '../../support/growing-bytes.js';
import { forEachPiece } from '../../support/typed-arrays.js';
import type { Description } from '../../types/description.js';
import { reclaimIfDue } from '../mapping/reclaim.js';
import { WaitingStreams } from '../streams/waiting-streams.js';
import { BLOCKING, THREADED, WRITE_BYTES } from './file-calls.js';
import { withPath, withPathAsync } from './path.js';
import { TemporaryFile } from './temporary-file.js';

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

export function store(path: Path, type: Description, value: unknown, options: StoreOptions): void {
  withPath(path, (target) => {
    const job = prepare(type, options, 'store');
    const { sync = true, onProgress } = options;
    reclaimIfDue();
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
    const { sync = true, signal, onProgress } = options;
    signal?.throwIfAborted();
    reclaimIfDue();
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
      await runSteps(file.commit(size, sync, signal), undefined);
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
  } finally {
    await waiting.release();
  }
}
