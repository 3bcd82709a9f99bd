// A project that emits declarations must be able to name the type of everything that it exports.
import * as eps from 'epserde';

export const Point = eps.struct('geo::Point', { x: eps.f32 }, { zeroCopy: true });
export const Points = eps.vec(Point);
export const Numbers = eps.array(eps.u8, 2);
export const Pair = eps.tuple(eps.u64, 2);
export const Name = eps.option(eps.string);
export const Span = eps.range(eps.u64.asNumber());
export const Shape = eps.enum('geo::Shape', { Nothing: null, Dot: [Point] });
export const Outcome = eps.result(Shape, eps.string);
export const mapped = Points.mmap('points.eps');

export function Column<T extends eps.AnyType>(item: T) {
  return eps.struct('t::Column', {
    items: eps.vec(item),
    pair: eps.tuple(item, 2),
    fallback: eps.option(item),
    limit: eps.bound(item),
  });
}

export const Stock = eps.map(eps.string, Point);

export const Anything = eps.any;
export const Names = eps.any.as<string[]>();

export const Nickname = eps.optional(eps.string);
export const Person = eps.struct('t::Person', { 'nick-name': Nickname });
export const Tags = eps.record(eps.set(eps.string));
