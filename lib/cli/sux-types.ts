import type { Description, Struct } from '../types/description.js';
import { withoutTransforms } from '../types/properties.js';

/** The struct of a type whose values are one of the classes of `epserde/sux`. */
export function suxStructOf(type: Description): Struct | undefined {
  if (type.kind !== 'transform' || type.role !== undefined) return undefined;
  const stored = withoutTransforms(type);
  return stored.kind === 'struct' && stored.module.startsWith('sux::') ? stored : undefined;
}
