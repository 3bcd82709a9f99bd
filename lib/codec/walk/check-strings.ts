// Checks that stored strings are UTF-8, without making them.

import { isUtf8 } from '#platform';
import type { Input } from '../bytes/input.js';
import { MIN_WINDOW_BYTES } from '../bytes/source.js';
import type { Samples } from '../bytes/vector-index.js';
import { SHORT_BYTES, invalidUtf8, isShortAscii } from '../read/read-string.js';
import { eachItem } from './skip.js';

export function checkString(input: Input): void {
  let left = input.readLength();
  const { pos, view } = input;
  if (left <= SHORT_BYTES && left <= input.end - pos && isShortAscii(view, pos, pos + left)) {
    return input.skip(left);
  }
  input.require(left);
  while (left > 0) {
    const size = Math.min(left, MIN_WINDOW_BYTES);
    const start = input.claim(size);
    // A piece ends before its last character, unless that is the string's last.
    if (size < left) {
      do input.pos--;
      while (input.pos > start + size - 4 && (input.bytes[input.pos]! & 0xc0) === 0x80);
    }
    if (!isUtf8(input.bytes.subarray(start, input.pos))) throw invalidUtf8();
    left -= input.pos - start;
  }
}

/** Where so many strings end; -1 unless all are under 128 bytes, and lie before `end`. */
function afterShortStrings(view: DataView, start: number, end: number, count: number): number {
  let at = start;
  let high = 0;
  for (let i = 0; i < count; i++) {
    if (at > end - 8) return -1;
    const length = view.getInt32(at, true);
    high |= (length >>> 7) | view.getInt32(at + 4, true);
    at = (at + 8 + (length & 0x7f)) | 0;
  }
  return high === 0 && at <= end ? at : -1;
}

/**
 * Checks the whole runs of `stride` strings that are short, in the window and where the
 * index says, and returns the position of the next string. Short lengths are ASCII, so such strings
 * are all UTF-8 exactly if their bytes are as a whole.
 */
export function checkShortStrings(
  input: Input,
  from: number,
  length: number,
  stride: number,
  samples: Samples | null,
): number {
  const { view, end, base } = input;
  let at = input.pos;
  let run = from / stride;
  while ((run + 1) * stride < length) {
    const after = afterShortStrings(view, at, end, stride);
    // Going on from the sample, which is known early, lets the processor overlap the runs.
    const sampled = samples === null ? after : samples.offsetOf(run + 1) - base;
    if (after < 0 || after !== sampled) break;
    at = sampled | 0;
    run++;
  }
  const next = run * stride;
  if (next === from) return from;
  // This throws, and names the string.
  if (!isUtf8(input.bytes.subarray(input.pos, at))) eachItem(checkString)(input, from, next);
  input.pos = at;
  return next;
}
