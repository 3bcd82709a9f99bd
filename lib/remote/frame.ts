// The first look at a remote file: its two ends, and from them the checksums of its trailer.

import { MIN_WINDOW_BYTES, MemorySource, type Source, type Window } from '../codec/bytes/source.js';
import { findHeader } from '../format/header.js';
import { damagedSection } from '../format/stored-type.js';
import { crc32 } from '../format/trailer/crc32.js';
import { MAX_BLOCK_BYTES, blockBytesOf } from '../format/trailer/summed-source.js';
import {
  FOOTER_BYTES,
  type Section,
  type Trailer,
  checkTrailerVersion,
  findFrame,
  findSection,
} from '../format/trailer/trailer.js';
import { SummingSink } from '../format/trailer/block-sums.js';
import { concatBytes, viewOf } from '../support/bytes.js';
import { failure } from '../support/errors.js';
import type { Connection } from './fetch/connection.js';
import { MAX_REQUEST_BYTES } from './fetch/merger.js';

/** So much of a file's end holds the trailer's table and type, and often a short index and the body's last block. */
const MIN_TAIL_BYTES = 3 * 2 ** 15;

/** The checksums there take 4 bytes for each 64 KiB of the file. So many of those are fetched too, to spare later requests. */
const MAX_SUMS_BYTES = 2 ** 18;

const DERIVED_BLOCK_BYTES = 2 ** 14;

/** Bytes that were fetched from an offset, and are not yet checked. */
export interface Piece {
  readonly start: number;
  readonly bytes: Uint8Array;
}

export interface Frame {
  readonly bodyEnd: number;
  readonly sums: Section;
  /** The content of the section TSUM, and where the bytes end that it covers. */
  readonly trailerSums: DataView;
  readonly coveredEnd: number;
  /** The bytes from there on, which checksums of their own have vouched for. */
  readonly rest: Uint8Array;
  readonly pieces: readonly Piece[];
}

/** For code that is known to read only this piece of a file. */
export function sourceOf({ start, bytes }: Piece, size: number): Source {
  const piece = new MemorySource(bytes.buffer, bytes.byteOffset, bytes.length);
  return {
    size,
    window: (): Window => ({ bytes, view: viewOf(bytes), base: start }),
    slice: (offset, length) => bytes.subarray(offset - start, offset - start + length),
    copy: (offset, target) => piece.copy(offset - start, target),
  };
}

/** The bytes from `start` up to `end`, of which those in the tail are not fetched again. */
async function bytesAt(
  connection: Connection,
  tail: Piece,
  start: number,
  end: number,
): Promise<Uint8Array> {
  const known = tail.bytes.subarray(Math.max(0, start - tail.start), Math.max(0, end - tail.start));
  if (start >= tail.start) return known;
  return concatBytes([await connection.read(start, Math.min(end, tail.start)), known]);
}

async function refuseSection(connection: Connection, section: Section): Promise<never> {
  await connection.confirm();
  throw damagedSection(section);
}

/**
 * A short trailer has no TSUM, and neither has one from before that section. Its sections can be checked
 * only whole, so they pass through here once, and the checksums of their blocks are noted on the way.
 */
async function deriveSums(
  connection: Connection,
  tail: Piece,
  trailer: Trailer,
): Promise<Uint8Array> {
  const { bodyEnd, sections } = trailer;
  const sink = new SummingSink({ write: (): void => {} }, DERIVED_BLOCK_BYTES);
  const end = sections.at(-1)!.offset + sections.at(-1)!.length;
  const sums = sections.map(() => 0);
  for (let start = bodyEnd; start < end; start += MAX_REQUEST_BYTES) {
    const bytes = await bytesAt(connection, tail, start, Math.min(start + MAX_REQUEST_BYTES, end));
    sink.write(bytes);
    sections.forEach(({ offset, length }, i) => {
      const [from, to] = [Math.max(0, offset - start), Math.max(0, offset + length - start)];
      sums[i] = crc32(bytes.subarray(from, to), sums[i]);
    });
  }
  const damaged = sections.find(({ sum }, i) => sum !== sums[i]);
  return damaged === undefined ? sink.finish() : refuseSection(connection, damaged);
}

async function fetchEnds(connection: Connection): Promise<Piece[]> {
  const head = { start: 0, bytes: await connection.read(0, MIN_WINDOW_BYTES) };
  const { size } = connection;
  // This tells an error page, or a file of another kind, from one that has lost its trailer.
  findHeader(sourceOf(head, size));
  const start = size - MIN_TAIL_BYTES - Math.min(Math.ceil(size / 2 ** 14), MAX_SUMS_BYTES);
  if (start > head.bytes.length)
    return [head, { start, bytes: await connection.read(start, size) }];
  const rest = await connection.read(head.bytes.length, size);
  return [{ start: 0, bytes: concatBytes([head.bytes, rest]) }];
}

export async function fetchFrame(connection: Connection): Promise<Frame> {
  const pieces = await fetchEnds(connection);
  const { size } = connection;
  const tail = pieces.at(-1)!;
  const trailer = findFrame(sourceOf(tail, size));
  if (trailer !== undefined) checkTrailerVersion(trailer);
  const sums = findSection(trailer, 'SUMS');
  if (trailer === undefined || sums === undefined) {
    throw failure(
      'TRUNCATED',
      'the file has no trailer with checksums, which reading by ranges needs: it is cut short, or was written by Rust or without one; load it and store it again',
    );
  }
  connection.footer = tail.bytes.slice(-FOOTER_BYTES);

  const { bodyEnd, sections } = trailer;
  const last = sections.at(-1)!;
  const hasOwn = last.tag === 'TSUM' && last.length <= MAX_BLOCK_BYTES;
  const coveredEnd = hasOwn ? last.offset : last.offset + last.length;
  const rest = await bytesAt(connection, tail, coveredEnd, size);
  const own = rest.subarray(0, last.length);
  if (hasOwn && crc32(own) !== last.sum) await refuseSection(connection, last);
  const trailerSums = viewOf(hasOwn ? own : await deriveSums(connection, tail, trailer));
  blockBytesOf(trailerSums, trailerSums.byteLength, coveredEnd - bodyEnd);
  return { bodyEnd, sums, trailerSums, coveredEnd, rest, pieces };
}
