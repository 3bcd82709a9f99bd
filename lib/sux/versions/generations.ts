// How the stored structures differ between the versions of sux.

import { failure } from '../../support/errors.js';
import { describeValue } from '../../support/text.js';

/** Versions of sux that store every structure alike. */
export interface Generation {
  /** For messages. */
  readonly versions: string;
  /** The minor and patch numbers of its first version. */
  readonly since: readonly [number, number];
  /** A version of ε-serde whose files it reads; the default format if undefined. */
  readonly format: string | undefined;
  /** It has the Fixed selectors and `CountBitVec`, and no adaptive selector or `Rank9`. */
  readonly hasFixedSelectors: boolean;
  /** Its ε-serde stores every `Vec` as a boxed slice. */
  readonly boxesVectors: boolean;
  /** Words are no longer always `usize`; the unaligned wrappers exist; some names changed. */
  readonly hasWordTypes: boolean;
  /** The rear-coded list's strings end in NUL, where later ones have lengths. */
  readonly endsStringsInNul: boolean;
  readonly ratioField: 'ratio' | 'k';
  /** The default first const of the Const selectors. */
  readonly log2PerInventory: number;
}

export const CURRENT: Generation = {
  versions: '0.15',
  since: [15, 0],
  format: undefined,
  hasFixedSelectors: false,
  boxesVectors: true,
  hasWordTypes: true,
  endsStringsInNul: false,
  ratioField: 'ratio',
  log2PerInventory: 11,
};

/** Newest first. Each row says what differs from the row above. */
export const GENERATIONS: readonly Generation[] = (
  [
    { versions: '0.14', since: [14, 0], format: '0.12', log2PerInventory: 12 },
    { versions: '0.10.1 to 0.13', since: [10, 1], hasWordTypes: false },
    { versions: '0.10.0', since: [10, 0], format: '0.11', ratioField: 'k' },
    { versions: '0.9', since: [9, 0], endsStringsInNul: true },
    { versions: '0.4 to 0.8', since: [4, 0], format: '0.8', boxesVectors: false },
    { versions: '0.1 to 0.3', since: [1, 0], format: '0.4', hasFixedSelectors: true },
  ] satisfies Partial<Generation>[]
).reduce((rows, changes) => [...rows, { ...rows.at(-1)!, ...changes }], [CURRENT]);

/** That of sux 0.3.1, the last with the Fixed selectors. */
export const FIXED: Generation = GENERATIONS.at(-1)!;

/** A version without a patch number stands for its latest release. */
export function generationOf(version: unknown): Generation {
  const match = typeof version === 'string' ? /^0\.(\d+)(?:\.(\d+))?$/.exec(version) : null;
  const [minor, patch] = [Number(match?.[1]), Number(match?.[2] ?? Infinity)];
  const found = GENERATIONS.find(
    ({ since }) => minor > since[0] || (minor === since[0] && patch >= since[1]),
  );
  if (found !== undefined && minor <= CURRENT.since[0]) return found;
  throw failure(
    'VERSION',
    `sux must be a version of the Rust crate from '0.1' to '${CURRENT.versions}', got ${describeValue(version)}`,
  );
}
