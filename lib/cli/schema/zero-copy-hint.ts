// Points out the types that could be zero-copy and are not, as Rust's derive does.

import { printable } from '../../support/text.js';
import type { Derived, Description } from '../../types/description.js';
import { OWN_CRATE } from '../../types/identifier.js';
import { fieldsOf, isDerived, isZeroCopy, pathOf, typesIn } from '../../types/properties.js';
import { suxStructOf } from '../sux-types.js';

const MAX_NAMED = 8;

/** The library defines what is inside these, and nothing inside a phantom is stored. */
function isClosed(type: Description): boolean {
  const isExtension = type.kind === 'transform' && type.role !== undefined;
  return isExtension || type.kind === 'phantom' || suxStructOf(type) !== undefined;
}

/** The stored structs and enums that a user wrote, with those in the keys and values of maps. */
function definedIn(root: Description): Derived[] {
  return typesIn(root, isClosed).flatMap((type) => {
    if (isDerived(type)) return [type];
    return type.kind === 'transform' ? (type.definedBy?.args ?? []).flatMap(definedIn) : [];
  });
}

function couldBeZeroCopy(type: Derived): boolean {
  return (
    !type.zeroCopy &&
    type.module !== OWN_CRATE &&
    fieldsOf(type).every((field) => isZeroCopy(field.type))
  );
}

export function zeroCopyHint(root: Description): string | undefined {
  const derived = definedIn(root);
  // One definition serves all the uses of a generic type, so each of them must allow it.
  const deep = new Set(derived.filter((type) => !couldBeZeroCopy(type)).map(pathOf));
  const paths = [...new Set(derived.map(pathOf))].filter((path) => !deep.has(path));
  if (paths.length === 0) return undefined;
  const named = paths.slice(0, MAX_NAMED).map((path) => printable(path));
  const rest = paths.length > MAX_NAMED ? ` and ${paths.length - MAX_NAMED} more` : '';
  return `${named.join(', ')}${rest} could be zero-copy, which lets Rust map a vector of such values in place. That takes zeroCopy: true, or #[repr(C)] and #[epserde(zero_copy)], and storing the file again`;
}
