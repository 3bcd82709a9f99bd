// Infers a type from all of a value, with one piece of it in memory at a time.

import { typeForProfile } from '../../infer/infer.js';
import {
  MAX_KEY_LENGTH,
  MAX_STRUCT_KEYS,
  MAX_STRUCT_WEIGHT,
  lighten,
  turnIntoDictionary,
} from '../../infer/merge.js';
import { Profile, type Property } from '../../infer/profile.js';
import { MAX_TUPLE_LENGTH, Survey } from '../../infer/survey.js';
import type { Description } from '../../types/description.js';
import type { Large } from './outline.js';
import { type PieceReader, Unread } from './piece-reader.js';

/** Lightening may make a large part dynamic, so it waits until the type is near its limits. */
const MAX_LARGE_STRUCT_WEIGHT = 10 * MAX_STRUCT_WEIGHT;

function kindOf(item: unknown): string {
  if (item instanceof Unread) return item.large.kind;
  if (Array.isArray(item)) return 'array';
  return typeof item === 'bigint' ? 'number' : typeof item;
}

class PieceSurvey {
  readonly #survey = new Survey(true);
  readonly #reader: PieceReader;

  constructor(reader: PieceReader) {
    this.#reader = reader;
  }

  observe(profile: Profile, value: unknown): void {
    if (!(value instanceof Unread)) return this.#survey.observe(profile, value);
    profile.count++;
    profile.isStreamed = true;
    if (value.large.kind === 'object') this.#object(profile, value.large);
    else this.#array(profile, value.large);
  }

  /** Such as `[{ "page": 1 }, [ … ]]`, whose large part would be dynamic as an item of a vector. */
  #isTuple(large: Large): boolean {
    const { count, pieces } = large;
    if (count > MAX_TUPLE_LENGTH || pieces.every(({ kind }) => kind === 'batch')) return false;
    const kinds = pieces.flatMap((piece) =>
      this.#reader
        .items(large, piece)
        .filter((item) => item !== null)
        .map(kindOf),
    );
    return new Set(kinds).size > 1;
  }

  #array(profile: Profile, large: Large): void {
    const asTuple = profile.kind === 'tuple' || (profile.kind === 'none' && this.#isTuple(large));
    if (!profile.become(asTuple ? 'tuple' : 'array')) return;
    if (asTuple && !profile.beginTuple(large.count)) return;
    const items = asTuple ? undefined : (profile.items ??= new Profile());
    let index = 0;
    for (const piece of large.pieces) {
      for (const item of this.#reader.items(large, piece))
        this.observe(items ?? profile.members![index++]!, item);
    }
  }

  #object(profile: Profile, large: Large): void {
    if (profile.kind === 'none') {
      profile.become('struct');
      profile.beginStruct();
    }
    if (profile.kind !== 'struct' && !profile.become('dictionary')) return;
    let previous = profile.start;
    let count = 0;
    for (const piece of large.pieces) {
      for (const [key, value] of this.#reader.properties(piece)) {
        count++;
        previous &&= follow(profile, previous, key);
        if (previous === undefined) this.#survey.observe(profile.keys!, key);
        this.observe(previous?.profile ?? profile.items!, value);
      }
    }
    // JSON.parse hides a repeat within a piece, and the writer of a map finds those across pieces.
    if (count < large.count) {
      const fault = 'this object repeats a key, which one so large must not; remove the repeats';
      throw this.#reader.text.errorAt(large.start, fault);
    }
    if (profile.kind === 'struct' && profile.weight > MAX_LARGE_STRUCT_WEIGHT) lighten(profile);
  }
}

/** The property for a key after `previous`; `undefined` once the profile is a dictionary's. */
function follow(profile: Profile, previous: Property, key: string): Property | undefined {
  const isFull = profile.properties!.size === MAX_STRUCT_KEYS && !profile.properties!.has(key);
  if (isFull || key.length > MAX_KEY_LENGTH) {
    turnIntoDictionary(profile);
    return undefined;
  }
  const property = profile.propertyOf(key);
  previous.followers.add(property);
  return property;
}

/** `value` is an ordinary one, or `Unread`. */
export function surveyPieces(reader: PieceReader, value: unknown): Description {
  const profile = new Profile();
  new PieceSurvey(reader).observe(profile, value);
  return typeForProfile(profile);
}
