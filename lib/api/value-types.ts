// The TypeScript types of the values of compound types.
//
// A condition that is settled at once, on `Now`, sheds the name of its alias. Editors then show the
// values, and a user's own declaration files need no name that the package does not export.

import type { SizedIterable } from '../support/iterables.js';
import type { Seq } from '../codec/seq/seq.js';
import type { ZeroCopySeq } from '../codec/seq/stored-seq.js';
import type { AnyType, Eps, Full, HasTypedArray, Input, Type } from './type.js';

type Side = 'input' | 'full' | 'eps';

type ValueOf<T, S extends Side> = T extends AnyType
  ? { input: Input<T>; full: Full<T>; eps: Eps<T> }[S]
  : never;

/** Makes editors show the properties rather than how they were computed. */
type Flat<T> = { [Key in keyof T]: T[Key] } & {};

/** What stands for a vector on writing. Only `storeAsync` takes the asynchronous forms. */
export type Items<Item> =
  // An array is iterable too, but naming it makes the compiler's errors point at the faulty item.
  | readonly Item[]
  | (Iterable<Item> & object)
  | AsyncIterable<Item>
  | SizedIterable<Iterable<Item> | AsyncIterable<Item>>;

type NumbersOr<T, Otherwise> = T extends HasTypedArray<infer Numbers> ? Numbers : Otherwise;

type SeqOf<T extends AnyType> = T['isZeroCopy'] extends true ? ZeroCopySeq<Eps<T>> : Seq<Eps<T>>;

export type ListType<T extends AnyType, ZeroCopy extends boolean, Now = true> = Now extends true
  ? Type<
      Items<Input<T> | NumbersOr<T, never>>,
      NumbersOr<T, Full<T>[]>,
      NumbersOr<T, SeqOf<T>>,
      ZeroCopy
    >
  : never;

export type Repeated<
  Item,
  Length extends number,
  Members extends Item[] = [],
> = number extends Length
  ? Item[]
  : Members['length'] extends Length | 12
    ? Members
    : Repeated<Item, Length, [...Members, Item]>;

type Some<T extends AnyType, Value> =
  null extends Full<T> ? (unknown extends Full<T> ? Value : { some: Value }) : Value;

export type OptionType<T extends AnyType, Now = true> = Now extends true
  ? Type<
      Some<T, Input<T>> | null | undefined,
      Some<T, Full<T>> | null,
      Some<T, Eps<T>> | null,
      false
    >
  : never;

/** The fields of a struct or a variant: by name, or by position. */
export type Fields = { readonly [name: string]: AnyType } | readonly AnyType[];

/** The variants of an enum; `null` for one with no fields. */
export interface Variants {
  readonly [name: string]: Fields | null;
}

type Omissible<F> = {
  [Key in keyof F]: undefined extends ValueOf<F[Key], 'input'> ? Key : never;
}[keyof F];

type Optional<F> = {
  [Key in keyof F]: F[Key] extends { readonly isOptional: true } ? Key : never;
}[F extends readonly unknown[] ? never : keyof F];

/** The option `defaults`: a value for some of the fields. */
export type Defaults<F> = F extends readonly unknown[]
  ? { readonly [Key in keyof F & `${number}`]?: ValueOf<F[Key], 'input'> }
  : { readonly [Key in keyof F]?: ValueOf<F[Key], 'input'> };

/** The option `aliases`: other names for some of the fields or variants. */
export type Aliases<Name extends PropertyKey> = { readonly [Key in Name]?: readonly string[] };

type RecordOf<F, S extends Side> = S extends 'input'
  ? F extends readonly unknown[]
    ? { readonly [Key in keyof F]: ValueOf<F[Key], S> }
    : Flat<
        { -readonly [Key in Exclude<keyof F, Omissible<F>>]: ValueOf<F[Key], S> } & {
          -readonly [Key in Omissible<F>]?: ValueOf<F[Key], S>;
        }
      >
  : [Optional<F>] extends [never]
    ? { -readonly [Key in keyof F]: ValueOf<F[Key], S> } & {}
    : Flat<
        { -readonly [Key in Exclude<keyof F, Optional<F>>]: ValueOf<F[Key], S> } & {
          -readonly [Key in Optional<F>]?: Exclude<ValueOf<F[Key], S>, undefined>;
        }
      >;

export type StructType<F extends Fields, ZeroCopy extends boolean, Now = true> = Now extends true
  ? Type<RecordOf<F, 'input'>, RecordOf<F, 'full'>, RecordOf<F, 'eps'>, ZeroCopy>
  : never;

type HasFields<F> = F extends null | readonly [] ? false : keyof F extends never ? false : true;

type VariantOf<Tag, F, S extends Side> =
  HasFields<F> extends false
    ? { tag: Tag }
    : { tag: Tag; value: F extends readonly [infer Only] ? ValueOf<Only, S> : RecordOf<F, S> };

type EnumOf<V, S extends Side> = true extends { [Tag in keyof V]: HasFields<V[Tag]> }[keyof V]
  ? { [Tag in keyof V]: VariantOf<Tag, V[Tag], S> }[keyof V]
  : keyof V;

export type EnumType<
  V extends Variants,
  ZeroCopy extends boolean = false,
  Now = true,
> = Now extends true
  ? Type<EnumOf<V, 'input'>, EnumOf<V, 'full'>, EnumOf<V, 'eps'>, ZeroCopy>
  : never;

export type RangeType<T extends AnyType, Bound extends string, Now = true> = Now extends true
  ? StructType<{ [Key in Bound]: T }, false>
  : never;
