// A Map, a Set, a Date and a typed array keep their contents where a proxy cannot reach them. Such a
// proxy can be read only if it calls each method on its target, as Vue's do. Any other is opaque.

import { failure } from './errors.js';

/** Makes the calls that a writer will, on what looks like one of those built-ins, of any realm. */
function probe(value: object): unknown {
  if ('getTime' in value && 'toISOString' in value) return (value as Date).getTime();
  if (!(Symbol.iterator in value)) return null;
  const tag = Object.prototype.toString.call(Object.getPrototypeOf(value));
  const isCollection = tag === '[object Map]' || tag === '[object Set]';
  if (!isCollection && (ArrayBuffer.isView(value) || !('BYTES_PER_ELEMENT' in value))) return null;
  const items = value as Set<unknown> & { length?: number };
  return [items.size ?? items.length, items.entries?.(), items[Symbol.iterator]()];
}

export function isOpaque(value: object): boolean {
  try {
    probe(value);
    return false;
  } catch (error) {
    // That of another realm is no instance of ours.
    if ((error as Error | undefined)?.name === 'TypeError') return true;
    throw error;
  }
}

export function refuseOpaque(value: unknown): void {
  if (typeof value !== 'object' || value === null || !isOpaque(value)) return;
  throw failure(
    'INVALID_VALUE',
    'this is a Proxy or a copy of a Map, a Set, a Date or a typed array, whose contents it cannot reach; store the original',
  );
}
