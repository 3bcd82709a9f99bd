import { sha256 } from '@noble/hashes/sha2.js';
import { xxh3 } from '../../format/v1/xxh3.js';
import { hexOfBytes } from '../../support/bytes.js';
import { memoize } from '../../support/memo.js';
import type { Description } from '../description.js';
import { alignHashInput } from './align-hash.js';
import { CURRENT, type Dialect, type TypeRules } from './rules.js';
import { typeHashInput } from './type-hash.js';

/** The two hashes of a header, in lower-case hex. */
export interface Hashes {
  readonly typeHash: string;
  readonly alignHash: string;
}

function digest(bytes: Uint8Array): string {
  return hexOfBytes(sha256(bytes));
}

export const hashesOf: (type: Description) => Hashes = memoize((type: Description): Hashes => ({
  typeHash: digest(typeHashInput(type, CURRENT.type)),
  alignHash: digest(alignHashInput(type, CURRENT)),
}));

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
