// Makes Rust's names for fields and variants whose keys are no identifiers.

import { MAX_IDENTIFIER_LENGTH } from '../support/limits.js';
import { unicodePattern } from '../support/text.js';
import { UniqueNames } from '../support/unique-names.js';
import { toIdentifier } from './identifier.js';

const notInIdentifier = unicodePattern(String.raw`\P{XID_Continue}`);

/** Only the name is hashed, so signs are spelled by their codes: `+` must not pass for `*`. */
function madeName(key: string): string {
  const spelled = Array.from(key.slice(0, MAX_IDENTIFIER_LENGTH), (char) => {
    if (/[\w .-]/.test(char)) return char.replace(/\W/, '_');
    return notInIdentifier().test(char) ? `_x${char.codePointAt(0)!.toString(16)}` : char;
  });
  // Room is left for a prefix and a number.
  const name = spelled
    .join('')
    .normalize('NFC')
    .slice(0, MAX_IDENTIFIER_LENGTH - 16);
  return toIdentifier(name) ?? `field_${name.replace(/[\ud800-\udbff]$/, '')}`;
}

/** Rust's names for the keys of fields or variants. A key that is an identifier is its own name. */
export function rustNames(keys: readonly string[]): string[] {
  const names = new Map(keys.map((key) => [key, toIdentifier(key)]));
  const taken = new UniqueNames([...names.values()].filter((name) => name !== undefined));
  // In sorted order, keys that come to the same name are numbered alike wherever they stand.
  for (const key of keys.filter((each) => names.get(each) === undefined).toSorted())
    names.set(key, taken.claim(madeName(key)));
  return keys.map((key) => names.get(key)!);
}
