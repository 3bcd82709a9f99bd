// Finds the fields of a struct whose fields may be left out. Such a struct would accept objects that
// were never meant for it, so those are refused, and hidden properties are kept out of the file.

import { invalidValue } from '../../support/errors.js';
import { isAsyncIterable, isIterable } from '../../support/iterables.js';
import { memoize } from '../../support/memo.js';
import { shortTypeName } from '../../types/type-name.js';
import { type Program, keyLiteral } from '../shape/program.js';
import {
  type Member,
  type RecordShape,
  type Shape,
  withoutTransformShapes,
} from '../shape/shape.js';
import { type Fields, checkRecord, isInherited, memberOf } from '../shape/values.js';

/** Checks an object, and gives the values of its optional fields, by their position in the struct. */
type FieldFinder = (record: Fields) => readonly unknown[];

const NONE: readonly unknown[] = [];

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

function optionalFinder(members: readonly Member[]): FieldFinder {
  const positions = new Map(
    members.flatMap(({ key, optional }, i) => (optional ? [[key, i]] : [])),
  );
  if (positions.size === 0) return () => NONE;
  const missing = members.map((): unknown => undefined);
  return (record) => {
    const values = missing.slice();
    // Asking for a property that is not there is slow, and most of them may be missing.
    if (Object.getPrototypeOf(record) === Object.prototype) {
      for (const key of Object.keys(record)) {
        const position = positions.get(key);
        if (position !== undefined) values[position] = record[key];
      }
    } else {
      // A key that inference found missing must not be filled from a property that it did not see.
      for (const [key, i] of positions)
        if (!isHidden(record, key)) values[i] = memberOf(record, key);
    }
    return values;
  };
}

/** `null` where any object will do, and no field is optional. */
const fieldFinderOf: (shape: RecordShape) => FieldFinder | null = memoize(
  ({ members, positional, type }: RecordShape): FieldFinder | null => {
    const takesAnyObject = !positional && members.every(({ shape }) => mayBeAbsent(shape));
    if (!takesAnyObject && !members.some(({ optional }) => optional)) return null;
    const findOptional = optionalFinder(members);
    return (record) => {
      // Nothing of it would be stored.
      if (takesAnyObject && isOtherKind(record) && !members.some(({ key }) => key in record))
        throw invalidValue(`an object of fields (${shortTypeName(type)})`, record);
      return findOptional(record);
    };
  },
);

/** Checks a value, and gives a function from the position of a field to its value. */
export function fieldsToWrite(shape: RecordShape, value: unknown): (position: number) => unknown {
  checkRecord(shape, value);
  const found = fieldFinderOf(shape)?.(value);
  return (position) => {
    const { key, optional } = shape.members[position]!;
    return optional ? found![position] : memberOf(value, key);
  };
}

/** Code that throws unless the variable `x` is a record. It calls `checkRecord` only for the error. */
export function checkRecordCode(program: Program, shape: RecordShape, x: string): string {
  const isWrong = shape.positional
    ? `!Array.isArray(${x}) || ${x}.length !== ${shape.members.length}`
    : `typeof ${x} !== "object" || ${x} === null || Array.isArray(${x})`;
  return `if (${isWrong}) ${program.constant(checkRecord)}(${program.constant(shape)}, ${x});`;
}

/** Code that declares the variables that `fieldCode` reads, from a value that is a record. */
export function fieldsCode(program: Program, shape: RecordShape, value: string): string {
  const finder = fieldFinderOf(shape);
  const found = finder === null ? '' : `, found = ${program.constant(finder)}(record)`;
  return `const record = ${value}${found};`;
}

/** An expression for the value of the field at a position. */
export function fieldCode(program: Program, { members }: RecordShape, position: number): string {
  const { key, optional } = members[position]!;
  if (optional) return `found[${position}]`;
  return isInherited(key)
    ? `${program.constant(memberOf)}(record, ${keyLiteral(key)})`
    : `record[${keyLiteral(key)}]`;
}
