// An object with too many properties to make at once, such as a dictionary of a million words.

import { inspectSample } from '#platform';
import { arrayIndexOf } from '../codec/seq/seq-indexing.js';
import { setProperty } from '../codec/shape/values.js';
import { type HasFootprint, hiddenFootprints } from '../support/footprint.js';
import { INSPECT, type InspectArguments } from '../support/inspect.js';
import { checkMapSize } from '../support/limits.js';
import { checkNoRepeats } from './map/slots.js';

/** The stored properties of an object. */
export interface Properties extends HasFootprint {
  readonly size: number;
  keys(): Iterable<string>;
  entries(): IterableIterator<[string, unknown]>;
  has(key: string): boolean;
  findEntry(key: string): { readonly value: unknown } | undefined;
  firstPairs(count: number): [string, unknown][];
}

const PROPERTIES = Symbol('properties');

/** The keys that were last listed, and the first whose descriptor has not been asked for. */
interface Listing {
  readonly keys: readonly string[];
  next: number;
}

const listings = new WeakMap<Target, Listing>();

interface Target {
  /** A function, since a framework's proxy around the object would wrap anything else. */
  readonly [PROPERTIES]: () => Properties;
}

function find(target: Target, key: string | symbol): { readonly value: unknown } | undefined {
  return typeof key === 'string' ? target[PROPERTIES]().findEntry(key) : undefined;
}

function readOnly(): never {
  throw new TypeError('A mapped object is read-only; copy it with { ...object }');
}

const HANDLER: ProxyHandler<Target> = {
  get: (target, key, receiver): unknown => {
    const entry = find(target, key);
    return entry === undefined ? Reflect.get(target, key, receiver) : entry.value;
  },
  has: (target, key) =>
    key in Object.prototype || (typeof key === 'string' && target[PROPERTIES]().has(key)),
  ownKeys: (target) => {
    const keys = inPropertyOrder([...target[PROPERTIES]().keys()]);
    listings.set(target, { keys, next: 0 });
    return keys;
  },
  getOwnPropertyDescriptor: (target, key) => {
    // `Object.keys` asks this of each key in turn, and wants no value. A getter spares decoding it.
    const listing = listings.get(target);
    if (listing?.keys[listing.next] === key) {
      if (++listing.next === listing.keys.length) listings.delete(target);
      return { get: () => find(target, key)?.value, enumerable: true, configurable: true };
    }
    const entry = find(target, key);
    return entry && { value: entry.value, enumerable: true, configurable: true, writable: false };
  },
  set: readOnly,
  defineProperty: readOnly,
  deleteProperty: readOnly,
  setPrototypeOf: readOnly,
  preventExtensions: readOnly,
};

/** The order of every object's keys. One that was stored from pairs may have another. */
export function inPropertyOrder(keys: readonly string[]): string[] {
  checkMapSize(keys.length);
  // A proxy must not list a key twice, which a damaged file could make it do.
  checkNoRepeats(new Set(keys).size, keys);
  const indices: string[] = [];
  const others: string[] = [];
  for (const key of keys) {
    const index = arrayIndexOf(key);
    (index >= 0 && index < 2 ** 32 - 1 ? indices : others).push(key);
  }
  return indices.toSorted((a, b) => Number(a) - Number(b)).concat(others);
}

export function plainObject(pairs: Iterable<readonly [string, unknown]>): Record<string, unknown> {
  const object = {};
  for (const [key, value] of pairs) setProperty(object, key, value);
  return object;
}

function inspectProperties(this: Target, ...args: InspectArguments): string {
  const properties = this[PROPERTIES]();
  return inspectSample(
    '',
    properties.size,
    (count) => plainObject(properties.firstPairs(count)),
    ...args,
  );
}

/** A read-only object that looks each property up when it is asked for. */
export function lazyObject(properties: Properties): object {
  // Node prints a proxy's target, so that is where the method for printing goes.
  const target = { [PROPERTIES]: (): Properties => properties, [INSPECT]: inspectProperties };
  const object = new Proxy(target, HANDLER);
  hiddenFootprints.set(object, properties);
  return object;
}

/** The properties behind a lazy object, for code that can go through them faster than its traps. */
export function propertiesOf(object: object): Properties | undefined {
  return (object as Partial<Target>)[PROPERTIES]?.();
}
