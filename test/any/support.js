import assert from 'node:assert/strict';
import * as eps from 'epserde';
import * as fc from 'fast-check';
import { dictionary, range } from '../schemaless/values.js';

/** Each way to open bytes, all of which must give the same value. */
export const VIEWS = {
  lazy: (bytes) => eps.any.deserializeEps(bytes),
  readOnly: (bytes) => eps.any.deserializeEps(bytes, { readOnly: true }),
};
export const READERS = { full: (bytes) => eps.any.deserializeFull(bytes), ...VIEWS };

export const copyOf = (value) => eps.any.deserializeFull(eps.any.serialize(value));

export function verify(bytes) {
  eps.verify(bytes, { type: eps.any, acceptStructureOnly: true });
}

/** A value in a form whose comparison also minds the order of keys, and is the same in every Node. */
export function spelled(value) {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return Array.from(value, spelled);
  if (value instanceof Date) return { date: value.getTime() };
  if (value instanceof Map) return { map: [...value].map(spelled) };
  if (value instanceof Set) return { set: [...value].map(spelled) };
  if (value instanceof ArrayBuffer || ArrayBuffer.isView(value)) return value;
  return { object: Object.entries(value).map(spelled), prototype: Object.getPrototypeOf(value) };
}

export function assertSame(actual, expected) {
  assert.deepEqual(spelled(actual), spelled(expected));
}

/** Stores a value, verifies it and reads it in every way. It gives the bytes. */
export function assertRoundTrip(value, expected = value) {
  const bytes = eps.any.serialize(value);
  verify(bytes);
  const wanted = spelled(expected);
  for (const read of Object.values(READERS)) assert.deepEqual(spelled(read(bytes)), wanted);
  return bytes;
}

export const nest = (depth, inner, wrap) => range(depth, Number).reduce(wrap, inner);

/** Something of every kind, in containers that are small, lazy, paged and hashed. */
export const everything = () => ({
  leaves: [undefined, null, true, false, -0, NaN, -Infinity, 7, -1.25, 2 ** 40, -(2n ** 70n), 0n],
  texts: ['', 'a', 'é😀', '\ufeff', '\ud800x', 'long '.repeat(40), 'a'],
  date: new Date(1e12),
  binary: [Float64Array.of(1.5, -2), Buffer.from('raw'), Uint8Array.of(1, 2, 3).buffer],
  rows: range(300, (i) => ({ id: i, name: `row ${i}`, ...(i % 3 && { at: [i / 4, -i] }) })),
  byKey: dictionary(300, (i) => (i % 2 ? i : [`${i}`])),
  map: new Map(range(40, (i) => [i % 2 ? i : `key ${i}`, { i }])),
  set: new Set(range(40, (i) => `member ${i}`)),
  empty: [[], {}, new Map(), new Set()],
});

export const keys = fc.oneof(
  fc.constantFrom('a', 'b', 'id', '', '0', '1', '10', '-1', '01', 'k1', 'k299', '\0', '\udc00'),
  fc.constantFrom('__proto__', 'constructor', 'length', 'toString', 'toJSON', 'next', 'size'),
);

export const primitives = fc.oneof(
  keys,
  fc.constantFrom(undefined, null, true, false, NaN, -0, 'x'.repeat(60), 'é'.repeat(4200)),
  fc.string({ unit: 'binary', maxLength: 5 }),
  fc.integer({ min: -3, max: 300 }),
  fc.integer().map((digits) => digits / 1000),
  fc.double(),
);

/** Arrays and objects around `leaves`, and with `extras` Maps and Sets too. A few are long. */
export function valuesAround(leaves, { extras }) {
  const sizes = fc.constantFrom(9, 30, 256, 257, 300);
  return fc.letrec((tie) => {
    const list = (item) => fc.array(item, { maxLength: 5 });
    const long = fc
      .tuple(sizes, fc.array(fc.oneof(leaves, list(leaves)), { minLength: 1, maxLength: 3 }))
      .map(([size, items]) => range(size, (i) => items[i % items.length]));
    const items = fc.oneof({ arbitrary: list(tie('value')), weight: 4 }, long);
    const pairs = (key) =>
      fc.oneof(
        { arbitrary: list(fc.tuple(key, tie('value'))), weight: 4 },
        long.map((values) => values.map((value, i) => [i % 5 ? `k${i}` : i, value])),
      );
    const maps = pairs(fc.oneof(primitives, list(leaves))).map((entries) => new Map(entries));
    return {
      container: fc.oneof(
        items,
        pairs(keys).map(Object.fromEntries),
        ...(extras
          ? [
              fc.oneof(
                maps,
                maps.map((map) => new Set(map.keys())),
              ),
            ]
          : []),
      ),
      value: fc.oneof({ maxDepth: 3 }, leaves, { arbitrary: tie('container'), weight: 2 }),
    };
  }).container;
}

export const anyValues = valuesAround(
  fc.oneof(
    { arbitrary: primitives, weight: 8 },
    fc.oneof(fc.bigInt(), fc.date({ noInvalidDate: true }), fc.int16Array({ maxLength: 3 })),
  ),
  { extras: true },
);
