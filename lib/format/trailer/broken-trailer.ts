// Tells a file whose trailer is cut or damaged from one that never had any, by the opening mark.

import type { Source } from '../../codec/bytes/source.js';
import { hasBytesAt } from '../../support/bytes.js';
import { failure } from '../../support/errors.js';
import { type Steps, runToEnd } from '../../support/steps.js';
import { MARK_BYTES, OPENING_MAGIC, openingMark } from './trailer.js';

const PIECE_BYTES = 2 ** 20;

/** How far from the end a quick search looks. The trailer of a file under 400 MiB is shorter. */
const NEAR_THE_END = 2 ** 24;

const PLACE_IN_MAGIC = new Int8Array(256).fill(-1);
OPENING_MAGIC.forEach((byte, place) => (PLACE_IN_MAGIC[byte] = place));

/** Whether the opening mark is at an offset, as far as the source goes on. */
export function hasMarkAt(source: Source, offset: number): boolean {
  const length = Math.min(source.size - offset, MARK_BYTES);
  return length > 0 && hasBytesAt(openingMark(offset), 0, source.slice(offset, length));
}

/** Where the opening mark is in a piece of the source that begins at `start`. */
function markIn(source: Source, start: number, bytes: Uint8Array): number | undefined {
  const size = OPENING_MAGIC.length;
  // No letter occurs twice in the magic, so a look at every eighth byte tells where one could begin.
  for (let probe = size - 1; probe < bytes.length; probe += size) {
    const at = probe - PLACE_IN_MAGIC[bytes[probe]!]!;
    if (at > probe || !hasBytesAt(bytes, at, OPENING_MAGIC)) continue;
    // The test of one byte spares a read for each of the many that text could hold.
    const next = bytes[at + size];
    if ((next === undefined || next === (start + at) % 256) && hasMarkAt(source, start + at))
      return start + at;
  }
  return undefined;
}

/** Finds where a trailer begins, within so many bytes of the end. */
export function* searchForMark(source: Source, reach: number): Steps<number | undefined> {
  const first = Math.max(0, source.size - reach);
  for (let end = source.size; end > first; end -= PIECE_BYTES - MARK_BYTES) {
    const start = Math.max(first, end - PIECE_BYTES);
    const mark = markIn(source, start, source.slice(start, end - start));
    if (mark !== undefined) return mark;
    yield;
  }
  return undefined;
}

/** Where a trailer begins, if that is near the end. */
export function findOpeningMark(source: Source): number | undefined {
  return runToEnd(searchForMark(source, NEAR_THE_END));
}

export function brokenTrailer(source: Source, start: number): Error {
  return failure(
    'CHECKSUM',
    `the trailer that begins at byte ${start} has no sound footer: the file is cut short, extended or damaged just before its end at byte ${source.size}; get or store the file again`,
  );
}
