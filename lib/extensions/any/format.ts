// The constants of the encoding of `eps.any`. docs/format.md specifies it.
//
// A value is a tree of nodes. A node ends in its tag, and comes after the nodes of its parts. It names
// each part in a slot, whose word is the part itself where that is small.

// The two low bits of a word say what the rest of it is.
/** The distance back from the start of the slots to the end of a node. */
export const POINTER = 0;
/** A position in the table of shared strings. */
export const SHARED = 1;
/** An integer, with its sign in the lowest bit. */
export const INTEGER = 2;
/** Three bits of decimal places and an integer; or, with no places, one of the constants below. */
export const DECIMAL = 3;

export const UNDEFINED = (0 << 5) | DECIMAL;
export const NULL = (1 << 5) | DECIMAL;
export const FALSE = (2 << 5) | DECIMAL;
export const TRUE = (3 << 5) | DECIMAL;
export const EMPTY_STRING = (4 << 5) | DECIMAL;
export const EMPTY_ARRAY = (5 << 5) | DECIMAL;
export const EMPTY_OBJECT = (6 << 5) | DECIMAL;

// A tag below ARRAY is the length of a UTF-8 string. The next three add a slot's bytes, less one.
export const ARRAY = 0x80;
export const OBJECT = 0x88;
/** A list of over `PAGE_ITEMS`, whose slots point to shorter lists. */
export const BRANCH = 0x90;
export const DICTIONARY = 0x98;
export const MAP = 0x99;
export const SET = 0x9a;
export const STRING = 0xa0;
export const UTF16 = 0xa1;
export const BIGINT = 0xa2;
export const FLOAT = 0xa3;
export const DATE = 0xa4;
export const BINARY = 0xa5;
export const FLOATS = 0xb0;
export const FLOAT_ROWS = 0xb1;
/** Packed integers. The tag adds `ROWS`, four times the decimal places, and their bytes less one. */
export const DECIMALS = 0xc0;
export const ROWS = 0x20;

export const MAX_SLOT_BYTES = 6;
export const PAGE_ITEMS = 256;

/** The most numbers in each of a list's arrays, for them to be packed together. */
export const MAX_COLUMNS = 8;

/** The class of a `BINARY` node that is no typed array. Those are numbered as in `ARRAY_ITEMS`. */
export const ARRAY_BUFFER = 0x7f;

/** A longer key of a dictionary, Map or Set is not shared, which bounds the work of verifying. */
export const MAX_SHARED_KEY_UNITS = 256;

export const POWERS_OF_TEN: Float64Array = Float64Array.of(1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7);

/** The items of each part of a branch but its last. */
export function itemsPerPart(count: number): number {
  let items = PAGE_ITEMS;
  while (items * PAGE_ITEMS < count) items *= PAGE_ITEMS;
  return items;
}
