// A file at a URL, which a command reads by ranges or downloads.

import fs from 'node:fs';
import os from 'node:os';
import { MIN_WINDOW_BYTES, MemorySource, type Source } from '../../codec/bytes/source.js';
import { findHeader } from '../../format/header.js';
import { FOOTER_BYTES } from '../../format/trailer/trailer.js';
import { FileSource } from '../../node/files/file-source.js';
import { mapFile } from '../../node/mapping/mapping.js';
import { reclaimAfterClose } from '../../node/mapping/reclaim.js';
import { Blocks } from '../../remote/blocks.js';
import { DEFAULT_CACHE_BYTES, connect } from '../../remote/connect.js';
import type { Connection } from '../../remote/fetch/connection.js';
import { MAX_REQUEST_BYTES } from '../../remote/fetch/merger.js';
import { sourceOf } from '../../remote/frame.js';
import { Reading } from '../../remote/reading.js';
import { addErrorContext, isFailure } from '../../support/errors.js';
import { formatBytes } from '../../support/text.js';
import { allocating } from '../../support/typed-arrays.js';
import { temporaryCopy } from '../pack/input-file.js';
import { UsageError } from '../problems.js';
import { Progress } from '../progress.js';
import type { Host } from '../terminal.js';
import { shownName } from '../url.js';

const REQUESTS_AT_ONCE = 4;

function connectTo(url: string, signal: AbortSignal): Connection {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (parsed === undefined) throw new UsageError(`${shownName(url)}: this is no valid URL`);
  if (parsed.username !== '' || parsed.password !== '')
    throw new UsageError(`${shownName(url)}: the URL holds a name or a password; use a signed one`);
  return connect(url, { signal });
}

/** The file stays on the disk for as long as it is mapped. Without the addon, it is read into memory. */
function inMemory(fd: number, size: number): MemorySource {
  const mapped = size > 0 ? mapFile(fd, size, {}) : undefined;
  if (mapped !== undefined) reclaimAfterClose(mapped);
  const buffer = mapped ?? allocating(`a copy of ${size} bytes`, () => new ArrayBuffer(size));
  if (mapped === undefined) new FileSource(fd, size).copy(0, new DataView(buffer));
  return new MemorySource(buffer, 0, size);
}

export class UrlFile {
  readonly name: string;
  readonly size: number;
  /** A source that has only the file's first bytes, which hold its header. */
  readonly head: Source;
  readonly #first: Uint8Array;
  readonly #connection: Connection;

  private constructor(name: string, connection: Connection, first: Uint8Array) {
    this.name = name;
    this.size = connection.size;
    this.head = sourceOf({ start: 0, bytes: first }, this.size);
    this.#first = first;
    this.#connection = connection;
  }

  /** Runs work on the file, whose name its errors then carry. */
  static async use<Result>(url: string, work: (file: UrlFile) => Promise<Result>): Promise<Result> {
    const controller = new AbortController();
    const [name, connection] = [shownName(url), connectTo(url, controller.signal)];
    try {
      return await work(new UrlFile(name, connection, await connection.read(0, MIN_WINDOW_BYTES)));
    } catch (error) {
      throw addErrorContext(error, name);
    } finally {
      // After a failure, other requests would keep the process waiting.
      controller.abort();
    }
  }

  /** `undefined` for a file with no trailer, which cannot be read by ranges. */
  async blocks(): Promise<Blocks | undefined> {
    findHeader(this.head);
    try {
      return await Blocks.open(this.#connection, DEFAULT_CACHE_BYTES);
    } catch (error) {
      if (isFailure(error, 'TRUNCATED')) return undefined;
      throw error;
    }
  }

  /** All its bytes, unchecked, by way of a temporary file that has no name. */
  async download(host: Host): Promise<MemorySource> {
    const { name, size } = this;
    const { bavail, bsize, blocks } = fs.statfsSync(os.tmpdir());
    // Some file systems give no figures at all.
    if (blocks > 0 && size > bavail * bsize) {
      throw new UsageError(
        `${name}: the server says that it has ${formatBytes(size)}, and ${os.tmpdir()} has no room for a copy; set TMPDIR`,
      );
    }
    const progress = new Progress(host);
    try {
      const copy = await temporaryCopy(name, this.#chunks(), progress.pass('Downloading', size));
      try {
        return inMemory(copy.fd, size);
      } finally {
        copy.close();
      }
    } finally {
      progress.clear();
    }
  }

  async *#chunks(): AsyncGenerator<Uint8Array> {
    const [connection, size] = [this.#connection, this.size];
    if (this.#first.length === size) return yield this.#first;
    // The connection notices a replaced file by its footer, so all other bytes are fetched after that.
    connection.footer ??= await connection.read(size - FOOTER_BYTES, size);
    const coming: Promise<Uint8Array>[] = [];
    for (let start = 0; start < size || coming.length > 0; yield await coming.shift()!) {
      for (; start < size && coming.length < REQUESTS_AT_ONCE; start += MAX_REQUEST_BYTES) {
        coming.push(connection.read(start, start + MAX_REQUEST_BYTES));
        // A failure is thrown when this request is awaited, and must not count as unhandled before.
        coming.at(-1)!.catch((): void => {});
      }
    }
    await connection.confirm();
  }
}

/** Runs a task that reads little: by ranges if the file allows, and otherwise on a copy of it. */
export function readUrl<Result>(
  url: string,
  host: Host,
  task: (source: Source) => Result,
): Promise<Result> {
  return UrlFile.use(url, async (file) => {
    const blocks = await file.blocks();
    if (blocks === undefined) return task(await file.download(host));
    const reading = new Reading(blocks);
    return reading.run(() => task(reading));
  });
}
