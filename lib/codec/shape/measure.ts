// Works out the measures of a shape from those of its parts.

import { checkedSize } from '../../types/c-layout.js';
import type { Alternative, ListShape, Measures, Member } from './shape.js';

const EMPTY_VALUES_PER_BYTE = 16;
/** The values that a record may make on the credit of bytes that come later, and may be missing. */
const MAX_CREDIT = 1024;
/** An empty typed array takes the memory of this many empty objects. */
const TYPED_ARRAY_VALUES = 4;
const LONG_ARRAY_BYTES = 2 ** 16;

export function measureBytes(size: number): Measures {
  const emptyValues = size === 0 ? 1 : -EMPTY_VALUES_PER_BYTE * size;
  return { size, minSize: size, emptyValues, height: 0, viewAlignment: 1, isLong: false };
}

function highest(
  parts: readonly Measures[],
  key: 'height' | 'viewAlignment' | 'emptyValues',
): number {
  return parts.reduce((most, part) => Math.max(most, part[key]), -Infinity);
}

function inherit(
  parts: readonly Measures[],
): Pick<Measures, 'height' | 'viewAlignment' | 'isLong'> {
  return {
    height: Math.max(0, highest(parts, 'height')),
    viewAlignment: Math.max(1, highest(parts, 'viewAlignment')),
    isLong: parts.some((part) => part.isLong),
  };
}

function inTurn(parts: readonly Measures[], padding: number): Measures {
  const minSize = checkedSize(parts.reduce((sum, part) => sum + part.minSize, padding));
  let [values, peak] = [1, 1];
  for (const part of parts) peak = Math.max(peak, (values += part.emptyValues));
  return {
    ...inherit(parts),
    size: parts.every((part) => part.size !== null) ? minSize : null,
    minSize,
    emptyValues: Math.max(values, peak - MAX_CREDIT),
  };
}

export function measureRecord(members: readonly Member[], tail: number): Measures {
  return inTurn(
    members.map((member) => member.shape),
    members.reduce((sum, member) => sum + member.gap, tail),
  );
}

export function measureChoice(tagSize: number, alternatives: readonly Alternative[]): Measures {
  const tag = measureBytes(tagSize);
  const cases = alternatives.map(({ payload, gap, tail }) =>
    inTurn(payload === null ? [tag] : [tag, payload], gap + tail),
  );
  const minSize = cases.reduce((least, { minSize: size }) => Math.min(least, size), Infinity);
  return {
    ...inherit(cases),
    size: cases.every(({ size }) => size === minSize) ? minSize : null,
    minSize,
    emptyValues: highest(cases, 'emptyValues'),
  };
}

export function measureList({
  item,
  length,
  ofImages,
  arrayClass,
}: Pick<ListShape, 'item' | 'length' | 'ofImages' | 'arrayClass'>): Measures {
  const height = ofImages ? 0 : item.height + 1;
  const viewAlignment = arrayClass === null ? item.viewAlignment : item.minSize;
  if (length === null)
    return { ...measureBytes(8), size: null, height, viewAlignment, isLong: true };
  const minSize = checkedSize(length * item.minSize);
  const ownValues = arrayClass === null ? 1 : TYPED_ARRAY_VALUES;
  return {
    size: item.size === null && length > 0 ? null : minSize,
    minSize,
    // Unbounded, the count could reach Infinity, and then NaN, which passes every limit.
    emptyValues: Math.min(length * item.emptyValues + ownValues, 2 ** 64),
    height,
    viewAlignment,
    isLong: item.isLong || minSize > LONG_ARRAY_BYTES,
  };
}

/** The measures alone, for a shape that wraps another. */
export function measuresOf({
  size,
  minSize,
  emptyValues,
  height,
  viewAlignment,
  isLong,
}: Measures): Measures {
  return { size, minSize, emptyValues, height, viewAlignment, isLong };
}
