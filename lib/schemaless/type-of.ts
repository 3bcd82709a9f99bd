// Finds the type of a file from the file alone.

import { typeOfRole, typeOfRustName } from '../extensions/table.js';
import { OpenSource } from '../format/open.js';
import { confirmedType, matches, spelledType, typeTextOf } from '../format/stored-type.js';
import { brokenTrailer, findOpeningMark } from '../format/trailer/broken-trailer.js';
import { type Reviver, parseTypeText } from '../format/trailer/parse-type.js';
import { checkTrailerVersion, findFrame } from '../format/trailer/trailer.js';
import { unboxedTypeHashOf } from '../format/v1/index.js';
import { BoundedCache } from '../support/bounded-cache.js';
import { failure } from '../support/errors.js';
import { printable } from '../support/text.js';
import type { Description, Struct } from '../types/description.js';
import { hashesOf } from '../types/hash/hashes.js';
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

const REVIVER: Reviver = reviver((type) => hashesOf(type).typeHash);
const FORMAT_1_REVIVER: Reviver = reviver(unboxedTypeHashOf);

/** The type of a trailer's text, with the library's own conversions. */
export function typeOfText(text: string): Description {
  return parseTypeText(text, REVIVER);
}

function typeFromName({ source, header, trailer }: OpenSource): Description {
  const type =
    typeOfRustName(header.typeName, (candidate) => matches(candidate, header)) ??
    spelledType(header);
  if (type !== undefined) return type;
  if (trailer !== undefined) checkTrailerVersion(trailer);
  const mark = findFrame(source) ? undefined : findOpeningMark(source);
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

export function typeOfSource(opened: OpenSource): Description {
  const { header } = opened;
  const text = typeTextOf(opened);
  const hashes = header.typeHash + header.alignHash;
  if (text === undefined)
    return recent.obtain(`${hashes} named ${header.typeName}`, () => typeFromName(opened));
  const revive = header.major === 1 ? FORMAT_1_REVIVER : REVIVER;
  return recent.obtain(`${hashes} described ${text}`, () => confirmedType(text, header, revive));
}
