import { Seq } from 'epserde';

export const range = (length, make) => Array.from({ length }, (_, i) => make(i));

export const dictionary = (size, make) =>
  Object.fromEntries(range(size, (i) => [`k${i}`, make(i)]));

/** A mapped value made of ordinary arrays, objects, Maps and Sets, through its public methods. */
export function materialize(value) {
  if (
    typeof value !== 'object' ||
    value === null ||
    ArrayBuffer.isView(value) ||
    value instanceof Date
  )
    return value;
  if (value instanceof Seq || Array.isArray(value)) return Array.from(value, materialize);
  if (Object.getPrototypeOf(value) === Object.prototype) {
    return Object.fromEntries(Object.keys(value).map((key) => [key, materialize(value[key])]));
  }
  if (typeof value.get !== 'function') return new Set(Array.from(value, materialize));
  return new Map(Array.from(value, ([key, part]) => [materialize(key), materialize(part)]));
}
