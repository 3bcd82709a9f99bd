// Finds the type of a file from the file alone.

import type { Source } from '../codec/bytes/source.js';
import { typeOfRole, typeOfRustName } from '../extensions/table.js';
import { type Ends, findEnds } from '../format/decode.js';
import type { Header } from '../format/header.js';
import { confirmedType, matches, spelledType, typeTextOf } from '../format/stored-type.js';
import { NEAR_THE_END, brokenTrailer, findOpeningMark } from '../format/trailer/broken-trailer.js';
import type { Reviver } from '../format/trailer/parse-type.js';
import { type Trailer, checkTrailerVersion, findFrame } from '../format/trailer/trailer.js';
import { BoundedCache } from '../support/bounded-cache.js';
import { failure } from '../support/errors.js';
import { printable } from '../support/text.js';
import type { Description, Struct } from '../types/description.js';
import { hashesOf, shortTypeHashOf } from '../types/hash/hashes.js';
import { DIALECTS } from '../types/hash/rules.js';
import { OWN_CRATE } from '../types/identifier.js';
import { storedTypeName } from '../types/type-name.js';

const INFERRED_NAME = new RegExp(String.raw`(?<![\w:])${OWN_CRATE}::`);

/** Using a type again reuses its hashes and its generated code. */
const recent = new BoundedCache<Description>(64);

function reviver(hashOf: (type: Description) => string): Reviver {
  const reviveStruct = (struct: Struct): Description => {
    const isSame = (candidate: Description): boolean => hashOf(candidate) === hashOf(struct);
    return typeOfRustName(storedTypeName(struct), isSame) ?? struct;
  };
  return { role: typeOfRole, struct: reviveStruct };
}

export const REVIVER: Reviver = reviver((type) => hashesOf(type).typeHash);

/** Format 1 may tell a `Vec` from a boxed slice, and the hashes of ε-serde 0.8 always do. */
const FORMAT_1_REVIVER: Reviver = reviver((type) =>
  shortTypeHashOf(DIALECTS.find(({ since }) => since[0] === 8)!.type)(type),
);

function typeFromName(source: Source, header: Header, trailer: Trailer | undefined): Description {
  const type =
    typeOfRustName(header.typeName, (candidate) => matches(candidate, header)) ??
    spelledType(header);
  if (type !== undefined) return type;
  if (trailer !== undefined) checkTrailerVersion(trailer);
  const mark = findFrame(source) ? undefined : findOpeningMark(source, NEAR_THE_END);
  if (mark !== undefined) throw brokenTrailer(source, mark);
  const name = printable(header.typeName);
  if (trailer === undefined && INFERRED_NAME.test(header.typeName)) {
    throw failure(
      'TRUNCATED',
      `the file holds the inferred type ${name}, and has lost the trailer that describes it, unless you said to ignore it; get the file again, or define that type and pass it, as in Type.mmap(path)`,
    );
  }
  throw failure(
    'UNKNOWN_TYPE',
    `the file holds ${name}, and has no sound trailer to describe it; define that type and pass it, as in Type.mmap(path), or get the file again if it was stored with one`,
  );
}

export function typeOfSource(
  source: Source,
  { header, trailer }: Ends = findEnds(source),
): Description {
  const text = typeTextOf(source, trailer);
  const hashes = header.typeHash + header.alignHash;
  if (text === undefined)
    return recent.obtain(`${hashes} named ${header.typeName}`, () =>
      typeFromName(source, header, trailer),
    );
  const revive = header.major === 1 ? FORMAT_1_REVIVER : REVIVER;
  return recent.obtain(`${hashes} described ${text}`, () => confirmedType(text, header, revive));
}
