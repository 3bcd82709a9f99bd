// The full check of a source: its checksums and its structure.

import { Input } from '../codec/bytes/input.js';
import type { Source } from '../codec/bytes/source.js';
import { checkerOf } from '../codec/walk/check.js';
import { locate } from '../codec/walk/locate.js';
import { viewOf } from '../support/bytes.js';
import {
  EpserdeError,
  type PathStep,
  failure,
  formatPath,
  ifPossible,
  invalidData,
  within,
} from '../support/errors.js';
import { printable } from '../support/text.js';
import { type Contents, type TypeChoice, bodyInput, checkEnd, findContents } from './decode.js';
import { parseHeader } from './header.js';
import { damagedSection } from './stored-type.js';
import { brokenTrailer, findOpeningMark, hasMarkAt } from './trailer/broken-trailer.js';
import { crc32 } from './trailer/crc32.js';
import { type Damage, SummedSource } from './trailer/summed-source.js';
import {
  MARK_BYTES,
  type Section,
  type Trailer,
  checkTrailerVersion,
  findFrame,
  findSection,
} from './trailer/trailer.js';

export interface Verification {
  readonly choice: TypeChoice;
  readonly acceptStructureOnly: boolean;
  readonly onProgress: ((bytes: number, totalBytes: number) => void) | undefined;
}

const CURE = 'get or store the file again';

function sumOf(source: Source, start: number, end: number): number {
  let sum = 0;
  for (let offset = start; offset < end;) {
    const { bytes, base } = source.window(offset);
    const part = bytes.subarray(offset - base, end - base);
    sum = crc32(part, sum);
    offset += part.length;
  }
  return sum;
}

function checkFrame(source: Source, trailer: Trailer): void {
  const { bodyEnd, sections } = trailer;
  if (!hasMarkAt(source, bodyEnd)) {
    throw failure(
      'CHECKSUM',
      `the trailer's opening mark, bytes ${bodyEnd} to ${bodyEnd + MARK_BYTES - 1}, is damaged; ${CURE}`,
    );
  }
  for (const section of sections) {
    if (sumOf(source, section.offset, section.offset + section.length) !== section.sum)
      throw damagedSection(section);
  }
}

function damageError(
  source: Source,
  { start, end, flipped, count }: Damage,
  verification: Verification,
): Error {
  const contents = ifPossible(() => findContents(source, verification.choice));
  const pathTo = (offset: number): PathStep[] => {
    if (contents === undefined || offset < contents.start) return [];
    return locate(new Input(source, contents.start), contents.shape, offset);
  };
  const [from, to] = [pathTo(flipped ?? start), pathTo(flipped ?? end - 1)];
  const fork = from.findIndex((step, i) => step !== to[i]);
  const span =
    fork < 0 ? '' : ` (from ${printable(formatPath(from))} to ${printable(formatPath(to))})`;
  const place =
    flipped === undefined
      ? `bytes ${start} to ${end - 1}${span} are damaged`
      : `a bit is flipped at byte ${flipped}`;
  const others = count > 1 ? `, and ${count - 1} later blocks are damaged` : '';
  return (fork < 0 ? from : from.slice(0, fork)).reduceRight(
    within,
    failure('CHECKSUM', `${place}${others}; ${CURE}`),
  );
}

function checkStructure(source: Source, contents: Contents): number {
  const input = bodyInput(source, contents);
  checkerOf(contents.shape)(input);
  checkEnd(input, contents);
  return input.offset;
}

function verifyWithoutSums(
  source: Source,
  hasFrame: boolean,
  verification: Verification,
): Contents {
  const mark = hasFrame ? undefined : findOpeningMark(source);
  if (mark !== undefined) throw brokenTrailer(source, mark);
  parseHeader(source);
  const { acceptStructureOnly } = verification;
  const contents = acceptStructureOnly
    ? findContents(source, verification.choice)
    : ifPossible(() => findContents(source, verification.choice));
  if (contents !== undefined) {
    const end = checkStructure(source, contents);
    if (!hasFrame && hasMarkAt(source, end)) throw brokenTrailer(source, end);
  }
  if (acceptStructureOnly) return contents!;
  throw failure(
    'CHECKSUM',
    `no checksums vouch for the file: it was written without a trailer, or is cut short at byte ${source.size}; store it again, or pass acceptStructureOnly`,
  );
}

function verifyWithSums(
  source: Source,
  { bodyEnd }: Trailer,
  { offset, length }: Section,
  verification: Verification,
): Contents {
  const report = (bytes: number): void => verification.onProgress?.(bytes, source.size);
  const summed = new SummedSource(source, bodyEnd, viewOf(source.slice(offset, length)), report);
  let outcome: Contents | EpserdeError;
  try {
    const contents = findContents(source, verification.choice);
    if (contents.trailer === undefined)
      throw invalidData('the trailer was written for another header');
    checkStructure(summed, contents);
    outcome = contents;
  } catch (error) {
    if (!(error instanceof EpserdeError)) throw error;
    outcome = error;
  }
  // A failed checksum says more, and is the likely cause of any other fault.
  const damage = summed.finish();
  if (damage !== undefined) throw damageError(source, damage, verification);
  if (outcome instanceof EpserdeError) throw outcome;
  return outcome;
}

/** Throws on any damage. `hasSums` says that checksums vouched for the source. */
export function verifySource(
  source: Source,
  verification: Verification,
): { contents: Contents; hasSums: boolean } {
  const trailer = findFrame(source);
  if (trailer !== undefined) {
    checkTrailerVersion(trailer);
    checkFrame(source, trailer);
  }
  const section = findSection(trailer, 'SUMS');
  const contents =
    trailer === undefined || section === undefined
      ? verifyWithoutSums(source, trailer !== undefined, verification)
      : verifyWithSums(source, trailer, section, verification);
  verification.onProgress?.(source.size, source.size);
  return { contents, hasSums: section !== undefined };
}
