// What the core asks of Node, Bun and Deno. It imports this as `#platform`, and web/platform.ts is
// the same for every other runtime.

import { constants, isUtf8 } from 'node:buffer';
import type * as TypeTests from 'node:util/types';
import type { BuiltInClass } from '../support/footprint.js';
import type { LocateEntries } from '../support/map-kernel.js';
import type { SuxKernels } from '../support/sux-kernels.js';
import { findAddon } from './addon/addon.js';
import { bufferOver } from './addon/buffers.js';
import { kernels, textKernels } from './addon/kernels.js';
import { blameLimits } from './addon/memory-limits.js';
import { BUFFER_MISWRITES_UTF8, MAX_COUNTED_BYTES } from './addon/node-faults.js';

export { heapLimit, heapShareUsed } from './heap.js';
export { inspectList, inspectSample } from './inspect.js';
export { otherFormats } from './other-formats.js';
export { bufferOver, isUtf8 };

export const HAS_FILES: boolean = true;

export const MAX_STRING_LENGTH: number = constants.MAX_STRING_LENGTH;

// Buffer's own methods take any Uint8Array, and using them spares making a Buffer for each call.
const { latin1Slice } = Buffer.prototype as {
  latin1Slice(this: Uint8Array, start: number, end: number): string;
};

/** For bytes that are known to be ASCII. */
export function decodeAscii(bytes: Uint8Array, start: number, end: number): string {
  return latin1Slice.call(bytes, start, end);
}

/** Gives `undefined` for bytes that are not UTF-8. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string | undefined {
  return textKernels(end - start).decodeUtf8(bytes, start, end);
}

/** Needs room for three bytes a unit. Returns the end, or `undefined` for a lone surrogate. */
export function encodeUtf8(text: string, bytes: Uint8Array, start: number): number | undefined {
  return textKernels(text.length).encodeUtf8(text, bytes, start);
}

/** Lets the event loop turn. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

export function utf8Length(text: string): number {
  return Buffer.byteLength(text);
}

/** For names and descriptions. Unlike `encodeUtf8`, it replaces what is not Unicode. */
export function bytesOfText(text: string): Uint8Array {
  return BUFFER_MISWRITES_UTF8 ? new TextEncoder().encode(text) : Buffer.from(text);
}

/** For names and descriptions. Unlike `decodeUtf8`, it replaces what is not UTF-8. */
export function textOfBytes({ buffer, byteOffset, length }: Uint8Array): string {
  return Buffer.from(buffer, byteOffset, length).toString();
}

/** A faster CRC-32 than the core's own, where there is one. */
export function fastCrc32(bytes: Uint8Array, before: number): number | undefined {
  return kernels().crc32(bytes, before);
}

export function mapKernel(): LocateEntries | undefined {
  return findAddon()?.locateEntries;
}

export function suxKernels(): Partial<SuxKernels> | undefined {
  return findAddon();
}

/** Throws a `RangeError`, as an allocation should, where this size would abort the runtime. */
export function checkBufferSize(size: number): void {
  if (size > MAX_COUNTED_BYTES)
    throw new RangeError(`Node ${process.versions.node} aborts at 32 GiB; use 26.9 or later`);
}

/** A buffer for a copy of stored bytes. Its `RangeError` names the limit that may be the cause. */
export function newBuffer(size: number): ArrayBuffer {
  checkBufferSize(size);
  try {
    return new ArrayBuffer(size);
  } catch (error) {
    throw blameLimits(error);
  }
}

/** Bytes with a buffer of their own, which the caller must fill. */
export function uninitializedBytes(size: number): Uint8Array {
  checkBufferSize(size);
  return new Uint8Array(Buffer.allocUnsafeSlow(size).buffer);
}

/** A copy that may share its buffer with others, which makes a small one much cheaper. */
export function copyBytes(bytes: Uint8Array): Uint8Array {
  return Buffer.from(bytes);
}

/** The class of what `asNodeBuffer` gives. */
export const NODE_BUFFER_CLASS: 'Buffer' | 'Uint8Array' = 'Buffer';

export function isNodeBuffer(value: unknown): boolean {
  return Buffer.isBuffer(value);
}

/** A Buffer over the same memory, or a Uint8Array where there are no Buffers. */
export function asNodeBuffer({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return Buffer.from(buffer, byteOffset, byteLength);
}

let typeTests: typeof TypeTests | undefined;

/** Loaded late, since only `memSize` needs them. */
function types(): typeof TypeTests {
  return (typeTests ??= process.getBuiltinModule('node:util/types'));
}

export function isProxy(object: object): boolean {
  return types().isProxy(object);
}

/** The built-in class whose contents an object has, whatever its prototype says. */
export function builtInClassOf(object: object): BuiltInClass | undefined {
  const { isMap, isSet, isAnyArrayBuffer, isDate, isNativeError } = types();
  if (isMap(object)) return 'Map';
  if (isSet(object)) return 'Set';
  if (isAnyArrayBuffer(object)) return 'ArrayBuffer';
  if (isDate(object)) return 'Date';
  return isNativeError(object) ? 'Error' : undefined;
}
