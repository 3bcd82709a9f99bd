// Chooses the Arrow type of each layout of a column, and how its batches become chunks.

import type * as Arrow from 'apache-arrow';
import type { ChoiceShape } from '../../codec/shape/shape.js';
import type { Layout, LayoutOf, RecordLayout, UnionLayout } from '../../extensions/table/layout.js';
import type { ColumnReader } from '../../extensions/table/read/column.js';
import { damagedColumn } from '../../extensions/table/read/lengths.js';
import type {
  ConvertedReader,
  ListsReader,
  NullableReader,
  RecordsReader,
  UnionReader,
} from '../../extensions/table/read/nested.js';
import type {
  BooleansReader,
  NamesReader,
  NumbersReader,
  ScalarsReader,
} from '../../extensions/table/read/simple.js';
import type { StringsReader } from '../../extensions/table/read/strings.js';
import { failure, within } from '../../support/errors.js';
import { SCALAR_SIZES, type Scalar } from '../../types/description.js';
import { valueTypeName } from '../../types/type-name.js';
import { type Budget, type Chunk, bitsOf, bothValid, offsetsOf, spread } from './chunk.js';
import {
  DECIMAL_DIGITS,
  checkDecimals,
  chunkOfTexts,
  codesChunk,
  datesChunk,
  stringsChunk,
} from './simple.js';

export interface Converter {
  readonly type: Arrow.DataType;
  readonly nullable?: boolean | undefined;
  /** `column` is the reader of its layout. A value whose bit is not set in `valid` is a placeholder. */
  chunkOf(column: ColumnReader, length: number, budget: Budget, valid?: Uint8Array): Chunk;
}

/** A converter that reads one part of a column. */
function through<Reader extends ColumnReader>(
  converter: Converter,
  partOf: (column: Reader) => ColumnReader,
): Converter {
  return {
    ...converter,
    chunkOf: (column: Reader, ...rest) => converter.chunkOf(partOf(column), ...rest),
  };
}

export class Converters {
  readonly #arrow: typeof Arrow;
  #dictionaries = 0;

  constructor(arrow: typeof Arrow) {
    this.#arrow = arrow;
  }

  /** A struct of named columns, for a reader that has them as its `members`. */
  ofMembers(members: readonly (readonly [string | number, Layout])[]): Converter {
    return this.#struct(
      members.map(([key, layout], i) => {
        try {
          return [key, through(this.#of(layout), (record: RecordsReader) => record.members[i]!)];
        } catch (error) {
          throw within(error, key);
        }
      }),
    );
  }

  dataOf(type: Arrow.DataType, chunk: Chunk): Arrow.Data {
    const children = chunk.children?.map((child, i) => this.dataOf(type.children[i]!.type, child));
    // apache-arrow picks the properties that apply to the type, and ignores the rest.
    const properties = {
      type,
      length: chunk.length,
      nullBitmap: chunk.valid,
      data: chunk.bits ?? chunk.values,
      valueOffsets: chunk.offsets,
      child: children?.[0],
      children,
      dictionary: chunk.dictionary,
    };
    return this.#arrow.makeData(properties as never);
  }

  #of(layout: Layout): Converter {
    const { Bool, Null, Utf8 } = this.#arrow;
    switch (layout.kind) {
      case 'numbers':
        return this.#numbers(layout.type);
      case 'booleans':
        return {
          type: new Bool(),
          chunkOf: ({ bits }: BooleansReader, length) => ({ length, bits }),
        };
      case 'strings':
        return {
          type: new Utf8(),
          chunkOf: (column: StringsReader, _, budget) => stringsChunk(column, budget),
        };
      case 'empty':
        if (layout.shape.kind === 'record') return this.#struct([]);
        return { type: new Null(), nullable: true, chunkOf: (_, length) => ({ length }) };
      case 'names':
        return this.#names(layout.shape, ({ codes }: NamesReader) => codes);
      case 'nullable':
        return this.#nullable(layout);
      case 'list':
        return this.#list(layout);
      case 'record':
        return this.ofMembers(layout.shape.members.map(({ key }, i) => [key, layout.members[i]!]));
      case 'union':
        return this.#union(layout);
      case 'converted':
        return through(this.#converted(layout), ({ inner }: ConvertedReader) => inner);
    }
  }

  #field(name: string, { type, nullable = false }: Converter): Arrow.Field {
    return new this.#arrow.Field(name, type, nullable);
  }

  #numbers({ name, nonZero }: Scalar): Converter {
    const arrow = this.#arrow;
    if (name === 'char') {
      return {
        type: new arrow.Utf8(),
        chunkOf: (column, length, _, valid) =>
          chunkOfTexts(Array.from(column.read(0, length, valid), (char) => (char ?? '') as string)),
      };
    }
    const width = SCALAR_SIZES[name];
    const integer = (name[0] === 'i' ? 'Int' : 'Uint') + 8 * width;
    const className = (name[0] === 'f' ? `Float${8 * width}` : integer) as 'Int32';
    return {
      type: width === 16 ? new arrow.Decimal(0, DECIMAL_DIGITS, 128) : new arrow[className](),
      chunkOf(column: NumbersReader | ScalarsReader, length, _, valid): Chunk {
        if (width === 16) checkDecimals(column.read(0, length, valid));
        // Reading the values throws if one of a `NonZero` type is zero.
        else if (nonZero) column.read(0, length, valid);
        return { length, values: 'words' in column ? column.words : column.values, width };
      },
    };
  }

  /** Every batch has the same dictionary, as an IPC file cannot replace one. */
  #names<Reader extends ColumnReader>(
    { alternatives }: ChoiceShape,
    codesOf: (column: Reader) => NamesReader['codes'],
  ): Converter {
    const { Dictionary, Int8, Int16, Int32, Utf8, Vector } = this.#arrow;
    const count = alternatives.length;
    const indices = new (count <= 2 ** 7 ? Int8 : count <= 2 ** 15 ? Int16 : Int32)();
    const names = chunkOfTexts(alternatives.map(({ key }) => key));
    const dictionary = new Vector([this.dataOf(new Utf8(), names)]);
    return {
      type: new Dictionary(dictionary.type, indices, this.#dictionaries++),
      chunkOf: (column: Reader, _length, _budget, valid) => ({
        ...codesChunk(codesOf(column), count, indices.ArrayType as Int8ArrayConstructor, valid),
        dictionary,
      }),
    };
  }

  #struct(members: readonly (readonly [string | number, Converter])[]): Converter {
    const fields = members.map(([key, member]) => this.#field(String(key), member));
    return {
      type: new this.#arrow.Struct(fields),
      chunkOf: (column, length, budget, valid) => ({
        length,
        children: members.map(([key, member]) => {
          try {
            return member.chunkOf(column, length, budget, valid);
          } catch (error) {
            throw within(error, key);
          }
        }),
      }),
    };
  }

  /** What an option holds. As in a row, it is `{ some }` where it may itself be null. */
  #some({ form }: ChoiceShape, payload: Layout): Converter {
    return form === 'some' ? this.#struct([['some', this.#of(payload)]]) : this.#of(payload);
  }

  #nullable({ shape, inner }: LayoutOf<'nullable'>): Converter {
    const some = this.#some(shape, inner);
    return {
      type: some.type,
      nullable: true,
      chunkOf(column: NullableReader, length, budget, valid): Chunk {
        const chunk = some.chunkOf(column.inner, length, budget, bothValid(valid, column.valid));
        return { ...chunk, valid: bothValid(chunk.valid, column.valid) };
      },
    };
  }

  /** The payloads of one variant, which are null in the rows of the others. */
  #variant(tag: number, payload: Converter): Converter {
    return {
      type: payload.type,
      nullable: true,
      chunkOf({ tags, payloads }: UnionReader, length, budget): Chunk {
        const { column, count } = payloads[tag]!;
        const hasTag = (i: number): boolean => tags[i] === tag;
        const chunk = spread(payload.chunkOf(column!, count, budget), length, hasTag, budget);
        if (count === length) return chunk;
        return { ...chunk, valid: chunk.valid ?? bitsOf(length, hasTag) };
      },
    };
  }

  /** An enum with fields is a struct, since pandas and polars cannot read Arrow's unions. */
  #union({ shape, payloads }: UnionLayout): Converter {
    if (shape.form !== 'tagged') return this.#variant(1, this.#some(shape, payloads[1]!));
    const variants = payloads.flatMap((payload, tag): [string, Converter][] =>
      payload ? [[shape.alternatives[tag]!.key, this.#variant(tag, this.#of(payload))]] : [],
    );
    return this.#struct([
      ['tag', this.#names(shape, ({ tags }: UnionReader) => tags)],
      ['value', this.#struct(variants)],
    ]);
  }

  #list({ shape, inner }: LayoutOf<'list'>, item: Converter = this.#of(inner)): Converter {
    const { Binary, FixedSizeBinary, FixedSizeList, List } = this.#arrow;
    // Not every reader takes a fixed size of 0.
    const width = shape.length || null;
    const isBinary = shape.arrayClass === Uint8Array;
    const field = this.#field('item', item);
    const varying = isBinary ? new Binary() : new List(field);
    return {
      type: width
        ? isBinary
          ? new FixedSizeBinary(width)
          : new FixedSizeList(width, field)
        : varying,
      chunkOf({ lengths, items }: ListsReader, length, budget): Chunk {
        const offsets = offsetsOf(lengths);
        if (shape.length !== null && lengths.each.some((each) => each !== shape.length))
          throw damagedColumn();
        const child = item.chunkOf(items, lengths.total, budget);
        return {
          length,
          ...(width ? { width } : { offsets }),
          ...(isBinary ? { values: child.values! } : { children: [child] }),
        };
      },
    };
  }

  /** The first member of a stored map is the list of its entries, each a key and a value. */
  #collection(map: RecordLayout, isSet: boolean): Converter {
    const { Map_: ArrowMap } = this.#arrow;
    const entries = map.members[0] as LayoutOf<'list'>;
    const keys = (entries.inner as RecordLayout).members[0]!;
    const item = isSet
      ? through(this.#of(keys), ({ members }: RecordsReader) => members[0]!)
      : this.#of(entries.inner);
    const list = through(this.#list(entries, item), ({ members }: RecordsReader) => members[0]!);
    return isSet ? list : { ...list, type: new ArrowMap(this.#field('entries', item)) };
  }

  #converted({ shape: { type }, inner }: LayoutOf<'converted'>): Converter {
    const { Float16, TimestampMillisecond } = this.#arrow;
    switch (type.role) {
      case 'date':
        return {
          type: new TimestampMillisecond('UTC'),
          nullable: true,
          chunkOf: ({ values }: NumbersReader) => datesChunk(values as Float64Array),
        };
      case 'map':
      case 'dictionary':
      case 'set':
        return this.#collection(inner as RecordLayout, type.role === 'set');
      case 'Float16Array': {
        const list = inner as LayoutOf<'list'>;
        return this.#list(list, { ...this.#of(list.inner), type: new Float16() });
      }
    }
    // A type with a view of its own stores an encoding, which would mean nothing to Arrow's readers.
    if (type.view === undefined) return this.#of(inner);
    throw failure(
      'INVALID_TYPE',
      `Arrow has no type for ${type.label ?? valueTypeName(type)}; leave this column out with select`,
    );
  }
}
