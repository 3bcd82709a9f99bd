// The shape of a body of format 1. For most types it is the very shape of format 2.

import { Lowering, type Storage, shapeOf } from '../../codec/shape/lower.js';
import type { Shape } from '../../codec/shape/shape.js';
import { memoize } from '../../support/memo.js';
import { cLayoutOf } from '../../types/c-layout.js';
import type { Description } from '../../types/description.js';
import { memoryLayoutOf } from '../../types/hash/memory-layout.js';
import { isZeroCopy, partsOf } from '../../types/properties.js';
import type { BodyRules } from './dialects.js';

function isImage(type: Description, rules: BodyRules): boolean {
  if (type.kind === 'array' || type.kind === 'transform') return isImage(type.item, rules);
  if (type.kind !== 'range') return isZeroCopy(type);
  return rules.rangeImages && type.name.startsWith('RangeTo') && isImage(type.item, rules);
}

function padUnitOf(type: Description, rules: BodyRules): number {
  switch (type.kind) {
    case 'range':
      return memoryLayoutOf(type, false)!.size;
    case 'array':
    case 'tuple':
    case 'transform':
      return padUnitOf(type.item, rules);
    case 'struct':
      if (rules.padsToAlignment) return cLayoutOf(type).padUnit;
      return type.fields.reduce((unit, field) => Math.max(unit, padUnitOf(field.type, rules)), 0);
    default:
      return cLayoutOf(type).padUnit;
  }
}

export function storageOf(rules: BodyRules): Storage {
  return {
    isImage: (type) => isImage(type, rules),
    padUnitOf: (type) => padUnitOf(type, rules),
    exhaustedFlag: rules.exhaustedFlag,
  };
}

function someStoredPart(type: Description, test: (part: Description) => boolean): boolean {
  return (
    test(type) ||
    (type.kind !== 'phantom' && partsOf(type).some((part) => someStoredPart(part, test)))
  );
}

/** The rules that matter to this type, with the rest as format 2 has them. */
function rulesFor(type: Description, rules: BodyRules): BodyRules {
  return {
    exhaustedFlag:
      rules.exhaustedFlag &&
      someStoredPart(type, (part) => part.kind === 'range' && part.name === 'RangeInclusive'),
    rangeImages: someStoredPart(
      type,
      (part) =>
        (part.kind === 'vec' || part.kind === 'array') &&
        isImage(part.item, rules) &&
        !isZeroCopy(part.item),
    ),
    padsToAlignment: !someStoredPart(
      type,
      (part) => isZeroCopy(part) && padUnitOf(part, rules) !== cLayoutOf(part).padUnit,
    ),
  };
}

function keyOf({ exhaustedFlag, rangeImages, padsToAlignment }: BodyRules): string {
  return [exhaustedFlag, rangeImages, padsToAlignment].join();
}

const AS_IN_FORMAT_2: BodyRules = {
  exhaustedFlag: false,
  rangeImages: false,
  padsToAlignment: true,
};

const shapesByRules = memoize(
  (type: Description) => new Map([[keyOf(AS_IN_FORMAT_2), shapeOf(type)]]),
);

/** Rules that lay the type out alike give one and the same shape, and so share its codecs. */
export function format1Shape(type: Description, given: BodyRules): Shape {
  const rules = rulesFor(type, given);
  const [shapes, key] = [shapesByRules(type), keyOf(rules)];
  if (!shapes.has(key)) shapes.set(key, new Lowering(storageOf(rules)).shapeOf(type));
  return shapes.get(key)!;
}
