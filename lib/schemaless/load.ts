// The loaders that take the type from the file.

import { Type } from '../api/type.js';
import type { ClosableSource } from '../codec/bytes/source.js';
import { bindOwnType } from '../format/bind.js';
import { decodeEps, decodeFull } from '../format/decode.js';
import { type Header, findHeader, parseHeader } from '../format/header.js';
import { OpenSource } from '../format/open.js';
import type { Bytes, LoadOptions, MapOptions, Path } from '../io/arguments.js';
import { MemCase } from '../io/mem-case.js';
import { withErrorContext } from '../support/errors.js';
import { typedArrayName } from '../support/typed-arrays.js';
import { readableTypeOf, typeOfSource } from './type-of.js';

import * as files from '#files';
import * as io from '../io/deserialize.js';

/** Maps a file that describes itself. `Value` is not checked against the file. */
export function mmap<Value = unknown>(
  path: Path,
  options: MapOptions & Omit<LoadOptions, 'evolve'> = {},
): MemCase<Value> {
  return files.loadCase('mmap', path, readableTypeOf, options) as MemCase<Value>;
}

/** Reads a file that describes itself into an ordinary value. `Value` is not checked. */
export function loadFull<Value = unknown>(
  path: Path,
  options: Omit<LoadOptions, 'evolve'> = {},
): Value {
  return files.loadFull(path, readableTypeOf, options) as Value;
}

/** What {@link mmap} gives, from a file's bytes. It lies over them, or over one copy if they are misaligned. */
export function deserializeEps<Value = unknown>(
  bytes: Bytes,
  options: Omit<LoadOptions, 'evolve'> = {},
): Value {
  return io.deserialize(bindOwnType, decodeEps, bytes, readableTypeOf, options) as Value;
}

/** What {@link loadFull} gives, from a file's bytes. It shares nothing with them. */
export function deserializeFull<Value = unknown>(
  bytes: Bytes,
  options: Omit<LoadOptions, 'evolve'> = {},
): Value {
  return io.deserialize(bindOwnType, decodeFull, bytes, readableTypeOf, options) as Value;
}

/** Bytes in memory are read in windows as small as a file's, so that each step of `verifyAsync` is short. */
const WINDOW_BYTES = 2 ** 19;

/** Whether bytes that name no file are more likely a bad download, such as an error page, than a path. */
function isUnlikePath(given: unknown): boolean {
  if (typedArrayName(given) !== 'Uint8Array') return false;
  // oxlint-disable-next-line no-control-regex
  return !/^[^\0-\x1f<"]{0,1024}$/.test(String.fromCharCode(...(given as Uint8Array)));
}

/** @internal */
export function openPathOrBytes(given: Path | Bytes): ClosableSource {
  try {
    if (!io.isFileBytes(given)) return files.openSource(given);
  } catch (error) {
    if (!isUnlikePath(given)) throw error;
  }
  const source = io.sourceOfBytes(given as Bytes, WINDOW_BYTES);
  return { source, file: undefined, inMemory: () => source, close: () => undefined };
}

/** @internal */
export function withSource<Result>(
  given: Path | Bytes,
  work: (opened: ClosableSource) => Result,
): Result {
  const opened = openPathOrBytes(given);
  try {
    return withErrorContext(() => work(opened), opened.file);
  } finally {
    opened.close();
  }
}

/** The type of a file that describes itself, with every method of a type. */
export function typeOf(file: Path | Bytes): Type {
  return new Type(withSource(file, ({ source }) => typeOfSource(new OpenSource(source))));
}

/** Reads a file's header, whatever its type. */
export function readHeader(file: Path | Bytes): Header {
  return withSource(file, ({ source }) => parseHeader(findHeader(source, 4)));
}
