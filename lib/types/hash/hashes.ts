import { sha256 } from '@noble/hashes/sha2.js';
import { hexOfBytes } from '../../support/bytes.js';
import { memoize } from '../../support/memo.js';
import type { Description } from '../description.js';
import { alignHashInput } from './align-hash.js';
import { CURRENT_RULES } from './rules.js';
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
  typeHash: digest(typeHashInput(type, CURRENT_RULES.type)),
  alignHash: digest(alignHashInput(type, CURRENT_RULES)),
}));
