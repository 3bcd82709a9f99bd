// Reduces a type to its shape.

import { failure } from '../errors.js';
import { MAX_EMPTY_VALUES } from '../limits.js';
import { memoize } from '../memo.js';
import {
  type Description,
  type Enum,
  type Field,
  type FieldList,
  RANGE_BOUNDS,
  SCALAR_SIZES,
  STANDARD_VARIANTS,
  type StandardEnum,
  type Struct,
  type Transform,
  type Variant,
} from '../types/description.js';
import { layoutOf, placeFields, placeVariants, tagTypeOf } from '../types/layout.js';
import { isNullable, isZeroCopy } from '../types/properties.js';
import { valueTypeName } from '../types/type-name.js';
import { measureBytes, measureChoice, measureList, measureRecord, measuresOf } from './measure.js';
import { arrayClassOf } from './scalars.js';
import type { Alternative, ChoiceForm, ChoiceShape, Member, Shape } from './shape.js';

function record(
  type: Description,
  members: Member[],
  positional: boolean,
  tail: number = 0,
): Shape {
  return { kind: 'record', type, members, positional, tail, ...measureRecord(members, tail) };
}

function choice(
  type: Description,
  form: ChoiceForm,
  tagSize: number,
  alternatives: Alternative[],
  signedTag: boolean = false,
): ChoiceShape {
  return {
    kind: 'choice',
    type,
    form,
    tagSize,
    signedTag,
    alternatives,
    ...measureChoice(tagSize, alternatives),
  };
}

function transformed(type: Transform, inner: Shape): Shape {
  return { kind: 'transform', type, inner, ...measuresOf(inner) };
}

function plainMember(key: string | number, shape: Shape): Member {
  return { key, label: String(key), shape, gap: 0, optional: false };
}

function list(type: Description, itemType: Description, length: number | null): Shape {
  const ofImages = isZeroCopy(itemType);
  const parts = {
    item: ofImages ? imageOf(itemType) : partOf(itemType),
    length,
    ofImages,
    padUnit: ofImages && length === null ? layoutOf(itemType).padUnit : 0,
    arrayClass: arrayClassOf(itemType),
  };
  return { kind: 'list', type, ...parts, ...measureList(parts) };
}

function imageRecord(
  type: Description,
  { fields, positional }: FieldList,
  offsets: readonly number[],
  size: number,
): Shape {
  let end = 0;
  const members = fields.map((field, i): Member => {
    const shape = imageOf(field.type);
    const gap = offsets[i]! - end;
    end += gap + shape.minSize;
    return { ...plainMember(positional ? i : field.key, shape), gap };
  });
  return record(type, members, positional, size - end);
}

function hasSingleValue(variant: Variant): boolean {
  return variant.positional && variant.fields.length === 1;
}

function formOf(type: Enum): ChoiceForm {
  return type.variants.every((variant) => variant.fields.length === 0) ? 'name' : 'tagged';
}

function imageEnum(type: Enum): Shape {
  const { tagSize, unionOffset } = placeVariants(type);
  const alternatives = type.variants.map((variant): Alternative => {
    const { offsets, size } = placeFields(variant.fields);
    let payload: Shape | null = null;
    if (hasSingleValue(variant)) payload = imageOf(variant.fields[0]!.type);
    else if (variant.fields.length > 0) payload = imageRecord(type, variant, offsets, size);
    const [gap, tail] = [unionOffset - tagSize, layoutOf(type).size - unionOffset - size];
    return { key: variant.key, tag: variant.discriminant, payload, label: null, gap, tail };
  });
  return choice(type, formOf(type), tagSize, alternatives, tagTypeOf(type).startsWith('i'));
}

/** The shape of a zero-copy type's memory image. */
const imageOf: (type: Description) => Shape = memoize((type: Description): Shape => {
  switch (type.kind) {
    case 'scalar': {
      const size = SCALAR_SIZES[type.name];
      return { kind: 'scalar', type, ...measureBytes(size), size };
    }
    case 'array':
      return list(type, type.item, type.length);
    case 'tuple':
      return record(
        type,
        Array.from({ length: type.length }, (_, i) => plainMember(i, imageOf(type.item))),
        true,
      );
    case 'struct':
      return imageRecord(
        type,
        type,
        placeFields(type.fields, type.packed).offsets,
        layoutOf(type).size,
      );
    case 'enum':
      return imageEnum(type);
    case 'transform':
      return transformed(type, imageOf(type.item));
    default:
      return { kind: 'empty', type, ...measureBytes(0) };
  }
});

function deepMember(field: Field, key: string | number, label: string): Member {
  const shape = partOf(field.type);
  const { optional } = field;
  return {
    key,
    label,
    shape: optional ? { ...(shape as ChoiceShape), form: 'optional' } : shape,
    gap: 0,
    optional,
  };
}

function deepRecord(type: Struct | Enum, { fields, positional }: FieldList): Shape {
  const prefix = positional && type.kind === 'enum' ? 'v' : '';
  return record(
    type,
    fields.map((field, i) => deepMember(field, positional ? i : field.key, prefix + field.name)),
    positional,
  );
}

function deepEnum(type: Enum): Shape {
  const alternatives = type.variants.map((variant, index): Alternative => {
    const base = { key: variant.key, tag: BigInt(index), gap: 0, tail: 0 };
    if (hasSingleValue(variant))
      return { ...base, payload: partOf(variant.fields[0]!.type), label: 'v0' };
    return {
      ...base,
      payload: variant.fields.length > 0 ? deepRecord(type, variant) : null,
      label: null,
    };
  });
  return choice(type, formOf(type), 8, alternatives);
}

function standardEnum(type: StandardEnum): Shape {
  const alternatives = Object.entries<number | null>(STANDARD_VARIANTS[type.name]).map(
    ([key, argument], index): Alternative => {
      const payload = argument === null ? null : partOf(type.args[argument]!);
      return { key, tag: BigInt(index), payload, label: key, gap: 0, tail: 0 };
    },
  );
  const optionForm = isNullable(type.args[0]!) ? 'some' : 'nullable';
  return choice(type, type.name === 'Option' ? optionForm : 'tagged', 1, alternatives);
}

function padded(type: Description): Shape {
  const inner = imageOf(type);
  const { padUnit } = layoutOf(type);
  return {
    kind: 'padded',
    type,
    padUnit,
    inner,
    ...measuresOf(inner),
    size: padUnit > 1 ? null : inner.size,
  };
}

/** The shape of a value that stands alone or in a deep parent. */
const partOf: (type: Description) => Shape = memoize((type: Description): Shape => {
  switch (type.kind) {
    case 'string':
      return { kind: 'string', type, ...measureBytes(8), size: null };
    case 'vec':
      return list(type, type.item, null);
    case 'array':
      return isZeroCopy(type) ? padded(type) : list(type, type.item, type.length);
    case 'tuple':
      return padded(type);
    case 'range':
      return record(
        type,
        RANGE_BOUNDS[type.name].map((bound) => plainMember(bound, partOf(type.item))),
        false,
      );
    case 'standardEnum':
      return standardEnum(type);
    case 'struct':
      return type.zeroCopy ? padded(type) : deepRecord(type, type);
    case 'enum':
      return type.zeroCopy ? padded(type) : deepEnum(type);
    case 'transform':
      return transformed(type, partOf(type.item));
    case 'marker':
      throw failure('INVALID_TYPE', `ε-serde cannot store the type ${valueTypeName(type)}`);
    default:
      return imageOf(type);
  }
});

/** The shape of a file's body. */
export function shapeOf(type: Description): Shape {
  const shape = partOf(type);
  if (shape.emptyValues <= MAX_EMPTY_VALUES) return shape;
  throw failure(
    'LIMIT',
    `the type holds more zero-sized values than the limit of ${MAX_EMPTY_VALUES}`,
  );
}
