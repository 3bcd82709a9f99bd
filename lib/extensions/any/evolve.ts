// Reads `eps.any` from a file of another type.

import { defineTransform } from '../../types/define.js';
import type { Description } from '../../types/description.js';
import { OWN_CRATE } from '../../types/identifier.js';
import { pathOf, typesIn } from '../../types/properties.js';
import { reviveDynamic } from '../dynamic/index.js';
import { encodeAny } from './write.js';

/** Irregular data, and data that needs no conversion, keep the values that their own types give. */
export function evolveAny(stored: Description, any: Description): Description | undefined {
  if (stored.kind === 'transform' && stored.role === 'dynamic') return reviveDynamic(stored.item);
  const bare = stored.kind === 'transform' && stored.role === 'any' ? stored.item : stored;
  if (bare.kind === 'struct' && pathOf(bare) === `${OWN_CRATE}::Any`) return any;
  if (typesIn(stored).some(({ kind }) => kind === 'transform')) return undefined;
  return defineTransform(stored, {
    role: 'any',
    encode: encodeAny,
    decode: (value: unknown) => value,
  });
}
