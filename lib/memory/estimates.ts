// What 64-bit V8 takes for its values, without pointer compression, as in Node's own builds.

const WORD = 8;
const OBJECT_HEAD = 3 * WORD;
const STORE_HEAD = 2 * WORD;

/** With more properties, an object is taken to be a hash table. */
export const MAX_FIELDS = 127;

/** V8 keeps a typed array of this size on its own heap, until someone asks for its buffer. */
export const INLINE_VIEW_BYTES = 64;

export const BOXED_NUMBER_BYTES = 2 * WORD;
export const DATE_BYTES = 14 * WORD;
export const VIEW_BYTES = 12 * WORD;
export const BUFFER_BYTES = 11 * WORD;
/** A `Seq`, a stored map, a `MemCase` or a succinct structure, without what it refers to. */
export const HANDLE_BYTES = 12 * WORD;

function inWords(bytes: number): number {
  return Math.ceil(bytes / WORD) * WORD;
}

function capacityFor(count: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(4, count)));
}

export function numberBytes(value: number): number {
  return Object.is(value, value | 0) ? 0 : BOXED_NUMBER_BYTES;
}

export function bigintBytes(value: bigint): number {
  if (value === 0n) return STORE_HEAD;
  const size = value < 0n ? -value : value;
  return STORE_HEAD + (size >> 64n === 0n ? WORD : inWords(size.toString(16).length / 2));
}

export function stringBytes(text: string): number {
  const isWide = /[\u0100-\uffff]/.test(text);
  // There is one copy of the empty string, and of each Latin-1 character.
  if (text.length <= 1 && !isWide) return 0;
  return STORE_HEAD + inWords(isWide ? 2 * text.length : text.length);
}

export function inlineViewBytes(byteLength: number): number {
  return VIEW_BYTES + BUFFER_BYTES + STORE_HEAD + inWords(byteLength);
}

/** An array with no spare capacity. What `push` has left unused cannot be seen from JavaScript. */
export function arrayBytes(length: number): number {
  return OBJECT_HEAD + WORD + (length === 0 ? 0 : STORE_HEAD + WORD * length);
}

/** A hash table of properties or of scattered items, without its keys and values. */
export function dictionaryBytes(count: number): number {
  return OBJECT_HEAD + 8 * WORD + 3 * WORD * capacityFor(1.5 * count);
}

/** The names of the fields are shared by all objects of one shape, and are not counted. */
export function objectBytes(fields: number): number {
  return OBJECT_HEAD + WORD * (fields === 0 ? 4 : fields);
}

/** A `Map`, with two words an entry, or a `Set`, with one. Each entry has a link and half a bucket. */
export function tableBytes(size: number, wordsPerEntry: 1 | 2): number {
  return 9 * WORD + (wordsPerEntry + 1.5) * WORD * capacityFor(size);
}
