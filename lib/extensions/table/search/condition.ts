// What `where` is given, as tests on a column's keys. An index and a scan both answer these.

import { choiceOf } from '../../../codec/shape/values.js';
import { compareByCodePoint } from '../../../support/code-point-order.js';
import { failure, invalidValue } from '../../../support/errors.js';
import { quoted } from '../../../support/text.js';
import type { Layout } from '../layout.js';

/** A simple value as it is stored: a date is its milliseconds, and a variant of an enum its name. */
export type Key = number | bigint | boolean | string;

const OPERATORS = ['gt', 'gte', 'lt', 'lte', 'prefix'] as const;

export interface Test {
  readonly operator: 'eq' | (typeof OPERATORS)[number];
  readonly key: Key;
}

/** The tests that a key must all pass; or `null`, for the rows that have no key. */
export type Condition = readonly Test[] | null;

/** Strings are in the order of their UTF-8, and NaN comes after every other number. */
export function compareKeys(a: Key, b: Key): number {
  if (typeof a === 'string') return compareByCodePoint(a, b as string);
  if (a < b) return -1;
  return a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

function passes(key: Key, { operator, key: given }: Test): boolean {
  if (operator === 'prefix') return (key as string).startsWith(given as string);
  if (operator === 'eq' && typeof key === 'string') return key === given;
  const order = compareKeys(key, given);
  if (order === 0) return operator !== 'gt' && operator !== 'lt';
  return order > 0
    ? operator === 'gt' || operator === 'gte'
    : operator === 'lt' || operator === 'lte';
}

/** Whether all the rows that pass have one key, so that an index lists them in the table's order. */
export function findsOneKey(condition: Condition): boolean {
  return condition === null || condition[0]?.operator === 'eq';
}

export function matches(key: Key | null, condition: Condition): boolean {
  if (key === null || condition === null) return key === condition;
  for (const test of condition) if (!passes(key, test)) return false;
  return true;
}

function checkedText(value: unknown): string {
  if (typeof value === 'string' && value.isWellFormed()) return value;
  throw invalidValue(
    `a string${typeof value === 'string' ? ' with no lone surrogate' : ''}`,
    value,
  );
}

function innermost(layout: Layout): Layout {
  return 'inner' in layout ? innermost(layout.inner) : layout;
}

function holdsText(layout: Layout): boolean {
  const leaf = innermost(layout);
  return leaf.kind === 'numbers' ? leaf.type.name === 'char' : leaf.kind !== 'booleans';
}

/** A number need not be one that the column can hold: `{ gt: 0.5 }` is a fair test of integers. */
function keyOf(layout: Layout, value: unknown): Key | null {
  if (layout.kind === 'converted')
    return keyOf(layout.inner, layout.shape.type.encode(value as never));
  if (layout.kind === 'nullable') {
    const choice = choiceOf(layout.shape);
    return choice.isSome(value) ? keyOf(layout.inner, choice.payloadOf(value)) : null;
  }
  if (holdsText(layout)) return checkedText(value);
  if (layout.kind === 'booleans') {
    if (typeof value === 'boolean') return value;
    throw invalidValue('true or false', value);
  }
  if (typeof value === 'number' || typeof value === 'bigint') return value;
  throw invalidValue('a number or a bigint', value);
}

function isOperator(name: string): name is (typeof OPERATORS)[number] {
  return (OPERATORS as readonly string[]).includes(name);
}

/** No key passes it, whatever its type. */
const NOTHING: Condition = [
  { operator: 'gt', key: Infinity },
  { operator: 'lte', key: Infinity },
];

function rangeOf(layout: Layout, range: Record<string, unknown>): Condition {
  const tests: Test[] = [];
  const isText = holdsText(layout);
  for (const operator of Object.keys(range)) {
    const value = range[operator];
    if (!isOperator(operator))
      throw failure(
        'INVALID_VALUE',
        `${quoted(operator)} is no test; the tests are ${OPERATORS.join(', ')}`,
      );
    if (value === undefined) continue;
    if (operator === 'prefix' && !isText)
      throw failure('INVALID_VALUE', 'only a column of strings is searched by prefix');
    const key = operator === 'prefix' ? checkedText(value) : keyOf(layout, value);
    if (key === null)
      throw invalidValue(`a value for ${operator}; to find nulls, pass null itself`, value);
    tests.push({ operator, key });
  }
  if (isText) return tests;
  // As with `<` and `>`, NaN is in no range, and nothing is in a range that NaN bounds.
  if (tests.some(({ key }) => Number.isNaN(key))) return NOTHING;
  return [...tests, { operator: 'lte', key: Infinity }];
}

/** Only a user's transform, or an option that holds a null, has plain objects for values. */
function takesObjects(layout: Layout): boolean {
  if (layout.kind === 'converted')
    return layout.shape.type.role === undefined || takesObjects(layout.inner);
  return layout.kind === 'nullable' && (layout.shape.form === 'some' || takesObjects(layout.inner));
}

function isRange(layout: Layout, given: object): given is Record<string, unknown> {
  const prototype: unknown = Object.getPrototypeOf(given);
  if (prototype !== null && Object.getPrototypeOf(prototype) !== null) return false;
  return !takesObjects(layout) || Object.keys(given).every(isOperator);
}

export function conditionOf(layout: Layout, given: unknown): Condition {
  if (given === null) return null;
  // A column that was always null has no type to check a value against, and no key to pass a test.
  if (innermost(layout).kind === 'empty') return given === undefined ? null : [];
  if (typeof given === 'object' && isRange(layout, given)) return rangeOf(layout, given);
  // A missing argument must not pass for null.
  if (given === undefined && !(layout.kind === 'nullable' && layout.shape.form === 'optional'))
    throw invalidValue('a value, null or a range', given);
  const key = keyOf(layout, given);
  return key === null ? null : [{ operator: 'eq', key }];
}
