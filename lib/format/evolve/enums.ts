// Reads the variants of an enum as those of another version of it.

import type { Alternative, ChoiceShape, RecordShape, Shape } from '../../codec/shape/shape.js';
import { failure } from '../../support/errors.js';
import { quoted } from '../../support/text.js';
import type { Variant } from '../../types/description.js';
import { converted } from './converted.js';
import { type Differences, join, spell } from './differences.js';
import { type Part, matchParts, reportParts } from './match.js';
import { type Compare, type Declared, areAlike, evolveRecord, recordAround } from './records.js';

/** A variant, whose fields are a record whatever their number. */
interface Case extends Part, Declared {
  readonly key: string;
  readonly variant: Variant | undefined;
  /** The variant's value is its only member, and not an array of one. */
  readonly isSingle: boolean;
}

function casesOf({ type, alternatives }: ChoiceShape): Case[] {
  return alternatives.map(({ key, payload }, i) => {
    const variant = type.kind === 'enum' ? type.variants[i] : undefined;
    const isRecord = payload?.kind === 'record' && payload.type === type;
    const shape = isRecord ? (payload as RecordShape) : recordAround(payload);
    const types = shape.members.map((member) => member.shape.type);
    const { name = key, aliases, fields } = variant ?? {};
    return {
      key,
      name,
      aliases,
      types,
      shape,
      fields,
      variant,
      isSingle: payload !== null && !isRecord,
    };
  });
}

function evolvePayload(
  differences: Differences,
  compare: Compare,
  path: string,
  stored: Case,
  expected: Case,
): Shape | null {
  const style = ({ shape }: Case): string => (shape.positional ? 'unnamed fields' : 'named fields');
  if (!areAlike(stored.shape, expected.shape)) {
    differences.unlessEqual('refused', path, 'has', style(stored), style(expected));
    return null;
  }
  const record = evolveRecord(differences, compare, path, stored, expected);
  if (stored.types.length + expected.types.length === 0) return null;
  if (!expected.isSingle) return record;
  return stored.isSingle
    ? record.members[0]!.shape
    : converted(record, ([only]: unknown[]) => only);
}

function skipping({ shape }: Case): RecordShape {
  return {
    ...shape,
    members: shape.members.map((member) => ({ ...member, isSkipped: true })),
    order: [],
  };
}

export function evolveEnum(
  differences: Differences,
  compare: Compare,
  path: string,
  storedShape: ChoiceShape,
  expectedShape: ChoiceShape,
): Shape {
  const [stored, expected] = [casesOf(storedShape), casesOf(expectedShape)];
  const matches = matchParts(stored, expected, true);
  const unknown = new Set<string>();
  const emptied = new Set<string>();
  const hasOwnTags = storedShape.type.kind === 'enum' && storedShape.type.zeroCopy;
  const alternatives = storedShape.alternatives.map((alternative, i): Alternative => {
    const [old, twin] = [stored[i]!, expected[matches[i] ?? -1]];
    if (twin === undefined) {
      unknown.add(old.key);
      return { ...alternative, payload: alternative.payload && skipping(old) };
    }
    const place = join(path, twin.key);
    if (hasOwnTags && (old.variant?.explicit || twin.variant?.explicit)) {
      const tags = [`${old.variant?.discriminant}`, `${twin.variant?.discriminant}`] as const;
      differences.unlessEqual('ignored', place, 'has the discriminant', ...tags);
    }
    const payload = evolvePayload(differences, compare, place, old, twin);
    if (payload !== null && twin.types.length === 0) emptied.add(twin.key);
    return { ...alternative, key: twin.key, payload };
  });
  reportParts(differences, path, {
    noun: 'variant',
    stored,
    expected,
    matches,
    outcomeOfAdded: () => 'ignored',
  });

  const { form, type } = expectedShape;
  const shape = { ...storedShape, form, alternatives };
  if (unknown.size === 0 && (emptied.size === 0 || form === 'name')) return shape;
  return converted(shape, (value: string | { tag: string }) => {
    const tag = typeof value === 'string' ? value : value.tag;
    if (!unknown.has(tag)) return form === 'tagged' && emptied.has(tag) ? { tag } : value;
    throw failure(
      'TYPE_HASH',
      `the value is the variant ${quoted(tag)}, which ${spell(type)} does not have here; add that variant, or make it an alias of another`,
    );
  });
}
