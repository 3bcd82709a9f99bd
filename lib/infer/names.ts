// Makes Rust names for structs and fields out of a value's keys, which may be any text.

import { UniqueNames } from '../support/unique-names.js';
import { OWN_CRATE, toIdentifier } from '../types/identifier.js';

/** Names that the Rust source of an inferred type needs for other things. */
export const RESERVED_NAMES: readonly string[] =
  'Map Entry Dynamic AlignedDynamic Option Vec String Box Self Epserde'.split(' ');

/** `hint` is the key that holds the struct. */
export function structPath(hint: string, names: UniqueNames): string {
  const name = (hint.match(/[A-Za-z\d]+/g) ?? [])
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
    .join('')
    .slice(-40);
  return `${OWN_CRATE}::${names.claim(/^[A-Z]/.test(name) ? name : `Struct${name}`)}`;
}

/** A key that is an identifier is its own name. */
export function fieldNames(keys: readonly string[]): string[] {
  const isKept = (key: string): boolean => toIdentifier(key)?.replace(/^r#/, '') === key;
  const names = new UniqueNames(keys.filter(isKept));
  return keys.map((key) => {
    if (isKept(key)) return key;
    const plain = key.replace(/\W/g, '_');
    return names.claim(toIdentifier(plain) === undefined ? `field_${plain}` : plain);
  });
}
