// Chooses the type that each Arrow type becomes, and reads the columns that are made of others.

import { newItems } from '../../codec/read/read-list.js';
import { shapeOf } from '../../codec/shape/lower.js';
import { arrayClassOf } from '../../codec/shape/scalars.js';
import type { RecordShape } from '../../codec/shape/shape.js';
import { defineMap } from '../../extensions/map/index.js';
import { TABLE_MODULE } from '../../extensions/table/layout.js';
import type { ColumnReader } from '../../extensions/table/read/column.js';
import { type RecordMaker, recordMakerOf } from '../../extensions/table/read/record-maker.js';
import { failure, within } from '../../support/errors.js';
import { checkArrayLength } from '../../support/limits.js';
import { quoted } from '../../support/text.js';
import { UniqueNames } from '../../support/unique-names.js';
import { UNIT, defineArray, defineStandardEnum, defineVec, refuse } from '../../types/define.js';
import { defineStruct, withRustNames } from '../../types/derive.js';
import type { Description, Vector } from '../../types/description.js';
import { isNullable } from '../../types/properties.js';
import {
  type ArrowField,
  type ArrowType,
  type Column,
  type Values,
  bitsIn,
  damagedArrow,
  numbersIn,
  offsetsIn,
  typeNameOf,
  unknownType,
} from './data.js';
import { dictionaries } from './dictionary.js';
import {
  BOOLEANS,
  days,
  decimals,
  floats,
  integers,
  intervals,
  numbers,
  runsOfBytes,
  timestamps,
  viewsOfBytes,
} from './simple.js';

const NULLS: Column = { type: () => UNIT, open: () => ({ at: () => null }) };

/** Most programs mark every field as nullable. So a column is an option only if it holds a null. */
function withNulls(column: Column): Column {
  let hasNulls = false;
  return {
    type(): Description {
      const type = column.type();
      return hasNulls && !isNullable(type) ? defineStandardEnum('Option', [type]) : type;
    },
    open(data): Values {
      const values = column.open(data);
      if (data.nullCount <= 0) return values;
      const isValid = bitsIn(data.nullBitmap, data);
      return {
        // What lies under a null means nothing, and is not looked at.
        observe(from, to): void {
          for (let start = from, end = from; start < to; start = ++end) {
            while (end < to && isValid(end)) end++;
            hasNulls ||= end < to;
            if (end > start) values.observe?.(start, end);
          }
        },
        at: (i) => (isValid(i) ? values.at(i) : null),
      };
    },
  };
}

function lists(type: ArrowType, items: Column): Column {
  const itemType = type.children![0]!.type;
  // The stored numbers are the values only for these types.
  const mayShare =
    typeNameOf(itemType) === 'Int' ||
    (typeNameOf(itemType) === 'Float' && itemType.precision !== 0);
  return {
    type: () =>
      type.listSize === undefined
        ? defineVec(items.type())
        : defineArray(items.type(), type.listSize),
    open(data): Values {
      const child = data.children[0]!;
      const values = items.open(child);
      const { at, check } = offsetsIn(type, data, child.length);
      const arrayClass = mayShare ? arrayClassOf(items.type()) : null;
      const all = arrayClass && numbersIn(child.values, arrayClass, child.length);
      return {
        observe(from, to): void {
          check(from, to);
          if (at(to) > at(from)) values.observe?.(at(from), at(to));
        },
        at(i): unknown {
          const [start, end] = [at(i), at(i + 1)];
          if (all !== null) return all.subarray(start, end);
          checkArrayLength(end - start);
          const list = newItems(end - start);
          for (let k = start; k < end; k++) list[k - start] = values.at(k);
          return list;
        },
      };
    },
  };
}

interface Entry {
  readonly key: unknown;
  readonly value: unknown;
}

/** `entries` is a list of structs of a key and a value. */
function maps(entries: Column): Column {
  return {
    type(): Description {
      const { item } = entries.type() as Vector;
      if (item.kind !== 'struct') throw damagedArrow();
      return defineMap(item.fields[0]!.type, item.fields[1]!.type);
    },
    open(data): Values {
      const values = entries.open(data);
      return {
        ...values,
        at(i): unknown {
          const list = values.at(i) as Entry[];
          const map = new Map(list.map(({ key, value }) => [key, value]));
          if (map.size === list.length) return map;
          throw failure(
            'INVALID_VALUE',
            'a map has a key twice; make the column a list of structs',
          );
        },
      };
    },
  };
}

/** Finds the columns of one table. Rust needs a name for each of its structs. */
export class Columns {
  readonly #module: string;
  readonly #names = new UniqueNames([]);

  constructor(module: string = TABLE_MODULE) {
    this.#module = module;
  }

  records(fields: readonly ArrowField[], path: string = this.#pathFor('Struct')): Column {
    const keys = fields.map(({ name }) => name);
    if (new Set(keys).size < keys.length)
      refuse(
        `two columns are named ${quoted(keys.find((key, i) => keys.indexOf(key) < i)!)}; rename one`,
      );
    const eachMember = <Result>(use: (i: number) => Result): Result[] =>
      keys.map((key, i) => {
        try {
          return use(i);
        } catch (error) {
          throw within(error, key);
        }
      });
    const members = eachMember((i) => this.#of(fields[i]!.type));
    const type = (): Description =>
      defineStruct(path, {
        fields: withRustNames(eachMember((i) => ({ key: keys[i]!, type: members[i]!.type() }))),
        positional: false,
      });
    let maker: RecordMaker | undefined;
    return {
      type,
      open({ children, length }): Values {
        const columns = eachMember((i) => {
          if (!(children[i]!.length >= length)) throw damagedArrow();
          return members[i]!.open(children[i]!);
        });
        return {
          observe: (from, to) => void eachMember((i) => columns[i]!.observe?.(from, to)),
          at(i): unknown {
            if (keys.length === 0) return {};
            maker ??= recordMakerOf(shapeOf(type()) as RecordShape);
            // The cast is safe: `one` calls only `at`, which these columns have.
            return maker.one(columns as ColumnReader[], i);
          },
        };
      },
    };
  }

  #pathFor(name: string): string {
    return `${this.#module}::${this.#names.claim(name)}`;
  }

  #of(type: ArrowType): Column {
    return typeNameOf(type) === 'Null' ? NULLS : withNulls(this.#valuesOf(type));
  }

  #itemOf({ children }: ArrowType): ArrowType {
    if (children?.length !== 1) throw damagedArrow();
    return children[0]!.type;
  }

  #map(type: ArrowType): Column {
    const entry = this.#itemOf(type);
    const [key, value] = entry.children ?? [];
    if (typeNameOf(entry) !== 'Struct' || !key || !value) throw damagedArrow();
    const fields = [
      { name: 'key', type: key.type },
      { name: 'value', type: value.type },
    ];
    const entries = lists(type, this.records(fields));
    // A `Map` would tell other keys by their identity, or take -0 for 0.
    return /^Int$|Utf8/.test(typeNameOf(key.type)) ? maps(entries) : entries;
  }

  #valuesOf(type: ArrowType): Column {
    const name = typeNameOf(type);
    const { unit = 0 } = type;
    switch (name) {
      case 'Int':
      case 'Time':
        return integers(type);
      case 'Duration':
        return numbers('i64');
      case 'Float':
        return floats(type);
      case 'Bool':
        return BOOLEANS;
      case 'Decimal':
        return decimals(type);
      case 'Date':
        return unit === 0 ? days() : timestamps(1);
      case 'Timestamp':
        return timestamps(unit);
      case 'Interval':
        return intervals(unit, this.#pathFor('Interval'));
      case 'Utf8':
      case 'LargeUtf8':
      case 'Binary':
      case 'LargeBinary':
      case 'FixedSizeBinary':
        return runsOfBytes(type, name.endsWith('Utf8'));
      case 'Utf8View':
      case 'BinaryView':
        return viewsOfBytes(name === 'Utf8View');
      case 'List':
      case 'LargeList':
      case 'FixedSizeList':
        return lists(type, this.#of(this.#itemOf(type)));
      case 'Struct':
        return this.records(type.children ?? []);
      case 'Map':
        return this.#map(type);
      case 'Dictionary':
        return dictionaries(integers(type.indices!), this.#of(type.dictionary!));
      default:
        throw unknownType(name);
    }
  }
}
