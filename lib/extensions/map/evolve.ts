// Reads a map, a set or a dictionary from a file of another type.

import type { Fields } from '../../codec/shape/values.js';
import { defineScalar, defineStandardEnum, defineTransform } from '../../types/define.js';
import { defineStruct } from '../../types/derive.js';
import {
  type Conversion,
  type Description,
  SCALAR_SIZES,
  type Struct,
} from '../../types/description.js';
import { isInferred, isIntegerName, pathOf, withoutTransforms } from '../../types/properties.js';
import { type KeyEncoder, appendStringKey, keyEncoderOf } from './key-bytes.js';
import type { Entry } from './stored-map.js';

/** The collection that is read. */
interface Expected {
  readonly key: Description;
  readonly value: Description;
  readonly struct: Struct;
  readonly conversion: Conversion;
  viewWith(encode: KeyEncoder): Required<Conversion>['view'];
  copy(entries: Entry[]): unknown;
}

/** The type of the first field, if a type is a struct with just these fields. */
function firstOf(type: Description | undefined, keys: string): Description | undefined {
  const fields = type?.kind === 'struct' ? type.fields : [];
  return fields.map(({ key }) => key).join() === keys ? fields[0]!.type : undefined;
}

/** The file's table was made from keys of the stored width, so a key is hashed in that width. */
function encoderOf(stored: Description, expected: Description): KeyEncoder | undefined {
  if (stored.kind === 'string') return appendStringKey;
  if (stored.kind !== 'scalar' || !isIntegerName(stored.name)) return undefined;
  const encode = keyEncoderOf(
    defineScalar(stored.name, expected.kind === 'scalar' && expected.asNumber),
  );
  if (SCALAR_SIZES[stored.name] >= 8) return encode;
  return (target, key) => encode(target, typeof key === 'bigint' ? Number(key) : key);
}

/** Inference makes a struct of an object with few keys, though they may be data. */
function fromProperties(stored: Struct, { value, conversion, copy }: Expected): Description {
  const option = defineStandardEnum('Option', [value]);
  const fields = stored.fields.map((field) => ({
    ...field,
    type: field.optional ? option : value,
  }));
  return defineTransform(defineStruct(pathOf(stored), { fields, positional: false }), {
    encode: conversion.encode,
    decode: (object: Fields) =>
      copy(Object.keys(object).map((key) => ({ key, value: object[key] }))),
  });
}

export function evolveHashed(stored: Description, expected: Expected): Description | undefined {
  const isSet = stored.kind === 'transform' && stored.role === 'set';
  if (isSet && withoutTransforms(expected.value).kind !== 'unit') return undefined;
  const entries = firstOf(withoutTransforms(stored), 'entries,slots,seed');
  const key = entries?.kind === 'vec' ? firstOf(entries.item, 'key,value') : undefined;
  if (key !== undefined && !(stored.kind === 'struct' && isInferred(stored))) {
    const encode = encoderOf(key, expected.key);
    return (
      encode &&
      defineTransform(expected.struct, { ...expected.conversion, view: expected.viewWith(encode) })
    );
  }
  const isObject = stored.kind === 'struct' && isInferred(stored) && !stored.positional;
  return isObject && expected.key.kind === 'string' ? fromProperties(stored, expected) : undefined;
}
