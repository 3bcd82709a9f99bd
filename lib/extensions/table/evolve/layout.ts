// Reads a stored column through the shape that the comparison of two types has made of its values.

import { Input } from '../../../codec/bytes/input.js';
import { MemorySource } from '../../../codec/bytes/source.js';
import { fullReaderOf } from '../../../codec/read/read.js';
import { shapeOf } from '../../../codec/shape/lower.js';
import type {
  ChoiceShape,
  EmptyShape,
  RecordShape,
  Shape,
  TransformShape,
} from '../../../codec/shape/shape.js';
import {
  type Fields,
  emptyRecord,
  memberOf,
  orderOf,
  setProperty,
} from '../../../codec/shape/values.js';
import { choiceEncoderOf } from '../../../codec/write/choice-encoder.js';
import { UNIT, defineTransform } from '../../../types/define.js';
import type { Layout, LayoutOf, RecordLayout } from '../layout.js';
import { openColumn } from '../read/open-column.js';

/** A column with no bytes, whose every row has this value. */
export function constantLayout(value: unknown): Layout {
  const shape = { ...(shapeOf(UNIT) as EmptyShape), value };
  const layout: Layout = { kind: 'empty', shape, stored: UNIT };
  return value === undefined ? convertedLayout(layout, () => undefined) : layout;
}

function convertedLayout(inner: Layout, decode: (value: never) => unknown): Layout {
  const shape = shapeOf(defineTransform(UNIT, { decode, encode: decode })) as TransformShape;
  return { kind: 'converted', shape, inner, stored: inner.stored };
}

/** The stored names of variants that have since gained fields, which take no bytes. */
function namesWithPayloads(old: LayoutOf<'names'>, shape: ChoiceShape): Layout {
  const choice = choiceEncoderOf(shape);
  const nothing = new Input(new MemorySource(new ArrayBuffer(0), 0, 0), 0);
  return convertedLayout({ ...old, shape }, (tag: string) => {
    const alternative = shape.alternatives[choice.select({ tag })]!;
    return choice.build(
      alternative,
      alternative.payload && fullReaderOf(alternative.payload)(nothing),
    );
  });
}

/** `old` is null for the payload of a variant that had none. */
export function evolvedRecord(old: Layout | null, evolved: RecordShape): RecordLayout {
  // The comparison puts a record of this type around a payload that is one value.
  const own = evolved.type.kind !== 'unit' && old?.kind === 'record' ? old : undefined;
  const olds = own?.members ?? (evolved.type.kind === 'unit' && old !== null ? [old] : []);
  const order = [...orderOf(evolved)];
  const shape = { ...evolved, members: order.map((i) => evolved.members[i]!), order: undefined };
  const keepsSome = order.some((i) => i < olds.length);
  const pick = (stored: unknown, count: number): Fields => {
    // Some stored column must vouch for the count, or a few bytes could claim any number of values.
    if (!keepsSome && old !== null) openColumn(old, stored, count);
    const picked = emptyRecord(shape);
    for (const i of order) {
      if (i >= olds.length) continue;
      const column = own ? memberOf(stored as Fields, own.shape.members[i]!.key) : stored;
      setProperty(picked, evolved.members[i]!.key, column);
    }
    return picked;
  };
  const members = order.map((i) => evolvedLayout(olds[i] ?? null, evolved.members[i]!.shape));
  return { kind: 'record', shape, members, pick, stored: old?.stored ?? UNIT };
}

/** `old` is the layout in the file, and null for what the file lacks. */
function evolvedLayout(old: Layout | null, shape: Shape): Layout {
  if (old?.kind === 'converted') return evolvedLayout(old.inner, shape);
  if (shape.kind === 'padded') return evolvedLayout(old, shape.inner);
  if (shape.kind === 'record') return evolvedRecord(old, shape);
  if (shape.kind === 'transform') {
    const inner = evolvedLayout(old, shape.inner);
    return { kind: 'converted', shape, inner, stored: inner.stored };
  }
  if (old === null) return constantLayout((shape as EmptyShape).value ?? null);
  if (shape.kind === 'scalar' && old.kind === 'numbers') return { ...old, type: shape.type };
  if (shape.kind === 'list' && old.kind === 'list')
    return { ...old, shape, inner: evolvedLayout(old.inner, shape.item) };
  if (shape.kind !== 'choice') return old;
  const { alternatives } = shape;
  if (old.kind === 'nullable')
    return { ...old, shape, inner: evolvedLayout(old.inner, alternatives[1]!.payload!) };
  if (old.kind === 'union') {
    const payloads = alternatives.map(
      ({ payload }, i) => payload && evolvedLayout(old.payloads[i]!, payload),
    );
    return { ...old, shape, payloads };
  }
  const names = old as LayoutOf<'names'>;
  return shape.form === 'name' ? { ...names, shape } : namesWithPayloads(names, shape);
}
