// A large Map or Set is a real but empty one, with methods of its own that answer from the file. At any
// use other than a look-up, it is filled and loses them. A proxy could not pass for a Map.

import { INSPECT } from '../support/inspect.js';
import { checkMapSize } from '../support/limits.js';

/** The stored value that a collection is part of. */
interface Document {
  readonly readOnly: boolean;
  /** Completes an error of an access that comes after loading. */
  explain(error: unknown): unknown;
}

export interface StoredEntries {
  readonly size: number;
  /** The position of a key that is no object. */
  find(key: unknown): number | undefined;
  keyAt(position: number): unknown;
  /** For a look-up, and for a pass over all of them. */
  valueAt(position: number): unknown;
  walkedValueAt(position: number): unknown;
}

type Collection = Map<unknown, unknown> | Set<unknown>;

const CHANGES = ['set', 'add', 'delete', 'clear', 'getOrInsert', 'getOrInsertComputed'];

/** `structuredClone` reads the real entries, and must refuse this one rather than copy none. */
const NOT_LOADED = Symbol('a mapped collection; copy it with eps.toFull to clone it');

function refuseChange(): never {
  throw new TypeError('A collection that was opened with readOnly cannot be changed');
}

function override(collection: Collection, members: PropertyDescriptorMap): void {
  for (const key of Reflect.ownKeys(members)) {
    if (!(key in collection) && key !== INSPECT) continue;
    const { value, get } = members[key as string]!;
    const member = get
      ? { get, configurable: true }
      : { value, writable: true, configurable: true };
    Object.defineProperty(collection, key, member);
  }
}

/** Makes an ordinary array, object, Map or Set refuse changes. */
export function makeReadOnly(container: object): void {
  if (container instanceof Map || container instanceof Set)
    override(container, Object.fromEntries(CHANGES.map((name) => [name, { value: refuseChange }])));
  Object.freeze(container);
}

type Pairs = () => Generator<[unknown, unknown]>;

/** The members that go through all the entries, without keeping any. */
function passingMembers(collection: Collection, pairs: Pairs): PropertyDescriptorMap {
  function* each(side: number): Generator<unknown> {
    for (const pair of pairs()) yield pair[side];
  }
  const forEach = (visit: (...args: unknown[]) => void, thisArg?: unknown): void => {
    for (const [key, value] of pairs()) visit.call(thisArg, value, key, collection);
  };
  return {
    entries: { value: pairs },
    keys: { value: () => each(0) },
    values: { value: () => each(1) },
    [Symbol.iterator]: { value: () => (collection instanceof Map ? pairs() : each(0)) },
    forEach: { value: forEach },
  };
}

function addTo(collection: Collection, key: unknown, value: unknown): void {
  if (collection instanceof Map) Map.prototype.set.call(collection, key, value);
  else Set.prototype.add.call(collection, key);
}

export function lazyCollection(
  document: Document,
  isMap: boolean,
  entries: StoredEntries,
): Collection {
  const make = (): Collection => (isMap ? new Map() : new Set());
  const collection = make();
  const prototype = Object.getPrototypeOf(collection) as Collection;
  let isFilled = false;
  /** The keys that are objects and were given out. A read-only view makes them anew each time. */
  let positions: WeakMap<object, number> | undefined;

  function* pairs(): Generator<[unknown, unknown]> {
    for (let i = 0; i < entries.size; i++) {
      const stored = entries.keyAt(i);
      const key = stored === 0 ? 0 : stored; // Never -0, as in any Map.
      if (document.readOnly && Object(key) === key) (positions ??= new WeakMap()).set(key!, i);
      yield [key, isMap ? entries.walkedValueAt(i) : key];
    }
  }

  /** The collection with real entries: this very one, or a copy where it must remember nothing. */
  const whole = (): Collection => {
    if (isFilled) return collection;
    const copy = make();
    try {
      checkMapSize(entries.size);
      for (const [key, value] of pairs()) addTo(copy, key, value);
    } catch (error) {
      throw document.explain(error);
    }
    if (document.readOnly) return copy;
    isFilled = true;
    // Those of a frozen one stay, and pass each call on. So do any that the user has replaced.
    for (const key of Reflect.ownKeys(members)) {
      const { value } = Object.getOwnPropertyDescriptor(collection, key) ?? {};
      if (value === members[key as string]!.value) Reflect.deleteProperty(collection, key);
    }
    prototype.clear.call(collection);
    copy.forEach((value, key) => addTo(collection, key, value));
    return collection;
  };
  const passOn = (key: string | symbol, args: unknown[]): unknown =>
    Reflect.apply(Reflect.get(prototype, key), whole(), args);
  const lookUp = (
    name: string,
    answer: (position: number | undefined) => unknown,
  ): PropertyDescriptor => ({
    value: (key: unknown): unknown => {
      if (isFilled) return passOn(name, [key]);
      if (Object(key) !== key)
        return answer(typeof key === 'symbol' ? undefined : entries.find(key));
      // Until it is filled, it has given out no key, unless it is read-only.
      return answer(positions?.get(key as object));
    },
  });

  const members: PropertyDescriptorMap = {};
  for (const key of Reflect.ownKeys(prototype)) {
    if (key !== 'constructor')
      members[key as string] = { value: (...args: unknown[]): unknown => passOn(key, args) };
  }
  Object.assign(members, document.readOnly ? passingMembers(collection, pairs) : {}, {
    has: lookUp('has', (position) => position !== undefined),
    get: lookUp('get', (position) =>
      position === undefined ? undefined : entries.valueAt(position),
    ),
    size: {
      get: (): number => (isFilled ? Reflect.get(prototype, 'size', collection) : entries.size),
    },
    // Code that asks what kind of object this is may go on to use the prototype's methods, as Vue does.
    [Symbol.toStringTag]: {
      get: (): string => (document.readOnly || whole()) && (isMap ? 'Map' : 'Set'),
    },
    [INSPECT]: { value: whole },
  });
  addTo(collection, NOT_LOADED, NOT_LOADED);
  override(collection, members);
  if (document.readOnly) makeReadOnly(collection);
  return collection;
}
