// Finds the type of a file from the file alone.

import type { Source } from '../codec/source.js';
import { failure } from '../errors.js';
import { parseHeader } from '../format/header.js';
import type { Reviver } from '../format/parse-type.js';
import { confirmedType, matches, spelledType, typeTextOf } from '../format/stored-type.js';
import { checkTrailerVersion, findTrailer } from '../format/trailer.js';
import { hashesOf } from '../hash/hashes.js';
import { suxTypeNamed } from '../sux/recognize.js';
import { printable } from '../text.js';
import type { Description, Struct } from '../types/description.js';
import { storedTypeName } from '../types/type-name.js';
import { reviveRole } from './roles.js';

const MAX_KNOWN_TYPES = 64;

/** Types by their header and description, so that a second open reuses their hashes and codecs. */
const known = new Map<string, Description>();

function reviveStruct(struct: Struct): Description {
  if (!struct.module.startsWith('sux::')) return struct;
  const isSame = (candidate: Description): boolean =>
    hashesOf(candidate).typeHash === hashesOf(struct).typeHash;
  return suxTypeNamed(storedTypeName(struct), isSame) ?? struct;
}

export const REVIVER: Reviver = { role: reviveRole, struct: reviveStruct };

export function typeOfSource(source: Source): Description {
  const header = parseHeader(source);
  const trailer = findTrailer(source, header.byteLength);
  const text = typeTextOf(source, trailer);
  const key = `${header.typeHash}${header.alignHash}${text === undefined ? `name ${header.typeName}` : `type ${text}`}`;
  const type =
    known.get(key) ??
    (text === undefined
      ? (suxTypeNamed(header.typeName, (candidate) => matches(candidate, header)) ??
        spelledType(header))
      : confirmedType(text, header, REVIVER));
  if (type === undefined) {
    if (trailer !== undefined) checkTrailerVersion(trailer);
    throw failure(
      'UNKNOWN_TYPE',
      `the file holds ${printable(header.typeName)}, and has no trailer to describe it (or has lost it by being cut short); define that type and pass it, as in Type.mmap(path)`,
    );
  }
  if (!known.has(key) && known.size === MAX_KNOWN_TYPES) known.delete(known.keys().next().value!);
  known.set(key, type);
  return type;
}
