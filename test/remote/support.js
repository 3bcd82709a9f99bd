import assert from 'node:assert/strict';
import { crc32 } from 'node:zlib';
import * as eps from 'epserde';
import { openRemote } from 'epserde/remote';
import { spelled } from '../any/support.js';
import { bytesOf, u32 } from '../support/bytes.js';
import { splitFile, trailerFor } from '../support/trailer.js';

export const stored = (type, value) => type.serialize(value, { trailer: true });

/** A source in memory, which notes the ranges that it is asked for. */
export function sourceOf(bytes) {
  const ranges = [];
  const slice = async (start, end) => (ranges.push([start, end]), bytes.subarray(start, end));
  return { byteLength: bytes.length, slice, ranges };
}

/** The same file with the trailer of the first release, and perhaps with blocks of another size. */
export function resealed(file, blockBytes = 2 ** 16) {
  const { bare, sections } = splitFile(file);
  const sums = Array.from({ length: Math.ceil(bare.length / blockBytes) }, (_, block) =>
    u32(crc32(bare.subarray(block * blockBytes, (block + 1) * blockBytes))),
  );
  const { TYPE, INDX } = sections;
  const header = bare.subarray(0, eps.readHeader(file).byteLength);
  const SUMS = Buffer.concat([u32(blockBytes), ...sums]);
  return bytesOf(bare, trailerFor(header, bare.length, { SUMS, TYPE, ...(INDX && { INDX }) }));
}

const padded = (type) => eps.struct('test::Padded', [eps.string, type, eps.string]);

/**
 * The handle of a value that lies beyond what an open fetches, in the smallest blocks and with no cache.
 * `shift` moves it against the edges of the blocks. `expected` is a type to read it as.
 */
export async function openHard(type, value, shift = 0, expected = undefined) {
  const file = stored(padded(type), ['x'.repeat(70_000 + shift), value, 'x'.repeat(110_000)]);
  const options = { type: padded(expected ?? type), evolve: expected !== undefined, cacheBytes: 0 };
  const handle = (await openRemote(sourceOf(resealed(file, 512)), options)).at(1);
  return { handle, full: options.type.deserializeFull(file, { evolve: options.evolve })[1] };
}

const isList = (value) => Array.isArray(value) || ArrayBuffer.isView(value);

function keysOf(value) {
  if (isList(value) || value instanceof Map || value instanceof Set) return [...value.keys()];
  const isObject = typeof value === 'object' && value !== null;
  return isObject && Object.getPrototypeOf(value) === Object.prototype
    ? Object.keys(value)
    : undefined;
}

function partOf(value, key) {
  if (value instanceof Set) return key;
  return value instanceof Map ? value.get(key) : value[key];
}

const assertSame = (actual, expected) => assert.deepEqual(spelled(actual), spelled(expected));

/** Holds every call on a handle equal to a full copy, and then those on up to `width` of its parts. */
export async function assertMatches(handle, value, width = 3) {
  assertSame(await handle.value(), value);
  // A succinct structure has no parts to ask for.
  if (typeof value?.clone === 'function') return;
  assert.equal(await handle.at('no such key', 0).value(), undefined);
  const keys = keysOf(value);
  if (keys === undefined) return;
  assertSame(await handle.keys(), keys);
  assert.equal(await handle.length(), keys.length);
  if (isList(value)) {
    const third = Math.floor(value.length / 3);
    assertSame(await handle.slice(third, -1).value(), value.slice(third, -1));
    assertSame(await handle.slice(third).slice(1).at(0).value(), value[third + 1]);
    assertSame(await handle.at(-1).value(), value.at(-1));
    assert.equal(await handle.at(value.length).value(), undefined);
  }
  // No caller can name a key that is an object.
  const named = keys.filter((key) => Object(key) !== key);
  const count = Math.min(width, named.length);
  for (let i = 0; i < count; i++) {
    const key = named[Math.round((i * (named.length - 1)) / Math.max(1, count - 1))];
    await assertMatches(handle.at(key), partOf(value, key), width);
  }
}
