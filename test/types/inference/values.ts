import * as eps from 'epserde';
import { typeOf, valuesOf } from './expect.js';

// The assertions themselves must be able to fail.
// @ts-expect-error
valuesOf(eps.u8).are<bigint>();
// @ts-expect-error
valuesOf(eps.u8).are<number, any>();
// @ts-expect-error
valuesOf(eps.u64).inputIs<bigint>();
// @ts-expect-error
typeOf(1 as any).is<number>();

for (const type of [eps.u8, eps.u16, eps.u32, eps.i8, eps.i16, eps.i32, eps.f32, eps.f64]) {
  valuesOf(type).are<number>();
  valuesOf(type).inputIs<number>();
}
for (const type of [eps.u64, eps.i64, eps.usize, eps.isize, eps.u128, eps.i128]) {
  valuesOf(type).are<bigint>();
  valuesOf(type).inputIs<bigint | number>();
  valuesOf(type.asNumber()).are<number>();
}
valuesOf(eps.nonZero(eps.u32)).are<number>();
valuesOf(eps.nonZero(eps.u64)).are<bigint>();
valuesOf(eps.nonZero(eps.u64).asNumber()).are<number>();
valuesOf(eps.bool).are<boolean>();
valuesOf(eps.char).are<string>();
valuesOf(eps.unit).are<null>();
valuesOf(eps.string).are<string>();
valuesOf(eps.boxedStr).are<string>();
// @ts-expect-error
eps.u32.serialize(1n);
// @ts-expect-error
eps.nonZero(eps.string);

valuesOf(eps.vec(eps.u8)).are<Uint8Array>();
valuesOf(eps.vec(eps.u16)).are<Uint16Array>();
valuesOf(eps.vec(eps.u32)).are<Uint32Array>();
valuesOf(eps.vec(eps.i8)).are<Int8Array>();
valuesOf(eps.vec(eps.i16)).are<Int16Array>();
valuesOf(eps.vec(eps.i32)).are<Int32Array>();
valuesOf(eps.vec(eps.f32)).are<Float32Array>();
valuesOf(eps.vec(eps.u64)).are<BigUint64Array>();
valuesOf(eps.vec(eps.usize)).are<BigUint64Array>();
valuesOf(eps.vec(eps.i64)).are<BigInt64Array>();
valuesOf(eps.boxedSlice(eps.isize)).are<BigInt64Array>();
valuesOf(eps.array(eps.f64, 3)).are<Float64Array>();
valuesOf(eps.vec(eps.u128)).are<bigint[], eps.ZeroCopySeq<bigint>>();
valuesOf(eps.vec(eps.u64.asNumber())).are<number[], eps.ZeroCopySeq<number>>();
valuesOf(eps.vec(eps.nonZero(eps.u8))).are<number[], eps.ZeroCopySeq<number>>();
valuesOf(eps.vec(eps.string)).are<string[], eps.Seq<string>>();
valuesOf(eps.array(eps.string, 2)).are<string[], eps.Seq<string>>();
valuesOf(eps.vec(eps.vec(eps.f32))).are<Float32Array[], eps.Seq<Float32Array>>();
valuesOf(eps.vec(eps.array(eps.f32, 3))).are<Float32Array[], eps.ZeroCopySeq<Float32Array>>();
valuesOf(eps.vec(eps.vec(eps.string))).are<string[][], eps.Seq<eps.Seq<string>>>();

eps.vec(eps.f32).serialize([1, 2]);
eps.vec(eps.u64).serialize([1, 2n]);
eps.vec(eps.f32).serialize(eps.iter(1, [new Float32Array(1)]));
eps.vec(eps.string).serialize(new Set(['a']));
eps.vec(eps.string).serialize(eps.iter(1, ['a'].values()));
// @ts-expect-error
eps.vec(eps.string).serialize('abc');
// @ts-expect-error
eps.vec(eps.string).serialize(eps.iter(1, [1]));
// @ts-expect-error
eps.vec(eps.f32).serialize(new BigInt64Array(1));

valuesOf(eps.tuple(eps.u8, 1)).are<[number]>();
valuesOf(eps.tuple(eps.u64, 3)).are<[bigint, bigint, bigint]>();
valuesOf(eps.tuple(eps.u8, 2 as number)).are<number[]>();
// @ts-expect-error
eps.tuple(eps.u8, 2).serialize([1]);

valuesOf(eps.option(eps.u8)).are<number | null>();
valuesOf(eps.option(eps.u8)).inputIs<number | null | undefined>();
valuesOf(eps.option(eps.option(eps.u8))).are<{ some: number | null } | null>();
valuesOf(eps.option(eps.unit)).are<{ some: null } | null>();
valuesOf(eps.option(eps.vec(eps.string))).are<string[] | null, eps.Seq<string> | null>();
// @ts-expect-error
eps.option(eps.option(eps.u8)).serialize(1);

valuesOf(eps.result(eps.u8, eps.string)).are<
  { tag: 'Ok'; value: number } | { tag: 'Err'; value: string }
>();
valuesOf(eps.bound(eps.u8)).are<
  { tag: 'Unbounded' } | { tag: 'Included'; value: number } | { tag: 'Excluded'; value: number }
>();
valuesOf(eps.controlFlow(eps.u8)).are<
  { tag: 'Break'; value: number } | { tag: 'Continue'; value: null }
>();

valuesOf(eps.range(eps.u8)).are<{ start: number; end: number }>();
valuesOf(eps.rangeInclusive(eps.u64)).are<{ start: bigint; end: bigint }>();
valuesOf(eps.rangeFrom(eps.u8)).are<{ start: number }>();
valuesOf(eps.rangeTo(eps.u8)).are<{ end: number }>();
valuesOf(eps.rangeToInclusive(eps.u8)).are<{ end: number }>();
valuesOf(eps.rangeFull).are<null>();
valuesOf(eps.phantom('str')).are<null>();

const Point = eps.struct('geo::Point', { x: eps.f32, y: eps.u64 }, { zeroCopy: true });
const Track = eps.struct('geo::Track', { name: eps.string, points: eps.vec(Point) });
type Point = { x: number; y: bigint };
valuesOf(Point).are<Point>();
valuesOf(Track).are<
  { name: string; points: Point[] },
  { name: string; points: eps.ZeroCopySeq<Point> }
>();
typeOf(Point.isZeroCopy).is<true>();
typeOf(Track.isZeroCopy).is<false>();
valuesOf(eps.struct('t::Pair', [eps.string, eps.u64])).are<[string, bigint]>();
valuesOf(eps.struct('t::Empty', {})).are<{}>();
valuesOf(
  eps.struct('t::Partly', { id: eps.u8, note: eps.option(eps.u8), marker: eps.phantom('str') }),
).inputIs<{ id: number; note?: number | null | undefined; marker?: null | undefined }>();
// @ts-expect-error
Point.serialize({ x: 1 });
// @ts-expect-error
Track.serialize({ name: 'run', points: [{ x: '1', y: 2 }] });
// @ts-expect-error
eps.struct('t::S', { a: 'u8' });
// @ts-expect-error
eps.struct('t::S', {}, { zerocopy: true });

const Shape = eps.enum('t::Shape', {
  A: null,
  B: [eps.u8],
  C: [eps.u8, eps.string],
  D: { x: eps.bool },
  E: [],
});
valuesOf(Shape).are<
  | { tag: 'A' }
  | { tag: 'B'; value: number }
  | { tag: 'C'; value: [number, string] }
  | { tag: 'D'; value: { x: boolean } }
  | { tag: 'E' }
>();
valuesOf(eps.enum('t::Colour', { Red: null, Green: [], Blue: {} })).are<'Red' | 'Green' | 'Blue'>();
valuesOf(eps.vec(eps.enum('t::Bit', { On: null }, { zeroCopy: true }))).are<
  'On'[],
  eps.ZeroCopySeq<'On'>
>();
// @ts-expect-error
Shape.serialize({ tag: 'B', value: 'one' });
// @ts-expect-error
Shape.serialize({ tag: 'F' });
// @ts-expect-error
eps.enum('t::E', { A: null }, { discriminants: { B: 1 } });
// @ts-expect-error
eps.constant('N', eps.usize, 'three');

const Time = eps.f64.transform({
  decode: (time) => new Date(time),
  encode: (date) => date.getTime(),
});
valuesOf(Time).are<Date>();
valuesOf(eps.vec(Time)).are<Date[], eps.ZeroCopySeq<Date>>();
const Index = eps.i32.transform({
  decode: (index) => (index < 0 ? null : index),
  encode: (index) => index ?? -1,
  nullable: true,
});
valuesOf(eps.option(Index)).are<{ some: number | null } | null>();
// @ts-expect-error: an Option of it could not tell None from null.
eps.i32.transform({ decode: (index) => index || null, encode: (index) => index ?? 0 });
// @ts-expect-error
eps.u8.transform({ decode: (byte) => byte, encode: (byte) => `${byte}` });
eps.vec(eps.string).transform({
  decode: (names) => {
    typeOf(names).is<string[] | eps.Seq<string>>();
    return new Set(names);
  },
  encode: (names) => names,
});

function Column<T extends eps.AnyType>(item: T) {
  return eps.struct(
    't::Column',
    {
      items: eps.vec(item),
      fallback: eps.option(item),
      pair: eps.array(item, 2),
      state: eps.result(item, eps.unit),
    },
    { generics: [item, eps.constant('N', eps.usize, 2)] },
  );
}
type State<T> = { tag: 'Ok'; value: T } | { tag: 'Err'; value: null };
valuesOf(Column(eps.f32)).are<{
  items: Float32Array;
  fallback: number | null;
  pair: Float32Array;
  state: State<number>;
}>();
typeOf(Column(eps.string).mmap('').uncase().items).is<eps.Seq<string>>();

export function roundTrip<In, Full, Eps>(type: eps.Type<In, Full, Eps>, value: In): Full {
  return type.deserializeFull(type.serialize(value));
}
typeOf(roundTrip(Point, { x: 1, y: 2n })).is<Point>();

export function roundTripList<T extends eps.AnyType>(item: T, items: eps.Input<T>[]) {
  const list = eps.vec(item);
  return list.deserializeFull(list.serialize(items));
}
typeOf(roundTripList(eps.u8, [1])).is<Uint8Array>();
typeOf(roundTripList(eps.string, ['a'])).is<string[]>();

const Profile = eps.struct('t::Profile', {
  id: eps.u8,
  'last-seen': eps.optional(eps.f64),
  notes: eps.optional(eps.option(eps.vec(eps.string))),
});
valuesOf(Profile).are<
  { id: number; 'last-seen'?: number; notes?: string[] | null },
  { id: number; 'last-seen'?: number; notes?: eps.Seq<string> | null }
>();
Profile.serialize({ id: 1, 'last-seen': undefined });
// @ts-expect-error
Profile.serialize({ id: 1, 'last-seen': null });
valuesOf(eps.enum('t::State', { 'in-progress': null })).are<'in-progress'>();
valuesOf(eps.set(eps.u64)).are<Set<bigint>, ReadonlySet<bigint>>();
// @ts-expect-error
eps.set(eps.bool);
valuesOf(eps.record(eps.vec(eps.string))).are<
  { [key: string]: string[] },
  { readonly [key: string]: eps.Seq<string> }
>();

const OnlyRead = eps.u8.transform({ decode: (stored) => stored.toFixed() });
typeOf(OnlyRead.loadFull('a.eps')).is<string>();
// @ts-expect-error
OnlyRead.serialize('1');

eps.struct('t::S', { a: eps.u64 }, { defaults: { a: 1 }, aliases: { a: ['b'] } });
eps.struct('t::S', [eps.u8, eps.string], { defaults: { 1: 'a' } });
eps.enum('t::E', { A: null }, { aliases: { A: ['B'] } });
// @ts-expect-error
eps.struct('t::S', { a: eps.u64 }, { defaults: { a: 'one' } });
// @ts-expect-error
eps.struct('t::S', { a: eps.u64 }, { defaults: { b: 1 } });
// @ts-expect-error
eps.struct('t::S', { a: eps.u64 }, { aliases: { b: ['a'] } });
// @ts-expect-error
eps.enum('t::E', { A: null }, { aliases: { B: ['A'] } });
