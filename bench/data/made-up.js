// Made-up data. Each item is a function of its position, so any answer can be checked without a file.

/** Scatters a 32-bit integer. The Rust peer has the same function. */
export function scatter(seed) {
  let bits = Math.imul(seed + 1, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
  return (bits ^ (bits >>> 13)) >>> 0;
}

/** Quarters add up exactly, in any order. */
export const numberAt = (index) => (index & 0xffff) + 0.25;

const WORDS =
  'ash birch cedar elm fir hawthorn juniper larch maple oak pine rowan sycamore willow yew'.split(
    ' ',
  );

export const wordAt = (index) => WORDS[scatter(index) % WORDS.length];

/** ASCII, about 13 bytes. */
export const stringAt = (index) => `${wordAt(index)}-${(scatter(index) >>> 2).toString(36)}`;

export const listAt = (index) =>
  Array.from({ length: 1 + (scatter(index) % 7) }, (_, k) => (index + k) % 1000);

/** Sorted, with long shared prefixes. */
export function urlAt(index) {
  const [site, page] = [Math.floor(index / 500), index % 500];
  return `https://www.s${String(site).padStart(6, '0')}.example/${wordAt(site)}/${100 + page}/${stringAt(index)}.html`;
}

/** Distinct, and in no order: an odd multiplier permutes the 32-bit integers. */
export const integerKeyAt = (index) => Math.imul(index, 0x9e3779b1) >>> 0;

/** Distinct and sorted. */
export const stringKeyAt = (index) => `user:${(36 ** 6 + 7 * index).toString(36)}`;

export function* itemsOf(count, itemAt) {
  for (let i = 0; i < count; i++) yield itemAt(i);
}

export function filled(TypedArray, count, itemAt) {
  const array = new TypedArray(count);
  for (let i = 0; i < count; i++) array[i] = itemAt(i);
  return array;
}

/** `count` numbers, 1 MiB at a time. */
export function* numberChunks(count) {
  const length = 2 ** 17;
  for (let from = 0; from < count; from += length) {
    const chunk = new Float64Array(Math.min(length, count - from));
    for (let i = 0; i < chunk.length; i++) chunk[i] = numberAt(from + i);
    yield chunk;
  }
}

export const QUERY_COUNT = 500_000;

/** Random positions below `range`. The Rust peer makes the same ones. */
export const randomQueries = (range, count = QUERY_COUNT) =>
  filled(Uint32Array, count, (i) => scatter(i) % range);

/** V8 keeps a concatenation as a tree of parts. Data that came from outside is flat, like this. */
export const asParsed = (value) => JSON.parse(JSON.stringify(value));

export function flatStrings(count, itemAt) {
  const strings = [];
  for (let from = 0; from < count; from += 10_000) {
    const length = Math.min(10_000, count - from);
    strings.push(...asParsed(Array.from({ length }, (_, i) => itemAt(from + i))));
  }
  return strings;
}
