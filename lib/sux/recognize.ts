// Finds the type of a structure from its Rust name, for the calls that have no type in hand. The
// name is untrusted and only suggests candidates, which the caller confirms by their hashes.

import { BoundedCache } from '../support/bounded-cache.js';
import { ifPossible } from '../support/errors.js';
import { memoize } from '../support/memo.js';
import { freezeType } from '../types/define.js';
import type { Description, Struct } from '../types/description.js';
import { type TypeSyntax, parseSyntax } from '../types/parse-syntax.js';
import { withoutTransforms } from '../types/properties.js';
import { bitsNamed, eliasFanoNamed, rearCodedNamed, vectorNamed } from './named-types.js';
import { CURRENT, GENERATIONS, type Generation } from './versions/generations.js';
import type { VersionedType } from './versions/versioned-type.js';

export { recognizeSignedFunc } from './functions/signed-func.js';
export { recognizeVFilter } from './functions/vfilter.js';
export { recognizeVFunc } from './functions/vfunc.js';

type Accepts = (candidate: Description) => boolean;

/** Made as they are needed; `undefined` where a generation has no such type. */
const candidatesByName = new BoundedCache<Map<Generation, Description | undefined>>(512);

const inAnotherModule: (type: Description) => Description = memoize(
  (type: Description): Description =>
    freezeType({ ...(withoutTransforms(type) as Struct), module: 'sux' }),
);

/** The accepted type of the newest generation that has one. */
function recognize(
  typeNamed: (type: TypeSyntax, generation: Generation) => VersionedType,
  typeName: string,
  accepts: Accepts,
): Description | undefined {
  const candidates = candidatesByName.obtain(typeName, () => new Map());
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

export function recognizeVector(typeName: string, accepts: Accepts): Description | undefined {
  return recognize(vectorNamed, typeName, accepts);
}

export function recognizeRankSelect(typeName: string, accepts: Accepts): Description | undefined {
  return recognize(bitsNamed, typeName, accepts);
}

export function recognizeEliasFano(typeName: string, accepts: Accepts): Description | undefined {
  return recognize(eliasFanoNamed, typeName, accepts);
}

export function recognizeRearCoded(typeName: string, accepts: Accepts): Description | undefined {
  return recognize(rearCodedNamed, typeName, accepts);
}
