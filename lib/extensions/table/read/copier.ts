// Copies chosen values of stored columns into a new one. It moves their stored parts, so it makes no
// rows, runs no conversion, and needs none of the writer's checks.

import { type Fields, setProperty } from '../../../codec/shape/values.js';
import { GrowingBytes } from '../../../support/growing-bytes.js';
import { SCALAR_SIZES } from '../../../types/description.js';
import { appendStringKey } from '../../map/key-bytes.js';
import { GrowingIntegers } from '../growing-integers.js';
import type { Layout, LayoutOf, NumbersLayout, RecordLayout, UnionLayout } from '../layout.js';
import { BitsBuilder, LengthsBuilder, MAX_KNOWN_STRINGS, type Tally } from '../write/builder.js';
import { type ColumnReader, isSet } from './column.js';
import type {
  ConvertedReader,
  ListsReader,
  NullableReader,
  RecordsReader,
  UnionReader,
} from './nested.js';
import type { BooleansReader, NamesReader, NumbersReader, ScalarsReader } from './simple.js';

export interface Copier<Reader = ColumnReader> {
  add(column: Reader, position: number): void;
  /** Gives the stored column. It is called once. */
  take(): unknown;
}

function numbers(layout: NumbersLayout, tally: Tally): Copier<NumbersReader | ScalarsReader> {
  const { arrayClass, type } = layout;
  const size = SCALAR_SIZES[type.name];
  const width = size / arrayClass.BYTES_PER_ELEMENT;
  let words = new arrayClass(new ArrayBuffer(16), 0, 16 / arrayClass.BYTES_PER_ELEMENT);
  let length = 0;
  return {
    add(column, position): void {
      if (length === words.length) {
        const grown = new arrayClass(new ArrayBuffer(2 * words.byteLength), 0, 2 * length);
        grown.set(words as never);
        words = grown;
      }
      const source = 'words' in column ? column.words : column.values;
      for (let i = 0; i < width; i++) words[length++] = source[position * width + i]!;
      tally.bytes += size;
    },
    take: () => words.subarray(0, length),
  };
}

/** An empty value has a bit too, which is never set. */
function bits(isBoolean: boolean): Copier<BooleansReader> {
  const copied = new BitsBuilder();
  return {
    add: (column, position) => copied.add(isBoolean && column.at(position)),
    take: () => copied.take(),
  };
}

function names({ shape }: LayoutOf<'names'>): Copier<NamesReader> {
  const codes = new GrowingIntegers();
  const count = shape.alternatives.length;
  return {
    // A damaged code must not become a sound one by losing its high bits.
    add: (column, position) => codes.push(Math.min(column.codes[position]!, count)),
    take: () => codes.take(count),
  };
}

function strings(tally: Tally): Copier {
  const known = new Map<unknown, number>();
  const [codes, lengths, text] = [new GrowingIntegers(), new LengthsBuilder(), new GrowingBytes()];
  return {
    add(column, position): void {
      const value = column.at(position);
      const code = known.get(value);
      codes.push(code ?? lengths.each.length);
      if (code !== undefined) return;
      if (known.size < MAX_KNOWN_STRINGS) known.set(value, lengths.each.length);
      const start = text.length;
      appendStringKey(text, value);
      lengths.each.push(text.length - start);
      tally.bytes += text.length - start;
    },
    take: () => ({
      codes: codes.take(lengths.each.length - 1),
      lengths: lengths.take(),
      text: text.used(),
    }),
  };
}

function nullable(values: Copier): Copier<NullableReader> {
  const valid = new BitsBuilder();
  let hasNone = false;
  return {
    add(column, position): void {
      const isSome = column.valid === undefined || isSet(column.valid, position);
      hasNone ||= !isSome;
      valid.add(isSome);
      values.add(column.inner, position);
    },
    take: () => ({ valid: hasNone ? valid.take() : new Uint8Array(), values: values.take() }),
  };
}

function lists(items: Copier, tally: Tally): Copier<ListsReader> {
  const lengths = new LengthsBuilder();
  return {
    add(column, position): void {
      const start = column.lengths.startOf(position);
      const length = column.lengths.each[position]!;
      for (let i = 0; i < length; i++) items.add(column.items, start + i);
      lengths.each.push(length);
      // Items that count no bytes of their own must fill a batch too.
      tally.bytes += length;
    },
    take: () => ({ lengths: lengths.take(), items: items.take() }),
  };
}

function records({ shape, members }: RecordLayout, tally: Tally): Copier<RecordsReader> {
  const copiers = members.map((member) => copierOf(member, tally));
  return {
    add: (column, position) => copiers.forEach((each, i) => each.add(column.members[i]!, position)),
    take(): Fields {
      const stored = {};
      shape.members.forEach(({ key }, i) => setProperty(stored, String(key), copiers[i]!.take()));
      return stored;
    },
  };
}

function union({ payloads }: UnionLayout, tally: Tally): Copier<UnionReader> {
  const copiers = payloads.map((payload) => payload && copierOf(payload, tally));
  const counts = new Uint32Array(payloads.length);
  const [tags, positions] = [new GrowingIntegers(), new GrowingIntegers()];
  return {
    add(column, position): void {
      const tag = column.tags[position]!;
      tags.push(tag);
      positions.push(counts[tag]!++);
      copiers[tag]?.add(column.payloads[tag]!.column!, column.positions[position]!);
    },
    take: () => ({
      tags: tags.take(payloads.length - 1),
      positions: positions.take(positions.length - 1),
      ...Object.fromEntries(copiers.map((copier, i) => [`v${i}`, copier?.take()])),
    }),
  };
}

/** It takes the readers that `openColumn` makes for the same layout. */
export function copierOf(layout: Layout, tally: Tally): Copier {
  switch (layout.kind) {
    case 'numbers':
      return numbers(layout, tally);
    case 'booleans':
    case 'empty':
      return bits(layout.kind === 'booleans');
    case 'names':
      return names(layout);
    case 'strings':
      return strings(tally);
    case 'nullable':
      return nullable(copierOf(layout.inner, tally));
    case 'list':
      return lists(copierOf(layout.inner, tally), tally);
    case 'record':
      return records(layout, tally);
    case 'union':
      return union(layout, tally);
    case 'converted': {
      const { add, take } = copierOf(layout.inner, tally);
      return { add: (column, position) => add((column as ConvertedReader).inner, position), take };
    }
  }
}
