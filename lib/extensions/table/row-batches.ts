// What `batches()` gives: each column as typed arrays, in one form for each type however it is stored.

import type { Fields } from '../../codec/shape/values.js';
import { type TableParts, columnBatches } from './column-batches.js';
import type { IntegerArray } from './layout.js';
import { type ColumnReader, isSet } from './read/column.js';
import { damagedColumn } from './read/lengths.js';
import { ConvertedReader, NullableReader } from './read/nested.js';
import { BooleansReader, NamesReader, NumbersReader } from './read/simple.js';
import { StringsReader } from './read/strings.js';

type Values<Value> = [Value] extends [string]
  ? {
      /** The value of row `i` is `values[codes[i]]`. Each batch has its own values. */
      readonly codes: Uint8Array | Uint16Array | Uint32Array;
      readonly values: readonly Value[];
    }
  : {
      /** One for each row. A date is its milliseconds, and a boolean is 0 or 1. */
      readonly values: ArrayLike<Value extends Date | boolean ? number : Value> &
        Iterable<Value extends Date | boolean ? number : Value>;
    };

type Validity<Value> = [Extract<Value, null | undefined>] extends [never]
  ? unknown
  : {
      /** 1 for a row that has a value, and 0 for one whose place among the values means nothing. */
      readonly valid: Uint8Array;
    };

/** Some of the rows of a table, column by column. */
export interface RowBatch<Row> {
  /** The number of rows. */
  readonly length: number;
  /** Each column by its name. It is prepared when it is first used. */
  readonly columns: {
    readonly [Name in keyof Row]-?: Values<NonNullable<Row[Name]>> & Validity<Row[Name]>;
  };
}

interface BatchColumn {
  readonly values: ArrayLike<unknown>;
  readonly codes?: IntegerArray;
  readonly valid?: Uint8Array;
}

function bytesOfBits(bits: Uint8Array | undefined, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  if (bits === undefined) return bytes.fill(1);
  for (let i = 0; i < length; i++) bytes[i] = Number(isSet(bits, i));
  return bytes;
}

function ownPositions(length: number): Uint16Array {
  const codes = new Uint16Array(length);
  for (let i = 0; i < length; i++) codes[i] = i;
  return codes;
}

function coded(values: string[], codes: IntegerArray): BatchColumn {
  for (let i = 0; i < codes.length; i++) if (codes[i]! >= values.length) throw damagedColumn();
  return { codes, values };
}

/** For a column whose values are not stored as they are given. */
function decoded(column: ColumnReader, length: number): BatchColumn {
  const given = Array.from(column.read(0, length));
  const values = given.map((value) =>
    value instanceof Date || typeof value === 'boolean' ? Number(value) : value,
  );
  const valid = Uint8Array.from(given, (value) => Number(value !== null && value !== undefined));
  return { values, codes: ownPositions(length), valid };
}

/** `undefined` where the stored arrays are not the values. */
function stored(column: ColumnReader, length: number): BatchColumn | undefined {
  if (column instanceof NumbersReader) return { values: column.values };
  if (column instanceof BooleansReader) return { values: bytesOfBits(column.bits, length) };
  if (column instanceof StringsReader || column instanceof NamesReader)
    return coded(column.decodeAll(), column.codes ?? ownPositions(length));
  if (column instanceof ConvertedReader) {
    const { role } = column.type;
    return role === 'date' || role === 'bigint' ? stored(column.inner, length) : undefined;
  }
  const inner =
    column instanceof NullableReader && !column.wrapsValues && stored(column.inner, length);
  if (!inner) return undefined;
  // An inner option is None wherever the outer one is.
  return { ...inner, valid: inner.valid ?? bytesOfBits(column.valid, length) };
}

export function* rowBatches(parts: TableParts): Generator<RowBatch<Fields>, void> {
  for (const { length, columns: readers } of columnBatches(parts, true)) {
    const columns = {};
    // A column is prepared only if it is used, as its strings must be decoded.
    parts.columns.forEach(({ name }, i) => {
      let column: BatchColumn | undefined;
      const get = (): BatchColumn =>
        (column ??= parts.reader.reading(
          () => stored(readers[i]!, length) ?? decoded(readers[i]!, length),
        ));
      Object.defineProperty(columns, name, { get, enumerable: true });
    });
    yield { length, columns };
  }
}
