// An object is first taken for a struct. When its keys prove to be data, as in `{ word: count }`, the
// profiles of all its properties are merged into one, and it becomes a dictionary.

import { Profile, isIrregular } from './profile.js';

/** With more keys than this, or a longer one, an object is a dictionary. */
export const MAX_STRUCT_KEYS = 512;
export const MAX_KEY_LENGTH = 200;

/** The most profiles in and below a struct's, so that no value makes a huge type. */
export const MAX_TREE_SIZE = 2000;

/** Brings a struct under that limit: as a dictionary, or else with all or its largest fields dynamic. */
export function shrinkStruct(struct: Profile, isRoot: boolean): void {
  struct.growth = 0;
  let size = struct.treeSize;
  if (size <= MAX_TREE_SIZE) return;
  const dictionary = asDictionary(struct);
  if (dictionary.items!.kind !== 'mixed' && dictionary.treeSize < size / 2) {
    Object.assign(struct, dictionary);
    return;
  }
  // An irregular struct would end up dynamic, so the survey can skip the rest of it. The root may yet hold a regular part.
  if (!isRoot && !struct.isStreamed && isIrregular(struct)) return struct.becomeMixed();
  const fields = [...struct.properties!.values()].map(({ profile }) => ({
    profile,
    size: profile.treeSize,
  }));
  for (const field of fields.toSorted((a, b) => b.size - a.size)) {
    if (size <= MAX_TREE_SIZE / 2) return;
    field.profile.becomeMixed();
    size -= field.size - 1;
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
    if (!key.isWellFormed()) keys.becomeMixed();
    mergeInto(items, values);
  }
  profile.kind = 'dictionary';
  profile.properties = profile.start = undefined;
  profile.keys = keys;
  profile.items = items;
}

function mergeProperties(target: Profile, source: Profile): void {
  target.beginObject();
  for (const { key, profile, followers } of [source.start!, ...source.properties!.values()]) {
    const same = profile === source.start!.profile ? target.start! : target.propertyOf(key);
    mergeInto(same.profile, profile);
    for (const follower of followers) same.followers.add(target.propertyOf(follower.key));
  }
  if (target.properties!.size > MAX_STRUCT_KEYS) turnIntoDictionary(target);
}

/** Makes `target` describe the values of `source` too. It keeps no part of `source`. */
function mergeInto(target: Profile, source: Profile): void {
  if (target.kind === 'dictionary' && source.kind === 'struct')
    return mergeInto(target, asDictionary(source));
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
  target.longIntegers += source.longIntegers;
  source.longColumns?.forEach((position) => target.includeLongColumn(position));
  if (source.width !== undefined) target.includeWidth(source.width);
  if (source.items) mergeInto((target.items ??= new Profile()), source.items);
  if (source.keys) mergeInto((target.keys ??= new Profile()), source.keys);
  if (source.properties) mergeProperties(target, source);
  if (source.sux) target.includeSux(source.sux);
  if (source.members && target.beginTuple(source.members.length)) {
    source.members.forEach((member, i) => mergeInto(target.members![i]!, member));
  }
}
