// Writing `eps.any`, which is loaded apart from reading it.

import { isProxy } from '#platform';
import { ChunkedItems, type Chunks, type Streams } from '../../codec/write/item-source.js';
import { Spare } from '../../support/spare.js';
import type { Peek } from '../../types/description.js';
import { Encoder } from './encoder.js';

const spare = new Spare<Encoder>();

export function encodeAny(value: unknown): { words: ChunkedItems } {
  function* produce(streams: Streams | null): Chunks {
    const encoder = spare.take() ?? new Encoder();
    const last = yield* encoder.encode(value, streams);
    // The writer copies the last chunk before anything else can run.
    spare.keep(encoder, encoder.capacity);
    return last;
  }
  return { words: new ChunkedItems(produce) };
}

/** The values directly inside a value, if they are few. */
export function valuesInside(value: unknown, maxItems: number, peek: Peek): unknown[] {
  if (isProxy(value as object) || ArrayBuffer.isView(value)) return [];
  if (value instanceof Map || value instanceof Set)
    return value.size <= maxItems ? [...value.values()] : [];
  if (Array.isArray(value) && value.length > maxItems) return [];
  const keys = Object.keys(value as object);
  return keys.length <= maxItems ? keys.map((key) => peek(value, key)) : [];
}
