// A struct whose fields may be left out would accept objects that were never meant for it. These
// checks refuse those, and keep hidden properties out of the file.

import { invalidValue } from '../../support/errors.js';
import { isAsyncIterable, isIterable } from '../../support/iterables.js';
import { memoize } from '../../support/memo.js';
import { shortTypeName } from '../../types/type-name.js';
import { type RecordShape, type Shape, withoutTransformShapes } from '../shape/shape.js';
import { type Fields, checkRecord, memberOf } from '../shape/values.js';

/** Gives the object to read the fields from. */
type FieldFilter = (record: Fields) => Fields;

function mayBeAbsent(shape: Shape): boolean {
  const { kind } = withoutTransformShapes(shape);
  return kind === 'choice' || kind === 'empty';
}

function isOtherKind(record: object): boolean {
  const isPromise = typeof (record as Partial<Promise<unknown>>).then === 'function';
  return isPromise || isIterable(record) || isAsyncIterable(record) || record instanceof Date;
}

function isHidden(record: Fields, key: string | number): boolean {
  return Object.getOwnPropertyDescriptor(record, key)?.enumerable === false;
}

/** `null` where any object will do. */
export const fieldFilterOf: (shape: RecordShape) => FieldFilter | null = memoize(
  ({ members, positional, type }: RecordShape): FieldFilter | null => {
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
export function fieldsToWrite(shape: RecordShape, value: unknown): Fields {
  checkRecord(shape, value);
  return fieldFilterOf(shape)?.(value) ?? value;
}
