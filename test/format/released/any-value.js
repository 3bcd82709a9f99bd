// What trailer-1-any.eps holds, which `eps.any.store` wrote. Neither may ever change. It has every tag
// but those of the widest slots, which only a file of many megabytes or gigabytes needs.

const range = (length, make) => Array.from({ length }, (_, i) => make(i));

/** An integer for each width of a slot or of a packed number, from 1 to 4 bytes. */
const BY_WIDTH = [1, -301, 70_001, -100_000_001];
const packable = range(8, (places) => BY_WIDTH.map((digits) => digits / 10 ** places)).flat();

const CLASSES = [
  ...[Uint8Array, Uint16Array, Uint32Array, BigUint64Array, Int8Array, Int16Array, Int32Array],
  ...[BigInt64Array, Float32Array, Float64Array, Uint8ClampedArray],
];
const bytes = () => Uint8Array.from(range(16, (i) => 3 * i)).buffer;

const KEYS = ['a', '', 'é', '\udc00', 0, -1.5, NaN, 2n ** 70n, -1n, true, false, null, undefined];

export const everyTag = {
  words: [undefined, null, false, true, '', [], {}, 0, -7, 2 ** 29 - 1, 0.5, -0.0000001],
  strings: [...range(130, (length) => 'x'.repeat(length)), '\ufeffnév ✈ 😀', 'a\ud800'],
  leaves: [2n ** 64n, -255n, 0n, -0, NaN, -Infinity, Math.PI, 2 ** 40, new Date(1e12)],
  binary: [...CLASSES.map((Class) => new Class(bytes())), Buffer.from('raw'), bytes()],
  arrays: BY_WIDTH.map((number) => [number, null]),
  objects: BY_WIDTH.map((number) => ({ number })),
  oddKeys: { 7: 1, '': 2, ['__proto__']: 3, '\ud800': 4 },
  packed: [...packable, Math.E].map((number) => [number, 0]).concat(null),
  rows: [...packable, Math.E].map((number) => [[number, 0, number]]),
  branches: [range(257, () => 1), range(600, (i) => (i === 300 ? 'odd' : i / 4))],
  branchOfBranches: range(256 * 256 + 257, (i) => i % 101),
  shared: range(600, (i) => `név ${i % 300}`),
  keyLists: range(260, (i) => ({ [`k${i}`]: i })),
  dictionary: Object.fromEntries(range(300, (i) => [`k${i}`, i])),
  maps: [new Map(), new Map([[1, {}]]), new Map([...KEYS, [1]].map((key, i) => [key, i]))],
  sets: [new Set(), new Set(range(8, String)), new Set([{ a: 1 }, ...KEYS, new Date(5)])],
};
