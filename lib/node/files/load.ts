// Every way to get a value from a file or a stream.

import fs from 'node:fs';
import type { Input } from '../../codec/bytes/input.js';
import { MIN_WINDOW_BYTES, MemorySource } from '../../codec/bytes/source.js';
import { MAX_PIECE_BYTES, forEachPiece } from '../../support/typed-arrays.js';
import { withErrorContext, invalidValue } from '../../support/errors.js';
import {
  type Contents,
  type TypeChoice,
  decodeEps,
  decodeFull,
  decodeFullInSteps,
  findContents,
  indexInSteps,
} from '../../format/decode.js';
import { type Header, parseHeader } from '../../format/header.js';
import { OPTIONS } from '../../support/options.js';
import { onThreadPool } from './file-calls.js';
import { type FileSource, endedEarly, openFile, withFile } from './file-source.js';
import { heapBuffer } from './in-memory.js';
import { mapCase } from '../mapping/mapped-source.js';
import { type MapOptions, checkMapOptions, mapAnonymous } from '../mapping/mapping.js';
import { type Backend, MemCase } from '../../io/mem-case.js';
import { type Path, type SystemPath, withPath, withPathAsync } from './path.js';
import { type AsyncOptions, checkAsyncOptions, nextTurn, runSteps } from '../../io/steps.js';

/** A file descriptor, or an object whose `read` fills what it can and returns the count, 0 at the end. */
export type ByteReader = number | { read(bytes: Uint8Array): number };

const ASYNC_READ_BYTES = 2 ** 23;

interface Memory {
  readonly buffer: ArrayBuffer;
  readonly backend: Backend;
}

/** An anonymous mapping where there are options for one and the system allows it; else the heap. */
function allocate(size: number, mapping: MapOptions | null): Memory {
  const buffer = mapping !== null && size > 0 ? mapAnonymous(size, mapping) : undefined;
  return buffer === undefined
    ? { buffer: heapBuffer(size), backend: 'memory' }
    : { buffer, backend: 'anonymous' };
}

function sourceOver(buffer: ArrayBuffer): MemorySource {
  return new MemorySource(buffer, 0, buffer.byteLength);
}

/** Comes before a file is copied, so that a wrong one is refused without reading all of it. */
function peekContents(source: FileSource, choice: TypeChoice): Contents {
  source.windowBytes = MIN_WINDOW_BYTES;
  return findContents(source, choice);
}

function encaseCopy(
  source: FileSource,
  choice: TypeChoice,
  mapping: MapOptions | null,
  file: string,
): MemCase<unknown> {
  const contents = peekContents(source, choice);
  const { buffer, backend } = allocate(source.size, mapping);
  source.copy(0, new DataView(buffer));
  return new MemCase(decodeEps(sourceOver(buffer), contents, file), backend, buffer, file);
}

/** Reads a file's header, and nothing more. */
export function readHeader(path: Path): Header {
  return withPath(path, (given) => withFile(given, parseHeader));
}

export function loadFull(path: Path, choice: TypeChoice): unknown {
  return withPath(path, (given) => withFile(given, (source) => decodeFull(source, choice)));
}

export function mmap(path: Path, choice: TypeChoice, options: MapOptions): MemCase<unknown> {
  return withPath(path, (given, file) => {
    checkMapOptions(options);
    return withFile(
      given,
      (source) => mapCase(source, choice, options, file) ?? encaseCopy(source, choice, null, file),
    );
  });
}

/** Copies a file to the heap, or to an anonymous mapping if there are options for one. */
export function loadCopy(path: Path, choice: TypeChoice, mapping?: MapOptions): MemCase<unknown> {
  return withPath(path, (given, file) => {
    if (mapping !== undefined) checkMapOptions(mapping);
    return withFile(given, (source) => encaseCopy(source, choice, mapping ?? null, file));
  });
}

function readSome(reader: ByteReader, bytes: Uint8Array): number {
  const count =
    typeof reader === 'number'
      ? fs.readSync(reader, bytes, 0, bytes.length, null)
      : reader.read(bytes);
  if (Number.isInteger(count) && count >= 0 && count <= bytes.length) return count;
  throw invalidValue('read(bytes) to return the number of bytes that it filled', count);
}

/** As `loadCopy`, from the current position of a reader. */
export function readCopy(
  reader: ByteReader,
  size: number,
  choice: TypeChoice,
  mapping?: MapOptions,
): MemCase<unknown> {
  return withErrorContext(() => {
    if (mapping !== undefined) checkMapOptions(mapping);
    if (!Number.isSafeInteger(size) || size < 0) throw invalidValue('a size in bytes', size);
    if (
      typeof reader === 'number'
        ? reader < 0 || reader !== (reader | 0)
        : typeof reader?.read !== 'function'
    ) {
      throw invalidValue('a file descriptor or an object with read(bytes)', reader);
    }
    const { buffer, backend } = allocate(size, mapping ?? null);
    forEachPiece(new DataView(buffer), MAX_PIECE_BYTES, (piece, offset) => {
      for (let done = 0; done < piece.length;) {
        const count = readSome(reader, piece.subarray(done));
        if (count === 0) throw endedEarly(offset + done, size);
        done += count;
      }
    });
    const source = sourceOver(buffer);
    return new MemCase(decodeEps(source, findContents(source, choice), undefined), backend, buffer);
  });
}

async function readFileAsync(
  path: SystemPath,
  choice: TypeChoice,
  signal: AbortSignal | undefined,
  report: (bytes: number, size: number) => void,
): Promise<{ buffer: ArrayBuffer; contents: Contents }> {
  // On the thread pool, a relative path would be looked up after any `chdir` that follows the call.
  const source = openFile(path);
  const { fd, size } = source;
  try {
    const contents = peekContents(source, choice);
    const buffer = heapBuffer(size);
    for (let done = 0; done < size;) {
      const piece = new Uint8Array(buffer, done, Math.min(ASYNC_READ_BYTES, size - done));
      const bytesRead = await onThreadPool<number>((end) =>
        fs.read(fd, piece, 0, piece.length, done, end),
      );
      signal?.throwIfAborted();
      if (bytesRead === 0) throw endedEarly(done, size);
      done += bytesRead;
      report(done, size);
    }
    return { buffer, contents };
  } finally {
    fs.closeSync(fd);
  }
}

export function loadMemAsync(
  path: Path,
  choice: TypeChoice,
  options: AsyncOptions,
): Promise<MemCase<unknown>> {
  return withPathAsync(path, async (given, file) => {
    checkAsyncOptions(options, OPTIONS.loadAsync);
    const { signal, onProgress } = options;
    const { buffer, contents } = await readFileAsync(given, choice, signal, (bytes, size) =>
      onProgress?.(bytes, size),
    );
    const source = sourceOver(buffer);
    const index = await runSteps(indexInSteps(source, contents), signal, nextTurn);
    return new MemCase(decodeEps(source, contents, file, index), 'memory', buffer, file);
  });
}

export function loadFullAsync(
  path: Path,
  choice: TypeChoice,
  options: AsyncOptions,
): Promise<unknown> {
  return withPathAsync(path, async (given) => {
    checkAsyncOptions(options, OPTIONS.loadAsync);
    const { signal, onProgress } = options;
    // Each byte is read and then decoded, and each of the two counts for half.
    const report = (work: number, size: number): void => onProgress?.(Math.floor(work / 2), size);
    const { buffer, contents } = await readFileAsync(given, choice, signal, report);
    const source = sourceOver(buffer);
    let input: Input;
    const steps = decodeFullInSteps(source, contents, (started) => (input = started));
    const value = await runSteps(steps, signal, () => {
      report(source.size + input.offset, source.size);
      return nextTurn();
    });
    onProgress?.(source.size, source.size);
    return value;
  });
}
