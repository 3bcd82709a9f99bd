// What a handle leads to. Each kind of value gives its parts this one face.

import { arrayIndexOf } from '../../codec/seq/seq-indexing.js';
import { clampPosition } from '../../codec/seq/seq.js';
import {
  ARRAY_ITEMS,
  type ArrayName,
  kindOfObject,
  ownTypeOf,
  viewAs,
} from '../../extensions/kinds.js';
import { newNumbers } from '../../codec/read/read-list.js';
import { failure } from '../../support/errors.js';
import { checkArrayLength } from '../../support/limits.js';
import { SCALAR_SIZES } from '../../types/description.js';
import type { Reading } from '../reading.js';

export type Awaitable<Value> = Value | Promise<Value>;

/** A part has only the methods that its kind of value allows. */
export interface Part {
  /** For a number, a string and the like, it needs no waiting. */
  value(): Awaitable<unknown>;
  at?(key: unknown): Awaitable<Part | undefined>;
  length?(): Awaitable<number>;
  keys?(): Awaitable<unknown[]>;
  slice?(start: number, end: number): Awaitable<Part>;
  where?(column: unknown, wanted: unknown): Awaitable<Part>;
  // The rest is for the command, which prints a large part a little at a time.
  /** It has been fetched whole. */
  readonly isCopy?: boolean;
  readonly kind?: 'map' | 'set' | 'dictionary';
  readonly columns?: readonly string[];
  /** Copies of the key and the value at a stored position. Each is called inside a task. */
  readonly entries?: Record<'keyAt' | 'valueAt', (position: number) => unknown>;
}

export interface Items {
  readonly length: number;
  item(position: number): Awaitable<Part | undefined>;
  /** The full copy of a range that is in bounds. */
  values(from: number, to: number): Awaitable<unknown>;
}

/** The position that a key stands for, counted from the end if it is negative; NaN if it is none. */
export function positionOf(key: unknown): number {
  if (typeof key === 'string') return arrayIndexOf(key) < 0 ? NaN : Number(key);
  return typeof key === 'bigint' || Number.isInteger(key) ? Number(key) : NaN;
}

/** The property that a key stands for. */
export function nameOf(key: unknown): string | undefined {
  return ['string', 'number', 'bigint'].includes(typeof key) ? String(key) : undefined;
}

export function positionsUpTo(length: number): number[] {
  checkArrayLength(length);
  return Array.from({ length }, (_, position) => position);
}

export function listPart(items: Items, first: number = 0, length: number = items.length): Part {
  return {
    value: () => items.values(first, first + length),
    length: () => length,
    keys: () => positionsUpTo(length),
    at(key): Awaitable<Part | undefined> {
      const given = positionOf(key);
      const position = given < 0 ? given + length : given;
      return position >= 0 && position < length ? items.item(first + position) : undefined;
    },
    slice(start, end): Part {
      const from = clampPosition(start, length);
      return listPart(items, first + from, Math.max(0, clampPosition(end, length) - from));
    },
  };
}

/** An object whose keys are known, and few. */
export function objectPart(
  keys: () => Awaitable<string[]>,
  get: (name: string) => Awaitable<Part | undefined>,
  value: Part['value'],
): Part {
  return {
    value,
    keys,
    length: async () => (await keys()).length,
    at: (key) => (nameOf(key) === undefined ? undefined : get(nameOf(key)!)),
  };
}

function refuseEntry(): never {
  throw failure(
    'INVALID_VALUE',
    'a succinct structure is read whole; call value(), and query that',
  );
}

const WHOLE_ONLY = { at: refuseEntry, length: refuseEntry, keys: refuseEntry, slice: refuseEntry };

/** A value that has been fetched whole. */
export function plainPart(value: unknown): Part {
  return { ...partOfCopy(value), isCopy: true };
}

function partOfCopy(value: unknown): Part {
  if (
    typeof value !== 'object' ||
    value === null ||
    value instanceof Date ||
    value instanceof ArrayBuffer
  )
    return { value: () => value };
  if (ownTypeOf(value) !== undefined) return { value: () => value, ...WHOLE_ONLY };
  const kind = kindOfObject(value);
  if (kind === 'map' || kind === 'set') {
    const collection = value as Map<unknown, unknown>;
    return {
      value: () => value,
      length: () => collection.size,
      keys: () => [...collection.keys()],
      at(key): Part | undefined {
        const [stored] = [key, asBigInt(key)].filter((each) => collection.has(each));
        if (!collection.has(stored)) return undefined;
        return plainPart(kind === 'map' ? collection.get(stored) : stored);
      },
    };
  }
  if (kind === 'object' || kind === undefined) {
    return objectPart(
      () => Object.keys(value),
      (name) => (Object.hasOwn(value, name) ? plainPart(Reflect.get(value, name)) : undefined),
      () => value,
    );
  }
  const items = value as unknown[];
  return listPart({
    length: items.length,
    item: (position) => plainPart(items[position]),
    values: (from, to) => (to - from === items.length ? items : items.slice(from, to)),
  });
}

function asBigInt(key: unknown): unknown {
  return Number.isSafeInteger(key) ? BigInt(key as number) : key;
}

/** A list that can be copied only by slices. An item is taken from a slice of one. */
export function listOfSlices(length: number, values: Items['values']): Part {
  const item = async (position: number): Promise<Part> =>
    plainPart(((await values(position, position + 1)) as unknown[])[0]);
  return listPart({ length, item, values });
}

/** A typed array inside `eps.any` or irregular data, whose items begin at an offset of the file. */
export function typedArrayPart(
  reading: Reading,
  name: ArrayName,
  start: number,
  byteLength: number,
): Part {
  const size = SCALAR_SIZES[ARRAY_ITEMS[name]];
  return listOfSlices(byteLength / size, (from, to) =>
    reading.run(() => {
      reading.require(start + from * size, start + to * size);
      const bytes = newNumbers(Uint8Array, (to - from) * size);
      reading.copy(start + from * size, bytes);
      return viewAs(name, bytes);
    }),
  );
}
