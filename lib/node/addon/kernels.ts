// Kernels are hot loops that the addon runs faster. Node's own calls serve where it lacks one.

import { isUtf8 } from 'node:buffer';
import { type Kernels, findAddon } from './addon.js';
import { BUFFER_MISWRITES_UTF8 } from './node-faults.js';

/** The longest text that the addon's kernels take, in UTF-16 units or in bytes. */
export const MAX_KERNEL_TEXT = 80_000;

// These are behind Buffer's `write` and `toString`, and work on any Uint8Array without a new view.
const { utf8Write, utf8Slice } = Buffer.prototype as {
  utf8Write: (this: Uint8Array, text: string, start: number, room: number) => number;
  utf8Slice: (this: Uint8Array, start: number, end: number) => string;
};

function writeUtf8(text: string, bytes: Uint8Array, start: number): number {
  const room = Math.min(3 * text.length, bytes.length - start);
  return BUFFER_MISWRITES_UTF8
    ? new TextEncoder().encodeInto(text, bytes.subarray(start, start + room)).written
    : utf8Write.call(bytes, text, start, room);
}

/** The fallbacks, which take text of any length. */
export const PORTABLE: Kernels = {
  // Loaded late, because it brings Node's streams with it.
  crc32: (bytes, before) => process.getBuiltinModule('node:zlib').crc32(bytes, before),
  encodeUtf8: (text, bytes, start) =>
    text.isWellFormed() ? start + writeUtf8(text, bytes, start) : undefined,
  decodeUtf8: (bytes, start, end) => {
    const text = utf8Slice.call(bytes, start, end);
    // Node marks each fault with U+FFFD, so only text that has one needs a second look.
    return text.includes('\ufffd') && !isUtf8(bytes.subarray(start, end)) ? undefined : text;
  },
};

let chosen: Kernels | undefined;

function choose(): Kernels {
  const {
    crc32 = PORTABLE.crc32,
    encodeUtf8 = PORTABLE.encodeUtf8,
    decodeUtf8 = PORTABLE.decodeUtf8,
  } = findAddon() ?? {};
  return { crc32, encodeUtf8, decodeUtf8 };
}

export function kernels(): Kernels {
  return (chosen ??= choose());
}

/** The fastest kernels that take text of this length. */
export function textKernels(length: number): Kernels {
  return length <= MAX_KERNEL_TEXT ? kernels() : PORTABLE;
}
