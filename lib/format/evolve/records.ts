// Reads the fields of a struct or a variant as those of another version of it.

import { measuresOf } from '../../codec/shape/measure.js';
import type { Member, RecordShape, Shape } from '../../codec/shape/shape.js';
import type { Field } from '../../types/description.js';
import { NOTHING } from './converted.js';
import { shapeOfMissing } from './defaults.js';
import { type Differences, join } from './differences.js';
import { type Part, matchParts, reportParts } from './match.js';

/** Evolves a part of a type. */
export type Compare = (path: string, stored: Shape, expected: Shape) => Shape;

/** A record, with the declarations of its members where it has them. */
export interface Declared {
  readonly shape: RecordShape;
  readonly fields: readonly Field[] | undefined;
}

/** A record of one member or of none, whose type is `()`, for a variant's payload that is no record by itself. */
export function recordAround(payload: Shape | null): RecordShape {
  const members =
    payload === null ? [] : [{ key: 0, label: '0', shape: payload, gap: 0, optional: false }];
  const { type } = NOTHING;
  return {
    kind: 'record',
    type,
    members,
    positional: true,
    tail: 0,
    ...measuresOf(payload ?? NOTHING),
  };
}

/** Whether the members of two records can be matched at all: both by name, or both by position. */
export function areAlike(stored: RecordShape, expected: RecordShape): boolean {
  return (
    stored.positional === expected.positional ||
    stored.members.length * expected.members.length === 0
  );
}

function partsOf({ shape, fields }: Declared): Part[] {
  return shape.members.map(({ key, shape: { type } }, i) => ({
    key,
    name: fields?.[i]!.name ?? String(key),
    aliases: fields?.[i]!.aliases,
    types: [type],
  }));
}

/** The stored members keep their places, and those that the file lacks come after them. */
export function evolveRecord(
  differences: Differences,
  compare: Compare,
  path: string,
  stored: Declared,
  expected: Declared,
): RecordShape {
  const parts = { stored: partsOf(stored), expected: partsOf(expected) };
  const matches = matchParts(parts.stored, parts.expected, false);
  const wanted = expected.shape.members;
  const positions = new Map(matches.map((match, position) => [match, position]));
  const members = stored.shape.members.map((member, i): Member => {
    const twin = wanted[matches[i] ?? -1];
    if (twin === undefined) return { ...member, isSkipped: true };
    return {
      ...twin,
      gap: member.gap,
      shape: compare(join(path, twin.key), member.shape, twin.shape),
    };
  });
  const lacking = new Set<number>();
  wanted.forEach((member, i) => {
    const field = expected.fields?.[i];
    if (positions.has(i) || (member.optional && field?.default === undefined)) return;
    const shape = shapeOfMissing(member.shape, field);
    if (shape === undefined) lacking.add(i);
    else positions.set(i, members.push({ ...member, gap: 0, shape }) - 1);
  });
  reportParts(differences, path, {
    noun: 'field',
    ...parts,
    matches,
    outcomeOfAdded: (i) => (lacking.has(i) ? 'refused' : 'filled'),
  });
  const order = wanted.flatMap((_, i) => positions.get(i) ?? []);
  return { ...stored.shape, members, order, positional: expected.shape.positional };
}
