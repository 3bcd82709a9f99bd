// In JSON, one integer past 2^53 makes bigints of the other integers of its field. A profile may sum
// up several fields, as the keys of a dictionary or the columns of rows, and those must be spared.

import { MAX_COLUMNS, Profile } from './profile.js';

/** Whether some integer here or below would come back as a bigint only for its neighbours' sake. */
export function widens(profile: Profile): boolean {
  const { kind, longIntegers, count, nulls, items, members = [], properties } = profile;
  if (kind === 'number') return longIntegers > 0 && longIntegers < count - nulls;
  if (items !== undefined) return widens(items);
  return members.some(widens) || [...(properties?.values() ?? [])].some((p) => widens(p.profile));
}

/** Whether a few long integers stand among the values of a dictionary, as ids do in a wide record. */
export function hasStrayLongIntegers({ kind, longIntegers, count, nulls }: Profile): boolean {
  return kind === 'number' && longIntegers > 0 && 2 * longIntegers < count - nulls;
}

/** The columns of rows such as `[time, count]`, if only some of them have long integers. */
export function columnsOf(rows: Profile, count: number): Profile[] | undefined {
  const { width = NaN, longColumns, isItem } = rows;
  const items = rows.items!;
  const areRows = (count > 1 || isItem) && width <= MAX_COLUMNS;
  if (!areRows || longColumns === undefined || longColumns.size === width) return undefined;
  if (items.kind !== 'number' || items.hasFractions) return undefined;
  const share = { count, nulls: Math.ceil(items.nulls / width), size: items.size / width };
  const short = { longIntegers: 0, minBigint: 0n, maxBigint: 0n };
  return Array.from({ length: width }, (_, i) =>
    Object.assign(new Profile(), items, share, longColumns.has(i) ? {} : short),
  );
}
