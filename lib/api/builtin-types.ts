// Rust's built-in and standard types.

import { SizedIterable } from '../support/iterables.js';
import { withErrorContext } from '../support/errors.js';
import type { EnumType, ListType, OptionType, RangeType, Repeated } from './value-types.js';
import {
  type AnyType,
  BigIntType,
  type Eps,
  type Full,
  type HasTypedArray,
  type Input,
  OptionalType,
  Type,
  descriptionOf,
} from './type.js';
import {
  RANGE_FULL,
  UNIT,
  defineArray,
  defineNonZero,
  definePhantom,
  defineRange,
  defineScalar,
  defineStandardEnum,
  defineString,
  defineTuple,
  defineVec,
  freezeType,
} from '../types/define.js';
import type {
  Description,
  RangeName,
  ScalarName,
  StandardEnum,
  StandardEnumName,
} from '../types/description.js';
import { parseWithNames } from '../types/parse-name.js';

/** A type whose values are numbers, and whose vectors are the typed array `Numbers`. */
export type NumberType<Numbers> = Type<number, number, number, true> & HasTypedArray<Numbers>;

/** Wraps a description. The caller's signature says what its values are. */
export function makeType<T extends AnyType>(describe: () => Description): T {
  return new Type(withErrorContext(describe)) as AnyType as T;
}

function primitive<T extends AnyType>(name: ScalarName): T {
  return makeType(() => defineScalar(name));
}

function bigInteger<T extends BigIntType>(name: ScalarName): T {
  return new BigIntType(defineScalar(name)) as T;
}

/** `u8`. */
export const u8: NumberType<Uint8Array> = primitive('u8');
/** `u16`. */
export const u16: NumberType<Uint16Array> = primitive('u16');
/** `u32`. */
export const u32: NumberType<Uint32Array> = primitive('u32');
/** `i8`. */
export const i8: NumberType<Int8Array> = primitive('i8');
/** `i16`. */
export const i16: NumberType<Int16Array> = primitive('i16');
/** `i32`. */
export const i32: NumberType<Int32Array> = primitive('i32');
/** `f32`. A number is rounded to the nearest one, and refused if that is infinite and it is not. */
export const f32: NumberType<Float32Array> = primitive('f32');
/** `f64`. */
export const f64: NumberType<Float64Array> = primitive('f64');
/** `u64`, as a bigint. */
export const u64: BigIntType & HasTypedArray<BigUint64Array> = bigInteger('u64');
/** `i64`, as a bigint. */
export const i64: BigIntType & HasTypedArray<BigInt64Array> = bigInteger('i64');
/** `usize`, of 64 bits, as a bigint. */
export const usize: BigIntType & HasTypedArray<BigUint64Array> = bigInteger('usize');
/** `isize`, of 64 bits, as a bigint. */
export const isize: BigIntType & HasTypedArray<BigInt64Array> = bigInteger('isize');
/** `u128`, as a bigint. */
export const u128: BigIntType = bigInteger('u128');
/** `i128`, as a bigint. */
export const i128: BigIntType = bigInteger('i128');
/** `bool`. */
export const bool: Type<boolean, boolean, boolean, true> = primitive('bool');
/** `char`, as a string of one code point. */
export const char: Type<string, string, string, true> = primitive('char');
/** `()`, as `null`. */
export const unit: Type<null, null, null, true> = makeType(() => UNIT);
/** `RangeFull`, as `null`. */
export const rangeFull: Type<null, null, null, true> = makeType(() => RANGE_FULL);
/** `String`. */
export const string: Type<string, string, string, false> = makeType(() => defineString(false));
/** `Box<str>`. */
export const boxedStr: Type<string, string, string, false> = makeType(() => defineString(true));

/** `NonZeroU32` and its like. */
export function nonZero(integer: BigIntType): BigIntType;
export function nonZero(
  integer: Type<number, number, number, true>,
): Type<number, number, number, true>;
export function nonZero(integer: AnyType): AnyType {
  const description = withErrorContext(() =>
    defineNonZero(descriptionOf(integer, "nonZero's argument")),
  );
  return integer instanceof BigIntType ? new BigIntType(description) : new Type(description);
}

/** `Vec<T>`: a typed array where `T` has one, and otherwise an array or, in an ε-copy, a `Seq`. */
export function vec<T extends AnyType>(item: T): ListType<T, false> {
  return makeType(() => defineVec(descriptionOf(item, "a vector's item")));
}

/** `Box<[T]>`, with the values of {@link vec}. */
export function boxedSlice<T extends AnyType>(item: T): ListType<T, false> {
  return makeType(() => defineVec(descriptionOf(item, "a slice's item"), true));
}

/** `[T; N]`, with the values of {@link vec}. */
export function array<T extends AnyType>(item: T, length: number): ListType<T, T['isZeroCopy']> {
  return makeType(() => defineArray(descriptionOf(item, "an array's item"), length));
}

/** `(T, T, …)`, of 1 to 12 zero-copy members, as an array. */
export function tuple<T extends AnyType, const Length extends number>(
  member: T,
  length: Length,
): Type<
  Readonly<Repeated<Input<T>, Length>>,
  Repeated<Full<T>, Length>,
  Repeated<Eps<T>, Length>,
  true
> {
  return makeType(() => defineTuple(descriptionOf(member, "a tuple's member"), length));
}

function standardEnum<T extends AnyType>(name: StandardEnumName, ...args: AnyType[]): T {
  return makeType(() =>
    defineStandardEnum(
      name,
      args.map((type) => descriptionOf(type, `an argument of ${name}`)),
    ),
  );
}

/** `Option<T>`: the value or `null`. Where `T` can itself be `null`, `Some` is `{ some: value }`. */
export function option<T extends AnyType>(some: T): OptionType<T> {
  return standardEnum('Option', some);
}

/** `Option<T>` as a named field, whose `None` is a missing property. */
export function optional<T extends AnyType>(
  some: T,
): Type<Input<T> | undefined, Full<T> | undefined, Eps<T> | undefined, false> & {
  /** Makes the field's property optional in TypeScript. */
  readonly isOptional: true;
} {
  const plain = standardEnum<Type>('Option', some).description as StandardEnum;
  return new OptionalType(freezeType({ ...plain, optional: true })) as never;
}

/** `Result<T, E>`, as an enum. */
export function result<T extends AnyType, E extends AnyType>(
  ok: T,
  err: E,
): EnumType<{ Ok: [T]; Err: [E] }> {
  return standardEnum('Result', ok, err);
}

/** `Bound<T>`, as an enum. */
export function bound<T extends AnyType>(
  limit: T,
): EnumType<{ Unbounded: null; Included: [T]; Excluded: [T] }> {
  return standardEnum('Bound', limit);
}

/** `ControlFlow<B, C>`, as an enum. */
export function controlFlow<B extends AnyType, C extends AnyType = typeof unit>(
  onBreak: B,
  onContinue?: C,
): EnumType<{ Break: [B]; Continue: [C] }> {
  return standardEnum('ControlFlow', onBreak, onContinue ?? unit);
}

function anyRange<T extends AnyType>(name: RangeName, index: AnyType): T {
  return makeType(() => defineRange(name, descriptionOf(index, "a range's bound")));
}

/** `Range<T>`, as `{ start, end }`. */
export function range<T extends AnyType>(index: T): RangeType<T, 'start' | 'end'> {
  return anyRange('Range', index);
}

/** `RangeInclusive<T>`, as `{ start, end }`. */
export function rangeInclusive<T extends AnyType>(index: T): RangeType<T, 'start' | 'end'> {
  return anyRange('RangeInclusive', index);
}

/** `RangeFrom<T>`, as `{ start }`. */
export function rangeFrom<T extends AnyType>(index: T): RangeType<T, 'start'> {
  return anyRange('RangeFrom', index);
}

/** `RangeTo<T>`, as `{ end }`. */
export function rangeTo<T extends AnyType>(index: T): RangeType<T, 'end'> {
  return anyRange('RangeTo', index);
}

/** `RangeToInclusive<T>`, as `{ end }`. */
export function rangeToInclusive<T extends AnyType>(index: T): RangeType<T, 'end'> {
  return anyRange('RangeToInclusive', index);
}

/**
 * `PhantomData<T>`, as `null`, of a type or of Rust's spelling of one. `names` has the structs and enums
 * that a spelling names, as in `phantom('fn(Point) -> u8', { Point })`.
 */
export function phantom(
  marked: AnyType | string,
  names?: Readonly<Record<string, AnyType>>,
): Type<null | undefined, null, null, true> {
  return makeType(() =>
    definePhantom(
      typeof marked === 'string'
        ? parseWithNames(marked, descriptionOf, names)
        : descriptionOf(marked, "a phantom's argument"),
    ),
  );
}

/** Stands in for a vector on writing: exactly `length` items, made as they are written. */
export function iter<Items extends Iterable<unknown> | AsyncIterable<unknown>>(
  length: number,
  items: Items,
): SizedIterable<Items> {
  return withErrorContext(() => new SizedIterable(length, items));
}
