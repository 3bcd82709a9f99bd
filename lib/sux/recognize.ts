// Finds the types of sux structures for the calls that have no schema in hand.

import { EpserdeError } from '../support/errors.js';
import { memoize } from '../support/memo.js';
import { freezeType } from '../types/define.js';
import type { Description, Struct } from '../types/description.js';
import { withoutTransforms } from '../types/properties.js';
import { CURRENT, GENERATIONS, type Generation } from './generations.js';
import { remember } from './layout.js';
import { layoutNamed } from './named-layout.js';
import { type RustName, parseRustName } from './rust-name.js';

interface Candidates {
  readonly name: RustName;
  /** Made as they are needed; `null` where a generation has no such type. */
  readonly byGeneration: Map<Generation, Description | null>;
}

const candidatesByName = new Map<string, Candidates>();

function candidatesFor(typeName: string): Candidates | undefined {
  const known = candidatesByName.get(typeName);
  if (known !== undefined) return known;
  const name = parseRustName(typeName);
  return name && remember(candidatesByName, typeName, { name, byGeneration: new Map() });
}

function candidateIn(
  { name, byGeneration }: Candidates,
  generation: Generation,
): Description | null {
  if (!byGeneration.has(generation)) {
    try {
      byGeneration.set(generation, layoutNamed(name, generation).type.description);
    } catch (error) {
      if (!(error instanceof EpserdeError)) throw error;
      byGeneration.set(generation, null);
    }
  }
  return byGeneration.get(generation)!;
}

const inAnotherModule: (type: Description) => Description = memoize(
  (type: Description): Description =>
    freezeType({ ...(withoutTransforms(type) as Struct), module: 'sux' }),
);

/**
 * The type (with its class transform) that has this Rust type name. It tries the layouts of each sux
 * generation and returns the first that `accepts` (the caller compares hashes, in whatever format the
 * file has). Undefined, quickly, for a name that is not sux's. The name is untrusted.
 */
export function suxTypeNamed(
  typeName: string,
  accepts: (candidate: Description) => boolean,
): Description | undefined {
  const candidates = typeName.startsWith('sux::') ? candidatesFor(typeName) : undefined;
  if (candidates === undefined) return undefined;
  for (const generation of GENERATIONS) {
    const candidate = candidateIn(candidates, generation);
    if (candidate === null || !accepts(candidate)) continue;
    // sux 0.14 has the structs of 0.15 in format 1, which shows in that modules are not hashed.
    // Telling them apart lets the value be stored again for the version that wrote it.
    if (generation !== CURRENT || !accepts(inAnotherModule(candidate))) return candidate;
  }
  return undefined;
}
