import { eps } from '../library.js';

export const Numbers = eps.vec(eps.f64);
export const Strings = eps.vec(eps.string);
export const Points = eps.vec(
  eps.struct('bench::Point', { x: eps.f64, y: eps.f64, z: eps.f64 }, { zeroCopy: true }),
);

const followed = (item) => eps.struct('bench::Followed', { items: eps.vec(item), count: eps.u32 });

export const FollowedStrings = followed(eps.string);
export const FollowedLists = followed(eps.vec(eps.u32));

export const StringKeyed = eps.map(eps.string, eps.u32);
export const IntegerKeyed = eps.map(eps.u32, eps.u32);
