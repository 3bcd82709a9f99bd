import { printType } from '../format/trailer/print-type.js';
import { BoundedCache } from '../support/bounded-cache.js';
import type { Description } from '../types/description.js';
import { Chooser } from './choose.js';
import { Profile } from './profile.js';
import { Survey } from './survey.js';

/** The header, the trailer's frame and the simplest types' descriptions, roughly. */
const FIXED_BYTES = 500;

/** Leaves room for what the estimates miss, under the promised 2.5 times the JSON. */
const MAX_RATIO = 2.3;

/** In less JSON than this the fixed bytes decide the size, whatever the type. */
const MIN_JSON_BYTES = 600;

/** Using a type again reuses its hashes and its generated code. */
const recent = new BoundedCache<Description>(64);

/** The type of a whole value that has this profile. */
export function typeForProfile(profile: Profile): Description {
  const { type, bytes, json } = new Chooser(false).typed(profile, 'Root');
  const isTooLarge = json >= MIN_JSON_BYTES && bytes + FIXED_BYTES > MAX_RATIO * json;
  return isTooLarge ? new Chooser(true).typed(profile, 'Root').type : type;
}

/** Whether the name in a header is enough to give an inferred type's values back as they were. */
export function isToldByName(type: Description): boolean {
  if (type.kind === 'vec') return isToldByName(type.item);
  if (type.kind === 'standardEnum') return type.args.every(isToldByName);
  if (type.kind === 'scalar') return !type.asNumber;
  return type.kind === 'string' || type.kind === 'unit';
}

export function inferType(value: unknown): Description {
  const profile = new Profile();
  const survey = new Survey();
  survey.observe(profile, value);
  const type = typeForProfile(profile);
  // A description does not tell the layouts of sux structures apart, as their conversions do.
  return survey.hasStructures ? type : recent.obtain(printType(type), () => type);
}
