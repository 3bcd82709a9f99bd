import { memoize } from '../../support/memo.js';
import type { Description } from '../description.js';
import { alignHashInput } from './align-hash.js';
import { CURRENT_RULES } from './rules.js';
import { sha256 } from './sha256.js';
import { typeHashInput } from './type-hash.js';

/** The two hashes of a header, in lower-case hex. */
export interface Hashes {
  readonly typeHash: string;
  readonly alignHash: string;
}

export const hashesOf: (type: Description) => Hashes = memoize((type: Description): Hashes => ({
  typeHash: sha256(typeHashInput(type, CURRENT_RULES.type)),
  alignHash: sha256(alignHashInput(type, CURRENT_RULES)),
}));
