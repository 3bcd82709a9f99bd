// The option `evolve`: binds a source to a type that may differ from the one that stored it.

import type { Shape } from '../../codec/shape/shape.js';
import { EpserdeError, invalidValue } from '../../support/errors.js';
import { memoize } from '../../support/memo.js';
import { checkOptions } from '../../support/options.js';
import type { Description } from '../../types/description.js';
import { mismatch } from '../explain/mismatch.js';
import type { OpenSource } from '../open.js';
import { shapeOfBody } from '../stored-form.js';
import { matches, spelledType } from '../stored-type.js';
import { asStored, trailerTypeOf } from './bare-type.js';
import { type Evolution, compareTypes } from './compare.js';
import type { Difference } from './differences.js';

/** Each pair of types is compared once, and so shares its generated code between files. */
const evolutionOf = memoize((expected: Description) =>
  memoize((stored: Shape): Evolution => compareTypes(stored, expected)),
);

function oldTypesIn(option: unknown): Description[] {
  if (option === true) return [];
  if (
    typeof option !== 'object' ||
    option === null ||
    Array.isArray(option) ||
    'typeName' in option
  )
    throw invalidValue('true, false or { from: [types] } for the option evolve', option);
  checkOptions(option, ['from']);
  const { from = [] } = option as { from?: unknown };
  if (!Array.isArray(from)) throw invalidValue('an array of types for from', from);
  return Array.from(from, (type: { description?: Description } | undefined) => {
    if (typeof type?.description?.kind === 'string') return type.description;
    throw invalidValue('a type in from', type);
  });
}

/** Its message has every path, and so is not shortened. The expected type's size bounds it. */
function refusal(differences: readonly Difference[]): Error {
  const reasons = differences
    .filter(({ outcome }) => outcome === 'refused')
    .map(({ text, cure }) => (cure === undefined ? text : `${text} (${cure})`));
  return new EpserdeError(
    'ERR_EPSERDE_TYPE_HASH',
    `evolve could lose or change values, since ${reasons.join('; ')}. Load the data with the type that stored it, convert it, and store it again`,
  );
}

/** The shape that reads the body of a source as `expected`. `option` is the caller's, and is not false. */
export function evolvedShape(
  opened: OpenSource,
  expected: Description,
  option: unknown,
): { shape: Shape; isSelfDescribed: boolean } {
  const oldTypes = oldTypesIn(option);
  const { header } = opened;
  const own = shapeOfBody(opened, expected);
  // Equal hashes do not settle it where there is a trailer: they cover neither keys nor roles, such as a date's.
  let stored = trailerTypeOf(opened);
  const isSelfDescribed = stored !== undefined;
  if (stored === undefined && typeof own === 'string') {
    const listed = oldTypes.find((type) => matches(type, header));
    stored = listed === undefined ? spelledType(header) : asStored(listed);
    if (stored === undefined) throw mismatch(own, opened, expected, oldTypes);
  }
  const { shape, differences = [] } = stored
    ? evolutionOf(expected)(shapeOfBody(opened, stored) as Shape)
    : {};
  if (typeof own !== 'string' && differences.length === 0)
    return { shape: own, isSelfDescribed: false };
  if (shape === undefined) throw refusal(differences);
  return { shape, isSelfDescribed };
}
