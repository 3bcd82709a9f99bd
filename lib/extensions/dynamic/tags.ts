// The encoding of values that no ordinary type fits. docs/format.md specifies it.

/** A tag below this is the length of a UTF-8 string that follows. */
export const SMALL_INTEGER = 0x80;
export const SMALL_INTEGERS = 64;

export const NULL = 0xc0;
export const FALSE = 0xc1;
export const TRUE = 0xc2;
export const INT32 = 0xc3;
export const FLOAT = 0xc4;
export const DATE = 0xc5;

// From here on, a tag is followed by a u32: the number of bytes of the value after it.
export const STRING = 0xc6;
export const UTF16 = 0xc7;
export const BIGINT = 0xc8;
export const NUMBERS = 0xc9;
export const ARRAY = 0xca;
export const OBJECT = 0xcb;
export const MAP = 0xcc;
export const SET = 0xcd;

export const SIZED_HEAD_BYTES = 5;

/** A count of this or more is this byte and then a u32. */
export const LONG_COUNT = 0xff;

/** An array or an object with more items than this records where every so many of them begin. */
export const SAMPLE_STRIDE = 16;

/** An object with more properties than this has a hash table. */
export const MAX_UNHASHED_PROPERTIES = 64;

export function sampleCount(tag: number, count: number): number {
  return (tag === ARRAY || tag === OBJECT) && count > SAMPLE_STRIDE
    ? Math.ceil(count / SAMPLE_STRIDE)
    : 0;
}
