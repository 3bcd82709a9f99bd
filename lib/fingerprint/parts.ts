// What the two fingerprints share: the limits of Rust's impls, and the paths in their refusals.

import { within } from '../support/errors.js';
import { printable } from '../support/text.js';
import { refuse } from '../types/define.js';
import type { Description } from '../types/description.js';
import { valueTypeName } from '../types/type-name.js';

const MAX_ARRAY_LENGTH = 32;
const MAX_TUPLE_LENGTH = 12;

export function refuseType(crate: string, type: Description, hint: string = ''): never {
  refuse(`the crate ${crate} has no hash for ${printable(valueTypeName(type))}${hint}`);
}

/** Both crates list their impls for arrays and tuples one length at a time. */
export function checkLength(crate: string, type: Description): void {
  if (type.kind === 'array' && type.length > MAX_ARRAY_LENGTH) {
    refuseType(crate, type, `; its arrays have up to ${MAX_ARRAY_LENGTH} items`);
  }
  if (type.kind === 'marker' && type.name === '()' && type.args.length > MAX_TUPLE_LENGTH) {
    refuseType(crate, type, `; its tuples have up to ${MAX_TUPLE_LENGTH} members`);
  }
}

/** Visits fields or variants, and adds to an error which one it is about. */
export function mapParts<Part extends { readonly key: string }, Result>(
  parts: readonly Part[],
  visit: (part: Part) => Result,
  arePositional: boolean = false,
): Result[] {
  return parts.map((part, position) => {
    try {
      return visit(part);
    } catch (error) {
      throw within(error, arePositional ? position : part.key);
    }
  });
}
