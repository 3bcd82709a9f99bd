// Finds which of a file's fields or variants are which of the reading type's.

import type { Description } from '../../types/description.js';
import { hashesOf } from '../../types/hash/hashes.js';
import { toIdentifier } from '../../types/identifier.js';
import { type Differences, type Outcome, code, join } from './differences.js';

/** A field or a variant. */
export interface Part {
  readonly key: string | number;
  /** Rust's name. */
  readonly name: string;
  readonly aliases?: readonly string[] | undefined;
  readonly types: readonly Description[];
}

/** For each stored part, the position of the expected one that it is read as. */
export type Matches = readonly (number | undefined)[];

function isOwnName({ key, name }: Part): boolean {
  return toIdentifier(String(key)) === name;
}

/** Several variants may be read as one. A field takes its key before its aliases, and only one of them. */
export function matchParts(
  stored: readonly Part[],
  expected: readonly Part[],
  mayMerge: boolean,
): Matches {
  const byKey = new Map(stored.map(({ key }, i) => [key, i]));
  const byName = new Map(stored.map(({ name }, i) => [name, i]));
  const matches: (number | undefined)[] = stored.map(() => undefined);
  const unmatched = [...expected.entries()].filter(([position, { key, aliases = [] }]) => {
    const found = [key, ...aliases].flatMap((each) => byKey.get(each) ?? []);
    for (const i of mayMerge ? found : found.slice(0, 1)) matches[i] = position;
    return found.length === 0;
  });
  // `first-name` and `first_name` are one field to Rust. Two made-up names may be alike by chance.
  for (const [position, part] of unmatched) {
    const i = byName.get(part.name);
    if (i !== undefined && (isOwnName(part) || isOwnName(stored[i]!))) matches[i] ??= position;
  }
  return matches;
}

function hasSameTypes(stored: Part, expected: Part): boolean {
  const hashes = ({ types }: Part): string => types.map((type) => hashesOf(type).typeHash).join();
  return hashes(stored) === hashes(expected);
}

/** The first part that is out of order. Of two that disagree, the one that went further is the one that moved. */
function findMove(matches: Matches): { from: number; to: number } | undefined {
  const kept = matches.flatMap((to, from) => (to === undefined ? [] : { from, to }));
  const sorted = kept.toSorted((a, b) => a.to - b.to);
  const first = kept.findIndex((move, i) => move !== sorted[i]);
  if (first < 0) return undefined;
  const [a, b] = [kept[first]!, sorted[first]!];
  return Math.abs(b.to - b.from) > Math.abs(a.to - a.from) ? b : a;
}

export interface Matching {
  readonly noun: 'field' | 'variant';
  readonly stored: readonly Part[];
  readonly expected: readonly Part[];
  readonly matches: Matches;
  /** What becomes of an expected part that the file lacks. */
  readonly outcomeOfAdded: (position: number) => Outcome;
}

const FILL = 'give it a default, or make it an option';

/** Notes the parts that were renamed, removed, added or moved. */
export function reportParts(
  differences: Differences,
  path: string,
  { noun, stored, expected, matches, outcomeOfAdded }: Matching,
): void {
  const { stored: file, inExpected: here } = differences.sides;
  const note = (outcome: Outcome, { key }: Part, text: string, cure?: string): void =>
    differences.add(outcome, join(path, key), `the ${noun} ${code(join(path, key))} ${text}`, cure);
  const renamedTo = ({ key }: Part, verb: string): string =>
    `of ${file} ${verb} renamed to ${code(join('', key))} ${here}`;
  const added = new Set(expected.keys());
  for (const match of matches) added.delete(match!);

  stored.forEach((part, position) => {
    const [twin, neighbour] = [expected[matches[position] ?? -1], expected[position]];
    if (twin !== undefined) {
      if (twin.key !== part.key) note('renamed', part, renamedTo(twin, 'is'));
      return;
    }
    // A guess may explain a failure, but must not hide that a field is skipped and another filled.
    const fails =
      noun === 'variant' || (added.has(position) && outcomeOfAdded(position) === 'refused');
    if (fails && added.has(position) && hasSameTypes(part, neighbour!)) {
      added.delete(position);
      const cure = `if so, give ${code(join(path, neighbour!.key))} that alias${noun === 'field' ? `; if not, ${FILL}` : ''}`;
      const guess = renamedTo(neighbour!, 'may have been');
      note(noun === 'field' ? 'refused' : 'unreadable', part, guess, cure);
    } else {
      note(
        noun === 'field' ? 'skipped' : 'unreadable',
        part,
        `is in ${file} but was removed ${here}`,
      );
    }
  });
  for (const position of added) {
    const outcome = outcomeOfAdded(position);
    const cure = outcome === 'refused' ? FILL : undefined;
    note(outcome, expected[position]!, `was added ${here} and is not in ${file}`, cure);
  }
  const move = findMove(matches);
  if (move === undefined) return;
  const { from, to } = move;
  note(
    'ignored',
    stored[from]!,
    `moved: it is number ${from + 1} in ${file} and number ${to + 1} ${here}`,
  );
}
