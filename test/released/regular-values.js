// Values whose inferred types Rust programs may have declared. inferred-types.json has what the
// release at commit e1bc94d gave each. Rows may be added to both, and never changed.
import { BitVec, EliasFano, RearCodedList } from 'epserde/sux';

const range = (length, make) => Array.from({ length }, (_, i) => make(i));
const dictionary = (size, make) => Object.fromEntries(range(size, (i) => [`key${i}`, make(i)]));

/** `pack` is given these too. */
export const JSON_VALUES = {
  null: null,
  boolean: true,
  string: 'text',
  'no items': [],
  'no fields': {},
  u8: [0, 255],
  i8: [-128, 127],
  u16: [256],
  i16: [-129],
  u32: [65_536],
  i32: [-32_769],
  u64: [2 ** 32],
  i64: [-(2 ** 31) - 1],
  f64: [1, 0.5],
  strings: range(500, (i) => `string number ${i}`),
  'one-letter strings': range(500, () => 'a'),
  nullable: [1, null],
  matrix: range(40, (i) => range(40, (j) => i * j)),
  tuples: range(100, (i) => [`word number ${i}`, i, i % 2 === 0]),
  rows: range(300, (i) => ({ id: i, name: `name ${i}`, score: i / 7, tags: ['red', 'green'] })),
  'optional keys': range(300, (i) => ({ id: i, ...(i % 3 ? { note: `note ${i}` } : {}) })),
  'nullable fields': range(300, (i) => ({ identifier: i, parent: i % 2 ? null : { depth: i } })),
  'odd keys': { type: 1, 'last-seen': 2, last_seen: 3, '1st': 4, self: 5, größe: 6, '': 7 },
  'keys that are type names': { map: { a: 1 }, option: { b: 2 }, vec: { c: 3 }, root: { d: 4 } },
  '32 keys': dictionary(32, Number),
  '33 keys': dictionary(33, (i) => `the value of number ${i}`),
  'a dictionary of rows': dictionary(1000, (i) => ({ frequency: i, meaning: `meaning ${i}` })),
  'keys in two orders': [
    { a: 1, b: 2 },
    { b: 3, a: 4 },
  ],
  GeoJSON: {
    type: 'FeatureCollection',
    features: range(100, (i) => ({
      type: 'Feature',
      properties: { name: `place ${i}`, population: 1000 * i },
      geometry: { type: 'LineString', coordinates: range(5, (j) => [i / 7, j / 3]) },
    })),
  },
};

const ARRAYS = [Uint8Array, Uint16Array, Uint32Array, BigUint64Array, Uint8ClampedArray];
ARRAYS.push(Int8Array, Int16Array, Int32Array, BigInt64Array, Float32Array, Float64Array);

export const OTHER_VALUES = {
  ...Object.fromEntries(ARRAYS.map((Numbers) => [Numbers.name, new Numbers(3)])),
  Buffer: Buffer.from('bytes'),
  Date: [new Date(0)],
  'bigints of i64': [-1n],
  'bigints of u64': [2n ** 63n],
  'bigints of i128': [2n ** 64n],
  'bigints of u128': [2n ** 127n],
  'a Map from strings': new Map(range(20, (i) => [`key${i}`, { count: i }])),
  'a Map from integers': new Map(range(20, (i) => [1000 * i, `value ${i}`])),
  'a Map from bigints': new Map([[1n, 0.5]]),
  'a Set': new Set(['a', 'b']),
  embeddings: { titles: ['Dune', 'Emma'], vectors: range(2, () => new Float32Array(384)) },
  sux: {
    bits: BitVec.from([true, false]),
    offsets: EliasFano.from([0, 40, 95]),
    words: RearCodedList.from(['a', 'ab']),
  },
};
