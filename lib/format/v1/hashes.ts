import { memoize } from '../../support/memo.js';
import type { Description } from '../../types/description.js';
import { alignHashInput } from '../../types/hash/align-hash.js';
import type { TypeRules } from '../../types/hash/rules.js';
import { typeHashInput } from '../../types/hash/type-hash.js';
import type { Dialect } from './dialects.js';
import { xxh3 } from './xxh3.js';

/** A hash of format 1 is a `u64`, and is spelled as that number. */
function shortDigest(bytes: Uint8Array): string {
  return xxh3(bytes).toString(16).padStart(16, '0');
}

/** The type hash of format 1. */
export const shortTypeHashOf: (rules: TypeRules) => (type: Description) => string = memoize(
  (rules: TypeRules) => memoize((type: Description) => shortDigest(typeHashInput(type, rules))),
);

/** The alignment hash of format 1. */
export function shortAlignHashOf(type: Description, dialect: Dialect): string {
  return shortDigest(alignHashInput(type, dialect));
}
