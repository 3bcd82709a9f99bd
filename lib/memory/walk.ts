// Goes through a value level by level. That needs no recursion, and a shared object is then counted
// where it is nearest to the top.

import { builtInClassOf, isProxy } from '#platform';
import { type Footprint, Span } from '../support/footprint.js';
import type { Account } from './account.js';
import { BufferRanges } from './buffer-ranges.js';
import * as v8 from './estimates.js';
import { LargeMap } from './large-map.js';
import { type ClassFacts, factsOfClass, hiddenFootprint, viewProperty } from './reflection.js';

/** A longer array or `Map` has one line for all of its items. */
const MAX_LISTED_ITEMS = 10;

/** Equal strings of this length are taken to be one string. JavaScript cannot tell. */
const LONG_STRING = 256;
const MAX_REMEMBERED_STRINGS = 2 ** 20;

/** An array with this many more holes than items is gone through by its keys. */
const MAX_HOLES = 1024;
/** V8 gives a slot to every hole of an array up to this length, if it is made at that length. */
const MAX_PREALLOCATED_ITEMS = 2 ** 25;

/** The objects of one level, in parallel arrays since there can be many millions. */
interface Level {
  readonly objects: object[];
  readonly accounts: Account[];
  readonly listed: boolean[];
}

function emptyLevel(): Level {
  return { objects: [], accounts: [], listed: [] };
}

class Walk {
  readonly #ranges = new BufferRanges();
  readonly #seen = new LargeMap<object, true>();
  readonly #longStrings = new Map<string, string>();
  readonly #classes = new Map<object | null, ClassFacts>();
  #next = emptyLevel();

  // The account of the object being visited. It is listed if that is its own line, not an ancestor's.
  #account: Account;
  #isListed = true;

  constructor(root: Account) {
    this.#account = root;
  }

  run(value: unknown): void {
    this.#meet(value, this.#account, true);
    while (this.#next.objects.length > 0) {
      const { objects, accounts, listed } = this.#next;
      this.#next = emptyLevel();
      objects.forEach((object, i) => {
        this.#account = accounts[i]!;
        this.#isListed = listed[i]!;
        this.#open(object);
      });
    }
    this.#ranges.charge();
  }

  /** Charges a part of the object being visited, or queues it. */
  #meet(value: unknown, account: Account, isListed: boolean = account !== this.#account): void {
    if (typeof value !== 'object' || value === null) {
      account.heapBytes += this.#primitiveBytes(value, account, isListed);
      const length = typeof value === 'string' ? value.length : undefined;
      if (isListed) account.record(value === null ? 'null' : typeof value, length);
    } else if (this.#seen.get(value) === undefined) {
      this.#seen.add(value, true);
      this.#next.objects.push(value);
      this.#next.accounts.push(account);
      this.#next.listed.push(isListed);
    } else if (isListed) {
      account.record(this.#kindOf(value), undefined);
      account.isShared = true;
    }
  }

  #primitiveBytes(value: unknown, account: Account, isListed: boolean): number {
    if (typeof value === 'number') return v8.numberBytes(value);
    if (typeof value === 'bigint') return v8.bigintBytes(value);
    if (typeof value !== 'string') return 0;
    if (value.length < LONG_STRING || !this.#isRepeated(value)) return v8.stringBytes(value);
    if (isListed) account.isShared = true;
    return 0;
  }

  // A Set would take quadratic time, as V8 hashes a very long string by its length alone.
  #isRepeated(text: string): boolean {
    const middle = text.length >> 1;
    const sample =
      text.length + text.slice(0, 24) + text.slice(middle, middle + 24) + text.slice(-24);
    if (this.#longStrings.get(sample) === text) return true;
    if (this.#longStrings.size < MAX_REMEMBERED_STRINGS) this.#longStrings.set(sample, text);
    return false;
  }

  #classOf(object: object): ClassFacts {
    const prototype = Object.getPrototypeOf(object) as object | null;
    let facts = this.#classes.get(prototype);
    if (facts === undefined) this.#classes.set(prototype, (facts = factsOfClass(prototype)));
    return facts;
  }

  #kindOf(object: object): string {
    if (isProxy(object)) return 'Proxy';
    const { name, footprint } = this.#classOf(object);
    return footprint?.call(object).kind ?? name;
  }

  #charge(kind: string, length: number | undefined, heapBytes: number): void {
    this.#account.heapBytes += heapBytes;
    if (this.#isListed) this.#account.record(kind, length);
  }

  #claim({ buffer, start, end }: Span): void {
    this.#ranges.claim(buffer, { start, end, account: this.#account, isListed: this.#isListed });
  }

  #open(object: object): void {
    if (isProxy(object)) return this.#libraryObject('Proxy', hiddenFootprint(object) ?? {});
    const { name, footprint } = this.#classOf(object);
    if (footprint !== undefined) return this.#libraryObject(name, footprint.call(object));
    if (Array.isArray(object)) return this.#array(name, object);
    if (ArrayBuffer.isView(object)) return this.#view(name, object);
    // Most objects are plain, and asking for the built-in class is slow.
    if (name === 'Object') return this.#properties(name, object);
    const builtIn = builtInClassOf(object);
    // A lazy Map or Set is a real one, which is empty until it is used.
    const hidden = builtIn === 'Map' || builtIn === 'Set' ? hiddenFootprint(object) : undefined;
    if (hidden !== undefined) return this.#libraryObject(name, hidden);
    if (builtIn === 'Map') return this.#map(name, object as Map<unknown, unknown>);
    if (builtIn === 'Set') return this.#set(name, object as Set<unknown>);
    if (builtIn === 'Date') return this.#charge(name, undefined, v8.DATE_BYTES);
    if (builtIn !== 'ArrayBuffer') return this.#properties(name, object, builtIn === 'Error');
    this.#charge(name, undefined, 0);
    this.#ranges.claimRest(object as ArrayBufferLike, this.#account);
  }

  /** One of this library's objects, which says itself what it holds. */
  #libraryObject(
    className: string,
    { kind = className, length, span, parts = {} }: Footprint,
  ): void {
    this.#charge(kind, length, v8.HANDLE_BYTES);
    if (span !== undefined) this.#claim(span);
    for (const [name, part] of Object.entries(parts)) {
      if (part === undefined) continue;
      const account = this.#account.child(name);
      if (isSpan(part)) this.#span(part, 'bytes', account);
      else this.#meet(part, account);
    }
  }

  /** Stored bytes that no object stands for. */
  #span({ buffer, start, end }: Span, kind: string, account: Account): void {
    const isListed = account !== this.#account;
    if (isListed) account.record(kind, undefined);
    this.#ranges.claim(buffer, { start, end, account, isListed });
  }

  #view(kind: string, view: ArrayBufferView): void {
    const start = viewProperty(view, 'byteOffset');
    const size = viewProperty(view, 'byteLength');
    const length = viewProperty(view, 'length');
    // Asking a small array for its buffer would move it off V8's heap, and make it larger.
    if (start === 0 && size <= v8.INLINE_VIEW_BYTES) {
      return this.#charge(kind, length, v8.inlineViewBytes(size));
    }
    this.#charge(kind, length, v8.VIEW_BYTES);
    this.#claim(new Span(viewProperty(view, 'buffer'), start, start + size));
  }

  #property(descriptor: PropertyDescriptor, account: Account): void {
    if ('value' in descriptor) return this.#meet(descriptor.value, account);
    const unread = descriptor.get && hiddenFootprint(descriptor.get);
    if (unread?.span !== undefined) this.#span(unread.span, unread.kind!, account);
    else if (account !== this.#account) account.record('getter', undefined);
  }

  #properties(kind: string, object: object, isError = false): void {
    const account = this.#account;
    let keys = Reflect.ownKeys(object);
    // V8 formats a stack when it is first read, which can call the user's code.
    if (isError) keys = keys.filter((key) => key !== 'stack');
    const isDictionary = keys.length > v8.MAX_FIELDS;
    if (isDictionary) this.#charge(kind, keys.length, v8.dictionaryBytes(keys.length));
    else this.#charge(kind, undefined, v8.objectBytes(keys.length));
    for (const key of keys) {
      if (isDictionary) this.#meet(key, account.group('(keys)'));
      this.#property(
        Object.getOwnPropertyDescriptor(object, key) ?? {},
        isDictionary ? account.group('(values)') : account.child(key),
      );
    }
  }

  #array(kind: string, array: readonly unknown[]): void {
    const account = this.#account;
    const { length } = array;
    const all = length > MAX_LISTED_ITEMS ? account.group('[*]') : undefined;
    let items = 0;
    let numbers = 0;
    const boxes = new Map<Account, number>();
    forEachItem(array, (descriptor, index) => {
      const line = all ?? account.child(index);
      const { value } = descriptor as { value?: unknown };
      items++;
      if (typeof value !== 'number') return this.#property(descriptor, line);
      numbers++;
      if (line !== account) line.record('number', undefined);
      if (v8.numberBytes(value) > 0) boxes.set(line, (boxes.get(line) ?? 0) + 1);
    });
    // An array of nothing but numbers holds them in its slots, with no boxes.
    if (numbers < items) {
      for (const [line, count] of boxes) line.heapBytes += count * v8.BOXED_NUMBER_BYTES;
    }
    const isScattered = length > MAX_PREALLOCATED_ITEMS && items < length / 16;
    this.#charge(kind, length, isScattered ? v8.dictionaryBytes(items) : v8.arrayBytes(length));
  }

  #map(kind: string, map: Map<unknown, unknown>): void {
    const account = this.#account;
    const size = Reflect.get(Map.prototype, 'size', map);
    this.#charge(kind, size, v8.tableBytes(size, 2));
    Map.prototype.forEach.call(map, (value, key) => {
      if (size <= MAX_LISTED_ITEMS && typeof key === 'string') {
        this.#meet(key, account);
        this.#meet(value, account.child(key));
      } else {
        this.#meet(key, account.group('(keys)'));
        this.#meet(value, account.group('(values)'));
      }
    });
  }

  #set(kind: string, set: Set<unknown>): void {
    const size = Reflect.get(Set.prototype, 'size', set);
    this.#charge(kind, size, v8.tableBytes(size, 1));
    Set.prototype.forEach.call(set, (member) => this.#meet(member, this.#account.group('[*]')));
  }
}

function isSpan(part: unknown): part is Span {
  return (
    typeof part === 'object' &&
    part !== null &&
    !isProxy(part) &&
    Object.getPrototypeOf(part) === Span.prototype
  );
}

/** Visits the items that are there. The time does not depend on the number of holes. */
function forEachItem(
  array: readonly unknown[],
  visit: (descriptor: PropertyDescriptor, index: number) => void,
): void {
  let index = 0;
  for (let holes = 0; index < array.length && holes < MAX_HOLES; index++) {
    const descriptor = Object.getOwnPropertyDescriptor(array, index);
    if (descriptor !== undefined) visit(descriptor, index);
    holes += descriptor === undefined ? 1 : -1;
  }
  if (index === array.length) return;
  for (const key of Object.keys(array)) {
    if (Number(key) >= index) visit(Object.getOwnPropertyDescriptor(array, key)!, Number(key));
  }
}

/** Charges every byte that `value` holds to `root` or to one of the lines below it. */
export function walk(value: unknown, root: Account): void {
  new Walk(root).run(value);
}
