import { transformed } from '../../codec/shape/lower.js';
import { measureBytes } from '../../codec/shape/measure.js';
import type { EmptyShape, Shape, TransformShape } from '../../codec/shape/shape.js';
import { UNIT } from '../../types/define.js';
import type { Conversion, Transform } from '../../types/description.js';

/** The shape of what the file lacks. */
export const NOTHING: EmptyShape = { kind: 'empty', type: UNIT, ...measureBytes(0) };

/** The same bytes with other values. An evolved shape is never written, so it needs no `encode`. */
export function converted(
  inner: Shape,
  decode: Conversion['decode'],
  view?: Conversion['view'],
): TransformShape {
  const type = { kind: 'transform', item: inner.type, nullable: false, decode, view };
  return transformed(type as Transform, inner);
}

/** The same for a list whose items keep their places. */
export function convertedList(...args: Parameters<typeof converted>): TransformShape {
  const shape = converted(...args);
  return { ...shape, type: { ...shape.type, isItemwise: true } };
}
