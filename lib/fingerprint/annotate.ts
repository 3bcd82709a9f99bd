// Rust attributes that change a fingerprint, and nothing that ε-serde sees.

import { entriesOf } from '../api/derived-types.js';
import { withErrorContext } from '../support/errors.js';
import { describeValue, quoted } from '../support/text.js';
import { type AnyType, BigIntType, Type, descriptionOf } from '../api/type.js';
import { refuse, freezeType } from '../types/define.js';
import {
  type Description,
  type Enum,
  type IntegerName,
  SCALAR_SIZES,
} from '../types/description.js';
import { isIntegerName } from '../types/properties.js';
import { shortTypeName } from '../types/type-name.js';
import { reprint } from './reprint.js';
import { describe } from './rust.js';

/** What {@link annotate} adds to a type. The first three are for the type of a field. */
export interface Annotations {
  /** `#[type_hash(skip)]`. */
  skip?: boolean | undefined;
  /** `#[type_hash(as = "…")]`: a type, or Rust's spelling of one. */
  as?: AnyType | string | undefined;
  /** `#[type_hash(foreign_type)]`: the field's type as the Rust source writes it. */
  foreignType?: string | undefined;
  /** Sails' `#[event]` on an enum, which sorts its variants for `reflectHash`. */
  event?: boolean | undefined;
  /**
   * The variants whose discriminant is written as a bare shift, each with the type of its left
   * operand: `'i32'` for `1 << 4`, `'u8'` for `1u8 << 4`. `typeHash64` takes them at that width.
   */
  shifts?: Readonly<Record<string, IntegerName>> | undefined;
}

export type FieldAttribute =
  | { readonly name: 'skip' }
  | { readonly name: 'as'; readonly type: Description }
  | { readonly name: 'foreignType'; readonly text: string };

interface Attributes {
  readonly field?: FieldAttribute | undefined;
  readonly isEvent?: boolean | undefined;
  /** The bytes of a discriminant, by the key of its variant. */
  readonly shiftWidths?: ReadonlyMap<string, number> | undefined;
}

const NAMES = ['skip', 'as', 'foreignType', 'event', 'shifts'];

// They are kept beside the descriptions, where no other operation can meet them.
const attributes = new WeakMap<Description, Attributes>();

export function attributesOf(type: Description): Attributes {
  return attributes.get(type) ?? {};
}

/** The attribute of a field of this type, given before or after any transform. */
export function fieldAttributeOf(type: Description): FieldAttribute | undefined {
  const { field } = attributesOf(type);
  return field ?? (type.kind === 'transform' ? fieldAttributeOf(type.item) : undefined);
}

function checkAnnotations(annotations: Annotations): void {
  for (const [name, value] of entriesOf(annotations, 'the annotations')) {
    if (!NAMES.includes(name)) {
      refuse(`${quoted(name)} is no annotation; they are ${NAMES.join(', ')}`);
    }
    if (value === undefined) continue;
    if ((name === 'skip' || name === 'event') && typeof value !== 'boolean') {
      refuse(`${name} must be true or false, got ${describeValue(value)}`);
    }
    if (name === 'foreignType' && typeof value !== 'string') {
      refuse(
        `foreignType must be the type as Rust's source writes it, got ${describeValue(value)}`,
      );
    }
  }
}

function newFieldAttribute(
  type: Description,
  { skip, as, foreignType }: Annotations,
): FieldAttribute | undefined {
  const given: FieldAttribute[] = [];
  if (skip) given.push({ name: 'skip' });
  if (as !== undefined) given.push({ name: 'as', type: describe(as, 'the annotation as') });
  if (foreignType !== undefined) given.push({ name: 'foreignType', text: reprint(foreignType) });
  if (given.length + (fieldAttributeOf(type) === undefined ? 0 : 1) > 1) {
    refuse('a field has one of skip, as and foreignType; of several, Rust heeds only the first');
  }
  return given[0];
}

function enumOf(type: Description, annotation: string): Enum {
  if (type.kind === 'enum') return type;
  return refuse(
    type.kind === 'transform'
      ? `give the annotation ${annotation} to the enum before its transform`
      : `the annotation ${annotation} is for enums, and ${shortTypeName(type)} is none`,
  );
}

function shiftWidthsOf({ name, variants }: Enum, shifts: unknown): Map<string, number> {
  const written = new Map(variants.filter((v) => v.explicit).map((v) => [v.key, v.discriminant]));
  return new Map(
    entriesOf(shifts, 'shifts').map(([key, operand]) => {
      const value = written.get(key);
      if (value === undefined) refuse(`${name} has no variant ${quoted(key)} with a discriminant`);
      if (!isIntegerName(operand)) {
        refuse(`the shift of ${key} must name a type such as 'i32', got ${describeValue(operand)}`);
      }
      const bits = 8 * SCALAR_SIZES[operand];
      if (BigInt.asIntN(bits, value) !== value && BigInt.asUintN(bits, value) !== value) {
        refuse(`the discriminant of ${key} overflows ${operand}, so type_hash cannot hash it`);
      }
      return [key, bits / 8];
    }),
  );
}

/**
 * The same type with Rust attributes that only fingerprints see. Its values, its bytes and ε-serde's
 * hashes do not change.
 */
export function annotate<T extends AnyType>(type: T, annotations: Annotations): T {
  return withErrorContext(() => {
    const plain = descriptionOf(type, "annotate's first argument");
    checkAnnotations(annotations);
    const { event, shifts } = annotations;
    if (event) enumOf(plain, 'event');
    const before = attributesOf(plain);
    const annotated = freezeType({ ...plain });
    attributes.set(annotated, {
      field: newFieldAttribute(plain, annotations) ?? before.field,
      isEvent: event ?? before.isEvent,
      shiftWidths:
        shifts === undefined ? before.shiftWidths : shiftWidthsOf(enumOf(plain, 'shifts'), shifts),
    });
    return new (type instanceof BigIntType ? BigIntType : Type)(annotated) as AnyType as T;
  });
}
