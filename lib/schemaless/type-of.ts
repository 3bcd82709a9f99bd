// Finds the type of a file from the file alone.

import { recognizeNested, unsupported } from '#sux';
import { typeOfRole, typeOfRustName, wholeType } from '../extensions/registry.js';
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

/** A built-in type with an extension's struct inside. */
const NESTED_NAME = /^(core::|alloc::|\[).*\b(sux::|eps::Any)/;

/** A way to revive types, and those that it gave lately. Using a type again reuses its hashes and its generated code. */
interface Revival {
  /** Is applied to each type that an extension gives. */
  readonly finish: (type: Description) => Description;
  readonly recent: BoundedCache<Description>;
}

const FOR_READING: Revival = { finish: (type) => type, recent: new BoundedCache(64) };
const WHOLE: Revival = { finish: wholeType, recent: /* @__PURE__ */ new BoundedCache(64) };

function reviver({ finish }: Revival, isFormat1: boolean): Reviver {
  const hashOf = (type: Description): string =>
    isFormat1 ? unboxedTypeHashOf(type) : hashesOf(type).typeHash;
  const reviveStruct = (struct: Struct): Description => {
    const isSame = (candidate: Description): boolean => hashOf(candidate) === hashOf(struct);
    const context = { recognize: typeOfRustName, finish, stored: struct };
    return finish(typeOfRustName(storedTypeName(struct), isSame, context) ?? struct);
  };
  return { role: (role, stored) => finish(typeOfRole(role, stored)), struct: reviveStruct };
}

/** The type of a trailer's text, with the library's own conversions. */
export function typeOfText(text: string): Description {
  return parseTypeText(text, reviver(WHOLE, false));
}

function typeFromName({ source, header, trailer }: OpenSource, { finish }: Revival): Description {
  const { typeName } = header;
  const fits = (candidate: Description): boolean => matches(candidate, header);
  const context = { recognize: typeOfRustName, finish };
  const type =
    typeOfRustName(typeName, fits, context) ??
    spelledType(header) ??
    (NESTED_NAME.test(typeName) ? recognizeNested(typeName, fits, context) : undefined);
  if (type !== undefined) return finish(type);
  if (trailer !== undefined) checkTrailerVersion(trailer);
  const mark = findFrame(source) ? undefined : findOpeningMark(source);
  if (mark !== undefined) throw brokenTrailer(source, mark);
  const name = printable(typeName);
  if (trailer === undefined && INFERRED_NAME.test(typeName)) {
    throw failure(
      'TRUNCATED',
      `the file holds the inferred type ${name}, and has lost the trailer that describes it, unless you said to ignore it; get the file again, or define that type and pass it, as in Type.mmap(path)`,
    );
  }
  const lack = typeName.includes('sux::') && unsupported(typeName);
  if (lack) throw lack;
  throw failure(
    'UNKNOWN_TYPE',
    `the file holds ${name}, and has no sound trailer to describe it; define that type and pass it, as in Type.mmap(path), or get the file again if it was stored with one`,
  );
}

function revivedType(opened: OpenSource, revival: Revival): Description {
  const { header } = opened;
  const { recent } = revival;
  const text = typeTextOf(opened);
  const hashes = header.typeHash + header.alignHash;
  if (text === undefined)
    return recent.obtain(`${hashes} named ${header.typeName}`, () => typeFromName(opened, revival));
  return recent.obtain(`${hashes} described ${text}`, () =>
    confirmedType(text, header, reviver(revival, header.major === 1)),
  );
}

/** The type of a source, with all that the writers, `verify` and the command need. */
export function typeOfSource(opened: OpenSource): Description {
  return revivedType(opened, WHOLE);
}

/** The same type for a load. It refers to no writer, so a bundle that only opens files has none. */
export function readableTypeOf(opened: OpenSource): Description {
  return revivedType(opened, FOR_READING);
}
