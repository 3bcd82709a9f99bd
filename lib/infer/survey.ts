// The first step of inference: goes through the whole of a value, and fills in its profile. It skips
// what lies under a mixed profile, since the dynamic encoder checks that as it writes.

import type { Seq } from '../codec/seq/seq.js';
import type { Fields } from '../codec/shape/values.js';
import { cycle, kindOfObject, ownTypeOf, unstorable } from '../extensions/kinds.js';
import { within } from '../support/errors.js';
import { hashesOf } from '../types/hash/hashes.js';
import { CycleGuard, SearchFailure } from './cycles.js';
import {
  MAX_KEY_LENGTH,
  MAX_STRUCT_KEYS,
  MAX_TREE_SIZE,
  shrinkStruct,
  turnIntoDictionary,
} from './merge.js';
import { Profile, type Property } from './profile.js';

/** Deeper data is dynamic. One level of a value can take six of a type, whose depth is limited. */
const MAX_DEPTH = 16;

const MAX_TUPLE_LENGTH = 16;

/** Shrinking may make a streamed part dynamic, and so read at once. It waits as long as it can. */
const MAX_STREAMED_TREE_SIZE = 10 * MAX_TREE_SIZE;

/** An array or an object too large for memory, which gives its contents a batch at a time. */
export abstract class Streamed {
  abstract readonly kind: 'array' | 'object';
  abstract readonly length: number;
  /** Some of its items are `Streamed` too. */
  abstract readonly isNested: boolean;
  abstract itemBatches(): Iterable<unknown[]>;
  abstract propertyBatches(): Iterable<[string, unknown][]>;
}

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
  const kind = item instanceof Streamed ? item.kind : kindOfObject(item!);
  const sux = kind === undefined ? ownTypeOf(item!) : undefined;
  return sux === undefined ? (kind ?? 'other') : hashesOf(sux).typeHash;
}

/** A short array of several kinds is a tuple, such as `['word', 3]`. */
function hasSeveralKinds(array: unknown[], isJson: boolean): boolean {
  const kinds = new Set(array.filter((item) => item !== null).map(kindOfItem));
  if (isJson && kinds.has('number')) kinds.delete('bigint');
  return kinds.size > 1;
}

export class Survey {
  /** The value holds a structure of sux. */
  hasStructures = false;
  readonly #ancestors: object[] = [];
  /** The number of properties added so far. */
  #growth = 0;
  readonly #isJson: boolean;
  #guard: CycleGuard | undefined;

  /** In JSON a bigint is only a long number, which widens the type of the numbers beside it. */
  constructor(isJson: boolean) {
    this.#isJson = isJson;
  }

  /** Observes a whole value, which may hold a cycle. */
  observeRoot(profile: Profile, value: unknown): void {
    this.#guard = this.#isJson ? undefined : new CycleGuard(value);
    try {
      this.observe(profile, value);
    } catch (error) {
      throw error instanceof SearchFailure ? error.cause : error;
    }
  }

  observe(profile: Profile, value: unknown): void {
    profile.count++;
    if (typeof value === 'string') {
      profile.size += value.length;
      if (profile.kind !== 'string') profile.become('string');
      if (!value.isWellFormed()) profile.becomeMixed();
    } else if (typeof value === 'number') {
      observeNumber(profile, value);
    } else if (typeof value === 'object') {
      if (value === null) profile.nulls++;
      else if (profile.kind !== 'mixed') this.#object(profile, value);
    } else if (typeof value === 'boolean') {
      profile.become('boolean');
    } else if (typeof value === 'bigint') {
      if (this.#isJson) {
        observeNumber(profile, 0);
        profile.longIntegers++;
      }
      if (this.#isJson || profile.become('bigint')) profile.includeBigint(value);
    } else {
      throw unstorable(value);
    }
  }

  #object(profile: Profile, value: object): void {
    const kind = kindOfObject(value);
    if (kind === undefined) return this.#instance(profile, value);
    if (kind !== 'object' && kind !== 'array' && kind !== 'map' && kind !== 'set') {
      profile.become(kind);
      profile.size += kind === 'date' ? 8 : (value as ArrayBufferView).byteLength;
      return;
    }
    const ancestors = this.#ancestors;
    for (let i = 0; i < ancestors.length; i++) if (ancestors[i] === value) throw cycle();
    if (ancestors.length === MAX_DEPTH) {
      this.#guard?.search();
      return profile.becomeMixed();
    }
    this.#guard?.meet(value);
    ancestors.push(value);
    if (kind === 'object') this.#plainObject(profile, value as Fields);
    else if (kind === 'array') this.#array(profile, value as unknown[]);
    else if (profile.become(kind)) this.#mapOrSet(profile, value as Map<unknown, unknown>);
    ancestors.pop();
  }

  #instance(profile: Profile, value: object): void {
    if (value instanceof Streamed) {
      profile.isStreamed = true;
      return value.kind === 'array'
        ? this.#streamedArray(profile, value)
        : this.#streamedObject(profile, value);
    }
    const found = ownTypeOf(value);
    if (found === undefined) throw unstorable(value);
    this.hasStructures = true;
    if (profile.become('sux')) profile.includeSux(found);
  }

  #array(profile: Profile, array: unknown[] | Seq<unknown>): void {
    const { length } = array;
    const isPlain = Array.isArray(array);
    if (profile.kind === 'tuple' && !isPlain) return profile.becomeMixed();
    const mayBeTuple = profile.kind === 'none' && length <= MAX_TUPLE_LENGTH && isPlain;
    if (!profile.beginArray(length, mayBeTuple && hasSeveralKinds(array, this.#isJson))) return;
    const { items } = profile;
    let i = 0;
    try {
      for (; i < length; i++) {
        if (items?.kind === 'mixed') break;
        this.#item(profile, i, isPlain ? array[i] : array.item(i));
      }
    } catch (error) {
      throw within(error, i);
    }
    if (items?.kind === 'mixed') profile.becomeMixed();
  }

  /** It stays a vector even if its items are mixed, so that they can be written one at a time. */
  #streamedArray(profile: Profile, array: Streamed): void {
    const { length, isNested } = array;
    // In `[{ "page": 1 }, [ … ]]`, the large part would be dynamic as an item of a vector.
    const mayBeTuple = profile.kind === 'none' && length <= MAX_TUPLE_LENGTH && isNested;
    const isTuple = mayBeTuple && hasSeveralKinds([...array.itemBatches()].flat(), this.#isJson);
    if (!profile.beginArray(length, isTuple)) return;
    let i = 0;
    for (const batch of array.itemBatches())
      for (const item of batch) this.#item(profile, i++, item);
  }

  #item(array: Profile, position: number, item: unknown): void {
    if (typeof item === 'bigint' && this.#isJson) array.includeLongColumn(position);
    this.observe(array.items ?? array.members![position]!, item);
  }

  #mapOrSet(profile: Profile, collection: Map<unknown, unknown>): void {
    const keys = (profile.keys ??= new Profile());
    const values = profile.kind === 'map' ? (profile.items ??= new Profile()) : undefined;
    let position = 0;
    for (const [key, value] of collection.entries()) {
      if (typeof key !== 'string' && typeof key !== 'number' && typeof key !== 'bigint')
        return profile.becomeMixed();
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
    if (!profile.beginObject()) return;
    let growth = this.#growth;
    let previous = profile.start;
    let key = '';
    try {
      // `for…in` would look each key up again in an object that has integer keys.
      for (key of Object.keys(object)) {
        previous = this.#property(profile, previous, key, object[key]);
        if (previous === undefined) {
          if (profile.items!.kind === 'mixed') return profile.becomeMixed();
        } else if (this.#growth !== growth) {
          // Checking the size goes through the whole tree, so it waits until enough has been added.
          profile.growth += this.#growth - growth;
          if (profile.growth > MAX_TREE_SIZE / 2)
            shrinkStruct(profile, this.#ancestors.length === 1);
          growth = this.#growth;
          if (profile.kind === 'mixed') return;
          if (profile.kind === 'dictionary') previous = undefined;
        }
      }
    } catch (error) {
      throw within(error, key);
    }
  }

  #streamedObject(profile: Profile, object: Streamed): void {
    if (!profile.beginObject()) return;
    let previous = profile.start;
    for (const batch of object.propertyBatches())
      for (const [key, value] of batch) previous = this.#property(profile, previous, key, value);
    if (profile.kind === 'struct' && profile.treeSize > MAX_STREAMED_TREE_SIZE)
      shrinkStruct(profile, true);
  }

  /** Observes the property after `previous`, and returns it. A dictionary has `undefined` for both. */
  #property(
    profile: Profile,
    previous: Property | undefined,
    key: string,
    value: unknown,
  ): Property | undefined {
    // Most objects have the keys of the one before, which spares looking each one up.
    const expected = previous?.next;
    const property =
      expected !== undefined && expected.key === key
        ? expected
        : previous && this.#lookUp(profile, previous, key);
    if (property === undefined) this.observe(profile.keys!, key);
    this.observe(property?.profile ?? profile.items!, value);
    return property;
  }

  #lookUp(profile: Profile, previous: Property, key: string): Property | undefined {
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
