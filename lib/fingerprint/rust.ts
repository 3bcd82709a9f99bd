// Describes by its spelling any type that a fingerprint covers, whether or not it can be stored.

import { makeType } from '../api/builtin-types.js';
import { describeValue, quoted } from '../support/text.js';
import { type AnyType, type Type, descriptionOf } from '../api/type.js';
import { defineMarker, refuse } from '../types/define.js';
import type { Description } from '../types/description.js';
import { toIdentifier } from '../types/identifier.js';
import { epserdeVocabulary, parseType } from '../types/parse-name.js';
import { standardPathsOf } from './standard-library.js';

/** A type that is described for its fingerprints only. It has no values to store. */
export type UnstorableType = Type<never, unknown, unknown, false>;

/** The marker of an enum with no variants is named by its definition, as `eps.enum` has none. */
const EMPTY_ENUM = /^\s*enum\s+([^\s{]+)\s*\{\s*\}\s*$/;

/** Stands in the text for a type that was interpolated. */
const HOLE = /__type_(\d+)/;

export function emptyEnumName(markerName: string): string | undefined {
  return EMPTY_ENUM.exec(markerName)?.[1];
}

function foreignType(path: readonly string[], args: Description[]): Description | undefined {
  if (!path.every((segment) => /^\w+$/.test(segment))) return undefined;
  const [standard, other] = standardPathsOf(path);
  if (other !== undefined) refuse(`${path.join('::')} can mean ${standard} or ${other}; say which`);
  return defineMarker(standard ?? path.join('::'), args);
}

function parse(text: string, holes: readonly Description[]): Description {
  const emptyEnum = toIdentifier(emptyEnumName(text) ?? '');
  if (emptyEnum !== undefined) return defineMarker(`enum ${emptyEnum} {}`);
  return parseType(text, {
    named(path, args): Description | undefined {
      const hole = HOLE.exec(path.join('::'));
      if (hole === null) return epserdeVocabulary().named(path, args) ?? foreignType(path, args);
      return hole[0] === hole.input && args.length === 0 ? holes[Number(hole[1])] : undefined;
    },
    pointer: (prefix, target): Description =>
      epserdeVocabulary().pointer(prefix, target) ?? defineMarker(prefix, [target]),
    complaint: (): string =>
      `${quoted(text.replace(new RegExp(` ?${HOLE.source} ?`, 'g'), '…'))} does not spell a Rust type made of paths, tuples, arrays, slices, references, pointers and functions`,
  });
}

/** The description of a type, or of Rust's spelling of one. */
export function describe(type: unknown, role: string): Description {
  return typeof type === 'string' ? parse(type, []) : descriptionOf(type, role);
}

/**
 * A type from its spelling in Rust: `rust('ActorId')`, or with other types inside it,
 * ``rust`BTreeMap<String, ${User}>` ``. An unknown name is refused only when a hash needs it.
 */
export function rust(
  spelling: string | TemplateStringsArray,
  ...types: (AnyType | string)[]
): UnstorableType {
  return makeType(() => {
    const pieces: unknown = typeof spelling === 'string' ? [spelling] : spelling;
    if (!Array.isArray(pieces) || !pieces.every((piece) => typeof piece === 'string')) {
      refuse(`rust takes the spelling of a type, got ${describeValue(spelling)}`);
    }
    if (pieces.length !== types.length + 1) {
      refuse('to put a type inside a spelling, use a template: rust`Box<${T}>`');
    }
    return parse(
      pieces.reduce((text, piece, i) => `${text} __type_${i - 1} ${piece}`),
      types.map((type) => describe(type, 'a part of a spelling')),
    );
  });
}
