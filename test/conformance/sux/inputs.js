// The plain data that both sides build from. Rust gets it as text: a parameter, then a line an item.
import { bitsOfRuns, byBytes, seeded } from '../../sux/plain-data.js';

function runs(seed, pairs, longestZeros, longestOnes) {
  const below = seeded(seed);
  return Array.from({ length: 2 * pairs }, (_, i) => 1 + below(i % 2 ? longestOnes : longestZeros));
}

const bits = (runLengths) => {
  const plain = bitsOfRuns(runLengths);
  return { ...plain, lines: [plain.length, ...plain.borders] };
};

/** Narrow spans, and for both ones and zeros wide ones that spill. */
const uneven = [
  ...runs(2, 700, 3, 3),
  66_000,
  1,
  ...runs(3, 700, 3, 3),
  1,
  66_000,
  ...runs(4, 60, 3, 3),
];

export const BITS = {
  empty: bits([0]),
  small: bits(runs(1, 900, 4, 4)),
  uneven: bits(uneven),
  zeros: bits([70_000]),
  ones: bits([0, 70_000]),
  single: bits([0, 1]),
  few: bits([1, 2, 1, 7]),
  sparse: bits(runs(5, 5000, 600, 1)),
  dense: bits(runs(6, 5000, 1, 600)),
  'very-sparse': bits(runs(7, 300, 200_000, 2)),
  // One record that spans exactly as much as 16-bit distances cover, or a bit less or more.
  ...Object.fromEntries(
    [65_535, 65_536, 65_537].map((span) => [`span-${span}`, bits([0, 90, span - 91, 1])]),
  ),
};

/**
 * The widest span needs over 2^32 bits, and so half a gigabyte. The gap comes just before a sample of
 * the Fixed selectors, which would otherwise scan it for hundreds of queries.
 */
export const HUGE_BITS = {
  huge: bits([...runs(8, 9 * 256 - 1, 3, 1), 2 ** 32 + 5, 1, ...runs(9, 2500, 3, 2), 70_000, 3]),
};

export function numbers(parameter, values) {
  return { parameter, values, lines: [parameter, ...values] };
}

function fields(bitWidth, length) {
  const below = seeded(bitWidth);
  const random = () => (BigInt(below(2 ** 32)) << 32n) | BigInt(below(2 ** 32));
  return numbers(
    bitWidth,
    Array.from({ length }, () => BigInt.asUintN(bitWidth, random())),
  );
}

export const FIELDS = {
  empty: fields(5, 0),
  small: fields(13, 100),
  ...Object.fromEntries(
    [0, 1, 32, 33, 53, 59, 64].map((width) => [`width-${width}`, fields(width, 70)]),
  ),
};

export const narrowFields = (wordBits) => ({
  empty: fields(2, 0),
  small: fields(wordBits - 6, 301),
  'width-0': fields(0, 70),
  full: fields(wordBits, 71),
});

export function narrowValues(wordBits) {
  const largest = 2n ** BigInt(wordBits) - 1n;
  const values = Array.from({ length: 37 }, (_, i) => (largest * BigInt(i * i)) / 1296n);
  return { empty: numbers(0n, []), small: numbers(largest, values) };
}

function sums(steps, slack) {
  let sum = 0n;
  const values = steps.map((gap) => (sum += BigInt(gap)));
  return numbers(sum + slack, values);
}

function gaps(seed, length, longest) {
  const below = seeded(seed);
  return Array.from({ length }, () => below(longest));
}

export const VALUES = {
  empty: numbers(0n, []),
  small: sums(gaps(1, 300, 200), 77n),
  largest: numbers(2n ** 64n - 1n, [0n, 5n, 2n ** 53n - 1n, 2n ** 53n, 2n ** 63n, 2n ** 64n - 1n]),
  'bounded-empty': numbers(100n, []),
  single: numbers(0n, [0n]),
  repeats: sums(gaps(2, 9000, 2), 0n),
  clustered: sums([...gaps(3, 5000, 3), 2 ** 40, ...gaps(4, 5000, 3)], 1n),
};

function strings(ratio, items) {
  return { ratio, items, lines: [ratio, ...items] };
}

function words(seed, length) {
  const below = seeded(seed);
  const letters = ['a', 'b', 'c', 'é', 'è', '\uffee', '😀'];
  const word = () =>
    Array.from({ length: below(7) }, () => letters[below(letters.length)]).join('');
  return Array.from({ length }, word);
}

/** Lengths and drops around the borders of both integer codes. */
const longWords = (lengths) =>
  lengths.flatMap((length, i) => [`~${i}${'x'.repeat(length)}`, `~${i}y`]);

export const SORTED = {
  empty: strings(8, []),
  small: strings(8, [...words(1, 150), ...longWords([127, 128, 256, 300])].toSorted(byBytes)),
  long: strings(5, longWords([16_511, 16_512, 70_000, 2_113_664])),
  'ratio-1': strings(1, words(2, 50).toSorted(byBytes)),
};

export const UNSORTED = { small: strings(4, words(3, 100)) };
