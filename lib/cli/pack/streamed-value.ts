// Gives inference and the writer a value whose large containers are read as they are reached.

import { Streamed } from '../../infer/survey.js';
import { SizedIterable } from '../../support/iterables.js';
import type { Description } from '../../types/description.js';
import { lazyValue } from './lazy-value.js';
import type { Piece } from './outline.js';
import { Unread } from './piece-reader.js';
import { Properties } from './properties.js';

/** With the survey's own levels, six fit in a type. */
const MAX_STREAMED_DEPTH = 6;

function isStreamed(piece: Piece, streamedBytes: number): boolean {
  const { kind, start, end } = piece;
  return kind !== 'batch' && end - start > streamedBytes && piece.depth <= MAX_STREAMED_DEPTH;
}

class StreamedContainer extends Streamed {
  readonly kind: 'array' | 'object';
  readonly length: number;
  readonly isNested: boolean;
  readonly #unread: Unread;
  readonly #streamedBytes: number;

  constructor(unread: Unread, streamedBytes: number) {
    super();
    this.kind = unread.kind;
    this.length = unread.large.count;
    this.isNested = unread.large.pieces.some((piece) => isStreamed(piece, streamedBytes));
    this.#unread = unread;
    this.#streamedBytes = streamedBytes;
  }

  *itemBatches(): Generator<unknown[]> {
    const { reader, large } = this.#unread;
    for (const piece of large.pieces) {
      const items = reader.items(large, piece);
      yield piece.kind === 'batch' ? items : [surveyedValue(items[0], this.#streamedBytes)];
    }
  }

  *propertyBatches(): Generator<[string, unknown][]> {
    const properties = Properties.of(this.#unread);
    const valueAt = (position: number): unknown =>
      surveyedValue(properties.valueAt(position), this.#streamedBytes);
    for (const pair of properties.pairs(valueAt)) yield [pair];
  }
}

/**
 * The value to infer a type from. A `Streamed` container is never made irregular as a whole to save
 * space. Which ones those are depends only on the text, so that the heap's size cannot change the type.
 */
export function surveyedValue(value: unknown, streamedBytes: number): unknown {
  return value instanceof Unread && isStreamed(value.large, streamedBytes)
    ? new StreamedContainer(value, streamedBytes)
    : lazyValue(value);
}

/** The value to write. `type` is the part of the inferred type that it will be written as. */
export function streamedValue(value: unknown, type: Description): unknown {
  if (!(value instanceof Unread)) return value;
  if (type.kind === 'standardEnum') return streamedValue(value, type.args[0]!);
  if (type.kind === 'vec') return value.items((item) => streamedValue(item, type.item));
  if (type.kind === 'struct') {
    const types = new Map(type.fields.map((field) => [field.key, field.type]));
    return lazyValue(value, (part, key) => streamedValue(part, types.get(key)!));
  }
  const propertyType = type.kind === 'transform' ? type.propertyType : undefined;
  if (propertyType === undefined) return lazyValue(value);
  const properties = Properties.of(value);
  const pairs = properties.pairs((at) => streamedValue(properties.valueAt(at), propertyType));
  return new SizedIterable(properties.size, pairs);
}
