// Finds a type for a value that has none: survey.ts profiles it, and choose.ts picks the type.

import { defineDynamic } from '../extensions/dynamic/index.js';
import { printType } from '../format/trailer/print-type.js';
import { BoundedCache } from '../support/bounded-cache.js';
import { ifPossible } from '../support/errors.js';
import type { Description } from '../types/description.js';
import { Chooser } from './choose.js';
import { Profile } from './profile.js';
import { Survey } from './survey.js';

/** The header, the trailer's frame and the simplest types' descriptions, roughly. */
const FIXED_BYTES = 500;

/** Where a file would be this many times its JSON, its wasteful parts are made dynamic. */
const MAX_RATIO = 2.3;

/** In less JSON than this the fixed bytes decide the size, whatever the type. */
const MIN_JSON_BYTES = 600;

/** Using a type again reuses its hashes and its generated code. */
const recent = new BoundedCache<Description>(64);

/** Of the limits on a type, this is the one that defining it does not check. */
function fitsInTrailer(type: Description): boolean {
  return ifPossible(() => printType(type)) !== undefined;
}

function surveyAndChoose(survey: Survey, value: unknown): Description {
  const profile = new Profile();
  survey.observeRoot(profile, value);
  const { type, typed, json } = new Chooser(false).typed(profile, 'Root');
  const isTooLarge = json >= MIN_JSON_BYTES && typed + FIXED_BYTES > MAX_RATIO * json;
  const chosen = isTooLarge ? new Chooser(true).typed(profile, 'Root').type : type;
  return profile.isStreamed || fitsInTrailer(chosen) ? chosen : defineDynamic(true);
}

/** Whether the name in a header is enough to give an inferred type's values back as they were. */
export function isToldByName(type: Description): boolean {
  if (type.kind === 'vec') return isToldByName(type.item);
  if (type.kind === 'standardEnum') return type.args.every(isToldByName);
  if (type.kind === 'scalar') return !type.asNumber;
  const stored = type.kind === 'transform' && type.item;
  if (stored && stored.kind === 'struct' && stored.module.startsWith('sux::'))
    return stored.name !== 'PartialArray' || isToldByName(stored.generics[0] as Description);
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
