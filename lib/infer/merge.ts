// Joins profiles, for when the keys of an object turn out to be data.

import { Profile } from './profile.js';
import { isSprawling } from './irregularity.js';

/** With more keys than this, or a longer one, an object is a dictionary. */
export const MAX_STRUCT_KEYS = 512;
export const MAX_KEY_LENGTH = 200;

/** The most profiles in and below a struct's, so that no value makes a huge type. */
export const MAX_STRUCT_WEIGHT = 2000;

/** Brings a struct under the limit: as a dictionary, or else by giving up all or its heaviest fields. */
export function lighten(struct: Profile, isRoot: boolean = true): void {
  struct.unweighed = 0;
  let weight = struct.weight;
  if (weight <= MAX_STRUCT_WEIGHT) return;
  const dictionary = asDictionary(struct);
  if (dictionary.items!.kind !== 'mixed' && dictionary.weight < weight / 2) {
    Object.assign(struct, dictionary);
    return;
  }
  // It would end up dynamic, so the survey of its rest is spared. The root may yet hold a real table.
  if (!isRoot && !struct.isStreamed && isSprawling(struct)) return struct.giveUp();
  const fields = [...struct.properties!.values()].map(({ profile }) => ({
    profile,
    weight: profile.weight,
  }));
  for (const field of fields.toSorted((a, b) => b.weight - a.weight)) {
    if (weight <= MAX_STRUCT_WEIGHT / 2) return;
    field.profile.giveUp();
    weight -= field.weight - 1;
  }
}

/** The profile that a struct's objects would have as dictionaries. */
export function asDictionary(struct: Profile): Profile {
  const dictionary = Object.assign(new Profile(), struct);
  turnIntoDictionary(dictionary);
  return dictionary;
}

export function turnIntoDictionary(profile: Profile): void {
  const [keys, items] = [new Profile(), new Profile()];
  keys.kind = 'string';
  for (const { key, profile: values } of profile.properties!.values()) {
    keys.count += values.count;
    keys.size += values.count * key.length;
    if (!key.isWellFormed()) keys.giveUp();
    absorb(items, values);
  }
  profile.kind = 'dictionary';
  profile.properties = profile.start = undefined;
  profile.keys = keys;
  profile.items = items;
}

function absorbProperties(target: Profile, source: Profile): void {
  target.beginStruct();
  for (const { key, profile, followers } of [source.start!, ...source.properties!.values()]) {
    const twin = profile === source.start!.profile ? target.start! : target.propertyOf(key);
    absorb(twin.profile, profile);
    for (const follower of followers) twin.followers.add(target.propertyOf(follower.key));
  }
  if (target.properties!.size > MAX_STRUCT_KEYS) turnIntoDictionary(target);
}

/** Makes `target` describe the values of `source` too. It keeps no part of `source`. */
function absorb(target: Profile, source: Profile): void {
  if (target.kind === 'dictionary' && source.kind === 'struct')
    return absorb(target, asDictionary(source));
  if (target.kind === 'struct' && source.kind === 'dictionary') turnIntoDictionary(target);
  target.count += source.count;
  target.nulls += source.nulls;
  target.size += source.size;
  if (source.kind === 'none' || !target.become(source.kind)) return;

  target.min = Math.min(target.min, source.min);
  target.max = Math.max(target.max, source.max);
  target.hasFractions ||= source.hasFractions;
  target.isStreamed ||= source.isStreamed;
  target.includeBigint(source.minBigint);
  target.includeBigint(source.maxBigint);
  if (source.items) absorb((target.items ??= new Profile()), source.items);
  if (source.keys) absorb((target.keys ??= new Profile()), source.keys);
  if (source.properties) absorbProperties(target, source);
  if (source.sux) target.includeSux(source.sux);
  if (source.members && target.beginTuple(source.members.length)) {
    source.members.forEach((member, i) => absorb(target.members![i]!, member));
  }
}
