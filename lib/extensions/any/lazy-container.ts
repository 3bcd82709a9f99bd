// A large array or object is a proxy over an empty one, which answers reads from the file. Before any
// change, it fills its target and steps aside, and from then on behaves as the target does.

import { arrayIndexOf } from '../../codec/seq/seq-indexing.js';
import { type Fields, setProperty } from '../../codec/shape/values.js';
import { INSPECT, type InspectArguments } from '../../support/inspect.js';
import { checkArrayLength, checkObjectSize } from '../../support/limits.js';
import { FULL_COPY } from '../../support/marks.js';
import { tagClass } from '../../support/originals.js';
import { inPropertyOrder } from '../lazy-object.js';
import { asString } from './decoder.js';
import { Document, FOR_LOOK_UP, FOR_WALK } from './document.js';
import { Entries, Items } from './items.js';
import { KeyList } from './key-list.js';

type Key = string | symbol;

const TRAPS = [
  'get',
  'has',
  'ownKeys',
  'getOwnPropertyDescriptor',
  'set',
  'defineProperty',
  'deleteProperty',
  'preventExtensions',
  'setPrototypeOf',
];
const NO_TRAPS = Object.fromEntries(TRAPS.map((trap) => [trap, undefined]));

/** Asks a proxy for its handler. */
export const HANDLER = Symbol('handler');

/** Node prints a proxy's target and not the proxy, so the target has this until it is filled. */
function inspectLazily(
  this: object,
  depth: number,
  { maxArrayLength }: InspectArguments[1],
): object {
  const handler = Reflect.get(this, HANDLER) as LazyContainer | undefined;
  // Past the depth, Node shows only whether there is anything.
  return handler?.preview(depth < 0 ? -1 : (maxArrayLength ?? Infinity)) ?? this;
}

export abstract class LazyContainer implements ProxyHandler<object> {
  protected readonly document: Document;
  protected readonly items: Items;
  readonly #end: number;
  readonly #floor: number;

  constructor(document: Document, items: Items, end: number, floor: number) {
    this.document = document;
    this.items = items;
    this.#end = end;
    this.#floor = floor;
  }

  /** The position of a property's value, if it is one of those stored. */
  protected abstract positionOf(key: Key): number | undefined;
  protected abstract valueAt(position: number, eagerBytes: number): unknown;
  protected abstract keys(): string[];
  /** Copies everything into an ordinary array or object. */
  protected abstract copyInto(target: object): void;
  /** What to print, of which an array shows so many items; -1 where only the kind is shown. */
  abstract preview(items: number): object;
  abstract get(target: object, key: Key, receiver: unknown): unknown;

  /** The value of a property that is not stored. */
  protected inherited(target: object, key: Key, receiver: unknown): unknown {
    if (key === HANDLER) return this;
    if (key === FULL_COPY && this.items.isUntouched)
      return () => this.document.copyOf(this.#end, this.#floor);
    return key === INSPECT ? undefined : Reflect.get(target, key, receiver);
  }

  has(target: object, key: Key): boolean {
    return this.positionOf(key) !== undefined || (key !== INSPECT && key in target);
  }

  ownKeys(target: object): Key[] {
    if (this.document.readOnly) return this.keys();
    // Whoever lists the keys is likely to read them all.
    this.#fill(target);
    return Reflect.ownKeys(target);
  }

  getOwnPropertyDescriptor(_target: object, key: Key): PropertyDescriptor | undefined {
    const position = this.positionOf(key);
    if (position === undefined) return undefined;
    // `Object.keys` asks this of every key, and a read-only view would make each value for nothing.
    const value = this.valueAt(position, FOR_LOOK_UP);
    return { value, writable: !this.document.readOnly, enumerable: true, configurable: true };
  }

  set(target: object, key: Key, value: unknown, receiver: unknown): boolean {
    return this.#mayChange(target) && Reflect.set(target, key, value, receiver);
  }

  defineProperty(target: object, key: Key, descriptor: PropertyDescriptor): boolean {
    return this.#mayChange(target) && Reflect.defineProperty(target, key, descriptor);
  }

  deleteProperty(target: object, key: Key): boolean {
    return this.#mayChange(target) && Reflect.deleteProperty(target, key);
  }

  setPrototypeOf(target: object, prototype: object | null): boolean {
    return this.#mayChange(target) && Reflect.setPrototypeOf(target, prototype);
  }

  /** Even a read-only view may be frozen, though it must then keep its parts. */
  preventExtensions(target: object): boolean {
    this.#fill(target);
    if (this.document.readOnly) Object.freeze(target);
    return Reflect.preventExtensions(target);
  }

  #mayChange(target: object): boolean {
    if (!this.document.readOnly) this.#fill(target);
    return !this.document.readOnly;
  }

  #fill(target: object): void {
    // If this fails, the traps stay, and hide what it had copied.
    this.copyInto(target);
    Reflect.deleteProperty(target, INSPECT);
    Object.assign(this, NO_TRAPS, { items: undefined });
  }

  static {
    // Vue would wrap the handler when it is asked for through one of Vue's proxies.
    tagClass(this, 'LazyContainer');
  }
}

function proxyOf(target: object, handler: LazyContainer): object {
  (target as Record<symbol, unknown>)[INSPECT] = inspectLazily;
  return new Proxy(target, handler);
}

class LazyArray extends LazyContainer {
  #last = -2;

  protected positionOf(key: Key): number | undefined {
    const position = typeof key === 'string' ? arrayIndexOf(key) : -1;
    return position >= 0 && position < this.items.count ? position : undefined;
  }

  protected valueAt(position: number, eagerBytes: number): unknown {
    return this.items.at(position, eagerBytes);
  }

  get(target: object, key: Key, receiver: unknown): unknown {
    if (key === 'length') return this.items.count;
    const position = this.positionOf(key);
    if (position === undefined) return this.inherited(target, key, receiver);
    // Reading one item after another suggests that the rest will be read too.
    const step = Math.abs(position - this.#last);
    this.#last = position;
    return this.items.at(position, step === 1 ? FOR_WALK : FOR_LOOK_UP);
  }

  override getOwnPropertyDescriptor(target: object, key: Key): PropertyDescriptor | undefined {
    if (key !== 'length') return super.getOwnPropertyDescriptor(target, key);
    return { value: this.items.count, writable: true, enumerable: false, configurable: false };
  }

  protected keys(): string[] {
    checkArrayLength(this.items.count);
    return [...Array.from({ length: this.items.count }, (_, i) => String(i)), 'length'];
  }

  protected copyInto(target: object, count: number = this.items.count): void {
    checkArrayLength(count);
    for (let i = 0; i < count; i++) (target as unknown[])[i] = this.items.at(i, FOR_WALK);
  }

  preview(items: number): object {
    const shown: unknown[] = [];
    // Node looks at one more item than it shows, prints "... n more items", and reads no others.
    this.copyInto(shown, Math.min(items + 1, this.items.count));
    shown.length = Math.min(this.items.count, 2 ** 32 - 1);
    return shown;
  }
}

abstract class LazyObject extends LazyContainer {
  /** In the order in which they are stored. */
  protected abstract storedKeys(): readonly string[];

  get(target: object, key: Key, receiver: unknown): unknown {
    const position = this.positionOf(key);
    return position === undefined
      ? this.inherited(target, key, receiver)
      : this.valueAt(position, FOR_LOOK_UP);
  }

  protected keys(): string[] {
    return inPropertyOrder(this.storedKeys());
  }

  protected copyInto(target: object): void {
    this.storedKeys().forEach((key, i) =>
      setProperty(target as Fields, key, this.valueAt(i, FOR_WALK)),
    );
  }

  preview(items: number): object {
    const shown: Fields = items < 0 ? { hidden: true } : {};
    if (items >= 0) this.copyInto(shown);
    return shown;
  }
}

class ListedObject extends LazyObject {
  readonly #keyList: KeyList;
  readonly #positions: KeyList['positions'];

  constructor(document: Document, items: Items, end: number, floor: number, keyList: KeyList) {
    super(document, items, end, floor);
    this.#keyList = keyList;
    this.#positions = keyList.positions;
  }

  // This override spares the commonest access two calls that V8 cannot inline.
  override get(target: object, key: Key, receiver: unknown): unknown {
    const position = this.#positions.get(key);
    return position === undefined
      ? this.inherited(target, key, receiver)
      : this.items.at(position, FOR_LOOK_UP);
  }

  protected positionOf(key: Key): number | undefined {
    return this.#positions.get(key);
  }

  protected valueAt(position: number, eagerBytes: number): unknown {
    return this.items.at(position, eagerBytes);
  }

  protected storedKeys(): readonly string[] {
    return this.#keyList.keys;
  }
}

export class Dictionary extends LazyObject {
  readonly #entries: Entries;

  constructor(document: Document, entries: Entries, end: number, floor: number) {
    super(document, entries.parts, end, floor);
    this.#entries = entries;
  }

  /** For `epserde dump`, which cannot hold all the keys. */
  get entries(): Entries {
    return this.#entries;
  }

  protected positionOf(key: Key): number | undefined {
    return typeof key === 'string' ? this.#entries.find(key) : undefined;
  }

  protected valueAt(position: number, eagerBytes: number): unknown {
    return this.#entries.valueAt(position, eagerBytes);
  }

  protected storedKeys(): readonly string[] {
    const entries = this.#entries;
    try {
      checkObjectSize(entries.size);
      return Array.from({ length: entries.size }, (_, i) => asString(entries.keyAt(i)));
    } catch (error) {
      throw this.document.explain(error);
    }
  }
}

export function lazyArray(document: Document, end: number, floor: number, depth: number): object {
  const items = new Items(document, document.decoder.list(end, floor), depth);
  return proxyOf([], new LazyArray(document, items, end, floor));
}

export function lazyListedObject(
  document: Document,
  end: number,
  floor: number,
  depth: number,
): object {
  const { decoder } = document;
  const keyList = decoder.keyListAt(end, floor);
  const items = new Items(document, decoder.slotsOfObject(end, floor, keyList.keys.length), depth);
  return proxyOf({}, new ListedObject(document, items, end, floor, keyList));
}

export function lazyDictionary(
  document: Document,
  entries: Entries,
  end: number,
  floor: number,
): object {
  return proxyOf({}, new Dictionary(document, entries, end, floor));
}
