// How the values of any type are stored as a column: each kind of shape has one layout, made of vectors
// of numbers and the layouts of its parts. docs/format.md specifies them.

import { arrayClassOf } from '../../codec/shape/scalars.js';
import type {
  ChoiceShape,
  EmptyShape,
  ListShape,
  RecordShape,
  Shape,
  TransformShape,
} from '../../codec/shape/shape.js';
import { withoutTransformShapes } from '../../codec/shape/shape.js';
import type { Fields } from '../../codec/shape/values.js';
import { memoize } from '../../support/memo.js';
import type { NumberArrayClass } from '../../support/typed-arrays.js';
import { defineScalar, defineVec } from '../../types/define.js';
import { defineEnum, defineStruct, structOf } from '../../types/derive.js';
import type { Description, FieldList, Scalar, ScalarName } from '../../types/description.js';
import { OWN_CRATE } from '../../types/identifier.js';
import { isDerived, pathOf } from '../../types/properties.js';

interface Base {
  /** The ordinary type of one batch of the column. */
  readonly stored: Description;
}

export interface NumbersLayout extends Base {
  readonly kind: 'numbers';
  readonly type: Scalar;
  readonly arrayClass: NumberArrayClass;
}

export interface RecordLayout extends Base {
  readonly kind: 'record';
  readonly shape: RecordShape;
  readonly members: readonly Layout[];
  /** For a file of another version of the type: finds the stored column of each member. */
  readonly pick?: (stored: unknown, count: number) => Fields;
}

export interface UnionLayout extends Base {
  readonly kind: 'union';
  readonly shape: ChoiceShape;
  /** By alternative; `null` for one with no fields. */
  readonly payloads: readonly (Layout | null)[];
}

export type Layout =
  | NumbersLayout
  | RecordLayout
  | UnionLayout
  | (Base &
      (
        | { readonly kind: 'booleans' }
        | { readonly kind: 'strings' }
        | { readonly kind: 'empty'; readonly shape: EmptyShape | RecordShape }
        | { readonly kind: 'names'; readonly shape: ChoiceShape }
        | { readonly kind: 'nullable'; readonly shape: ChoiceShape; readonly inner: Layout }
        | { readonly kind: 'list'; readonly shape: ListShape; readonly inner: Layout }
        | { readonly kind: 'converted'; readonly shape: TransformShape; readonly inner: Layout }
      ));

export type LayoutOf<Kind extends Layout['kind']> = Layout & { readonly kind: Kind };

export type IntegerArray = Uint8Array | Uint16Array | Uint32Array;

/** Unsigned integers, in the narrowest of three widths that holds them. */
export interface StoredIntegers {
  readonly tag: 'U8' | 'U16' | 'U32';
  readonly value: IntegerArray;
}

/** `sums` has the total of the lengths before every `SUM_STRIDE`th, and last the total of all. */
export interface StoredLengths {
  readonly each: StoredIntegers;
  readonly sums: Uint32Array;
}

export const SUM_STRIDE = 16;

/** With `codes`, the strings are a dictionary. Without, there is one for each value. */
export interface StoredStrings {
  readonly codes: StoredIntegers;
  readonly lengths: StoredLengths;
  readonly text: Uint8Array;
}

export function vecOf(name: ScalarName): Description {
  return defineVec(defineScalar(name));
}

export const TABLE_MODULE: string = `${OWN_CRATE}::table`;

const BYTES = vecOf('u8');

const INTEGERS = defineEnum(
  `${TABLE_MODULE}::Integers`,
  (['u8', 'u16', 'u32'] as const).map((name) => ({
    key: name.toUpperCase(),
    fields: [{ key: '0', type: vecOf(name) }],
    positional: true,
  })),
);

const LENGTHS = structOf(`${TABLE_MODULE}::Lengths`, { each: INTEGERS, sums: vecOf('u32') });

export const STRINGS: Layout = {
  kind: 'strings',
  stored: structOf(`${TABLE_MODULE}::Strings`, { codes: INTEGERS, lengths: LENGTHS, text: BYTES }),
};

/** The scalars that no typed array holds are stored as the words of their bytes. */
const WORDS: Partial<Record<ScalarName, ScalarName>> = { u128: 'u64', i128: 'u64', char: 'u32' };

export function numbersLayout(type: Scalar): NumbersLayout {
  const word = defineScalar(WORDS[type.name] ?? type.name);
  return { kind: 'numbers', type, arrayClass: arrayClassOf(word)!, stored: defineVec(word) };
}

/** A value that is a single number, string, name or null, or an option of one. Rows are searched by these. */
export function isSimple(shape: Shape): boolean {
  const stored = withoutTransformShapes(shape);
  if (stored.kind === 'padded') return isSimple(stored.inner);
  if (stored.kind !== 'choice') return stored.kind !== 'list' && stored.kind !== 'record';
  if (stored.form === 'tagged') return false;
  return stored.form === 'name' || isSimple(stored.alternatives[1]!.payload!);
}

/** The start of the name of the struct that holds the columns of a type's parts. */
function nameOf(type: Description): string {
  if (isDerived(type)) return pathOf(type);
  if (type.kind === 'tuple') return `${TABLE_MODULE}::Tuple${type.length}`;
  return `${TABLE_MODULE}::${(type as { name: string }).name}`;
}

/** `declared` has the names that Rust gives the members. */
function recordLayout(shape: RecordShape, name: string, declared?: FieldList): RecordLayout {
  const { positional } = shape;
  const members = shape.members.map((member) => layoutOf(member.shape));
  const fields = members.map(({ stored }, i) => ({
    key: String(shape.members[i]!.key),
    name: declared?.fields[i]!.name,
    type: stored,
  }));
  const stored = defineStruct(`${name}Columns`, { fields, positional });
  return { kind: 'record', shape, members, stored };
}

function unionLayout(shape: ChoiceShape): UnionLayout {
  const { type, alternatives } = shape;
  const name = nameOf(type);
  const payloads = alternatives.map(({ payload }, i) => {
    // The fields of a variant make a record that has no type of its own.
    if (type.kind === 'enum' && payload?.kind === 'record' && payload.type === type)
      return recordLayout(payload, `${name}Variant${i}`, type.variants[i]);
    return payload && layoutOf(payload);
  });
  const variants = payloads.flatMap((layout, i) => (layout ? [[`v${i}`, layout.stored]] : []));
  const parts = { tags: INTEGERS, positions: INTEGERS, ...Object.fromEntries(variants) };
  return { kind: 'union', shape, payloads, stored: structOf(`${name}Columns`, parts) };
}

function choiceLayout(shape: ChoiceShape): Layout {
  if (shape.form === 'name') return { kind: 'names', shape, stored: INTEGERS };
  if (!isSimple(shape)) return unionLayout(shape);
  const inner = layoutOf(shape.alternatives[1]!.payload!);
  const stored = structOf(`${TABLE_MODULE}::Nullable`, { valid: BYTES, values: inner.stored });
  return { kind: 'nullable', shape, inner, stored };
}

export const layoutOf: (shape: Shape) => Layout = memoize((shape: Shape): Layout => {
  switch (shape.kind) {
    case 'scalar':
      return shape.type.name === 'bool'
        ? { kind: 'booleans', stored: BYTES }
        : numbersLayout(shape.type);
    case 'string':
      return STRINGS;
    case 'choice':
      return choiceLayout(shape);
    case 'list': {
      const inner = layoutOf(shape.item);
      const stored = structOf(`${TABLE_MODULE}::Lists`, { lengths: LENGTHS, items: inner.stored });
      return { kind: 'list', shape, inner, stored };
    }
    case 'padded':
      return layoutOf(shape.inner);
    case 'transform': {
      const inner = layoutOf(shape.inner);
      return { kind: 'converted', shape, inner, stored: inner.stored };
    }
    default: {
      // Each empty value takes a bit, so that the size of a file bounds their number.
      if (shape.kind === 'empty' || shape.members.length === 0)
        return { kind: 'empty', shape, stored: BYTES };
      const { type } = shape;
      return recordLayout(shape, nameOf(type), type.kind === 'struct' ? type : undefined);
    }
  }
});

/** The same simple column with no conversion's code between it and its values, and `null` for each `None`. */
export function withoutConversions(layout: Layout): Layout {
  if (layout.kind === 'converted') return withoutConversions(layout.inner);
  if (layout.kind !== 'nullable') return layout;
  const shape: ChoiceShape = { ...layout.shape, form: 'nullable' };
  return { ...layout, shape, inner: withoutConversions(layout.inner) };
}
