// Tells a file whose trailer is cut or damaged from one that never had any, by the opening mark.

import type { Source } from '../../codec/bytes/source.js';
import { hasBytesAt } from '../../support/bytes.js';
import { failure } from '../../support/errors.js';
import { MARK_BYTES, OPENING_MAGIC, openingMark } from './trailer.js';

const PIECE_BYTES = 2 ** 20;

/** How far from the end a quick search looks. The trailer of a file under 400 MiB is shorter. */
export const NEAR_THE_END = 2 ** 24;

/** Whether the opening mark is at an offset, as far as the source goes on. */
export function hasMarkAt(source: Source, offset: number): boolean {
  const length = Math.min(source.size - offset, MARK_BYTES);
  return length > 0 && hasBytesAt(openingMark(offset), 0, source.slice(offset, length));
}

/** Where a trailer begins, within so many bytes of the end. */
export function findOpeningMark(source: Source, reach: number = Infinity): number | undefined {
  const first = Math.max(0, source.size - reach);
  for (let end = source.size; end > first; end -= PIECE_BYTES - MARK_BYTES) {
    const start = Math.max(first, end - PIECE_BYTES);
    const bytes = source.slice(start, end - start);
    for (let at = 0; at <= bytes.length - OPENING_MAGIC.length; at++) {
      if (bytes[at] !== OPENING_MAGIC[0] || !hasBytesAt(bytes, at, OPENING_MAGIC)) continue;
      // The test of one byte spares a read for each of the many that text could hold.
      const next = bytes[at + OPENING_MAGIC.length];
      if ((next === undefined || next === (start + at) % 256) && hasMarkAt(source, start + at))
        return start + at;
    }
  }
  return undefined;
}

export function brokenTrailer(source: Source, start: number): Error {
  return failure(
    'CHECKSUM',
    `the trailer that begins at byte ${start} has no sound footer: the file is cut short, extended or damaged just before its end at byte ${source.size}; get or store the file again`,
  );
}
