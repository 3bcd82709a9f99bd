// The slips in one use of a type: another number type, another container, another argument.

import { ifPossible } from '../../../support/errors.js';
import { defineScalar } from '../../../types/define.js';
import { defineConstant } from '../../../types/derive.js';
import {
  type Derived,
  type Description,
  RANGE_BOUNDS,
  type RangeName,
  SCALAR_SIZES,
  type ScalarName,
} from '../../../types/description.js';
import { isDerived, isOption, partsOf } from '../../../types/properties.js';
import { valueTypeName } from '../../../types/type-name.js';
import type { Clues } from './clues.js';
import { type Edit, everywhere, withParts } from './rewrite.js';

export const SCALARS: readonly Description[] = Object.keys(SCALAR_SIZES).map((name) =>
  defineScalar(name as ScalarName),
);

const STRING: Description = { kind: 'string', boxed: false };
const BYTES: Description = { kind: 'vec', item: defineScalar('u8'), boxed: false };

const upTo = (end: number): number[] => Array.from({ length: end }, (_, i) => i);
const USUAL_LENGTHS = [2, 3, 4, 8, 16, 20, 32, 64];
const ROUND_NUMBERS = [...upTo(33), ...upTo(15).map((i) => 64 << i), 48, 100, 1000];

/** What a length or a const argument may have been meant to be. */
function numbersNear(value: bigint, clues: Clues): Set<bigint> {
  const near = [value - 1n, value + 1n, value * 2n, value / 2n, value * 8n, value / 8n];
  return new Set([...clues.numbers, ...near, ...ROUND_NUMBERS.map(BigInt)]);
}

const itemOf: Edit = (type) => (isDerived(type) ? type : (partsOf(type)[0] ?? type));

const vectorOf = (item: Description, boxed: boolean): Description => ({ kind: 'vec', item, boxed });

function repeated(kind: 'array' | 'tuple', length: number): Edit {
  return (type) => ({ kind, item: itemOf(type), length });
}

function* containerSlips(type: Description, clues: Clues): Generator<Edit> {
  if (type.kind === 'string' || type.kind === 'vec') {
    yield (each): Description => ('boxed' in each ? { ...each, boxed: !type.boxed } : each);
    yield (): Description => (type.kind === 'vec' ? STRING : BYTES);
  }
  if (type.kind === 'vec') for (const length of USUAL_LENGTHS) yield repeated('array', length);
  if (type.kind === 'array' || type.kind === 'tuple') {
    for (const boxed of [false, true]) yield (each): Description => vectorOf(itemOf(each), boxed);
    const most = { array: Number.MAX_SAFE_INTEGER, tuple: 12 };
    const other = type.kind === 'array' ? 'tuple' : 'array';
    if (type.length <= most[other]) yield repeated(other, type.length);
    for (const length of numbersNear(BigInt(type.length), clues))
      if (length >= 0 && length <= most[type.kind]) yield repeated(type.kind, Number(length));
  }
  if (type.kind === 'range') {
    for (const name of Object.keys(RANGE_BOUNDS) as RangeName[])
      yield (each): Description => ({ kind: 'range', name, item: itemOf(each) });
  }
  if (type.kind === 'standardEnum' && type.args.length > 1)
    yield (each): Description =>
      'args' in each ? { ...each, args: each.args.toReversed() } : each;
  if (type.kind === 'vec' || isOption(type)) yield itemOf;
}

/** A description does not say which fields use a parameter, so these take all that have its argument. */
function* argumentSlips({ generics }: Derived, clues: Clues): Generator<Edit> {
  for (const [position, argument] of generics.entries()) {
    if (argument.kind === 'constant') {
      for (const value of numbersNear(argument.value, clues)) {
        if (!ifPossible(() => defineConstant(argument.name, argument.type, value, false))) continue;
        const withValue: Edit = (type) =>
          isDerived(type) && position < type.generics.length
            ? { ...type, generics: type.generics.with(position, { ...argument, value }) }
            : type;
        const withLength: Edit = (type) =>
          type.kind === 'array' && type.length === Number(argument.value)
            ? { ...type, length: Number(value) }
            : type;
        yield withValue;
        if (value >= 0) yield (type): Description => everywhere(withValue(type), withLength);
      }
      continue;
    }
    const name = valueTypeName(argument);
    const isArgument = (type: Description): boolean => valueTypeName(type) === name;
    const inArgument = (edit: Edit): Edit => {
      const visit: Edit = (type) => (isArgument(type) ? edit(type) : withParts(type, visit));
      return visit;
    };
    for (const other of clues.types) yield inArgument(() => other);
    for (const edit of typeSlips(argument, clues)) yield inArgument(edit);
  }
}

export function* typeSlips(type: Description, clues: Clues): Generator<Edit> {
  if (type.kind === 'transform' && type.lookalikes !== undefined) {
    for (const other of type.lookalikes()) yield (): Description => other;
  } else if (isDerived(type)) {
    yield* argumentSlips(type, clues);
  } else {
    for (const [position, part] of partsOf(type).entries()) {
      for (const edit of typeSlips(part, clues)) {
        yield (each): Description => {
          let at = 0;
          return withParts(each, (inner) => (at++ === position ? edit(inner) : inner));
        };
      }
    }
    // Its item has the same hash, and has had the edits below.
    if (type.kind === 'transform') return;
  }
  if (type.kind === 'scalar') {
    for (const other of SCALARS)
      if (valueTypeName(other) !== valueTypeName(type)) yield (): Description => other;
    yield (): Description => ({ ...type, nonZero: !type.nonZero });
  }
  yield* containerSlips(type, clues);
  yield (each): Description => ({ kind: 'standardEnum', name: 'Option', args: [each] });
  yield (each): Description => vectorOf(each, false);
}
