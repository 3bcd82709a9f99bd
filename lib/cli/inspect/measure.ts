// Finds how many bytes each field takes, from lengths, the index and a sample of each long list.

import type { Input } from '../../codec/bytes/input.js';
import { NOT_INDEXED } from '../../codec/bytes/vector-index.js';
import { fullReaderOf, peekLength } from '../../codec/read/read.js';
import type { ChoiceShape, ListShape, RecordShape, Shape } from '../../codec/shape/shape.js';
import { choiceOf } from '../../codec/shape/values.js';
import { enterList, findEntry, leaveList, runSkipperOf, skipperOf } from '../../codec/walk/skip.js';
import { Cursor } from '../../extensions/dynamic/cursor.js';
import { type PathStep, within } from '../../support/errors.js';
import type { Description } from '../../types/description.js';
import { sampleItems } from './sample.js';

/** Items looked at in one list, and in all the lists inside it together. */
const MAX_SAMPLE = 500;
const SAMPLE_BUDGET = 2000;

/** A last list with no index is taken to fill the rest of the file, if that is more than this. */
export const MAX_WALKED_BYTES = 2 ** 24;

/** A dynamic container's tag, size and count. */
const DYNAMIC_HEAD_BYTES = 10;

/** One place in the type, with totals over all the values there. */
export class Part {
  readonly type: Description;
  readonly parts = new Map<PathStep, Part>();
  /** Its parts are those of the items of a list, so many lists deep. */
  listDepth = 0;
  bytes = 0;
  length: number | undefined;
  /** A scalar that is outside every list. */
  value: unknown;
  isEstimate = false;

  constructor(type: Description) {
    this.type = type;
  }

  partAt(step: PathStep, { type }: Shape): Part {
    if (!this.parts.has(step)) this.parts.set(step, new Part(type));
    return this.parts.get(step)!;
  }
}

/** Where a value stands. */
interface Place {
  /** How many values it counts for. */
  readonly weight: number;
  readonly isEstimate: boolean;
  readonly budget: number;
  /** Lists entered since the last part began, and whether any was entered at all. */
  readonly listDepth: number;
  readonly isInList: boolean;
  /** Nothing comes after it. */
  readonly isLast: boolean;
}

class Measurer {
  readonly #input: Input;

  constructor(input: Input) {
    this.#input = input;
  }

  /** Moves past a value, and adds it to its part. */
  add(part: Part, shape: Shape, place: Place): void {
    const start = this.#input.offset;
    this.#visit(part, shape, { ...place, listDepth: 0 });
    part.bytes += place.weight * (this.#input.offset - start);
    part.isEstimate ||= place.isEstimate;
  }

  #visit(part: Part, shape: Shape, place: Place): void {
    const input = this.#input;
    if (shape.kind === 'padded') input.pad(shape.padUnit);
    if (shape.kind === 'transform' && shape.type.role === 'dynamic')
      return this.#dynamic(part, shape.inner as RecordShape, place);
    if (shape.kind === 'transform' && shape.type.checkLength !== undefined)
      addLength(part, peekLength(input), place);
    if (shape.kind === 'padded' || shape.kind === 'transform')
      return this.#visit(part, shape.inner, place);
    if (shape.kind === 'record') return this.#record(part, shape, place);
    if (shape.kind === 'list') return this.#list(part, shape, place);
    if (shape.kind === 'choice' && shape.size === null) return this.#choice(part, shape, place);
    if (shape.kind === 'scalar' && !place.isInList) part.value = fullReaderOf(shape)(input);
    else skipperOf(shape)(input);
  }

  #addInner(part: Part, step: PathStep, shape: Shape, place: Place): void {
    part.listDepth = place.listDepth;
    try {
      this.add(part.partAt(step, shape), shape, place);
    } catch (error) {
      throw within(error, step);
    }
  }

  #record(part: Part, { members, tail }: RecordShape, place: Place): void {
    for (const member of members) {
      this.#input.skip(member.gap);
      const isLast = place.isLast && member === members.at(-1);
      this.#addInner(part, member.key, member.shape, { ...place, isLast });
    }
    this.#input.skip(tail);
  }

  #choice(part: Part, shape: ChoiceShape, place: Place): void {
    const { key, payload } = shape.alternatives[choiceOf(shape).readTag(this.#input)]!;
    if (payload === null) return;
    if (shape.form === 'tagged') this.#addInner(part, key, payload, place);
    else this.#visit(part, payload, place);
  }

  #dynamic(part: Part, { members }: RecordShape, place: Place): void {
    const input = this.#input;
    for (const { shape } of members.slice(0, -1)) skipperOf(shape)(input);
    const size = enterList(input, members.at(-1)!.shape as ListShape);
    if (!place.isInList && size > 0) {
      const cursor = new Cursor(
        input.source.slice(input.offset, Math.min(size, DYNAMIC_HEAD_BYTES)),
      );
      if (cursor.isContainer(0)) part.length = cursor.container(0, size).count;
    }
    input.skip(size);
  }

  #list(part: Part, shape: ListShape, place: Place): void {
    const input = this.#input;
    const length = enterList(input, shape);
    addLength(part, length, place);
    const start = input.offset;
    const isWalked = shape.item.size === null && findEntry(input, shape, length) === NOT_INDEXED;
    const fillsTheRest = isWalked && place.isLast && input.size - start > MAX_WALKED_BYTES;
    if (fillsTheRest && length > MAX_SAMPLE) input.seek(input.size);
    else leaveList(input, shape, length, runSkipperOf(shape.item));
    const end = input.offset;
    if (length === 0 || !hasParts(shape.item)) return;

    input.seek(start);
    const count = Math.min(length, place.budget, MAX_SAMPLE);
    const itemPlace: Place = {
      ...place,
      isEstimate: place.isEstimate || (shape.item.size === null && count < length),
      budget: shape.item.size === null ? Math.ceil(place.budget / count) : place.budget,
      listDepth: place.listDepth + 1,
      isInList: true,
      isLast: false,
    };
    for (const { offset, weight } of sampleItems(input, shape, { length, count, end })) {
      input.seek(offset);
      this.#visit(part, shape.item, { ...itemPlace, weight: place.weight * weight });
    }
    input.seek(end);
  }
}

function addLength(part: Part, length: number, { listDepth, weight }: Place): void {
  if (listDepth === 0) part.length = (part.length ?? 0) + weight * length;
}

function hasParts(shape: Shape): boolean {
  if (shape.kind === 'transform' && shape.type.role === 'dynamic') return false;
  if (shape.kind === 'padded' || shape.kind === 'transform') return hasParts(shape.inner);
  if (shape.kind === 'list') return hasParts(shape.item);
  if (shape.kind !== 'choice') return shape.kind === 'record';
  return (
    shape.form === 'tagged' || shape.alternatives.some((a) => a.payload && hasParts(a.payload))
  );
}

/** The parts of the value at `input`, which is all that is left there. */
export function measure(input: Input, shape: Shape): Part {
  const root = new Part(shape.type);
  new Measurer(input).add(root, shape, {
    weight: 1,
    isEstimate: false,
    budget: SAMPLE_BUDGET,
    listDepth: 0,
    isInList: false,
    isLast: true,
  });
  return root;
}
