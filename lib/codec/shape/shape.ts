// What readers and writers are built from: a type reduced to the few ways in which bytes are laid
// out. A zero-copy image is parts with gaps between them, so it needs no codec of its own.
// format/evolve/ makes shapes that are only read, with the bytes of one type and the values of another.

import type { Description, Scalar, Transform } from '../../types/description.js';
import type { NumberArrayClass } from '../../support/typed-arrays.js';

export interface Measures {
  /** The bytes of every value, or `null` where that depends on the value or on its position. */
  readonly size: number | null;
  readonly minSize: number;
  /** Containers and zero-sized values, less an allowance for each byte. Above 0 they are rationed. */
  readonly emptyValues: number;
  /** Levels of vectors and arrays of deep items, this one included. */
  readonly height: number;
  /** The widest item of any typed array over the bytes. */
  readonly viewAlignment: number;
  /** A value can take long to write or read, so that asynchronous work must pause inside it. */
  readonly isLong: boolean;
}

interface Base extends Measures {
  readonly type: Description;
}

export interface ScalarShape extends Base {
  readonly kind: 'scalar';
  readonly type: Scalar;
  readonly size: number;
}

export interface EmptyShape extends Base {
  readonly kind: 'empty';
  /** The default of a field that the file lacks. Any other value of this shape is `null`. */
  readonly value?: unknown;
}

export interface StringShape extends Base {
  readonly kind: 'string';
}

/** A vector or an array. */
export interface ListShape extends Base {
  readonly kind: 'list';
  readonly item: Shape;
  /** `null` for a vector, whose length is stored. */
  readonly length: number | null;
  /** The items are images, which follow padding to `padUnit`. */
  readonly ofImages: boolean;
  readonly padUnit: number;
  readonly arrayClass: NumberArrayClass | null;
}

export interface Member {
  readonly key: string | number;
  /** The name in schema rows. */
  readonly label: string;
  readonly shape: Shape;
  /** Padding before the member. */
  readonly gap: number;
  /** The property is left out where the value is `undefined`. */
  readonly optional: boolean;
  /** Only the file has the member, so a reader moves past it. */
  readonly isSkipped?: boolean;
}

/** A struct, a tuple, a range, or the fields of a variant. */
export interface RecordShape extends Base {
  readonly kind: 'record';
  readonly members: readonly Member[];
  readonly positional: boolean;
  /** Padding after the last member. */
  readonly tail: number;
  /** The positions of the members that a value has, in its order, unless that is all of them in turn. */
  readonly order?: readonly number[] | undefined;
}

export interface Alternative {
  readonly key: string;
  readonly tag: bigint;
  readonly payload: Shape | null;
  /** The payload's name in schema rows; `null` where its members are rows by themselves. */
  readonly label: string | null;
  /** Padding before and after the payload. */
  readonly gap: number;
  readonly tail: number;
}

/**
 * How an enum looks in JavaScript: `{ tag, value }`, the variant's name, or one of the forms of
 * `Option`: null or the value, null or `{ some }`, undefined or the value.
 */
export type ChoiceForm = 'tagged' | 'name' | 'nullable' | 'some' | 'optional';

export interface ChoiceShape extends Base {
  readonly kind: 'choice';
  readonly form: ChoiceForm;
  readonly tagSize: number;
  readonly signedTag: boolean;
  readonly alternatives: readonly Alternative[];
}

/** An image inside a deep parent, after its padding. */
export interface PaddedShape extends Base {
  readonly kind: 'padded';
  readonly padUnit: number;
  readonly inner: Shape;
}

export interface TransformShape extends Base {
  readonly kind: 'transform';
  readonly type: Transform;
  readonly inner: Shape;
  /** Even an ε-copy takes time in proportion to the bytes, so an open puts it off. */
  readonly isCopied?: boolean;
}

export type Shape =
  | ScalarShape
  | EmptyShape
  | StringShape
  | ListShape
  | RecordShape
  | ChoiceShape
  | PaddedShape
  | TransformShape;

/** A full copy shares nothing with its source; an ε-copy is views of it wherever it can be. */
export type Mode = 'full' | 'eps';

/** The shape that decides the bytes. */
export function withoutTransformShapes(shape: Shape): Exclude<Shape, TransformShape> {
  return shape.kind === 'transform' ? withoutTransformShapes(shape.inner) : shape;
}
