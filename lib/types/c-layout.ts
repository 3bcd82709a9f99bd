// The C memory image of zero-copy types, as rustc lays it out on 64-bit targets.

import { failure } from '../support/errors.js';
import { memoize } from '../support/memo.js';
import {
  type Derived,
  type Description,
  type Enum,
  type Field,
  type IntegerName,
  SCALAR_SIZES,
} from './description.js';
import { fieldsOf, fitsIn } from './properties.js';

export interface CLayout {
  readonly size: number;
  readonly align: number;
  /** What ε-serde pads to before an image; 0 pads nothing. */
  readonly padUnit: number;
}

export interface FieldPlacement {
  readonly offsets: readonly number[];
  readonly size: number;
  readonly align: number;
}

/** The bytes from `offset` up to the next multiple of `unit`. */
export function paddingTo(unit: number, offset: number): number {
  return unit <= 1 ? 0 : (unit - (offset % unit)) % unit;
}

function roundUp(size: number, unit: number): number {
  return size + paddingTo(unit, size);
}

/** Places fields as a C struct does, with no field aligned to more than `packed`. */
export function placeFields(
  fields: readonly Field[],
  packed: boolean | number = false,
): FieldPlacement {
  const maxAlign = packed === false ? Infinity : Number(packed);
  let end = 0;
  let align = 1;
  const offsets = fields.map((field) => {
    const layout = cLayoutOf(field.type);
    const fieldAlign = Math.min(layout.align, maxAlign);
    const offset = roundUp(end, fieldAlign);
    end = offset + layout.size;
    align = Math.max(align, fieldAlign);
    return offset;
  });
  return { offsets, size: roundUp(end, align), align };
}

/** A `repr(C)` enum has a C `int` for its tag, widened where its discriminants need it. */
export function tagTypeOf(type: Enum): IntegerName {
  const values = type.variants.map((variant) => variant.discriminant);
  return type.repr ?? (['i32', 'u32'] as const).find((name) => fitsIn(name, values)) ?? 'i64';
}

/** Places an enum's tag and the union of its variants. */
export function placeVariants(type: Enum): {
  tagSize: number;
  unionOffset: number;
  size: number;
  align: number;
} {
  const tagSize = SCALAR_SIZES[tagTypeOf(type)];
  let unionSize = 0;
  let unionAlign = 1;
  for (const variant of type.variants) {
    const { size, align } = placeFields(variant.fields);
    unionSize = Math.max(unionSize, size);
    unionAlign = Math.max(unionAlign, align);
  }
  const unionOffset = roundUp(tagSize, unionAlign);
  return {
    tagSize,
    unionOffset,
    size: unionOffset + unionSize,
    align: Math.max(tagSize, unionAlign),
  };
}

function derivedLayout(type: Derived): CLayout {
  const natural =
    type.kind === 'struct' ? placeFields(type.fields, type.packed) : placeVariants(type);
  const align = Math.max(natural.align, type.align ?? 1);
  const padUnit = fieldsOf(type).reduce(
    (unit, field) => Math.max(unit, cLayoutOf(field.type).padUnit),
    align,
  );
  return { size: roundUp(natural.size, align), align, padUnit };
}

function computeLayout(type: Description): CLayout {
  switch (type.kind) {
    case 'scalar': {
      const size = SCALAR_SIZES[type.name];
      return { size, align: size, padUnit: size };
    }
    case 'array':
    case 'tuple': {
      const item = cLayoutOf(type.item);
      return { ...item, size: item.size * type.length };
    }
    case 'struct':
    case 'enum':
      return derivedLayout(type);
    case 'transform':
      return cLayoutOf(type.item);
    default:
      return { size: 0, align: 1, padUnit: 0 };
  }
}

export function checkedSize(size: number): number {
  if (Number.isSafeInteger(size)) return size;
  throw failure('LIMIT', 'one value of the type takes more than the limit of 2^53 bytes');
}

/** The layout of a zero-copy type. */
export const cLayoutOf: (type: Description) => CLayout = memoize((type: Description): CLayout => {
  const layout = computeLayout(type);
  checkedSize(layout.size);
  return layout;
});

/** The hints of a zero-copy type's `repr` attributes, in byte order. */
export function reprHints(type: Derived): string[] {
  const hints = ['C'];
  if (type.align !== null) hints.push(`align(${type.align})`);
  if (type.kind === 'enum' && type.repr !== null) hints.push(type.repr);
  if (type.kind === 'struct' && type.packed) {
    hints.push(type.packed === true ? 'packed' : `packed(${type.packed})`);
  }
  return hints.toSorted();
}
