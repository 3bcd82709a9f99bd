import { Seq } from 'epserde';

/** An ε-copy with each Seq made an array, so that it compares equal to the full copy. */
export function plain(value) {
  if (value instanceof Seq || Array.isArray(value)) return Array.from(value, plain);
  if (typeof value !== 'object' || value === null) return value;
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, plain(part)]));
}
