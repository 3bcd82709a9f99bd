// Reads numbers as a type that holds every value of the stored one.

import { newNumbers } from '../../codec/read/read-list.js';
import type { Seq } from '../../codec/seq/seq.js';
import { arrayClassOf } from '../../codec/shape/scalars.js';
import type { ListShape, ScalarShape, Shape } from '../../codec/shape/shape.js';
import {
  type NumberArray,
  type NumberArrayClass,
  typedArrayName,
} from '../../support/typed-arrays.js';
import { freezeType } from '../../types/define.js';
import { SCALAR_SIZES, type Scalar } from '../../types/description.js';
import { integerRange, isIntegerName } from '../../types/properties.js';
import { converted, convertedList } from './converted.js';

/** Each float holds every integer up to this magnitude. */
const EXACT_UP_TO = { f32: 2n ** 24n, f64: 2n ** 53n } as const;

function isWide({ name }: Scalar): boolean {
  return isIntegerName(name) && SCALAR_SIZES[name] >= 8;
}

function givesBigInts(type: Scalar): boolean {
  return isWide(type) && !type.asNumber;
}

/** Whether every value of one scalar type is a value of another. */
export function fitsWithin(stored: Scalar, { name, nonZero }: Scalar): boolean {
  if (nonZero && !stored.nonZero) return false;
  if (stored.name === name) return true;
  if (!isIntegerName(stored.name)) return stored.name === 'f32' && name === 'f64';
  if (name === 'bool' || name === 'char') return false;
  let { min, max } = integerRange(stored.name);
  // What was written as a number is within 2^53, whatever its width.
  if (isWide(stored) && stored.asNumber) [min, max] = [min && -EXACT_UP_TO.f64, EXACT_UP_TO.f64];
  if (!isIntegerName(name)) return max <= EXACT_UP_TO[name];
  const range = integerRange(name);
  return range.min <= min && max <= range.max;
}

/** The stored scalar, with the values of one that it fits within. */
export function widenedScalar(stored: ScalarShape, expected: Scalar): Shape {
  // A number is checked against 2^53 as it is read, in case the file breaks that promise.
  const reliesOnBound = !fitsWithin({ ...stored.type, asNumber: false }, expected);
  const asNumber = isWide(stored.type) && (reliesOnBound || !givesBigInts(expected));
  const shape = { ...stored, type: freezeType({ ...stored.type, asNumber }) };
  return givesBigInts(expected) && !givesBigInts(shape.type) ? converted(shape, BigInt) : shape;
}

function copyNumbers(
  items: NumberArray | Seq<number> | number[],
  arrayClass: NumberArrayClass,
): NumberArray {
  const copy = newNumbers(arrayClass, items.length);
  const isBig = arrayClass.name.startsWith('Big');
  if (!isBig && typedArrayName(items) !== undefined) copy.set(items as never);
  else
    for (let i = 0; i < copy.length; i++)
      copy[i] = (isBig ? BigInt(items.at(i)!) : items.at(i)) as never;
  return copy;
}

/** A list whose items are evolved already, as a typed array: over the file if it can be, or else a copy. */
export function asTypedArray(list: ListShape, arrayClass: NumberArrayClass): Shape {
  // The copy makes bigints by itself.
  const item =
    list.item.kind === 'transform' && list.item.inner.kind === 'scalar'
      ? list.item.inner
      : list.item;
  const stored = { ...list, item, arrayClass: arrayClassOf(item.type) };
  if (stored.arrayClass === arrayClass) return stored;
  return {
    ...convertedList(stored, (items: NumberArray) => copyNumbers(items, arrayClass)),
    isCopied: true,
  };
}
