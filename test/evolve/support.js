import assert from 'node:assert/strict';
import * as eps from 'epserde';
import { failure } from '../support/errors.js';
import { LOADERS } from '../support/loaders.js';

export const evolve = true;
export const S = (fields, options) => eps.struct('t::S', fields, options);
export const E = (variants, options) => eps.enum('t::E', variants, options);

/** Unlike `deepEqual`, it minds the order of properties. */
export function assertSame(actual, expected) {
  assert.deepEqual(actual, expected);
  const keysOf = (value) => {
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return null;
    const parts = Symbol.iterator in value ? [...value].entries() : Object.entries(value);
    return Array.from(parts, ([key, part]) => [key, keysOf(part)]);
  };
  assert.deepEqual(keysOf(actual), keysOf(expected));
}

export async function assertEveryLoaderReads(type, file, expected, options = { evolve }) {
  for (const load of Object.values(LOADERS))
    assertSame(eps.toFull(await load(type, file, options)), expected);
}

export const bytesOf = (type, value) => type.serialize(value, { trailer: true });

/** Both kinds of copy, from bytes. */
export function assertReads(type, bytes, expected, options = { evolve }) {
  assertSame(type.deserializeFull(bytes, options), expected);
  assertSame(eps.toFull(type.deserializeEps(bytes, options)), expected);
}

export function assertRefused(type, bytes, message, options = { evolve }) {
  const check = failure('TYPE_HASH', { message, field: undefined });
  assert.throws(() => type.deserializeFull(bytes, options), check);
  assert.throws(() => type.deserializeEps(bytes, options), check);
}
