// Tries a Rust name in each generation. The name is untrusted and only suggests candidates, which the
// caller confirms by their hashes.

import { BoundedCache } from '../../support/bounded-cache.js';
import { ifPossible } from '../../support/errors.js';
import { memoize } from '../../support/memo.js';
import { freezeType } from '../../types/define.js';
import type { Description, Struct } from '../../types/description.js';
import { type TypeSyntax, parseSyntax } from '../../types/parse-syntax.js';
import { withoutTransforms } from '../../types/properties.js';
import type { Accepts } from '../on-request.js';
import { CURRENT, GENERATIONS, type Generation } from './generations.js';
import type { VersionedType } from './versioned-type.js';

/** Made as they are needed; `undefined` where a generation has no such type. */
type Candidates = Map<Generation, Description | undefined>;

const candidatesByName = new BoundedCache<Candidates>(512);

const inAnotherModule: (type: Description) => Description = memoize(
  (type: Description): Description =>
    freezeType({ ...(withoutTransforms(type) as Struct), module: 'sux' }),
);

/**
 * The accepted type of the newest generation that has one. Where `typeNamed` depends on more than the
 * name, `candidates` must be a new map.
 */
export function recognizeByName(
  typeNamed: (type: TypeSyntax, generation: Generation) => VersionedType,
  typeName: string,
  accepts: Accepts,
  candidates: Candidates = candidatesByName.obtain(typeName, () => new Map()),
): Description | undefined {
  for (const generation of GENERATIONS) {
    if (!candidates.has(generation)) {
      const made = ifPossible(() => {
        // Rust reads an empty list of arguments, but never prints one.
        const syntax = typeName.includes('<>') ? undefined : parseSyntax(typeName);
        return syntax && typeNamed(syntax, generation).type.description;
      });
      candidates.set(generation, made);
    }
    const candidate = candidates.get(generation);
    if (candidate === undefined || !accepts(candidate)) continue;
    // sux 0.14 has the structs of 0.15, but writes format 1, whose hashes ignore modules. Telling
    // the two apart lets the value be stored again for the version that wrote it.
    if (generation !== CURRENT || !accepts(inAnotherModule(candidate))) return candidate;
  }
  return undefined;
}
