import { textOfUnits } from '../../support/bytes.js';

// What people give by mistake in the place of ε-serde data.
/* oxlint-disable no-control-regex */

const compressed = (tool: string): string => `it is compressed with ${tool}; decompress it first`;
const archive = (kind: string): string => `it is a ${kind} archive; extract the file first`;
const foreign = (format: string): string =>
  `it is in the format of ${format}; read it with a library for that, and store the value`;

/** By their first bytes, as Latin-1. */
const BINARIES: readonly (readonly [RegExp, string])[] = [
  [/^\x1f\x8b/, 'it is gzipped; decompress it first'],
  [/^\x28\xb5\x2f\xfd/, compressed('zstd')],
  [/^\xfd7zXZ\0/, compressed('xz')],
  [/^BZh[1-9]/, compressed('bzip2')],
  [/^\x04\x22\x4d\x18/, compressed('lz4')],
  [/^PK(?:\x03\x04|\x05\x06)/, archive('zip')],
  [/^7z\xbc\xaf\x27\x1c/, archive('7z')],
  [/^PAR1/, foreign('Parquet')],
  [/^ARROW1/, foreign('Arrow')],
  [/^\x93NUMPY/, foreign('NumPy')],
  [/^SQLite format 3/, foreign('SQLite')],
  [/^\0{16}/, 'it begins with zeros, as an unfinished download or copy may; get it again'],
];

/** By their first characters. */
const TEXTS: readonly (readonly [RegExp, string])[] = [
  [/^version https:\/\/git-lfs/, 'it is a Git LFS pointer; run "git lfs pull"'],
  [/^\/annex\/objects\//, 'it is a git-annex pointer; run "git annex get"'],
  [/^\s*[[{"]/, 'it looks like JSON; parse it and store the value'],
  [
    /^\s*<[!?a-z]/i,
    'it looks like HTML or XML, such as the page of a failed download; get it again',
  ],
  [/^epserde /, 'it was converted as if it were text; copy it again as binary'],
];

/** Drops a byte order mark, and the zeros that UTF-16 and UTF-32 put between ASCII characters. */
function asAscii(bytes: string): string {
  return bytes.replaceAll('\0', '').replace(/^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)/, '');
}

/** Says what data that begins so is, and what to do about it. */
export function describeLookalike(start: Uint8Array): string | undefined {
  const bytes = textOfUnits(start);
  const text = asAscii(bytes);
  return (BINARIES.find(([pattern]) => pattern.test(bytes)) ??
    TEXTS.find(([pattern]) => pattern.test(text)))?.[1];
}
