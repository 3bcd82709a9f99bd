// Finds a type for a value that has none: survey.ts profiles it, and choose.ts picks the type.

import { printType } from '../format/trailer/print-type.js';
import { BoundedCache } from '../support/bounded-cache.js';
import type { Description } from '../types/description.js';
import { Chooser } from './choose.js';
import { Profile } from './profile.js';
import { Survey } from './survey.js';

/** The header, the trailer's frame and the simplest types' descriptions, roughly. */
const FIXED_BYTES = 500;

/** A file is promised to be at most 2.5 times its JSON. This leaves room for what estimates miss. */
const MAX_RATIO = 2.3;

/** In less JSON than this the fixed bytes decide the size, whatever the type. */
const MIN_JSON_BYTES = 600;

/** Using a type again reuses its hashes and its generated code. */
const recent = new BoundedCache<Description>(64);

function surveyAndChoose(survey: Survey, value: unknown): Description {
  const profile = new Profile();
  survey.observe(profile, value);
  const { type, typed, json } = new Chooser(false).typed(profile, 'Root');
  const isTooLarge = json >= MIN_JSON_BYTES && typed + FIXED_BYTES > MAX_RATIO * json;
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
  const survey = new Survey(false);
  const type = surveyAndChoose(survey, value);
  // Two sux types can print alike and differ in their conversions, so they are not cached.
  return survey.hasStructures ? type : recent.obtain(printType(type), () => type);
}

/** For parsed JSON, whose long integers are bigints and whose large parts may be `Streamed`. */
export function inferJsonType(value: unknown): Description {
  return surveyAndChoose(new Survey(true), value);
}
