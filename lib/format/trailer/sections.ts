// Which sections a trailer gets, and in what order.

import { SummingSink } from './block-sums.js';
import { MARK_BYTES, type SectionTag, openingMark } from './trailer.js';

type Content = [SectionTag, Uint8Array[]];

/** A remote reader fetches a trailer of this size whole, and a longer one in blocks of this size or more. */
const SHORT_BYTES = 2 ** 14;

/** Blocks grow with the trailer, so that their checksums always come with the first look at its end. */
const MAX_BLOCKS = 2 ** 12;

function lengthOf(pieces: readonly Uint8Array[]): number {
  return pieces.reduce((length, piece) => length + piece.length, 0);
}

/** The checksums of the trailer's own blocks, up to the end of these sections. */
function sumsOf(bodyEnd: number, sections: readonly Content[], length: number): Uint8Array {
  let blockBytes = SHORT_BYTES;
  while (length > MAX_BLOCKS * blockBytes && blockBytes < 2 ** 24) blockBytes *= 2;
  const sink = new SummingSink({ write: (): void => {} }, blockBytes);
  sink.write(openingMark(bodyEnd));
  for (const [, pieces] of sections) for (const piece of pieces) sink.write(piece);
  return sink.finish();
}

export function sectionsOf(
  bodyEnd: number,
  sums: Uint8Array,
  typeText: Uint8Array,
  index: Uint8Array[] | undefined,
): Content[] {
  const sections: Content[] = [
    ['SUMS', [sums]],
    ['TYPE', [typeText]],
  ];
  // What an open reads should lie near the footer: a short index, and all but a long one.
  if (index !== undefined)
    sections.splice(lengthOf(index) > SHORT_BYTES ? 0 : 2, 0, ['INDX', index]);
  const length = MARK_BYTES + lengthOf(sections.flatMap(([, pieces]) => pieces));
  if (length > SHORT_BYTES) sections.push(['TSUM', [sumsOf(bodyEnd, sections, length)]]);
  return sections;
}
