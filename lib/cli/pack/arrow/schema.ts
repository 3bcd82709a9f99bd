// Reads the names and types of the columns of an Arrow file.

import {
  type ArrowField,
  type ArrowType,
  DICTIONARY,
  damagedArrow,
  typeNameOf,
} from '../../../arrow/from/data.js';
import { failure } from '../../../support/errors.js';
import { MAX_TYPE_CHARACTERS, MAX_TYPE_DEPTH } from '../../../support/limits.js';
import type { FlatTable } from './flatbuffer.js';

const SCHEMA = { endianness: 0, fields: 1 };
const FIELD = { name: 0, typeId: 2, type: 3, dictionary: 4, children: 5 };
const ENCODING = { id: 0, indices: 1 };

const INT = 2;

/** Fields can share their parts in the file, so each counts as this many characters besides its name. */
const FIELD_COST = 32;

export interface Schema {
  readonly fields: readonly ArrowField[];
  /** The type of the values of each dictionary, by its number. */
  readonly dictionaries: ReadonlyMap<number, ArrowType>;
}

function parametersOf(typeId: number, type: FlatTable): Partial<ArrowType> {
  switch (typeNameOf({ typeId })) {
    case 'Int':
      return { bitWidth: type.integer(0, 4), isSigned: type.integer(1, 1) !== 0 };
    case 'Float':
      return { precision: type.integer(0, 2) };
    case 'Decimal':
      return { scale: type.integer(1, 4), bitWidth: type.integer(2, 4, 128) };
    case 'Date':
    case 'Duration':
      return { unit: type.integer(0, 2, 1) };
    case 'Time':
      return { unit: type.integer(0, 2, 1), bitWidth: type.integer(1, 4, 32) };
    case 'Timestamp':
    case 'Interval':
      return { unit: type.integer(0, 2) };
    case 'FixedSizeBinary':
      return { byteWidth: type.integer(0, 4) };
    case 'FixedSizeList':
      return { listSize: type.integer(0, 4) };
    default:
      return {};
  }
}

export function readSchema(schema: FlatTable): Schema {
  if (schema.integer(SCHEMA.endianness, 2) !== 0)
    throw failure('ENDIANNESS', 'the Arrow data is big-endian; write it again on this machine');
  const dictionaries = new Map<number, ArrowType>();
  let characters = 0;

  function readField(field: FlatTable, depth: number): ArrowField {
    const name = field.text(FIELD.name);
    if (depth > MAX_TYPE_DEPTH || (characters += name.length + FIELD_COST) > MAX_TYPE_CHARACTERS)
      throw failure('LIMIT', 'the Arrow schema is too large or too deep for a type');
    const typeId = field.integer(FIELD.typeId, 1) & 0xff;
    const parameters = field.table(FIELD.type);
    const children = field.tables(FIELD.children).map((child) => readField(child, depth + 1));
    const type = { typeId, children, ...(parameters && parametersOf(typeId, parameters)) };
    const encoding = field.table(FIELD.dictionary);
    if (encoding === undefined) return { name, type };
    const id = encoding.integer(ENCODING.id, 8);
    if (JSON.stringify(dictionaries.get(id) ?? type) !== JSON.stringify(type)) throw damagedArrow();
    dictionaries.set(id, type);
    const given = encoding.table(ENCODING.indices);
    const indices = { typeId: INT, bitWidth: 32, ...(given && parametersOf(INT, given)) };
    return { name, type: { typeId: DICTIONARY, id, indices, dictionary: type } };
  }

  return { fields: schema.tables(SCHEMA.fields).map((field) => readField(field, 0)), dictionaries };
}
