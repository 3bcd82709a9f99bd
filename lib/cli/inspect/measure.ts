// Finds how many bytes each field takes, from lengths, the index and a sample of each long list.

import type { Input } from '../../codec/bytes/input.js';
import { MemorySource, type Source } from '../../codec/bytes/source.js';
import { NOT_INDEXED } from '../../codec/bytes/vector-index.js';
import { fullReaderOf, peekLength } from '../../codec/read/read.js';
import type { ListShape, RecordShape, Shape, TransformShape } from '../../codec/shape/shape.js';
import { withoutTransformShapes } from '../../codec/shape/shape.js';
import { choiceOf } from '../../codec/shape/values.js';
import { partsAt } from '../../codec/walk/parts.js';
import { enterList, findEntry, leaveList, runSkipperOf, skipperOf } from '../../codec/walk/skip.js';
import type { Binding } from '../../format/bind.js';
import { bodyInput } from '../../format/decode.js';
import { type PathStep, within } from '../../support/errors.js';
import type { Description } from '../../types/description.js';
import { extentOf } from '../../types/extent.js';
import { sampleItems } from './sample.js';

/** Items looked at in one list, and in all the lists inside it together. */
const MAX_SAMPLE = 500;
const SAMPLE_BUDGET = 2000;

/** A table's batches are large and alike, so few are looked at, and fewer if they have many parts. */
const MAX_BATCHES = 64;
const MAX_BATCH_PARTS = 50_000;

/** A last list with no index is taken to fill the rest of the file, if that is more than this. */
export const MAX_WALKED_BYTES = 2 ** 24;

/** One row of the report: a field, with sums over all its values if it is inside a list. */
export class Tally {
  readonly type: Description;
  readonly fields = new Map<PathStep, Tally>();
  /** How many lists lie between it and its fields: 2 for a vector of vectors of structs. */
  listDepth = 0;
  bytes = 0;
  length: number | undefined;
  /** Set if the field is a table or holds one. `fields` then has the table's stored fields. */
  tableType: Description | undefined;
  /** One of its lists has no items. */
  hasEmpty = false;
  /** Its value, if it is a scalar outside every list. */
  value: unknown;
  isEstimate = false;

  constructor(type: Description) {
    this.type = type;
  }
}

/** What a value inherits from those around it. */
interface Context {
  /** How many values it stands for, as part of a sample. */
  readonly weight: number;
  readonly isEstimate: boolean;
  /** How many items its lists may sample. */
  readonly budget: number;
  /** Lists entered since the last field began, and whether any was entered at all. */
  readonly listDepth: number;
  readonly isInList: boolean;
  /** Nothing comes after it. */
  readonly isLast: boolean;
}

/** How a file is read while it is measured, which differs between a mapped file and a remote one. */
export interface Access {
  /** How many items a list may sample, with all the lists inside it. */
  readonly budget: number;
  inputOf(source: Source, binding: Binding): Input;
  lengthOfAny?(offset: number, size: number): number | undefined;
}

export const LOCAL: Access = { budget: SAMPLE_BUDGET, inputOf: bodyInput };

class Measurer {
  readonly #input: Input;
  readonly #access: Access;

  constructor(input: Input, access: Access) {
    this.#access = access;
    this.#input = input;
  }

  /** Moves past a value, and adds it to its field's tally. */
  add(tally: Tally, shape: Shape, context: Context): void {
    const start = this.#input.offset;
    this.#visit(tally, shape, { ...context, listDepth: 0 });
    tally.bytes += context.weight * (this.#input.offset - start);
    tally.isEstimate ||= context.isEstimate;
  }

  #visit(tally: Tally, shape: Shape, context: Context): void {
    const input = this.#input;
    if (shape.kind === 'list') this.#list(tally, shape, context);
    else if (shape.kind === 'transform') this.#transform(tally, shape, context);
    else if (shape.kind === 'scalar' && !context.isInList) tally.value = fullReaderOf(shape)(input);
    else if (isLeaf(shape)) skipperOf(shape)(input);
    else this.#parts(tally, shape, context);
  }

  /** A record's members and an enum's variants get rows. An option's payload shares the option's. */
  #parts(tally: Tally, shape: Shape, context: Context): void {
    const variant = peekVariant(this.#input, shape);
    for (const { step, shape: inner } of partsAt(this.#input, shape)) {
      if (shape.kind === 'record') {
        const isLast = context.isLast && step === shape.members.at(-1)!.key;
        this.#addField(tally, step!, inner, { ...context, isLast });
      } else if (variant !== undefined) this.#addField(tally, variant, inner, context);
      else this.#visit(tally, inner, context);
    }
  }

  #addField(tally: Tally, step: PathStep, shape: Shape, context: Context): void {
    tally.listDepth = context.listDepth;
    if (!tally.fields.has(step)) tally.fields.set(step, new Tally(shape.type));
    try {
      this.add(tally.fields.get(step)!, shape, context);
    } catch (error) {
      throw within(error, step);
    }
  }

  #transform(tally: Tally, { type, inner }: TransformShape, context: Context): void {
    const input = this.#input;
    if (type.role === 'table') {
      tally.tableType = type;
      return this.#table(tally, inner as RecordShape, context);
    }
    if (type.encodedLength === undefined) {
      if (type.checkLength !== undefined) addLength(tally, peekLength(input), context);
      this.#visit(tally, inner, context);
      if (tally.value !== undefined) tally.value = type.decode(tally.value as never);
      return;
    }
    const { members } = inner as RecordShape;
    for (const { shape } of members.slice(0, -1)) skipperOf(shape)(input);
    const encoded = members.at(-1)!.shape as ListShape;
    const size = enterList(input, encoded) * encoded.item.size!;
    const { source, offset } = input;
    const firstBytes = (count: number): Uint8Array => source.slice(offset, Math.min(size, count));
    const mapped =
      source instanceof MemorySource
        ? new DataView(source.buffer, source.byteOffset + offset, size)
        : undefined;
    if (!context.isInList) {
      tally.length = type.encodedLength(size, firstBytes, mapped);
      if (type.role === 'any') tally.length ??= this.#access.lengthOfAny?.(offset, size);
    }
    input.skip(size);
  }

  #table(tally: Tally, stored: RecordShape, context: Context): void {
    const input = this.#input;
    const start = input.offset;
    const batches = Math.ceil(MAX_BATCH_PARTS / extentOf(stored.type).parts);
    const budget = Math.min(context.budget, MAX_BATCHES, batches);
    this.#visit(tally, stored, { ...context, budget });
    const end = input.offset;
    // The number of rows is the last item of the second field.
    input.seek(start);
    skipperOf(stored.members[0]!.shape)(input);
    const ends = withoutTransformShapes(stored.members[1]!.shape) as ListShape;
    const count = enterList(input, ends);
    if (count > 0) input.skip((count - 1) * ends.item.size!);
    addLength(tally, count > 0 ? (fullReaderOf(ends.item)(input) as number) : 0, context);
    input.seek(end);
  }

  #list(tally: Tally, shape: ListShape, context: Context): void {
    const input = this.#input;
    const length = enterList(input, shape);
    addLength(tally, length, context);
    tally.hasEmpty ||= length === 0;
    const start = input.offset;
    const isWalked = shape.item.size === null && findEntry(input, shape, length) === NOT_INDEXED;
    const fillsTheRest = isWalked && context.isLast && input.size - start > MAX_WALKED_BYTES;
    if (fillsTheRest && length > MAX_SAMPLE) input.seek(input.size);
    else leaveList(input, shape, length, runSkipperOf(shape.item));
    const end = input.offset;
    if (length === 0 || !hasFields(shape.item)) return;

    input.seek(start);
    const count = Math.min(length, context.budget, MAX_SAMPLE);
    const itemContext: Context = {
      ...context,
      isEstimate: context.isEstimate || (shape.item.size === null && count < length),
      budget: shape.item.size === null ? Math.ceil(context.budget / count) : context.budget,
      listDepth: context.listDepth + 1,
      isInList: true,
      isLast: false,
    };
    for (const { offset, weight } of sampleItems(input, shape, { length, count, end })) {
      input.seek(offset);
      this.#visit(tally, shape.item, { ...itemContext, weight: context.weight * weight });
    }
    input.seek(end);
  }
}

/** An enum of fixed size takes the same bytes whichever its variant, so it is not looked into. */
function isLeaf({ kind, size }: Shape): boolean {
  return kind === 'choice' ? size !== null : kind !== 'record' && kind !== 'padded';
}

function peekVariant(input: Input, shape: Shape): string | undefined {
  if (shape.kind !== 'choice' || shape.form !== 'tagged') return undefined;
  const { offset } = input;
  const { key } = shape.alternatives[choiceOf(shape).readTag(input)]!;
  input.seek(offset);
  return key;
}

function addLength(tally: Tally, length: number, { listDepth, weight }: Context): void {
  if (listDepth === 0) tally.length = (tally.length ?? 0) + weight * length;
}

function hasFields(shape: Shape): boolean {
  if (shape.kind === 'transform' && shape.type.encodedLength !== undefined) return false;
  if (shape.kind === 'padded' || shape.kind === 'transform') return hasFields(shape.inner);
  if (shape.kind === 'list') return hasFields(shape.item);
  if (shape.kind !== 'choice') return shape.kind === 'record';
  return (
    shape.form === 'tagged' || shape.alternatives.some((a) => a.payload && hasFields(a.payload))
  );
}

/** Measures the value at `input`, which nothing follows. */
export function measure(input: Input, shape: Shape, access: Access): Tally {
  const root = new Tally(shape.type);
  new Measurer(input, access).add(root, shape, {
    weight: 1,
    isEstimate: false,
    budget: access.budget,
    listDepth: 0,
    isInList: false,
    isLast: true,
  });
  return root;
}
