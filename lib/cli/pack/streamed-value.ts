// Gives the writer a value whose large containers are read as it reaches them.

import { SizedIterable } from '../../support/iterables.js';
import type { Description, Struct } from '../../types/description.js';
import { withoutTransforms } from '../../types/properties.js';
import type { Large, Piece } from './outline.js';
import { type PieceReader, Unread } from './piece-reader.js';

function* items(
  reader: PieceReader,
  large: Large,
  typeAt: (index: number) => Description,
): Generator<unknown> {
  let index = 0;
  for (const piece of large.pieces) {
    for (const item of reader.items(large, piece))
      yield streamedValue(reader, item, typeAt(index++));
  }
}

function* pairs(reader: PieceReader, large: Large, type: Description): Generator<unknown> {
  for (const piece of large.pieces) {
    for (const [key, value] of reader.properties(piece))
      yield [key, streamedValue(reader, value, type)];
  }
}

/** An object whose getters read one piece at a time. */
function record(reader: PieceReader, large: Large, { fields }: Struct): object {
  const types = new Map(fields.map(({ key, type }) => [key, type]));
  const object = {};
  let last: { piece: Piece; values: Map<string, unknown> } | undefined;
  for (const piece of large.pieces) {
    for (const [key] of reader.properties(piece)) {
      const get = (): unknown => {
        if (last?.piece !== piece) last = { piece, values: new Map(reader.properties(piece)) };
        return streamedValue(reader, last.values.get(key), types.get(key)!);
      };
      Object.defineProperty(object, key, { get, enumerable: true, configurable: true });
    }
  }
  return object;
}

/** `type` is the one inferred for the place of `value`. */
export function streamedValue(reader: PieceReader, value: unknown, type: Description): unknown {
  if (!(value instanceof Unread)) return value;
  const { large } = value;
  if (type.kind === 'standardEnum') return streamedValue(reader, value, type.args[0]!);
  if (type.kind === 'vec') return items(reader, large, () => type.item);
  if (type.kind === 'struct') {
    if (!type.positional) return record(reader, large, type);
    return [...items(reader, large, (index) => type.fields[index]!.type)];
  }
  if (type.kind === 'transform' && type.role === 'dictionary') {
    const [, valueType] = (withoutTransforms(type) as Struct).generics;
    return new SizedIterable(large.count, pairs(reader, large, valueType as Description));
  }
  return reader.whole(large);
}
