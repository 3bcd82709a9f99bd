// How JavaScript values stand for records and choices. Every writer and reader shares these rules.

import { failure, invalidData, invalidValue, within } from '../../support/errors.js';
import { memoize } from '../../support/memo.js';
import { shortTypeName } from '../../types/type-name.js';
import type { Input } from '../bytes/input.js';
import { getBigInteger, getLength } from './scalars.js';
import type { Alternative, ChoiceShape, EmptyShape, Member, RecordShape } from './shape.js';

export type Fields = Record<string | number, unknown>;

export function checkRecord(
  { positional, members, type }: RecordShape,
  value: unknown,
): asserts value is Fields {
  if (positional) {
    if (Array.isArray(value) && value.length === members.length) return;
    throw invalidValue(`an array of ${members.length} (${shortTypeName(type)})`, value);
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw invalidValue(`an object (${shortTypeName(type)})`, value);
  }
}

export function checkEmpty({ type }: EmptyShape, value: unknown): void {
  if (value !== null && (value !== undefined || type.kind !== 'phantom'))
    throw invalidValue('null', value);
}

/** Every object inherits `constructor` and its like, so as fields they count only when its own. */
export function isInherited(key: string | number): boolean {
  return key in Object.prototype;
}

export function memberOf(record: Fields, key: string | number): unknown {
  return isInherited(key) && !Object.hasOwn(record, key) ? undefined : record[key];
}

export function setProperty(record: Fields, key: string | number, value: unknown): void {
  if (key !== '__proto__') record[key] = value;
  else
    Object.defineProperty(record, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
}

export function emptyRecord({ positional }: RecordShape): Fields {
  return (positional ? [] : {}) as Fields;
}

export function setMember(record: Fields, { key, optional }: Member, value: unknown): void {
  if (!optional || value !== undefined) setProperty(record, key, value);
}

/** The positions of the members that a value has, in its order. */
export function orderOf({ order, members }: RecordShape): Iterable<number> {
  return order ?? members.keys();
}

/** The value of a record, from those of its members by position. */
export function recordOf(shape: RecordShape, values: readonly unknown[]): Fields {
  const record = emptyRecord(shape);
  for (const i of orderOf(shape)) setMember(record, shape.members[i]!, values[i]);
  return record;
}

/** The rules by which one enum is read. */
export class Choice {
  protected readonly shape: ChoiceShape;
  readonly #byTag = new Map<number | bigint, number>();

  constructor(shape: ChoiceShape) {
    this.shape = shape;
    shape.alternatives.forEach(({ tag }, index) => this.#byTag.set(smallWherePossible(tag), index));
  }

  /** Whether a value of an `Option` stands for `Some`. */
  isSome(value: unknown): boolean {
    const { form } = this.shape;
    if (form === 'optional') return value !== undefined;
    if (value === null || value === undefined) return false;
    if (form === 'nullable' || (typeof value === 'object' && 'some' in value)) return true;
    throw invalidValue('null or { some: value }', value);
  }

  /** The property of the value that holds the payload, where the value is not the payload itself. */
  get payloadKey(): string | undefined {
    const { form } = this.shape;
    if (form === 'tagged') return 'value';
    return form === 'some' ? 'some' : undefined;
  }

  withinPayload(error: unknown): unknown {
    const key = this.payloadKey;
    return key === undefined ? error : within(error, key);
  }

  payloadOf(value: unknown): unknown {
    const key = this.payloadKey;
    return key === undefined ? value : (value as Fields)[key];
  }

  /** The value of an alternative. */
  build({ key, payload }: Alternative, value: unknown): unknown {
    const { form } = this.shape;
    if (form === 'name') return key;
    if (form === 'tagged') return payload === null ? { tag: key } : { tag: key, value };
    if (payload === null) return form === 'optional' ? undefined : null;
    if (form === 'some') return { some: value };
    if (form === 'optional' || (value !== null && value !== undefined)) return value;
    // An extension's own null, such as that of `eps.any`, is as good as None.
    if (payload.kind === 'transform' && payload.type.role !== undefined) return null;
    throw failure(
      'INVALID_TYPE',
      `a transform inside an Option gave ${value}, which reads as None; give it nullable: true`,
    );
  }

  /** Reads a tag, and returns the position of its alternative. */
  readTag(input: Input): number {
    const { tagSize, signedTag, type } = this.shape;
    const at = input.claim(tagSize);
    const tag = getTag(input.view, at, tagSize, signedTag);
    const index = this.#byTag.get(tag);
    if (index === undefined) throw invalidData(`${tag} is no tag of ${shortTypeName(type)}`);
    return index;
  }
}

export const choiceOf: (shape: ChoiceShape) => Choice = memoize(
  (shape: ChoiceShape): Choice => new Choice(shape),
);

function smallWherePossible(tag: bigint): number | bigint {
  return Number.isSafeInteger(Number(tag)) ? Number(tag) : tag;
}

function getTag(view: DataView, at: number, size: number, signed: boolean): number | bigint {
  if (size === 1) return signed ? view.getInt8(at) : view.getUint8(at);
  if (size === 2) return signed ? view.getInt16(at, true) : view.getUint16(at, true);
  if (size === 4) return signed ? view.getInt32(at, true) : view.getUint32(at, true);
  if (size === 8 && view.getUint32(at + 4, true) === 0) return getLength(view, at);
  return smallWherePossible(getBigInteger(view, at, size, signed));
}
