// What can be said of a file that has another type than the expected one, and does not describe it.

import { ifPossible } from '../../../support/errors.js';
import type { Derived, Description, Field } from '../../../types/description.js';
import { hashesOf } from '../../../types/hash/hashes.js';
import { isDerived, partsOf, withoutTransforms } from '../../../types/properties.js';
import { shortTypeName } from '../../../types/type-name.js';
import { code, contrasted, join, listed } from '../../evolve/differences.js';
import { nameDifferences } from './names.js';
import { membersOf } from './rewrite.js';
import { type Refusal, guessType } from './search.js';

export interface Finding {
  /** The file's type, confirmed by its hashes. */
  readonly type?: Description;
  /** The difference in words, where a comparison of the two types would not say it well. */
  readonly text?: string;
  /** A sentence on how far the search went, if it found nothing. */
  readonly note?: string;
}

/** The path of each of `partsOf(type)`. */
function pathsOfParts(path: string, type: Description): string[] {
  const inside = (place: string, fields: readonly Field[]): string[] =>
    fields.map(({ key }) => join(place, key));
  if (type.kind === 'struct') return inside(path, type.fields);
  if (type.kind === 'enum')
    return type.variants.flatMap(({ key, fields }) => inside(join(path, key), fields));
  return partsOf(type).map(() =>
    type.kind === 'vec' || type.kind === 'array' ? `${path}[]` : path,
  );
}

const hashOf = (type: Description): string => hashesOf(withoutTransforms(type)).typeHash;

function contrast(path: string, stored: Description, expected: Description): string {
  const [inFile, here] = contrasted(shortTypeName(stored), shortTypeName(expected));
  const version = inFile === here ? ' of another version of its crate' : '';
  return `${code(path)} is ${inFile}${version} in the file and ${here} here`;
}

/** Says so if two fields or variants have changed places, and all the others are in theirs. */
function swapIn(path: string, stored: Derived, expected: Derived): string | undefined {
  const [names, members] = [membersOf(stored).map(({ name }) => name), membersOf(expected)];
  const [first, second, third] = [...members.entries()].filter(
    ([i, { name }]) => name !== names[i],
  );
  if (!first || !second || third || names.length !== members.length) return undefined;
  if (names[first[0]] !== second[1].name || names[second[0]] !== first[1].name) return undefined;
  const [early, late] = [first, second].map(([, { key }]) => code(join(path, key)));
  return `${early} and ${late} are swapped here: the file has ${late} first`;
}

/**
 * The differences that the comparison of `evolve` would not say well. To it, boxing is no difference, a swap is
 * one move, and another form of a sux structure is a dozen.
 */
function* inOwnWords(
  path: string,
  stored: Description,
  expected: Description,
  isBoxing: boolean,
): Generator<string> {
  if (stored.kind !== expected.kind) return;
  if ('lookalikes' in stored && hashOf(stored) !== hashOf(expected))
    return yield contrast(path, stored, expected);
  if (isBoxing && 'boxed' in stored && 'boxed' in expected && stored.boxed !== expected.boxed)
    return yield contrast(path, stored, expected);
  const swap = isDerived(stored) ? swapIn(path, stored, expected as Derived) : undefined;
  if (swap !== undefined) return yield swap;
  const [parts, paths] = [partsOf(stored), pathsOfParts(path, stored)];
  if (paths.join() !== pathsOfParts(path, expected).join()) return;
  for (const [i, part] of partsOf(expected).entries())
    yield* inOwnWords(paths[i]!, parts[i]!, part, isBoxing);
}

export function explainSlip(refusal: Refusal, expectedName: string): Finding {
  const { header, expected } = refusal;
  const { type, isCutShort } = ifPossible(() => guessType(refusal)) ?? { isCutShort: true };
  if (type !== undefined) {
    // Format 2 ignores boxing, so a slip that leaves its hash alone is one of boxing or of layout.
    const texts = ifPossible(() => [
      ...inOwnWords('', type, expected, hashOf(type) === hashOf(expected)),
    ]);
    return { type, text: listed(texts ?? [], '; ') };
  }
  return {
    text: listed(nameDifferences(header.typeName, expectedName, header.major > 1), '; '),
    note: isCutShort
      ? 'The search for one common mistake was cut short, as the type is large'
      : 'No one common mistake explains it, so there may be several, or a missing field or variant',
  };
}
