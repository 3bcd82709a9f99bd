// A large Map or Set is a real but empty one, with methods of its own that answer from the file. At any
// use other than a look-up, it is filled and loses them. A proxy could not pass for a Map.

import { INSPECT } from '../../support/inspect.js';
import { checkMapSize } from '../../support/limits.js';
import { MAX_UNHASHED_KEYS } from '../map/slots.js';
import { Document, FOR_LOOK_UP, FOR_WALK } from './document.js';
import { Entries } from './items.js';

type Collection = Map<unknown, unknown> | Set<unknown>;

const CHANGES = ['set', 'add', 'delete', 'clear', 'getOrInsert', 'getOrInsertComputed'];

/** `structuredClone` reads the real entries, and must refuse this one rather than copy none. */
const NOT_LOADED = Symbol('a mapped collection; copy it with eps.toFull to clone it');

function refuseChange(): never {
  throw new TypeError('A collection that was opened with readOnly cannot be changed');
}

function override(collection: Collection, members: PropertyDescriptorMap): void {
  for (const key of Reflect.ownKeys(members)) {
    if (key in collection || key === INSPECT)
      Object.defineProperty(collection, key, { ...members[key as string], configurable: true });
  }
}

/** Makes an ordinary array, object, Map or Set refuse changes. */
export function makeReadOnly(container: object): void {
  if (container instanceof Map || container instanceof Set)
    override(container, Object.fromEntries(CHANGES.map((name) => [name, { value: refuseChange }])));
  Object.freeze(container);
}

function* pairsOf(entries: Entries): Generator<[unknown, unknown]> {
  for (let i = 0; i < entries.size; i++) yield [entries.keyAt(i), entries.valueAt(i, FOR_WALK)];
}

function addAll(collection: Collection, entries: Entries): Collection {
  checkMapSize(entries.size);
  for (const [key, value] of pairsOf(entries)) {
    if (collection instanceof Map) collection.set(key, value);
    else collection.add(key);
  }
  return collection;
}

/** The members that go through all the entries, without keeping any. */
function passingMembers(collection: Collection, entries: Entries): PropertyDescriptorMap {
  function* each(side: number): Generator<unknown> {
    for (const pair of pairsOf(entries)) yield pair[side];
  }
  const forEach = (visit: (...args: unknown[]) => void, thisArg?: unknown): void => {
    for (const [key, value] of pairsOf(entries)) visit.call(thisArg, value, key, collection);
  };
  return {
    entries: { value: () => pairsOf(entries) },
    keys: { value: () => each(0) },
    values: { value: () => each(1) },
    [Symbol.iterator]: { value: () => (collection instanceof Map ? pairsOf(entries) : each(0)) },
    forEach: { value: forEach },
  };
}

export function lazyCollection(document: Document, isMap: boolean, entries: Entries): Collection {
  const make = (): Collection => (isMap ? new Map() : new Set());
  const collection = make();
  if (entries.size <= MAX_UNHASHED_KEYS) {
    addAll(collection, entries);
    if (document.readOnly) makeReadOnly(collection);
    return collection;
  }
  const prototype = Object.getPrototypeOf(collection) as Collection;
  let isFilled = false;

  /** The collection with real entries: this very one, or a copy where it must remember nothing. */
  const whole = (): Collection => {
    if (isFilled) return collection;
    let copy: Collection;
    try {
      copy = addAll(make(), entries);
    } catch (error) {
      throw document.explain(error);
    }
    if (document.readOnly) return copy;
    isFilled = true;
    // Those of a frozen one stay, and pass each call on.
    for (const key of Reflect.ownKeys(members)) Reflect.deleteProperty(collection, key);
    prototype.clear.call(collection);
    const add = Reflect.get(prototype, isMap ? 'set' : 'add') as (...entry: unknown[]) => void;
    copy.forEach((value, key) => add.call(collection, key, value));
    return collection;
  };
  const passOn = (key: string | symbol, args: unknown[]): unknown =>
    Reflect.apply(Reflect.get(prototype, key), whole(), args);
  const lookUp = (
    name: string,
    answer: (position: number | undefined) => unknown,
  ): PropertyDescriptor => ({
    value: (key: unknown): unknown => {
      if (!isFilled && Object(key) !== key)
        return answer(typeof key === 'symbol' ? undefined : entries.find(key));
      // A read-only view gives a new object each time, so no object is among its keys.
      return document.readOnly ? answer(undefined) : passOn(name, [key]);
    },
  });

  const members: PropertyDescriptorMap = {};
  for (const key of Reflect.ownKeys(prototype)) {
    if (key !== 'constructor')
      members[key as string] = { value: (...args: unknown[]) => passOn(key, args) };
  }
  Object.assign(members, document.readOnly ? passingMembers(collection, entries) : {}, {
    has: lookUp('has', (position) => position !== undefined),
    get: lookUp('get', (position) =>
      position === undefined ? undefined : entries.valueAt(position, FOR_LOOK_UP),
    ),
    size: { get: () => (isFilled ? Reflect.get(prototype, 'size', collection) : entries.size) },
    // Code that asks what kind of object this is may go on to use the prototype's methods, as Vue does.
    [Symbol.toStringTag]: { get: () => (document.readOnly || whole()) && (isMap ? 'Map' : 'Set') },
    [INSPECT]: { value: whole },
  });
  if (collection instanceof Map) collection.set(NOT_LOADED, NOT_LOADED);
  else collection.add(NOT_LOADED);
  override(collection, members);
  if (document.readOnly) makeReadOnly(collection);
  return collection;
}
