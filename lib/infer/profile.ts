// What is known of all the values that stand at one place in a larger value.

import { hashesOf } from '../types/hash/hashes.js';
import type { Description } from '../types/description.js';
import type { ObjectKind } from '../extensions/kinds.js';

/**
 * `none` until something other than `null` is seen, and `mixed` once no one type fits. A `struct`
 * has a profile for each key, a `dictionary` one for all its values, and a `tuple` one by position.
 */
export type Kind =
  | 'none'
  | 'mixed'
  | 'boolean'
  | 'number'
  | 'bigint'
  | 'string'
  | 'struct'
  | 'dictionary'
  | 'tuple'
  | 'sux'
  | Exclude<ObjectKind, 'object'>;

/** A key of a struct. */
export class Property {
  readonly key: string;
  readonly profile = new Profile();
  /** The keys seen right after this one, and the last of them, which is likely to come again. */
  readonly followers = new Set<Property>();
  next: Property | undefined;

  constructor(key: string) {
    this.key = key;
  }
}

export class Profile {
  kind: Kind = 'none';
  /** Values seen, the nulls among them included. */
  count = 0;
  nulls = 0;
  /** Digits of numbers, units of strings, bytes of typed arrays. */
  size = 0;

  min: number = Infinity;
  max: number = -Infinity;
  hasFractions = false;
  minBigint = 0n;
  maxBigint = 0n;

  /** An array's items, or a dictionary's or a map's values. */
  items: Profile | undefined;
  /** A dictionary's or a map's keys, or a set's members. */
  keys: Profile | undefined;
  members: Profile[] | undefined;
  properties: Map<string, Property> | undefined;
  /** Stands before the first key of every object. */
  start: Property | undefined;
  sux: Description | undefined;
  /** Properties added here and below since the profile was last weighed. */
  unweighed = 0;
  /** Some value here is too large for memory, so only its parts may be dynamic. */
  isStreamed = false;

  /** Returns whether the values are all of this kind, as those to come must be. */
  become(kind: Kind): boolean {
    if (this.kind === 'none') this.kind = kind;
    if (this.kind !== kind) this.giveUp();
    return this.kind === kind;
  }

  giveUp(): void {
    this.kind = 'mixed';
    this.items = this.keys = this.members = this.properties = this.start = undefined;
  }

  includeBigint(value: bigint): void {
    if (value < this.minBigint) this.minBigint = value;
    if (value > this.maxBigint) this.maxBigint = value;
  }

  includeSux(type: Description): void {
    this.sux ??= type;
    if (hashesOf(this.sux).typeHash !== hashesOf(type).typeHash) this.giveUp();
  }

  /** Returns whether the tuples all have this length. */
  beginTuple(length: number): boolean {
    this.members ??= Array.from({ length }, () => new Profile());
    if (this.members.length !== length) this.giveUp();
    return this.kind === 'tuple';
  }

  beginStruct(): void {
    this.properties ??= new Map();
    this.start ??= new Property('');
  }

  propertyOf(key: string): Property {
    let property = this.properties!.get(key);
    if (property === undefined) this.properties!.set(key, (property = new Property(key)));
    return property;
  }

  /** The number of profiles here and below. */
  get weight(): number {
    let weight = 1 + (this.items?.weight ?? 0);
    if (this.members) for (const member of this.members) weight += member.weight;
    if (this.properties)
      for (const { profile } of this.properties.values()) weight += profile.weight;
    return weight;
  }
}
