// What must be looked at in an object for a struct whose fields may be left out.

import { invalidValue } from '../../support/errors.js';
import { memoize } from '../../support/memo.js';
import { shortTypeName } from '../../types/type-name.js';
import type { RecordShape, Shape } from '../shape/shape.js';
import { type Fields, checkRecord, memberOf } from '../shape/values.js';

/** Gives the object to read the fields from. */
type Screen = (record: Fields) => Fields;

function mayBeAbsent(shape: Shape): boolean {
  if (shape.kind === 'transform') return mayBeAbsent(shape.inner);
  return shape.kind === 'choice' || shape.kind === 'empty';
}

function isOtherKind(record: object): boolean {
  const isPromise = typeof (record as Partial<Promise<unknown>>).then === 'function';
  return (
    isPromise ||
    Symbol.iterator in record ||
    Symbol.asyncIterator in record ||
    record instanceof Date
  );
}

function isHidden(record: Fields, key: string | number): boolean {
  return Object.getOwnPropertyDescriptor(record, key)?.enumerable === false;
}

/** `null` where any object will do. */
export const screenOf: (shape: RecordShape) => Screen | null = memoize(
  ({ members, positional, type }: RecordShape): Screen | null => {
    const takesAnyObject = members.every(({ shape }) => mayBeAbsent(shape));
    const hasOptional = members.some(({ optional }) => optional);
    if (positional || (!takesAnyObject && !hasOptional)) return null;
    return (record) => {
      // Nothing of it would be stored.
      if (takesAnyObject && isOtherKind(record) && !members.some(({ key }) => key in record))
        throw invalidValue(`an object of fields (${shortTypeName(type)})`, record);
      if (!hasOptional || Object.getOwnPropertyNames(record).length === Object.keys(record).length)
        return record;
      // A key that inference found missing must not be filled from a property that it did not see.
      const shown = members.filter(({ key, optional }) => !optional || !isHidden(record, key));
      return Object.fromEntries(shown.map(({ key }) => [key, memberOf(record, key)]));
    };
  },
);

/** Checks a value, and gives the object to read its fields from. */
export function fieldsOf(shape: RecordShape, value: unknown): Fields {
  checkRecord(shape, value);
  return screenOf(shape)?.(value) ?? value;
}
