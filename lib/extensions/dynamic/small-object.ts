// A small object in irregular data. The first few properties that are read come straight from the
// file. Any other use makes it an ordinary object, as a proxy that no longer has any traps.

import { type Fields, setProperty } from '../../codec/shape/values.js';
import { INSPECT } from '../../support/inspect.js';
import type { Properties } from '../lazy-object.js';

/** Each look-up passes the keys before its own, so after so many it is quicker to read them all. */
const MAX_LOOK_UPS = 4;

const TRAPS = [
  'set',
  'ownKeys',
  'getOwnPropertyDescriptor',
  'defineProperty',
  'deleteProperty',
  'setPrototypeOf',
  'preventExtensions',
] as const;

const NO_TRAPS = Object.fromEntries(['get', 'has', ...TRAPS].map((name) => [name, undefined]));

type StoredObject = Pick<Properties, 'has' | 'findEntry'> & { pairs(): [string, unknown][] };

class SmallObject implements ProxyHandler<Fields> {
  readonly #stored: StoredObject;
  /** The properties that were read, whose values must stay the same objects. */
  readonly #given: [string, unknown][] = [];

  constructor(stored: StoredObject) {
    this.#stored = stored;
  }

  get(target: Fields, key: string | symbol, receiver: unknown): unknown {
    if (key === INSPECT) return undefined;
    if (typeof key === 'string') {
      for (const [name, value] of this.#given) if (name === key) return value;
      if (this.#given.length === MAX_LOOK_UPS)
        return Reflect.get(this.#fill(target), key, receiver);
      const entry = this.#stored.findEntry(key);
      if (entry !== undefined) this.#given.push([key, entry.value]);
      if (entry !== undefined) return entry.value;
    }
    return Reflect.get(target, key, receiver);
  }

  has(_target: Fields, key: string | symbol): boolean {
    return key in Object.prototype || (typeof key === 'string' && this.#stored.has(key));
  }

  #fill(target: Fields): Fields {
    const pairs = this.#stored.pairs();
    Reflect.deleteProperty(target, INSPECT);
    for (const [key, value] of pairs) setProperty(target, key, value);
    for (const [key, value] of this.#given) setProperty(target, key, value);
    Object.assign(this, NO_TRAPS);
    return target;
  }

  static {
    for (const name of TRAPS) {
      const value = function (this: SmallObject, target: Fields, ...args: unknown[]): unknown {
        return Reflect.apply(Reflect[name], undefined, [this.#fill(target), ...args]);
      };
      Object.defineProperty(this.prototype, name, { value, writable: true });
    }
  }
}

/** Node prints a proxy's target, but calls this on the proxy. */
function inspectSmall(this: object): object {
  return { ...this };
}

export function smallObject(stored: StoredObject): object {
  const target: Record<string | symbol, unknown> = {};
  target[INSPECT] = inspectSmall;
  return new Proxy(target, new SmallObject(stored));
}
