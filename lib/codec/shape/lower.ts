// Reduces a type to its shape.

import { failure } from '../../support/errors.js';
import { MAX_EMPTY_VALUES } from '../../support/limits.js';
import { memoize } from '../../support/memo.js';
import { defineScalar, defineTransform } from '../../types/define.js';
import {
  type Description,
  type Enum,
  type Field,
  type FieldList,
  RANGE_BOUNDS,
  type Range,
  SCALAR_SIZES,
  STANDARD_VARIANTS,
  type StandardEnum,
  type Struct,
  type Transform,
  type Variant,
} from '../../types/description.js';
import { cLayoutOf, placeFields, placeVariants, tagTypeOf } from '../../types/c-layout.js';
import { isNullable, isZeroCopy } from '../../types/properties.js';
import { valueTypeName } from '../../types/type-name.js';
import { measureBytes, measureChoice, measureList, measureRecord, measuresOf } from './measure.js';
import { arrayClassOf } from './scalars.js';
import type {
  Alternative,
  ChoiceForm,
  ChoiceShape,
  Member,
  RecordShape,
  Shape,
  TransformShape,
} from './shape.js';
import { checkRecord } from './values.js';

/** The choices in which older releases of the Rust crate lay out a body differently. */
export interface Storage {
  /** Whether a vector or an array stores the type as its memory image. */
  readonly isImage: (type: Description) => boolean;
  readonly padUnitOf: (type: Description) => number;
  /** A `RangeInclusive` ends in a bool. */
  readonly exhaustedFlag: boolean;
}

const BOOL = defineScalar('bool');

function record(
  type: Description,
  members: Member[],
  positional: boolean,
  tail: number = 0,
): RecordShape {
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

export function transformed(type: Transform, inner: Shape): TransformShape {
  return { kind: 'transform', type, inner, ...measuresOf(inner) };
}

function plainMember(key: string | number, shape: Shape): Member {
  return { key, label: String(key), shape, gap: 0, optional: false };
}

function hasSingleValue(variant: Variant): boolean {
  return variant.positional && variant.fields.length === 1;
}

function formOf(type: Enum): ChoiceForm {
  return type.variants.every((variant) => variant.fields.length === 0) ? 'name' : 'tagged';
}

function bounds({ name }: Range, shape: Shape): Member[] {
  return RANGE_BOUNDS[name].map((bound) => plainMember(bound, shape));
}

function withoutFlag({ start, end, exhausted }: Record<string, unknown>): unknown {
  if (!exhausted) return { start, end };
  throw failure(
    'INVALID_DATA',
    'the inclusive range is marked as exhausted, which Rust cannot read back either; store one that has not been iterated',
  );
}

/** The flag is no part of the value: it is written as false, and must be false when read. */
function withExhaustedFlag(plain: RecordShape, flag: Shape): Shape {
  const type = defineTransform(plain.type, {
    decode: withoutFlag,
    verify: (stored: Record<string, unknown>) => void withoutFlag(stored),
    encode(value: unknown): unknown {
      checkRecord(plain, value);
      return { start: value['start'], end: value['end'], exhausted: false };
    },
  });
  return transformed(
    type as Transform,
    record(plain.type, [...plain.members, plainMember('exhausted', flag)], false),
  );
}

export class Lowering {
  readonly #storage: Storage;
  /** The shape of a zero-copy type's memory image. */
  readonly #imageOf = memoize((type: Description): Shape => this.#lowerImage(type));
  /** The shape of a value that stands alone or in a deep parent. */
  readonly #partOf = memoize((type: Description): Shape => this.#lowerPart(type));

  constructor(storage: Storage) {
    this.#storage = storage;
  }

  #list(type: Description, itemType: Description, length: number | null): Shape {
    const ofImages = this.#storage.isImage(itemType);
    const parts = {
      item: ofImages ? this.#imageOf(itemType) : this.#partOf(itemType),
      length,
      ofImages,
      padUnit: ofImages && length === null ? this.#storage.padUnitOf(itemType) : 0,
      arrayClass: arrayClassOf(itemType),
    };
    return { kind: 'list', type, ...parts, ...measureList(parts) };
  }

  #imageRecord(
    type: Description,
    { fields, positional }: FieldList,
    offsets: readonly number[],
    size: number,
  ): Shape {
    let end = 0;
    const members = fields.map((field, i): Member => {
      const shape = this.#imageOf(field.type);
      const gap = offsets[i]! - end;
      end += gap + shape.minSize;
      return { ...plainMember(positional ? i : field.key, shape), gap };
    });
    return record(type, members, positional, size - end);
  }

  #imageEnum(type: Enum): Shape {
    const { tagSize, unionOffset } = placeVariants(type);
    const alternatives = type.variants.map((variant): Alternative => {
      const { offsets, size } = placeFields(variant.fields);
      let payload: Shape | null = null;
      if (hasSingleValue(variant)) payload = this.#imageOf(variant.fields[0]!.type);
      else if (variant.fields.length > 0) payload = this.#imageRecord(type, variant, offsets, size);
      const [gap, tail] = [unionOffset - tagSize, cLayoutOf(type).size - unionOffset - size];
      return { key: variant.key, tag: variant.discriminant, payload, label: null, gap, tail };
    });
    return choice(type, formOf(type), tagSize, alternatives, tagTypeOf(type).startsWith('i'));
  }

  #lowerImage(type: Description): Shape {
    switch (type.kind) {
      case 'scalar': {
        const size = SCALAR_SIZES[type.name];
        return { kind: 'scalar', type, ...measureBytes(size), size };
      }
      case 'array':
        return this.#list(type, type.item, type.length);
      case 'tuple':
        return record(
          type,
          Array.from({ length: type.length }, (_, i) => plainMember(i, this.#imageOf(type.item))),
          true,
        );
      case 'range':
        return record(type, bounds(type, this.#imageOf(type.item)), false);
      case 'struct':
        return this.#imageRecord(
          type,
          type,
          placeFields(type.fields, type.packed).offsets,
          cLayoutOf(type).size,
        );
      case 'enum':
        return this.#imageEnum(type);
      case 'transform':
        return transformed(type, this.#imageOf(type.item));
      default:
        return { kind: 'empty', type, ...measureBytes(0) };
    }
  }

  #deepMember(field: Field, key: string | number, label: string): Member {
    const shape = this.#partOf(field.type);
    const { optional } = field;
    return {
      key,
      label,
      shape: optional ? { ...(shape as ChoiceShape), form: 'optional' } : shape,
      gap: 0,
      optional,
    };
  }

  #deepRecord(type: Struct | Enum, { fields, positional }: FieldList): Shape {
    const prefix = positional && type.kind === 'enum' ? 'v' : '';
    return record(
      type,
      fields.map((field, i) =>
        this.#deepMember(field, positional ? i : field.key, prefix + field.name),
      ),
      positional,
    );
  }

  #deepEnum(type: Enum): Shape {
    const alternatives = type.variants.map((variant, index): Alternative => {
      const base = { key: variant.key, tag: BigInt(index), gap: 0, tail: 0 };
      if (hasSingleValue(variant))
        return { ...base, payload: this.#partOf(variant.fields[0]!.type), label: 'v0' };
      return {
        ...base,
        payload: variant.fields.length > 0 ? this.#deepRecord(type, variant) : null,
        label: null,
      };
    });
    return choice(type, formOf(type), 8, alternatives);
  }

  #standardEnum(type: StandardEnum): Shape {
    const alternatives = Object.entries<number | null>(STANDARD_VARIANTS[type.name]).map(
      ([key, argument], index): Alternative => {
        const payload = argument === null ? null : this.#partOf(type.args[argument]!);
        return { key, tag: BigInt(index), payload, label: key, gap: 0, tail: 0 };
      },
    );
    if (type.optional) return choice(type, 'optional', 1, alternatives);
    const optionForm = isNullable(type.args[0]!) ? 'some' : 'nullable';
    return choice(type, type.name === 'Option' ? optionForm : 'tagged', 1, alternatives);
  }

  #range(type: Range): Shape {
    const plain = record(type, bounds(type, this.#partOf(type.item)), false);
    return type.name === 'RangeInclusive' && this.#storage.exhaustedFlag
      ? withExhaustedFlag(plain, this.#partOf(BOOL))
      : plain;
  }

  #padded(type: Description): Shape {
    const inner = this.#imageOf(type);
    const padUnit = this.#storage.padUnitOf(type);
    return {
      kind: 'padded',
      type,
      padUnit,
      inner,
      ...measuresOf(inner),
      size: padUnit > 1 ? null : inner.size,
    };
  }

  #lowerPart(type: Description): Shape {
    switch (type.kind) {
      case 'string':
        return { kind: 'string', type, ...measureBytes(8), size: null };
      case 'vec':
        return this.#list(type, type.item, null);
      case 'array':
        return this.#storage.isImage(type)
          ? this.#padded(type)
          : this.#list(type, type.item, type.length);
      case 'tuple':
        return this.#padded(type);
      case 'range':
        return this.#range(type);
      case 'standardEnum':
        return this.#standardEnum(type);
      case 'struct':
        return type.zeroCopy ? this.#padded(type) : this.#deepRecord(type, type);
      case 'enum':
        return type.zeroCopy ? this.#padded(type) : this.#deepEnum(type);
      case 'transform':
        return transformed(type, this.#partOf(type.item));
      case 'marker':
        throw failure('INVALID_TYPE', `ε-serde cannot store the type ${valueTypeName(type)}`);
      default:
        return this.#imageOf(type);
    }
  }

  /** The shape of a file's body. */
  shapeOf(type: Description): Shape {
    const shape = this.#partOf(type);
    if (shape.emptyValues <= MAX_EMPTY_VALUES) return shape;
    throw failure(
      'LIMIT',
      `the type holds more zero-sized values than the limit of ${MAX_EMPTY_VALUES}`,
    );
  }
}

const current = new Lowering({
  isImage: isZeroCopy,
  padUnitOf: (type: Description): number => cLayoutOf(type).padUnit,
  exhaustedFlag: false,
});

/** The shape of a body in format 2. */
export function shapeOf(type: Description): Shape {
  return current.shapeOf(type);
}
