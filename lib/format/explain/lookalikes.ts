import { otherFormats } from '#platform';
import { textOfUnits } from '../../support/bytes.js';
import { failure } from '../../support/errors.js';
import { type Lookalike, lookalike } from '../../support/lookalike.js';
import { describeValue } from '../../support/text.js';

// What people give by mistake in the place of ε-serde data.
/* oxlint-disable no-control-regex */

/** By their first bytes, as Latin-1. */
const BINARIES: readonly Lookalike[] = [
  lookalike('gzip', /^\x1f\x8b/, 'it is gzipped; decompress it first'),
  lookalike(
    'zeros',
    /^\0{16}/,
    'it begins with zeros, as an unfinished download or copy may; get it again',
  ),
];

/** By their first characters. */
const TEXTS: readonly Lookalike[] = [
  lookalike('lfs', /^version https:\/\/git-lfs/, 'it is a Git LFS pointer; run "git lfs pull"'),
  lookalike('JSON', /^\s*[[{"]/, 'it looks like JSON; parse it and store the value'),
  lookalike(
    'HTML',
    /^\s*<[!?a-z]/i,
    'it looks like HTML or XML, such as the page of a failed download; get it again',
  ),
  lookalike('epserde', /^epserde /, 'it was converted as if it were text; copy it again as binary'),
];

/** Drops a byte order mark, and the zeros that UTF-16 and UTF-32 put between ASCII characters. */
function asAscii(bytes: string): string {
  return bytes.replaceAll('\0', '').replace(/^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)/, '');
}

export function findLookalike(start: Uint8Array): Lookalike | undefined {
  const bytes = textOfUnits(start);
  const text = asAscii(bytes);
  return (
    [...BINARIES, ...otherFormats()].find(({ pattern }) => pattern.test(bytes)) ??
    TEXTS.find(({ pattern }) => pattern.test(text))
  );
}

/** The error for data that begins so, which says what it is and what to do about it. */
export function notEpserde(start: Uint8Array): Error {
  const hint = findLookalike(start)?.advice ?? 'it does not begin with "epserde "';
  return failure('INVALID_MAGIC', `this is not ε-serde data: ${hint}`);
}

/** The error for an argument that should have been bytes. */
export function notBytes(given: unknown): Error {
  const what = describeValue(given);
  let cure =
    typeof given === 'string' || what.endsWith(' URL') ? '; open a path with mmap or loadFull' : '';
  if (/ (Response|Blob|File|Promise)$/.test(what))
    cure = '; await its bytes, as in await response.arrayBuffer()';
  return failure(
    'INVALID_VALUE',
    `expected a Uint8Array, a Buffer or an ArrayBuffer, got ${what}${cure}`,
  );
}

export function bigEndian(): Error {
  return failure(
    'ENDIANNESS',
    'the data was written on a big-endian machine; write it again on a little-endian one',
  );
}
