// Writes a value to a file, atomically.

import fs from 'node:fs';
import { GrowingBytes } from '../codec/growing-bytes.js';
import { type Sink, checkUnchanged } from '../codec/output.js';
import { forEachPiece } from '../codec/typed-arrays.js';
import { type SerializeOptions, encode, encodeInSteps, prepare } from '../format/encode.js';
import { checkOption } from '../options.js';
import type { Description } from '../types/description.js';
import { type Path, withPath, withPathAsync } from './path.js';
import {
  type AsyncOptions,
  type ProgressListener,
  checkAsyncOptions,
  nextTurn,
  runSteps,
} from './steps.js';
import { TemporaryFile } from './temporary-file.js';
import { guardStreams } from './waiting-streams.js';

/** How a value is stored. */
export interface StoreOptions extends SerializeOptions {
  /** Waits until the file is on the disk, so that it survives a power cut. The default is true. */
  sync?: boolean | undefined;
  onProgress?: ProgressListener | undefined;
}

/** How a value is stored asynchronously. */
export interface StoreAsyncOptions extends StoreOptions, AsyncOptions {}

const WRITE_BYTES = 2 ** 24;

function writeAt(fd: number, offset: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) {
    done += fs.writeSync(fd, bytes, done, bytes.length - done, offset + done);
  }
}

async function writeAtAsync(fd: number, offset: number, bytes: Uint8Array): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    const length = Math.min(bytes.length - done, WRITE_BYTES);
    done += await new Promise<number>((resolve, reject) => {
      fs.write(fd, bytes, done, length, offset + done, (error, count) =>
        error ? reject(error) : resolve(count),
      );
    });
  }
}

function fileSink(fd: number, onProgress: ProgressListener | undefined): Sink {
  let size = 0;
  return {
    write(bytes: Uint8Array): void {
      const { length } = bytes;
      forEachPiece(bytes, WRITE_BYTES, (piece) => {
        writeAt(fd, size, piece);
        size += piece.length;
        onProgress?.(size, undefined);
        checkUnchanged(bytes.length, length);
      });
    },
    patch: (offset, bytes) => writeAt(fd, offset, bytes),
  };
}

/** Gathers the bytes of one step while those of the step before go to the file. */
class QueuedFileSink implements Sink {
  size = 0;
  readonly #fd: number;
  readonly #patches: [offset: number, bytes: Uint8Array][] = [];
  #gathering = new GrowingBytes();
  #leaving = new GrowingBytes();
  #underWay: Promise<void> = Promise.resolve();

  constructor(fd: number) {
    this.#fd = fd;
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
    this.#underWay = writeAtAsync(this.#fd, this.size, this.#leaving.used());
    // A failure is reported by the next call, and is no unhandled rejection meanwhile.
    void this.settle();
    this.size += this.#leaving.length;
  }

  async finish(): Promise<void> {
    await this.send();
    await this.#underWay;
    for (const [offset, bytes] of this.#patches) await writeAtAsync(this.#fd, offset, bytes);
  }

  /** The descriptor must stay open until this resolves. */
  settle(): Promise<void> {
    return this.#underWay.catch((): void => {});
  }
}

function checkStoreOptions({ sync, onProgress }: StoreOptions): void {
  checkOption('sync', sync, 'boolean');
  checkOption('onProgress', onProgress, 'function');
}

export function store(path: Path, type: Description, value: unknown, options: StoreOptions): void {
  withPath(path, (target) => {
    const job = prepare(type, options, true);
    checkStoreOptions(options);
    const { sync = true, onProgress } = options;
    const file = new TemporaryFile(target);
    try {
      const size = encode(job, value, fileSink(file.fd, onProgress));
      onProgress?.(size, size);
      file.commit(sync);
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
): Promise<void> {
  return withPathAsync(path, async (target) => {
    const job = prepare(type, options, true);
    checkStoreOptions(options);
    checkAsyncOptions(options);
    const { sync = true, signal, onProgress } = options;
    const file = new TemporaryFile(target);
    const sink = new QueuedFileSink(file.fd);
    try {
      const size = await runSteps(encodeInSteps(job, value, sink), signal, async () => {
        await sink.send();
        onProgress?.(sink.size, undefined);
        // Sending waits only while an earlier write is under way.
        await nextTurn();
      });
      await sink.finish();
      onProgress?.(size, size);
      await file.commitAsync(sync, signal);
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
  const destroyStreams = guardStreams(value);
  try {
    await writeFileAsync(path, type, value, options);
  } catch (error) {
    destroyStreams();
    throw error;
  }
}
