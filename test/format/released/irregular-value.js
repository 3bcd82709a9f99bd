// The value of trailer-1-irregular.eps, which `eps.store` wrote at commit e1bc94d. With over 1,000
// irregular parts, that release left their typed arrays and hash tables misaligned.
const range = (length, make) => Array.from({ length }, (_, i) => make(i));

const parts = [
  ...range(3, (i) => new Float64Array(200).fill(i + 0.5)),
  ...range(2, () => Object.fromEntries(range(200, (i) => [`k${i}`, i % 2 ? i : 'even']))),
  new Map(range(200, (i) => [`k${i}`, i])),
];

export const IRREGULAR_VALUE = range(1001, (i) => ({ part: parts[i] ?? null }));
