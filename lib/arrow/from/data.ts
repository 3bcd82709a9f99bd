// What is read of Arrow's data. apache-arrow's classes have these members, and so has what the command
// reads from a file. apache-arrow checks none of it, so every size and offset is checked here.

import { failure, invalidData } from '../../support/errors.js';
import type { NumberArray, NumberArrayClass } from '../../support/typed-arrays.js';
import type { Description } from '../../types/description.js';

/** Arrow's types, in the order of their numbers in its format. apache-arrow adds `Dictionary`, as -1. */
const TYPE_NAMES = [
  'None',
  'Null',
  'Int',
  'Float',
  'Binary',
  'Utf8',
  'Bool',
  'Decimal',
  'Date',
  'Time',
  'Timestamp',
  'Interval',
  'List',
  'Struct',
  'Union',
  'FixedSizeBinary',
  'FixedSizeList',
  'Map',
  'Duration',
  'LargeBinary',
  'LargeUtf8',
  'LargeList',
  'RunEndEncoded',
  'BinaryView',
  'Utf8View',
  'ListView',
  'LargeListView',
] as const;

export const DICTIONARY = -1;

export type TypeName = (typeof TYPE_NAMES)[number] | 'Dictionary' | `number ${number}`;

/** Each type has only the members that apply to it. */
export interface ArrowType {
  readonly typeId: number;
  readonly children?: readonly ArrowField[] | null;
  readonly bitWidth?: number;
  readonly isSigned?: boolean;
  /** Of a float: 0, 1 or 2, for 16, 32 or 64 bits. */
  readonly precision?: number;
  readonly scale?: number;
  readonly unit?: number;
  readonly byteWidth?: number;
  readonly listSize?: number;
  /** Of a dictionary: its number, and the types of its indices and of its values. */
  readonly id?: number;
  readonly indices?: ArrowType;
  readonly dictionary?: ArrowType;
}

export interface ArrowField {
  readonly name: string;
  readonly type: ArrowType;
}

/** One batch of one column. */
export interface ArrowData {
  readonly length: number;
  /** Where a slice begins among the bits of nulls and booleans. Its other buffers begin with it. */
  readonly offset: number;
  readonly nullCount: number;
  readonly nullBitmap?: Uint8Array | undefined;
  readonly values?: ArrayBufferView | undefined;
  readonly valueOffsets?: ArrayBufferView | undefined;
  readonly variadicBuffers?: readonly Uint8Array[] | undefined;
  readonly children: readonly ArrowData[];
  readonly dictionary?: { readonly data: readonly ArrowData[] } | undefined;
}

/** The values of one batch of one column. */
export interface Values {
  /** Checks a run of values, and notes whatever about them decides the column's type. */
  observe?(from: number, to: number): void;
  /** Only for values that were observed, once all have been. */
  at(position: number): unknown;
}

export interface Column {
  open(data: ArrowData): Values;
  /** It depends on the values that were observed. */
  type(): Description;
}

export function typeNameOf({ typeId }: ArrowType): TypeName {
  return typeId === DICTIONARY ? 'Dictionary' : (TYPE_NAMES[typeId] ?? `number ${typeId}`);
}

export function damagedArrow(): Error {
  return invalidData('the parts of the Arrow data do not fit each other');
}

export function unknownType(name: string): Error {
  return failure(
    'INVALID_TYPE',
    `a table cannot hold Arrow's type ${name}; cast the column or leave it out`,
  );
}

const NO_BYTES = new Uint8Array(0);

/** The first `count` numbers of a buffer, or all of them. */
export function numbersIn<Numbers extends NumberArray>(
  { buffer, byteOffset, byteLength }: ArrayBufferView = NO_BYTES,
  arrayClass: NumberArrayClass & { prototype: Numbers },
  count: number = Math.floor(byteLength / arrayClass.BYTES_PER_ELEMENT),
): Numbers {
  const size = arrayClass.BYTES_PER_ELEMENT;
  if (count === 0) return new arrayClass(0) as Numbers;
  if (!(count > 0 && count * size <= byteLength) || byteOffset % size !== 0) throw damagedArrow();
  return new arrayClass(buffer, byteOffset, count) as Numbers;
}

export function bitsIn(
  buffer: ArrayBufferView | undefined,
  { offset, length }: ArrowData,
): (position: number) => boolean {
  const bits = numbersIn(buffer, Uint8Array, Math.ceil((offset + length) / 8));
  return (i) => (bits[(offset + i) >>> 3]! & (1 << ((offset + i) & 7))) !== 0;
}

/** Reads 64-bit integers without making bigints. It is exact up to 2^53. */
export function longsIn(
  buffer: ArrayBufferView | undefined,
  count: number,
): (position: number) => number {
  const halves = numbersIn(buffer, Int32Array, 2 * count);
  return (i) => halves[2 * i + 1]! * 2 ** 32 + (halves[2 * i]! >>> 0);
}

/** Where each string or list begins, among `total` bytes or items. */
export interface Offsets {
  at(position: number): number;
  check(from: number, to: number): void;
}

export function offsetsIn(type: ArrowType, data: ArrowData, total: number): Offsets {
  const count = data.length && data.length + 1;
  const width = type.byteWidth ?? type.listSize;
  let at = (i: number): number => i * width!;
  if (typeNameOf(type).startsWith('Large')) {
    at = longsIn(data.valueOffsets, count);
  } else if (width === undefined) {
    const offsets = numbersIn(data.valueOffsets, Int32Array, count);
    at = (i): number => offsets[i]!;
  }
  return {
    at,
    check(from, to): void {
      if (at(from) < 0 || at(to) > total) throw damagedArrow();
      if (width === undefined)
        for (let i = from; i < to; i++) if (at(i) > at(i + 1)) throw damagedArrow();
    },
  };
}
