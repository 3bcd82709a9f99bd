// A profile sums up all the values that must share one type, such as the `name` of every item of an
// array. Profiles form a tree with the same outline as that type.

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

/** Longer arrays are never taken for rows. */
export const MAX_COLUMNS = 512;

/** A key of a struct. */
export class Property {
  readonly key: string;
  readonly profile = new Profile();
  /** The keys seen right after this one. `next` is the latest, which is likely to come again. */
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
  /** In JSON: the integers past 2^53 among the numbers, and the positions of those in arrays. */
  longIntegers = 0;
  longColumns: Set<number> | undefined;
  /** The length of the arrays, or NaN if it varies. */
  width: number | undefined;
  /** The values are the items of an array. */
  isItem = false;

  /** An array's items, or a dictionary's or a map's values. */
  items: Profile | undefined;
  /** A dictionary's or a map's keys, or a set's members. */
  keys: Profile | undefined;
  members: Profile[] | undefined;
  properties: Map<string, Property> | undefined;
  /** A dummy property, whose followers are the keys that objects began with. */
  start: Property | undefined;
  sux: Description | undefined;
  /** Properties added here and below since the size of the tree was last checked. */
  growth = 0;
  /** Some value here is too large for memory, so only its parts may be dynamic. */
  isStreamed = false;

  /** Notes a value of this kind. Returns whether all the values so far have it. */
  become(kind: Kind): boolean {
    if (this.kind === 'none') this.kind = kind;
    if (this.kind !== kind) this.becomeMixed();
    return this.kind === kind;
  }

  becomeMixed(): void {
    this.kind = 'mixed';
    this.items = this.keys = this.members = this.properties = this.start = undefined;
  }

  includeBigint(value: bigint): void {
    if (value < this.minBigint) this.minBigint = value;
    if (value > this.maxBigint) this.maxBigint = value;
  }

  includeWidth(width: number): void {
    if ((this.width ??= width) !== width) this.width = NaN;
  }

  includeLongColumn(position: number): void {
    if (position < MAX_COLUMNS) (this.longColumns ??= new Set()).add(position);
  }

  includeSux(type: Description): void {
    this.sux ??= type;
    if (hashesOf(this.sux).typeHash !== hashesOf(type).typeHash) this.becomeMixed();
  }

  /** Notes a tuple. Returns whether all the tuples so far have this length. */
  beginTuple(length: number): boolean {
    this.members ??= Array.from({ length }, () => new Profile());
    if (this.members.length !== length) this.becomeMixed();
    return this.kind === 'tuple';
  }

  /** Notes an array, as a tuple if the first one looked like one. Returns what `become` does. */
  beginArray(length: number, looksLikeTuple: boolean): boolean {
    if (looksLikeTuple || this.kind === 'tuple')
      return this.become('tuple') && this.beginTuple(length);
    if (this.become('array')) (this.items ??= new Profile()).isItem = true;
    this.includeWidth(length);
    return this.kind === 'array';
  }

  /** Notes an object, as a struct until its keys prove to be data. Returns what `become` does. */
  beginObject(): boolean {
    if (this.kind === 'none') this.kind = 'struct';
    if (this.kind !== 'struct') return this.become('dictionary');
    this.properties ??= new Map();
    this.start ??= new Property('');
    return true;
  }

  propertyOf(key: string): Property {
    let property = this.properties!.get(key);
    if (property === undefined) this.properties!.set(key, (property = new Property(key)));
    return property;
  }

  /** The number of profiles here and below. */
  get treeSize(): number {
    let size = 1 + (this.items?.treeSize ?? 0);
    if (this.members) for (const member of this.members) size += member.treeSize;
    if (this.properties)
      for (const { profile } of this.properties.values()) size += profile.treeSize;
    return size;
  }
}

const MAX_RARE_STRUCTS = 24;
const MIN_VALUES_PER_PROFILE = 16;
const JSON_KINDS = new Set(
  'none mixed boolean number string array tuple struct dictionary'.split(' '),
);

/** Whether JSON has many structs or tuples with few values each, so that opening its type would be slower than parsing it. */
export function isIrregular(root: Profile): boolean {
  const profiles = [root];
  for (const { items, members = [], properties } of profiles) {
    if (items !== undefined) profiles.push(items);
    profiles.push(...members);
    for (const { profile } of properties?.values() ?? []) profiles.push(profile);
  }
  const values = profiles.reduce((total, { count }) => total + count, 0);
  return (
    profiles.filter(({ kind }) => kind === root.kind).length > MAX_RARE_STRUCTS &&
    values < MIN_VALUES_PER_PROFILE * profiles.length &&
    profiles.every(({ kind }) => JSON_KINDS.has(kind))
  );
}
