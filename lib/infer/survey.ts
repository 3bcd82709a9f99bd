// Goes through the whole of a value, and gives its profile. What lies below a place of mixed kinds
// is left to the dynamic encoder, which makes the same checks.

import type { Seq } from '../codec/seq/seq.js';
import type { Fields } from '../codec/shape/values.js';
import { cycle, kindOfObject, ownTypeOf, unstorable } from '../extensions/kinds.js';
import { within } from '../support/errors.js';
import { hashesOf } from '../types/hash/hashes.js';
import {
  MAX_KEY_LENGTH,
  MAX_STRUCT_KEYS,
  MAX_STRUCT_WEIGHT,
  lighten,
  turnIntoDictionary,
} from './merge.js';
import { Profile, type Property } from './profile.js';

/** Deeper data is dynamic. Each level here can take six of a type's. */
const MAX_DEPTH = 16;

export const MAX_TUPLE_LENGTH = 16;

function observeNumber(profile: Profile, value: number): void {
  if (profile.kind !== 'number' && !profile.become('number')) return;
  if (value < profile.min) profile.min = value;
  if (value > profile.max) profile.max = value;
  if (Number.isSafeInteger(value) && !Object.is(value, -0)) {
    const size = Math.abs(value);
    profile.size += size < 100 ? (size < 10 ? 1 : 2) : size < 1000 ? 3 : 4;
  } else {
    profile.hasFractions = true;
    profile.size += 3;
  }
}

function kindOfItem(item: unknown): string {
  if (typeof item !== 'object') return typeof item;
  const kind = kindOfObject(item!);
  const sux = kind === undefined ? ownTypeOf(item!) : undefined;
  return sux === undefined ? (kind ?? 'other') : hashesOf(sux).typeHash;
}

/** A short array of different kinds, such as `['word', 3]`. */
function isTuple(array: unknown[], joinsIntegers: boolean): boolean {
  if (array.length > MAX_TUPLE_LENGTH) return false;
  const kinds = new Set(array.filter((item) => item !== null).map(kindOfItem));
  if (joinsIntegers && kinds.has('number')) kinds.delete('bigint');
  return kinds.size > 1;
}

export class Survey {
  /** The value holds a structure of sux. */
  hasStructures = false;
  readonly #ancestors: object[] = [];
  /** The number of properties added so far. */
  #growth = 0;
  readonly #joinsIntegers: boolean;

  /** With `joinsIntegers` a bigint is only a long number, as in JSON, and widens those beside it. */
  constructor(joinsIntegers: boolean = false) {
    this.#joinsIntegers = joinsIntegers;
  }

  observe(profile: Profile, value: unknown): void {
    profile.count++;
    if (typeof value === 'string') {
      profile.size += value.length;
      if (profile.kind !== 'string') profile.become('string');
      if (!value.isWellFormed()) profile.giveUp();
    } else if (typeof value === 'number') {
      observeNumber(profile, value);
    } else if (typeof value === 'object') {
      if (value === null) profile.nulls++;
      else if (profile.kind !== 'mixed') this.#object(profile, value);
    } else if (typeof value === 'boolean') {
      profile.become('boolean');
    } else if (typeof value === 'bigint') {
      if (this.#joinsIntegers) observeNumber(profile, 0);
      if (this.#joinsIntegers || profile.become('bigint')) profile.includeBigint(value);
    } else {
      throw unstorable(value);
    }
  }

  #object(profile: Profile, value: object): void {
    const kind = kindOfObject(value);
    if (kind === undefined) return this.#sux(profile, value);
    if (kind !== 'object' && kind !== 'array' && kind !== 'map' && kind !== 'set') {
      profile.become(kind);
      profile.size += kind === 'date' ? 8 : (value as ArrayBufferView).byteLength;
      return;
    }
    const ancestors = this.#ancestors;
    for (let i = 0; i < ancestors.length; i++) if (ancestors[i] === value) throw cycle();
    if (ancestors.length === MAX_DEPTH) return profile.giveUp();
    ancestors.push(value);
    if (kind === 'object') this.#plainObject(profile, value as Fields);
    else if (kind === 'array') this.#array(profile, value as unknown[]);
    else if (profile.become(kind)) this.#collection(profile, value as Map<unknown, unknown>);
    ancestors.pop();
  }

  #sux(profile: Profile, value: object): void {
    const found = ownTypeOf(value);
    if (found === undefined) throw unstorable(value);
    this.hasStructures = true;
    if (profile.become('sux')) profile.includeSux(found);
  }

  #array(profile: Profile, array: unknown[] | Seq<unknown>): void {
    const { length } = array;
    const isPlain = Array.isArray(array);
    const asTuple =
      profile.kind === 'tuple' ||
      (profile.kind === 'none' && isPlain && isTuple(array, this.#joinsIntegers));
    if (asTuple && !isPlain) return profile.giveUp();
    if (!profile.become(asTuple ? 'tuple' : 'array') || (asTuple && !profile.beginTuple(length)))
      return;
    const items = asTuple ? undefined : (profile.items ??= new Profile());
    let i = 0;
    try {
      for (; i < length; i++) {
        if (items?.kind === 'mixed') break;
        this.observe(items ?? profile.members![i]!, isPlain ? array[i] : array.item(i));
      }
    } catch (error) {
      throw within(error, i);
    }
    if (items?.kind === 'mixed') profile.giveUp();
  }

  /** A `Map`, or a `Set`, whose entries are its members twice. */
  #collection(profile: Profile, collection: Map<unknown, unknown>): void {
    const keys = (profile.keys ??= new Profile());
    const values = profile.kind === 'map' ? (profile.items ??= new Profile()) : undefined;
    let position = 0;
    for (const [key, value] of collection.entries()) {
      if (typeof key !== 'string' && typeof key !== 'number' && typeof key !== 'bigint')
        return profile.giveUp();
      this.observe(keys, key);
      try {
        if (values !== undefined) this.observe(values, value);
      } catch (error) {
        throw ['entries', position, 'value'].reduceRight(within, error);
      }
      position++;
    }
  }

  #plainObject(profile: Profile, object: Fields): void {
    if (profile.kind === 'none') {
      profile.become('struct');
      profile.beginStruct();
    }
    if (profile.kind !== 'struct' && !profile.become('dictionary')) return;
    let growth = this.#growth;
    let previous = profile.start;
    let key = '';
    try {
      // `for…in` would look each key up again in an object that has integer keys.
      for (key of Object.keys(object)) {
        // Most objects have the keys of the one before, which spares looking each one up.
        const expected = previous?.next;
        previous =
          expected !== undefined && expected.key === key
            ? expected
            : this.#follow(profile, previous, key);
        if (previous === undefined) this.observe(profile.keys!, key);
        this.observe(previous?.profile ?? profile.items!, object[key]);
        if (previous === undefined) {
          if (profile.items!.kind === 'mixed') return profile.giveUp();
        } else if (this.#growth !== growth) {
          this.#noteGrowth(profile, this.#growth - growth);
          growth = this.#growth;
          if (profile.kind === 'mixed') return;
          if (profile.kind === 'dictionary') previous = undefined;
        }
      }
    } catch (error) {
      throw within(error, key);
    }
  }

  /** Weighing goes through the whole profile, so it waits until enough has been added. */
  #noteGrowth(profile: Profile, added: number): void {
    profile.unweighed += added;
    if (profile.unweighed > MAX_STRUCT_WEIGHT / 2) lighten(profile, this.#ancestors.length === 1);
  }

  /** The property for a key after `previous`; `undefined` once the profile is a dictionary's. */
  #follow(profile: Profile, previous: Property | undefined, key: string): Property | undefined {
    if (previous === undefined) return undefined;
    if (!profile.properties!.has(key)) {
      this.#growth++;
      if (profile.properties!.size === MAX_STRUCT_KEYS || key.length > MAX_KEY_LENGTH) {
        turnIntoDictionary(profile);
        return undefined;
      }
    }
    const property = profile.propertyOf(key);
    previous.followers.add(property);
    return (previous.next = property);
  }
}
