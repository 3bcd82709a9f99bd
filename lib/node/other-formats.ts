// The formats of files that are opened by mistake. A page's bundle has only what downloads go wrong with.
/* oxlint-disable no-control-regex */

import { type Lookalike, lookalike } from '../support/lookalike.js';

const compressed = (name: string, pattern: RegExp): Lookalike =>
  lookalike(name, pattern, `it is compressed with ${name}; decompress it first`);
const archive = (name: string, pattern: RegExp): Lookalike =>
  lookalike(name, pattern, `it is a ${name} archive; extract the file first`);
const foreign = (name: string, pattern: RegExp): Lookalike =>
  lookalike(
    name,
    pattern,
    `it is in the format of ${name}; read it with a library for that, and store the value`,
  );

/** By their first bytes, as Latin-1. */
export function otherFormats(): Lookalike[] {
  return [
    compressed('zstd', /^\x28\xb5\x2f\xfd/),
    compressed('xz', /^\xfd7zXZ\0/),
    compressed('bzip2', /^BZh[1-9]/),
    compressed('lz4', /^\x04\x22\x4d\x18/),
    archive('zip', /^PK(?:\x03\x04|\x05\x06)/),
    archive('7z', /^7z\xbc\xaf\x27\x1c/),
    foreign('Parquet', /^PAR1/),
    foreign('Arrow', /^ARROW1/),
    foreign('NumPy', /^\x93NUMPY/),
    foreign('SQLite', /^SQLite format 3/),
    lookalike('annex', /^\/annex\/objects\//, 'it is a git-annex pointer; run "git annex get"'),
  ];
}
