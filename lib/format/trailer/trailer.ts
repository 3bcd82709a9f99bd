// The frame of the trailer: an opening mark, sections, their table and a footer. docs/format.md
// specifies it.

import type { Source } from '../../codec/bytes/source.js';
import { getLength, setSafeInteger } from '../../codec/shape/scalars.js';
import { hasBytesAt, latin1Bytes, viewOf } from '../../support/bytes.js';
import { failure } from '../../support/errors.js';
import { MAX_PIECE_BYTES, forEachPiece } from '../../support/typed-arrays.js';
import { crc32 } from './crc32.js';

const TRAILER_VERSION = 1;
export const OPENING_MAGIC: Uint8Array = latin1Bytes('epstrail');
export const MARK_BYTES = 16;

const CLOSING_MAGIC = latin1Bytes('epsfoot ');
const ROW_BYTES = 16;
const MAX_SECTIONS = 1024;

const FOOTER = {
  bodyEnd: 0,
  fileSize: 8,
  headerSum: 16,
  sections: 20,
  version: 24,
  sum: 28,
  magic: 32,
} as const;
export const FOOTER_BYTES = 40;

export type SectionTag = 'TYPE' | 'INDX' | 'SUMS' | 'TSUM';

export interface Section {
  readonly tag: string;
  readonly offset: number;
  readonly length: number;
  readonly sum: number;
}

export interface Trailer {
  readonly version: number;
  readonly bodyEnd: number;
  readonly headerSum: number;
  readonly sections: readonly Section[];
}

export function openingMark(bodyEnd: number): Uint8Array {
  const mark = new Uint8Array(MARK_BYTES);
  mark.set(OPENING_MAGIC);
  setSafeInteger(viewOf(mark), OPENING_MAGIC.length, bodyEnd);
  return mark;
}

/** The pieces of the trailer that follows a body. Each section's content is in pieces too. */
export function buildTrailer(
  header: Uint8Array,
  bodyEnd: number,
  sections: readonly (readonly [SectionTag, Uint8Array[]])[],
): Uint8Array[] {
  const footer = sections.length * ROW_BYTES;
  const end = new Uint8Array(footer + FOOTER_BYTES);
  const view = viewOf(end);
  let fileSize = bodyEnd + MARK_BYTES + end.length;
  sections.forEach(([tag, pieces], row) => {
    let [sum, length] = [0, 0];
    for (const piece of pieces) {
      forEachPiece(piece, MAX_PIECE_BYTES, (part) => (sum = crc32(part, sum)));
      length += piece.length;
    }
    end.set(latin1Bytes(tag), row * ROW_BYTES);
    view.setUint32(row * ROW_BYTES + 4, sum, true);
    setSafeInteger(view, row * ROW_BYTES + 8, length);
    fileSize += length;
  });
  setSafeInteger(view, footer + FOOTER.bodyEnd, bodyEnd);
  setSafeInteger(view, footer + FOOTER.fileSize, fileSize);
  view.setUint32(footer + FOOTER.headerSum, crc32(header), true);
  view.setUint32(footer + FOOTER.sections, sections.length, true);
  view.setUint32(footer + FOOTER.version, TRAILER_VERSION, true);
  view.setUint32(footer + FOOTER.sum, crc32(end.subarray(0, footer + FOOTER.sum)), true);
  end.set(CLOSING_MAGIC, footer + FOOTER.magic);
  return [openingMark(bodyEnd), ...sections.flatMap(([, pieces]) => pieces), end];
}

/** The trailer whose footer is whole and belongs at the end of this source, of whatever version. */
export function findFrame(source: Source): Trailer | undefined {
  const { size } = source;
  if (size < MARK_BYTES + FOOTER_BYTES) return undefined;
  const footer = source.slice(size - FOOTER_BYTES, FOOTER_BYTES);
  if (!hasBytesAt(footer, FOOTER.magic, CLOSING_MAGIC)) return undefined;
  const view = viewOf(footer);
  const count = view.getUint32(FOOTER.sections, true);
  const tableOffset = size - FOOTER_BYTES - count * ROW_BYTES;
  // A file's last field may itself hold a stored file, trailer included. The size tells that inner
  // trailer from the real one.
  if (getLength(view, FOOTER.fileSize) !== size || count > MAX_SECTIONS || tableOffset < 0)
    return undefined;
  const table = source.slice(tableOffset, count * ROW_BYTES + FOOTER.sum);
  if (crc32(table) !== view.getUint32(FOOTER.sum, true)) return undefined;

  const bodyEnd = getLength(view, FOOTER.bodyEnd);
  const rows = viewOf(table);
  const sections: Section[] = [];
  let offset = bodyEnd + MARK_BYTES;
  for (let at = 0; at < count * ROW_BYTES; at += ROW_BYTES) {
    const tag = String.fromCharCode(table[at]!, table[at + 1]!, table[at + 2]!, table[at + 3]!);
    const length = getLength(rows, at + 8);
    sections.push({ tag, offset, length, sum: rows.getUint32(at + 4, true) });
    offset += length;
  }
  if (offset !== tableOffset) return undefined;
  return {
    version: view.getUint32(FOOTER.version, true),
    bodyEnd,
    headerSum: view.getUint32(FOOTER.headerSum, true),
    sections,
  };
}

/** The trailer that was written for the header of this source. */
export function findTrailer(source: Source, header: Uint8Array): Trailer | undefined {
  const trailer = findFrame(source);
  if (trailer === undefined || trailer.bodyEnd < header.length) return undefined;
  return trailer.headerSum === crc32(header) ? trailer : undefined;
}

export function checkTrailerVersion({ version }: Trailer): void {
  if (version === TRAILER_VERSION) return;
  throw failure(
    'VERSION',
    `the trailer has version ${version}, and this release reads ${TRAILER_VERSION}; upgrade epserde, or load the file through its type`,
  );
}

/** A section that this release understands. */
export function findSection(trailer: Trailer | undefined, tag: SectionTag): Section | undefined {
  return trailer?.version === TRAILER_VERSION
    ? trailer.sections.find((section) => section.tag === tag)
    : undefined;
}
