import { sha256 } from '@noble/hashes/sha2.js';
import { memoize } from '../memo.js';
import type { Description } from '../types/description.js';
import { alignHashInput } from './align-hash.js';
import { typeHashInput } from './type-hash.js';

/** The two hashes of a header, in lower-case hex. */
export interface Hashes {
  readonly typeHash: string;
  readonly alignHash: string;
}

function digest(bytes: Uint8Array): string {
  return Buffer.from(sha256(bytes)).toString('hex');
}

export const hashesOf: (type: Description) => Hashes = memoize((type: Description): Hashes => ({
  typeHash: digest(typeHashInput(type)),
  alignHash: digest(alignHashInput(type)),
}));
