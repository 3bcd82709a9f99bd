// Reads `eps.any` from a file of another type.

import { parseTypeText } from '../../format/trailer/parse-type.js';
import { printType } from '../../format/trailer/print-type.js';
import { ifPossible } from '../../support/errors.js';
import { defineTransform, refuse } from '../../types/define.js';
import type { Description } from '../../types/description.js';
import { OWN_CRATE } from '../../types/identifier.js';
import { pathOf, withoutTransforms } from '../../types/properties.js';
import { defineBigInt } from '../bigint/index.js';
import { defineDate } from '../date/index.js';
import { readableDictionary } from '../dictionary/index.js';
import { readableDynamic } from '../dynamic/index.js';

/** The roles that inference gives to JSON and to dates. Others would bring their code into every bundle that has `eps.any`. */
const REVIVERS: ReadonlyMap<string, (stored: Description) => Description> = new Map([
  ['bigint', defineBigInt],
  ['date', defineDate],
  ['dictionary', readableDictionary],
  ['dynamic', readableDynamic],
]);

const same = <Value>(value: Value): Value => value;

/** A part that was stored with another type keeps the values that `eps.mmap` gives it. */
export function evolveAny(stored: Description, any: Description): Description | undefined {
  const bare = withoutTransforms(stored);
  if (bare.kind === 'struct' && pathOf(bare) === `${OWN_CRATE}::Any`) return any;
  const role = (name: string, item: Description): Description =>
    REVIVERS.get(name)?.(item) ?? refuse('the role is not one of JSON');
  const own = ifPossible(() => parseTypeText(printType(stored), { role, struct: same }));
  if (own === undefined || own.kind === 'transform') return own;
  return defineTransform(own, { role: 'any', encode: same, decode: same });
}
