// A type as plain, immutable data. Only the functions of define.ts and derive.ts make one.

import type { Steps } from '../support/steps.js';

export const SCALAR_SIZES = {
  u8: 1,
  u16: 2,
  u32: 4,
  u64: 8,
  u128: 16,
  usize: 8,
  i8: 1,
  i16: 2,
  i32: 4,
  i64: 8,
  i128: 16,
  isize: 8,
  f32: 4,
  f64: 8,
  bool: 1,
  char: 4,
} as const;

export type ScalarName = keyof typeof SCALAR_SIZES;
export type IntegerName = Exclude<ScalarName, 'f32' | 'f64' | 'bool' | 'char'>;

/** The bounds that each range stores, in order. */
export const RANGE_BOUNDS = {
  Range: ['start', 'end'],
  RangeInclusive: ['start', 'end'],
  RangeFrom: ['start'],
  RangeTo: ['end'],
  RangeToInclusive: ['end'],
} as const;

export type RangeName = keyof typeof RANGE_BOUNDS;

/** The variants of the standard enums in tag order, each with the type argument that it holds. */
export const STANDARD_VARIANTS = {
  Option: { None: null, Some: 0 },
  Result: { Ok: 0, Err: 1 },
  Bound: { Unbounded: null, Included: 0, Excluded: 0 },
  ControlFlow: { Break: 0, Continue: 1 },
} as const;

export type StandardEnumName = keyof typeof STANDARD_VARIANTS;

export interface Scalar {
  readonly kind: 'scalar';
  readonly name: ScalarName;
  readonly nonZero: boolean;
  /** Values are plain numbers, and a vector of them is an array rather than a typed array. */
  readonly asNumber: boolean;
}

export interface Empty {
  readonly kind: 'unit' | 'rangeFull';
}

export interface Phantom {
  readonly kind: 'phantom';
  readonly item: Description;
}

export interface Text {
  readonly kind: 'string';
  readonly boxed: boolean;
}

export interface Vector {
  readonly kind: 'vec';
  readonly item: Description;
  readonly boxed: boolean;
}

export interface Repetition {
  readonly kind: 'array' | 'tuple';
  readonly item: Description;
  readonly length: number;
}

export interface Range {
  readonly kind: 'range';
  readonly name: RangeName;
  readonly item: Description;
}

export interface StandardEnum {
  readonly kind: 'standardEnum';
  readonly name: StandardEnumName;
  readonly args: readonly Description[];
  /** An `Option` from `eps.optional`, whose `None` is `undefined`. */
  readonly optional?: true;
}

export interface Field {
  /** Rust's name: `r#type` for a keyword, `0` in a tuple struct. */
  readonly name: string;
  /** The property that holds the field in JavaScript. */
  readonly key: string;
  readonly type: Description;
  /** The field is an `Option` whose `None` stands for a missing property. */
  readonly optional: boolean;
  /** The keys that the field may have in a file of another version of its type. */
  readonly aliases?: readonly string[] | undefined;
  /** The value for a file that lacks the field, serialized with a header and no trailer. */
  readonly default?: Uint8Array | undefined;
}

export interface FieldList {
  readonly fields: readonly Field[];
  /** The fields have no names, and the value is an array. */
  readonly positional: boolean;
}

export interface Constant {
  readonly kind: 'constant';
  readonly name: string;
  readonly type: Scalar;
  /** A `bool` is 0 or 1, and a `char` its code point. */
  readonly value: bigint;
  readonly isDefault: boolean;
}

interface DerivedBase {
  /** The defining module, crate first; empty when the name was given without one. */
  readonly module: string;
  readonly name: string;
  readonly generics: readonly (Description | Constant)[];
  readonly zeroCopy: boolean;
  readonly align: number | null;
}

export interface Struct extends DerivedBase, FieldList {
  readonly kind: 'struct';
  readonly packed: boolean | number;
}

export interface Variant extends FieldList {
  readonly name: string;
  /** The variant's name in JavaScript. */
  readonly key: string;
  /** The keys that the variant may have in a file of another version of its type. */
  readonly aliases?: readonly string[] | undefined;
  readonly discriminant: bigint;
  /** The discriminant is written in the definition rather than counted. */
  readonly explicit: boolean;
}

export interface Enum extends DerivedBase {
  readonly kind: 'enum';
  readonly variants: readonly Variant[];
  readonly repr: IntegerName | null;
}

/** The value of an object's own data property. It runs no getter and no trap of a proxy. */
export type Peek = (object: unknown, key: string | number) => unknown;

/** What the comparison of two types does for a conversion that lays its items out by itself. */
export interface Comparer {
  /** Applies the usual rules to the items, and gives their `Shape`. That is unsound if the open then fails. */
  items(stored: Description, expected: Description): unknown;
  /** Notes what each type has, where that differs and changes no value. */
  note(stored: string, expected: string): void;
}

/**
 * Gives a Rust type other values in JavaScript. A user's transform has only `decode` and `encode`; the
 * rest is for the extensions, which are the library's own kinds of value.
 */
export interface Conversion {
  readonly decode: (stored: never) => unknown;
  /** An extension is also told the offset in the file at which its stored value will begin. */
  readonly encode: (value: never, offset?: number) => unknown;
  /** Takes the place of `decode` in an asynchronous load, where that would take long. */
  readonly decodeInSteps?: (stored: never) => Steps<unknown>;
  /** Takes the place of `decode` in an ε-copy. `owner` is one object for all the parts of that copy. */
  readonly view?: (
    stored: never,
    file: string | undefined,
    readOnly: boolean,
    owner: object,
  ) => unknown;
  /**
   * For a collection whose stored form begins with the vector of its items: refuses a full copy that
   * is too long, before it is read. `epserde inspect` shows that length as the collection's.
   */
  readonly checkLength?: (length: number) => void;
  /** For `eps.verify`: throws if the ε-copy of the stored value breaks a rule that its bytes do not show. */
  readonly verify?: (stored: never) => Steps | void;
  /**
   * For `storeAsync`, which looks for streams before it writes: the caller's own values inside a
   * value, each where `encode` will put it. It has no effects, and gives up past `maxItems`.
   */
  readonly children?: (value: unknown, maxItems: number, peek: Peek) => unknown;
  /** The same for a type that takes any value: the values inside one, each of this very type. */
  readonly nested?: (value: unknown, maxItems: number, peek: Peek) => unknown[];
  /** The stored value is a list that is converted item by item, so `epserde/remote` may fetch and `decode` a slice of it. */
  readonly isItemwise?: boolean;
  /** The stored fields mean nothing to a user, so the path in a writer's error leaves them out. */
  readonly hidesFields?: boolean;
  /**
   * For the option `evolve`: the transform that gives this one's values from a file whose type is
   * `stored`, or `undefined` if none can. The usual rules then read `stored` as that transform's item.
   * An extension without this is read only from the same type.
   */
  readonly evolve?: (stored: Description, comparer: Comparer) => Description | undefined;
  /** For the error about a wrong type: the types that people take this one for. */
  readonly lookalikes?: () => Iterable<Description>;
  /** The option `format` of a store whose whole value has this type, unless one is given. */
  readonly format?: string | undefined;
  /** The name under which a trailer records the conversion. See extensions/registry.ts. */
  readonly role?: string;

  // The rest is for the command, which otherwise treats a value as its stored type.

  /** For `inspect`: the name to show for the type. */
  readonly label?: string;
  /**
   * For `inspect`, where the last stored field is a vector of `size` bytes in an encoding of the
   * extension's own, and so no fields are worth showing: the value's length, if it has one.
   * `mapped` is all of those bytes, unless the file could not be mapped.
   */
  readonly encodedLength?: (
    size: number,
    firstBytes: (count: number) => Uint8Array,
    mapped: DataView | undefined,
  ) => number | undefined;
  /** For `schema`: the TypeScript type of a full copy or of a view. `spell` gives that of a part, or of its full copy. */
  readonly typeScript?: (
    spell: (part: Description, isCopy?: boolean) => string,
    isView: boolean,
  ) => string;
  /** For `schema`: the public name of the type, or the call `eps.name(...args, options)` that defines it. */
  readonly definedBy?: {
    readonly name: string;
    readonly args?: readonly Description[];
    readonly options?: Readonly<Record<string, string>>;
    /** A table's columns, and the names of those that are indexed. */
    readonly table?: { readonly row: Struct; readonly index: readonly string[] };
  };
  /** For `pack`: `encode` also takes an object as a `SizedIterable` of pairs, with values of this type. */
  readonly propertyType?: Description;
}

export interface Transform extends Conversion {
  readonly kind: 'transform';
  readonly item: Description;
  readonly nullable: boolean;
}

/** A Rust type that has a name but no stored form, such as `str` inside `PhantomData`. */
export interface Marker {
  readonly kind: 'marker';
  readonly name: string;
  readonly args: readonly Description[];
}

export type Derived = Struct | Enum;

export type Description =
  | Scalar
  | Empty
  | Phantom
  | Text
  | Vector
  | Repetition
  | Range
  | StandardEnum
  | Struct
  | Enum
  | Transform
  | Marker;
