import type { Profile } from './profile.js';

const MAX_SELDOM_USED_STRUCTS = 24;
const USES_PER_PROFILE = 16;
const JSON_KINDS = new Set(
  'none mixed boolean number string array tuple struct dictionary'.split(' '),
);

/** Many structs with few values each: a type for such JSON takes longer to open than to parse. */
export function isSprawling(root: Profile): boolean {
  const profiles = [root];
  for (const { items, members = [], properties } of profiles) {
    if (items !== undefined) profiles.push(items);
    profiles.push(...members);
    for (const { profile } of properties?.values() ?? []) profiles.push(profile);
  }
  const values = profiles.reduce((total, { count }) => total + count, 0);
  return (
    profiles.filter(({ kind }) => kind === 'struct').length > MAX_SELDOM_USED_STRUCTS &&
    values < USES_PER_PROFILE * profiles.length &&
    profiles.every(({ kind }) => JSON_KINDS.has(kind))
  );
}
