// What the core asks of browsers and edge workers. node/platform.ts explains each function.

import { type BuiltInClass, hiddenFootprints } from '../support/footprint.js';
import { INSPECTED_ITEMS, type InspectArguments } from '../support/inspect.js';
import type { Lookalike } from '../support/lookalike.js';
import type { SuxKernels } from '../support/sux-kernels.js';

export const HAS_FILES: boolean = false;

/** V8's limit. Those of other engines are higher. */
export const MAX_STRING_LENGTH: number = 2 ** 29 - 24;

const encoder = new TextEncoder();
const lenient = new TextDecoder('utf-8', { fatal: false, ignoreBOM: true });

/** A decoder refuses memory that is shared or can be resized. */
function decodable(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const isFixed = bytes.buffer instanceof ArrayBuffer && !Reflect.get(bytes.buffer, 'resizable');
  return isFixed ? (bytes as Uint8Array<ArrayBuffer>) : new Uint8Array(bytes);
}

export function isUtf8(bytes: Uint8Array): boolean {
  const strict = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  try {
    // In pieces, since the text may be longer than a string can be.
    for (let at = 0; at < bytes.length; at += 2 ** 20)
      strict.decode(decodable(bytes.subarray(at, at + 2 ** 20)), { stream: true });
    strict.decode();
    return true;
  } catch {
    return false;
  }
}

export function decodeAscii(bytes: Uint8Array, start: number, end: number): string {
  return textOfBytes(bytes.subarray(start, end));
}

export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string | undefined {
  const part = bytes.subarray(start, end);
  const text = textOfBytes(part);
  // Each fault becomes U+FFFD, so only text that has one needs a second look.
  return text.includes('\ufffd') && !isUtf8(part) ? undefined : text;
}

export function encodeUtf8(text: string, bytes: Uint8Array, start: number): number | undefined {
  if (!text.isWellFormed()) return undefined;
  return start + encoder.encodeInto(text, bytes.subarray(start, start + 3 * text.length)).written;
}

let lastTurn = 0;

/** A timer takes 4 ms however little is asked for, so one is set only once in a frame. */
export async function nextTurn(): Promise<void> {
  if (Math.abs(Date.now() - lastTurn) < 16) return;
  await new Promise((resolve) => setTimeout(resolve, 0));
  lastTurn = Date.now();
}

/** Only Chromium reports its heap. Elsewhere this gives 0. */
export function heapShareUsed(): number {
  const { memory } = performance as {
    memory?: { usedJSHeapSize: number; jsHeapSizeLimit: number };
  };
  return memory === undefined ? 0 : memory.usedJSHeapSize / memory.jsHeapSizeLimit;
}

export function bufferOver(_bytes: DataView): ArrayBuffer | undefined {
  return undefined;
}

export function utf8Length(text: string): number {
  let length = text.length;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    // Each half of a surrogate pair takes two bytes.
    if (unit >= 0x80) length += unit < 0x800 || (unit & 0xf800) === 0xd800 ? 1 : 2;
  }
  return length;
}

export function bytesOfText(text: string): Uint8Array {
  return encoder.encode(text);
}

export function textOfBytes(bytes: Uint8Array): string {
  return lenient.decode(decodable(bytes));
}

export function fastCrc32(_bytes: Uint8Array, _before: number): number | undefined {
  return undefined;
}

export function suxKernels(): Partial<SuxKernels> | undefined {
  return undefined;
}

export function checkBufferSize(_size: number): void {}

export function newBuffer(size: number): ArrayBuffer {
  return new ArrayBuffer(size);
}

export function uninitializedBytes(size: number): Uint8Array {
  return new Uint8Array(size);
}

export function copyBytes(bytes: Uint8Array): Uint8Array {
  return bytes.slice();
}

export const NODE_BUFFER_CLASS: 'Buffer' | 'Uint8Array' = 'Uint8Array';

export function isNodeBuffer(_value: unknown): boolean {
  return false;
}

export function asNodeBuffer({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** JavaScript can tell only this library's own proxies, and revoked ones. */
export function isProxy(object: object): boolean {
  return hiddenFootprints.has(object) || !succeeds(() => Array.isArray(object));
}

function succeeds(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

/** The prototypes of objects that were of no built-in class, since finding that out is slow. */
const ordinaryPrototypes = new WeakSet<object>();

export function builtInClassOf(object: object): BuiltInClass | undefined {
  const prototype = (Object.getPrototypeOf(object) ?? object) as object;
  if (ordinaryPrototypes.has(prototype)) return undefined;
  // A built-in method throws on an object of any other class.
  if (succeeds(() => Map.prototype.has.call(object, 0))) return 'Map';
  if (succeeds(() => Set.prototype.has.call(object, 0))) return 'Set';
  if (succeeds(() => Reflect.get(ArrayBuffer.prototype, 'byteLength', object)))
    return 'ArrayBuffer';
  // A browser may hide the class SharedArrayBuffer.
  if (succeeds(() => new DataView(object as SharedArrayBuffer))) return 'ArrayBuffer';
  if (succeeds(() => Date.prototype.getTime.call(object))) return 'Date';
  if (object instanceof Error) return 'Error';
  if (![Map, Set, ArrayBuffer, Date].some((builtIn) => object instanceof builtIn))
    ordinaryPrototypes.add(prototype);
  return undefined;
}

export function otherFormats(): Lookalike[] {
  return [];
}

// No browser calls these two. An edge worker may, and gets a plainer print than Node's.
export function inspectList(
  length: number,
  firstItems: (count: number) => object,
  ...[, options, print]: InspectArguments
): string {
  return (
    print(firstItems(Math.min(length, INSPECTED_ITEMS)), options) +
    (length > INSPECTED_ITEMS ? ' ...' : '')
  );
}

export function inspectSample(name: string, ...args: Parameters<typeof inspectList>): string {
  return `${name} ${inspectList(...args)}`;
}
