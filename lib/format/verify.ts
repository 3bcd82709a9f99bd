// The full check of a source: its checksums, its structure, and the invariants of extensions.

import { Input } from '../codec/bytes/input.js';
import { MemorySource, type Source } from '../codec/bytes/source.js';
import { viewInput } from '../codec/read/read-root.js';
import { buildIndexInSteps } from '../codec/walk/build-index.js';
import { checkInvariants, hasInvariants } from '../codec/walk/check-invariants.js';
import { checkInSteps } from '../codec/walk/check.js';
import { locate } from '../codec/walk/locate.js';
import { Pacer } from '../codec/walk/pacer.js';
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
import type { Steps } from '../support/steps.js';
import { printable } from '../support/text.js';
import { type Binding, type TypeFinder, bind } from './bind.js';
import { bodyInput, checkEnd, storedIndex } from './decode.js';
import { findHeader } from './header.js';
import { OpenSource } from './open.js';
import { damagedSection } from './stored-type.js';
import { brokenTrailer, hasMarkAt, searchForMark } from './trailer/broken-trailer.js';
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
  readonly finder: TypeFinder;
  /** The whole source in memory. It is asked for only if the type has invariants to check. */
  readonly inMemory: () => MemorySource;
  readonly file: string | undefined;
  readonly acceptStructureOnly: boolean;
  readonly onProgress: ((bytes: number, totalBytes: number) => void) | undefined;
}

const CURE = 'get or store the file again';

function* sumOf(source: Source, start: number, end: number): Steps<number> {
  let sum = 0;
  for (let offset = start; offset < end;) {
    const { bytes, base } = source.window(offset);
    const part = bytes.subarray(offset - base, end - base);
    sum = crc32(part, sum);
    offset += part.length;
    yield;
  }
  return sum;
}

function* checkFrame(source: Source, trailer: Trailer): Steps {
  const { bodyEnd, sections } = trailer;
  if (!hasMarkAt(source, bodyEnd)) {
    throw failure(
      'CHECKSUM',
      `the trailer's opening mark, bytes ${bodyEnd} to ${bodyEnd + MARK_BYTES - 1}, is damaged; ${CURE}`,
    );
  }
  for (const section of sections) {
    if ((yield* sumOf(source, section.offset, section.offset + section.length)) !== section.sum)
      throw damagedSection(section);
  }
}

function damageError(
  source: Source,
  { start, end, flipped, count }: Damage,
  verification: Verification,
): Error {
  const binding = ifPossible(() => bind(new OpenSource(source), verification.finder));
  const pathTo = (offset: number): PathStep[] => {
    if (binding === undefined || offset < binding.start) return [];
    return locate(new Input(source, binding.start), binding.shape, offset);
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

function* checkStructure(source: Source, binding: Binding): Steps<number> {
  const input = bodyInput(source, binding);
  yield* checkInSteps(input, binding.shape, new Pacer(input));
  checkEnd(input, binding);
  return input.offset;
}

function* verifyWithoutSums(
  source: Source,
  hasFrame: boolean,
  verification: Verification,
): Steps<Binding> {
  const mark = hasFrame ? undefined : yield* searchForMark(source, Infinity);
  if (mark !== undefined) throw brokenTrailer(source, mark);
  findHeader(source);
  const { acceptStructureOnly } = verification;
  const binding = acceptStructureOnly
    ? bind(new OpenSource(source), verification.finder)
    : ifPossible(() => bind(new OpenSource(source), verification.finder));
  if (binding !== undefined) {
    const end = yield* checkStructure(source, binding);
    if (!hasFrame && hasMarkAt(source, end)) throw brokenTrailer(source, end);
  }
  if (acceptStructureOnly) return binding!;
  throw failure(
    'CHECKSUM',
    `no checksums vouch for the file: it was written without a trailer, or is cut short at byte ${source.size}; store it again, or pass acceptStructureOnly`,
  );
}

function* verifyWithSums(
  source: Source,
  { bodyEnd }: Trailer,
  { offset, length }: Section,
  verification: Verification,
): Steps<Binding> {
  const report = (bytes: number): void => verification.onProgress?.(bytes, source.size);
  const summed = new SummedSource(source, bodyEnd, viewOf(source.slice(offset, length)), report);
  let outcome: Binding | EpserdeError;
  try {
    const binding = bind(new OpenSource(source), verification.finder);
    if (binding.trailer === undefined)
      throw invalidData('the trailer was written for another header');
    yield* checkStructure(summed, binding);
    outcome = binding;
  } catch (error) {
    if (!(error instanceof EpserdeError)) throw error;
    outcome = error;
  }
  // A failed checksum says more, and is the likely cause of any other fault.
  const damage = yield* summed.finish();
  if (damage !== undefined) throw damageError(source, damage, verification);
  if (outcome instanceof EpserdeError) throw outcome;
  return outcome;
}

/** Throws on any damage. Returns whether checksums vouched for the source. */
export function* verifySource(source: Source, verification: Verification): Steps<boolean> {
  const trailer = findFrame(source);
  if (trailer !== undefined) {
    checkTrailerVersion(trailer);
    yield* checkFrame(source, trailer);
  }
  const section = findSection(trailer, 'SUMS');
  const binding =
    trailer === undefined || section === undefined
      ? yield* verifyWithoutSums(source, trailer !== undefined, verification)
      : yield* verifyWithSums(source, trailer, section, verification);
  const { shape, start } = binding;
  if (hasInvariants(shape)) {
    const body = {
      source: verification.inMemory(),
      shape,
      start,
      file: verification.file,
      readOnly: true,
    };
    const index =
      storedIndex(body.source, binding) ??
      (yield* buildIndexInSteps(new Input(body.source, start), shape));
    const input = viewInput(body, binding.trailer?.bodyEnd ?? source.size, index);
    yield* checkInvariants(input, shape, new Pacer(input));
  }
  verification.onProgress?.(source.size, source.size);
  return section !== undefined;
}
