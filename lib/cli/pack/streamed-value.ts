// Gives the writer a value whose large containers are read as it reaches them.

import { SizedIterable } from '../../support/iterables.js';
import type { Description, Struct } from '../../types/description.js';
import type { Piece } from './outline.js';
import { Unread } from './piece-reader.js';

function* items(array: Unread, typeAt: (index: number) => Description): Generator<unknown> {
  let index = 0;
  for (const batch of array.itemBatches())
    for (const item of batch) yield streamedValue(item, typeAt(index++));
}

function* pairs(object: Unread, type: Description): Generator<unknown> {
  for (const batch of object.propertyBatches())
    for (const [key, value] of batch) yield [key, streamedValue(value, type)];
}

/** An object whose getters read one piece at a time. */
function record({ reader, large }: Unread, { fields }: Struct): object {
  const types = new Map(fields.map(({ key, type }) => [key, type]));
  const object = {};
  let last: { piece: Piece; values: Map<string, unknown> } | undefined;
  for (const piece of large.pieces) {
    for (const [key] of reader.properties(piece)) {
      const get = (): unknown => {
        if (last?.piece !== piece) last = { piece, values: new Map(reader.properties(piece)) };
        return streamedValue(last.values.get(key), types.get(key)!);
      };
      Object.defineProperty(object, key, { get, enumerable: true, configurable: true });
    }
  }
  return object;
}

/** `type` is the part of the inferred type that `value` will be written as. */
export function streamedValue(value: unknown, type: Description): unknown {
  if (!(value instanceof Unread)) return value;
  if (type.kind === 'standardEnum') return streamedValue(value, type.args[0]!);
  if (type.kind === 'vec') return items(value, () => type.item);
  if (type.kind === 'struct')
    return type.positional ? [...items(value, (i) => type.fields[i]!.type)] : record(value, type);
  if (type.kind === 'transform' && type.propertyType !== undefined)
    return new SizedIterable(value.length, pairs(value, type.propertyType));
  return value.reader.whole(value.large);
}
