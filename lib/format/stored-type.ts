// The type that a file itself declares.

import { textOfBytes } from '#platform';
import {
  type EpserdeError,
  failure,
  ifPossible,
  invalidData,
  isFailure,
} from '../support/errors.js';
import { checkTypeTextSize } from '../support/limits.js';
import type { Description } from '../types/description.js';
import { parseType } from '../types/parse-name.js';
import type { Header } from './header.js';
import { OpenSource } from './open.js';
import { candidateShapes } from './stored-form.js';
import { crc32 } from './trailer/crc32.js';
import { type Reviver, parseTypeText } from './trailer/parse-type.js';
import { type Section, findSection } from './trailer/trailer.js';

export function damagedSection({ tag, offset, length }: Section): EpserdeError {
  const name = /^\w{4}$/.test(tag) ? `${tag} section` : 'section';
  return failure(
    'CHECKSUM',
    `the trailer's ${name}, bytes ${offset} to ${offset + length - 1}, is damaged; get or store the file again`,
  );
}

/** The JSON of the type in a trailer. */
export function typeTextOf({ source, trailer }: OpenSource): string | undefined {
  const section = findSection(trailer, 'TYPE');
  if (section === undefined) return undefined;
  checkTypeTextSize(section.length);
  const bytes = source.slice(section.offset, section.length);
  // The header's hashes do not cover how values look in JavaScript, so this sum must.
  if (crc32(bytes) !== section.sum) throw damagedSection(section);
  return textOfBytes(bytes);
}

export function matches(type: Description, header: Header): boolean {
  try {
    return typeof candidateShapes(type, header) !== 'string';
  } catch (error) {
    if (isFailure(error, 'INVALID_TYPE')) return false;
    throw error;
  }
}

/** The type of a trailer, once the header's hashes confirm it. */
export function confirmedType(text: string, header: Header, revive: Reviver): Description {
  const type = parseTypeText(text, revive);
  if (matches(type, header)) return type;
  throw invalidData("the trailer's type does not have the header's hashes");
}

/** The type that a header's name spells in full, if its hashes confirm it. */
export function spelledType(header: Header): Description | undefined {
  return ifPossible(() => {
    const type = parseType(header.typeName);
    return matches(type, header) ? type : undefined;
  });
}
