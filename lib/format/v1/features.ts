// Finds what a type needs and a release of the Rust crate lacks.

import type { Storage } from '../../codec/shape/lower.js';
import { failure } from '../../support/errors.js';
import { printable } from '../../support/text.js';
import type { Description } from '../../types/description.js';
import { isZeroCopy, partsOf } from '../../types/properties.js';
import { shortTypeName } from '../../types/type-name.js';
import { storageOf } from './body.js';
import { COMBINATIONS, type Dialect, type Feature } from './dialects.js';

interface Lack {
  readonly type: Description;
  readonly feature: Feature;
}

/** How a type occurs: only named in a phantom, inside a memory image, or stored by itself. */
type Use = 'named' | 'image' | 'stored';

const LONG_TUPLE = 12;

function isRange(type: Description): boolean {
  if (type.kind === 'array' || type.kind === 'transform') return isRange(type.item);
  return type.kind === 'range';
}

/** What is needed even to hash the type. */
function* featuresToName(type: Description, { isImage }: Storage): Generator<Feature> {
  if (type.kind === 'scalar' && type.nonZero) yield 'NonZero';
  if (type.kind === 'rangeFull') yield 'RangeFull';
  if (type.kind === 'enum') yield COMBINATIONS.enums;
  if (type.kind === 'struct' && type.positional) yield COMBINATIONS.tupleStructs;
  if (type.kind === 'standardEnum' || type.kind === 'range' || type.kind === 'marker')
    yield type.name;
  if (type.kind === 'range' && !isImage(type.item)) yield COMBINATIONS.deepIndices;
  if (type.kind === 'tuple' && type.length === LONG_TUPLE) yield COMBINATIONS.longTuples;
  if (type.kind === 'marker' && type.name === '()' && type.args.length === LONG_TUPLE)
    yield COMBINATIONS.longTuples;
}

function* featuresToStore(type: Description, use: Use, storage: Storage): Generator<Feature> {
  if (use === 'image' && type.kind === 'phantom') yield COMBINATIONS.phantomImages;
  if (use === 'image' && type.kind === 'rangeFull') yield COMBINATIONS.rangeFullImages;
  if (use !== 'stored') return;
  const isList = type.kind === 'vec' || type.kind === 'array';
  const item = isList ? type.item : type;
  if (!storage.isImage(item)) {
    if (isList && isRange(item)) yield COMBINATIONS.rangeItems;
  } else if (isList || type.kind === 'tuple' || type.kind === 'struct') {
    // Rust pads with a mask of the unit less one.
    const unit = storage.padUnitOf(item);
    if (unit === 0) yield COMBINATIONS.zeroPadding;
    else if (!Number.isInteger(Math.log2(unit))) yield COMBINATIONS.oddPadding;
  }
}

function useOfParts(type: Description, use: Use, { isImage }: Storage): Use {
  if (type.kind === 'phantom') return 'named';
  if (use !== 'stored' || type.kind === 'transform') return use;
  const holdsImages =
    type.kind === 'vec' || type.kind === 'array' ? isImage(type.item) : isZeroCopy(type);
  return holdsImages ? 'image' : 'stored';
}

/** The innermost part at fault, if there is one. */
export function findLack(root: Description, { body, lacks }: Dialect): Lack | undefined {
  const storage = storageOf(body);
  const search = (type: Description, use: Use): Lack | undefined => {
    const inner = useOfParts(type, use, storage);
    for (const part of partsOf(type)) {
      const lack = search(part, inner);
      if (lack !== undefined) return lack;
    }
    const needs = [...featuresToName(type, storage), ...featuresToStore(type, use, storage)];
    const feature = needs.find((need) => lacks.includes(need));
    return feature === undefined ? undefined : { type, feature };
  };
  return search(root, 'stored');
}

/** Throws if the dialect lacks anything. `releases` names it in the message. */
export function checkFeatures(type: Description, dialect: Dialect, releases: string): void {
  const lack = findLack(type, dialect);
  if (lack === undefined) return;
  throw failure(
    'INVALID_TYPE',
    `epserde ${releases} cannot store ${printable(shortTypeName(lack.type))}, as it has no ${lack.feature}; change the type, or use a later format`,
  );
}
