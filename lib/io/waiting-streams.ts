// A stream that fails before its turn to be written has no listener yet, and would end the process.

import { SizedIterable } from '../codec/iter.js';

interface Stream {
  on(event: 'error', listener: () => void): unknown;
  destroy(): unknown;
}

/** Streams are fields, or items of short arrays. A longer search would hold up the event loop. */
const MAX_PLACES = 10_000;

function isStream(value: object): value is Stream {
  const { on, destroy } = value as Partial<Stream>;
  return typeof on === 'function' && typeof destroy === 'function';
}

/** The values in an object that can be had without running a getter. */
function partsOf(value: object, limit: number): unknown[] {
  if (value instanceof SizedIterable) return [value.items];
  const isLong = Array.isArray(value) ? value.length > limit : Symbol.iterator in value;
  if (isLong || process.getBuiltinModule('node:util').types.isProxy(value)) return [];
  const keys = Object.keys(value).slice(0, limit);
  return keys.map((key) => Object.getOwnPropertyDescriptor(value, key)!.value);
}

/** Keeps the errors of a value's streams for when they are read. The result destroys the streams. */
export function guardStreams(root: unknown): () => void {
  const streams: Stream[] = [];
  const places = [root];
  for (const place of places) {
    if (typeof place !== 'object' || place === null) continue;
    if (Symbol.asyncIterator in place && isStream(place)) streams.push(place);
    else if (places.length < MAX_PLACES) places.push(...partsOf(place, MAX_PLACES - places.length));
  }
  for (const stream of streams) stream.on('error', () => {});
  return () => streams.forEach((stream) => stream.destroy());
}
