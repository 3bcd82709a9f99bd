// Bytes to values, with no file.

import { HAS_FILES } from '#platform';
import { MemorySource } from '../codec/bytes/source.js';
import { type Binding, type TypeFinder, bind } from '../format/bind.js';
import { decodeEps, decodeFull } from '../format/decode.js';
import { notBytes } from '../format/explain/lookalikes.js';
import { OpenSource } from '../format/open.js';
import { withErrorContext } from '../support/errors.js';
import { LOAD_OPTIONS, checkOptions } from '../support/options.js';
import { typedArrayName } from '../support/typed-arrays.js';
import type { Bytes, LoadOptions } from './arguments.js';

function isArrayBuffer(value: unknown): value is ArrayBufferLike {
  return /^\[object (?:Shared)?ArrayBuffer]$/.test(Object.prototype.toString.call(value));
}

/** Fewer bytes than this are taken for a path, even if they have a NUL. */
const MIN_FILE_BYTES = 13;

/** Whether an argument is the content of a file. A Uint8Array can also be a path, but that has no NUL. */
export function isFileBytes(value: unknown): value is Bytes {
  if (typeof value !== 'object') return false;
  if (typedArrayName(value) !== 'Uint8Array')
    return ArrayBuffer.isView(value) || isArrayBuffer(value);
  const bytes = value as Uint8Array;
  return (
    !HAS_FILES || bytes.length > 2 ** 15 || (bytes.length >= MIN_FILE_BYTES && bytes.includes(0))
  );
}

export function sourceOfBytes(bytes: Bytes, windowStep?: number): MemorySource {
  const isView = ArrayBuffer.isView(bytes);
  if (!isView && !isArrayBuffer(bytes)) throw notBytes(bytes);
  const buffer = isView ? bytes.buffer : bytes;
  // No view can be made of a detached buffer, not even an empty one.
  if (buffer.byteLength === 0) return new MemorySource(new ArrayBuffer(0), 0, 0);
  return new MemorySource(buffer, isView ? bytes.byteOffset : 0, bytes.byteLength, windowStep);
}

/** The caller passes `bindTo` and `decode`, so that a bundle has only the ones that it uses. */
export function deserialize<Finder>(
  bindTo: (opened: OpenSource, finder: Finder, evolve: unknown) => Binding,
  decode: typeof decodeEps,
  bytes: Bytes,
  finder: Finder,
  options: LoadOptions,
): unknown {
  return withErrorContext(() => {
    checkOptions(options, LOAD_OPTIONS);
    const source = sourceOfBytes(bytes);
    return decode(
      source,
      bindTo(new OpenSource(source, options.trailer), finder, options.evolve),
      undefined,
      options.readOnly,
    );
  });
}

export function deserializeFull(bytes: Bytes, finder: TypeFinder, options: LoadOptions): unknown {
  return deserialize(bind, decodeFull, bytes, finder, options);
}

export function deserializeEps(bytes: Bytes, finder: TypeFinder, options: LoadOptions): unknown {
  return deserialize(bind, decodeEps, bytes, finder, options);
}
