// Makes the reader of a stored column, checking that its parts have the sizes that they must.

import { arrayClassOf } from '../../../codec/shape/scalars.js';
import { type Fields, memberOf } from '../../../codec/shape/values.js';
import { within } from '../../../support/errors.js';
import type { NumberArray } from '../../../support/typed-arrays.js';
import { SCALAR_SIZES } from '../../../types/description.js';
import type {
  Layout,
  LayoutOf,
  NumbersLayout,
  RecordLayout,
  StoredIntegers,
  StoredLengths,
  StoredStrings,
  UnionLayout,
} from '../layout.js';
import { type ColumnReader, checkCount, checkedBits, isSet } from './column.js';
import { Lengths, damagedColumn } from './lengths.js';
import {
  ConvertedReader,
  ListsReader,
  NullableReader,
  RecordsReader,
  UnionReader,
} from './nested.js';
import { recordMakerOf } from './record-maker.js';
import {
  BooleansReader,
  EmptyReader,
  NamesReader,
  NumbersReader,
  ScalarsReader,
} from './simple.js';
import { StringsReader } from './strings.js';

function openNumbers({ type }: NumbersLayout, stored: NumberArray, count: number): ColumnReader {
  const isPlain = type.asNumber
    ? !type.nonZero && (SCALAR_SIZES[type.name] < 8 || type.name === 'f64')
    : arrayClassOf(type) !== null;
  return isPlain ? new NumbersReader(stored, count) : new ScalarsReader(type, stored, count);
}

/** `stored` is a struct of columns, of which this opens the one with this key. */
export function openMember(
  layout: Layout,
  key: string | number,
  stored: Fields,
  count: number,
): ColumnReader {
  try {
    return openColumn(layout, memberOf(stored, key), count);
  } catch (error) {
    throw within(error, key);
  }
}

export function openMembers(layout: RecordLayout, stored: Fields, count: number): ColumnReader[] {
  return layout.shape.members.map(({ key }, i) =>
    openMember(layout.members[i]!, key, stored, count),
  );
}

function openNullable(layout: LayoutOf<'nullable'>, stored: Fields, count: number): ColumnReader {
  const valid = stored['valid'] as Uint8Array;
  const bits = valid.length === 0 ? undefined : checkedBits(valid, count);
  const values = openColumn(layout.inner, stored['values'], count);
  let inner = values;
  while (inner instanceof ConvertedReader) inner = inner.inner;
  // Work on whole batches looks only at the innermost option, so that must be None where this one is.
  if (bits !== undefined && inner instanceof NullableReader) {
    for (let i = 0; i < count; i++)
      if (!isSet(bits, i) && (inner.valid === undefined || isSet(inner.valid, i)))
        throw damagedColumn();
  }
  return new NullableReader(layout.shape, bits, values);
}

function openUnion({ shape, payloads }: UnionLayout, stored: Fields, count: number): ColumnReader {
  const tags = (stored['tags'] as StoredIntegers).value;
  const positions = (stored['positions'] as StoredIntegers).value;
  checkCount(tags.length, count);
  checkCount(positions.length, count);
  // If values could share a payload, a small file could hold a table of any size.
  const counts = new Float64Array(payloads.length);
  for (let i = 0; i < count; i++) {
    if (tags[i]! >= counts.length || positions[i] !== counts[tags[i]!]!++) throw damagedColumn();
  }
  const columns = payloads.map((layout, i) => ({
    count: counts[i]!,
    column: layout && openColumn(layout, stored[`v${i}`], counts[i]!),
  }));
  return new UnionReader(shape, tags, positions, columns);
}

export function openColumn(layout: Layout, stored: unknown, count: number): ColumnReader {
  switch (layout.kind) {
    case 'numbers':
      return openNumbers(layout, stored as NumberArray, count);
    case 'booleans':
      return new BooleansReader(checkedBits(stored as Uint8Array, count));
    case 'empty':
      // Nothing is stored for a field that another version of the type has added.
      if (stored !== undefined) checkedBits(stored as Uint8Array, count);
      return new EmptyReader(layout);
    case 'strings':
      return new StringsReader(stored as StoredStrings, count);
    case 'names':
      return new NamesReader(layout, (stored as StoredIntegers).value, count);
    case 'nullable':
      return openNullable(layout, stored as Fields, count);
    case 'list': {
      const parts = stored as { lengths: StoredLengths; items: unknown };
      const lengths = new Lengths(parts.lengths);
      checkCount(lengths.each.length, count);
      const items = openColumn(layout.inner, parts.items, lengths.total);
      return new ListsReader(layout.shape, lengths, items);
    }
    case 'record':
      return new RecordsReader(
        recordMakerOf(layout.shape),
        openMembers(layout, layout.pick?.(stored, count) ?? (stored as Fields), count),
      );
    case 'union':
      return openUnion(layout, stored as Fields, count);
    case 'converted':
      return new ConvertedReader(layout.shape.type, openColumn(layout.inner, stored, count));
  }
}
