// Follows a path into a mapped value.

import { Table } from '../../extensions/table/table.js';
import { describeValue, quoted } from '../../support/text.js';
import { UsageError } from '../problems.js';
import { closest } from '../suggest.js';
import { List, isMap, listOf, pairsOf } from './containers.js';
import type { Step } from './path.js';

export const KEYS_COMPARED = 512;
export const KEYS_SHOWN = 10;

function refuse({ parent }: Step, fault: string): never {
  throw new UsageError(`${parent === '' ? 'the value' : parent} ${fault}`);
}

function firstKeys(pairs: List): string[] {
  const items = pairs.from(0);
  return Array.from({ length: Math.min(pairs.length, KEYS_COMPARED) }, () =>
    String((items.next().value as [unknown])[0]),
  );
}

/** `entries[3].value` is how an error names a part of a map, so it is a path too. */
function entriesOf(pairs: List): List {
  return new List(pairs.length, function* (start) {
    for (const items = pairs.from(start); ;) {
      const [key, value] = items.next().value as [unknown, unknown];
      yield { key, value };
    }
  });
}

/** `keys` are the first of `count`. */
export function noSuchKey(
  step: Step,
  what: string,
  key: string,
  keys: readonly string[],
  count: number,
): never {
  const guess = closest(key, keys);
  const shown = keys.slice(0, KEYS_SHOWN).map(quoted).join(', ') || 'none';
  const more = count > KEYS_SHOWN ? ` and ${count - KEYS_SHOWN} more` : '';
  const cure = guess === undefined ? `it has ${shown}${more}` : `did you mean ${quoted(guess)}?`;
  return refuse(step, `has no ${what} ${quoted(key)}; ${cure}`);
}

function withoutKey(step: Step, key: string, pairs: List): unknown {
  if (key === 'entries') return entriesOf(pairs);
  return noSuchKey(step, 'key', key, firstKeys(pairs), pairs.length);
}

/** A path does not say whether an integer is kept as a number, a bigint or text. */
export function spellingsOf(key: string | bigint): unknown[] {
  const spellings: unknown[] = [key, String(key)];
  if (typeof key === 'bigint' && Number.isSafeInteger(Number(key))) spellings.unshift(Number(key));
  return spellings;
}

function inMap(map: ReadonlyMap<unknown, unknown>, key: string | bigint, step: Step): unknown {
  const found = spellingsOf(key).find((spelling) => map.has(spelling));
  return found === undefined ? withoutKey(step, String(key), listOf(map)!) : map.get(found);
}

function inObject(object: object, key: string, step: Step): unknown {
  if (Object.hasOwn(object, key)) return Reflect.get(object, key);
  return withoutKey(step, key, pairsOf(object));
}

function inList(list: List, index: string | bigint, step: Step): unknown {
  const { length } = list;
  if (typeof index === 'string') {
    if (index === 'length') return length;
    return refuse(step, `is a list, with no key ${quoted(index)}; choose an item first, as in [0]`);
  }
  const position = Number(index) + (index < 0n ? length : 0);
  if (position < 0 || position >= length) refuse(step, `has ${length} items, so no item ${index}`);
  return list.from(position).next().value;
}

/** A column's name gives its values, and reads no other column. */
function inTable(table: Table<Record<string, unknown>>, name: string, step: Step): unknown {
  const names = table.parts.columns.map((column) => column.name);
  if (names.includes(name)) return table.field(name);
  return name === 'length' ? table.length : noSuchKey(step, 'column', name, names, names.length);
}

export function takeStep(value: unknown, step: Step): unknown {
  const { selector } = step;
  if (typeof value !== 'object' || value === null || value instanceof Date)
    return refuse(step, `is ${describeValue(value)}, which has no parts`);
  const list = listOf(value);
  if (typeof selector === 'object') {
    if (list === undefined) refuse(step, 'is an object, which has no slices; slice its .entries');
    return (value instanceof Table ? value : list).slice(selector.start, selector.end);
  }
  if (value instanceof Table && typeof selector === 'string') return inTable(value, selector, step);
  if (isMap(value)) return inMap(value, selector, step);
  return list === undefined
    ? inObject(value, String(selector), step)
    : inList(list, selector, step);
}

export function select(root: unknown, path: readonly Step[]): unknown {
  return path.reduce(takeStep, root);
}
