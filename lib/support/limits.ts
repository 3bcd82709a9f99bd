// docs/errors.md lists these for users.

import { failure } from './errors.js';

/** Levels of types inside types. */
export const MAX_TYPE_DEPTH = 128;

/** Parts of one type, a shared part counted at each use, as hashing it does. */
export const MAX_TYPE_PARTS = 100_000;

/** Characters of the names of those parts, with their arguments, and of their fields and variants. */
export const MAX_TYPE_CHARACTERS = 2 ** 22;

/** Generic arguments of one struct or enum. */
export const MAX_GENERICS = 64;

/** Characters of one identifier. */
export const MAX_IDENTIFIER_LENGTH = 1024;

/** Characters of a type's path, `crate::module::Name`. */
export const MAX_PATH_LENGTH = 4096;

/** Bytes of the type name in a header. */
export const MAX_TYPE_NAME_BYTES = 2 ** 20;

/** Values that take no bytes, beyond one for each byte before them: they cost memory all the same. */
export const MAX_EMPTY_VALUES = 2 ** 20;

/** Items of a JavaScript array. V8 ends the process when one grows not far past this. */
export const MAX_ARRAY_LENGTH = 100_000_000;

/** Keys of a JavaScript object. Past 2^23, V8 numbers all of them anew for each that is added. */
export const MAX_OBJECT_KEYS = 8_000_000;

/** V8's limit on the keys of a `Map` or a `Set`. */
export const MAX_MAP_SIZE = 2 ** 24;

/** Bytes of the type's description in a trailer. */
const MAX_TYPE_TEXT_BYTES = 2 ** 22;

/** Levels of arrays and objects in an irregular part of a value that is stored with no schema. */
export const MAX_VALUE_DEPTH = 2 ** 18;

/** The same in the whole value, whose irregular parts may lie inside a type. */
export const MAX_WHOLE_DEPTH: number = MAX_VALUE_DEPTH + MAX_TYPE_DEPTH;

/** The same in `eps.any`. Its full copies are made by calls, which the usual stack has room for. */
export const MAX_ANY_DEPTH = 1000;

export function valueTooDeep(limit: number = MAX_VALUE_DEPTH): Error {
  return failure('LIMIT', `the value nests deeper than the limit of ${limit} levels`);
}

function checkCount(count: number, noun: string, limit: number, rest: string): void {
  if (count > limit)
    throw failure('LIMIT', `${count} ${noun} pass the limit of ${limit} for ${rest}`);
}

export function checkArrayLength(length: number): void {
  checkCount(length, 'items', MAX_ARRAY_LENGTH, 'an array; map the file and read them one by one');
}

export function checkObjectSize(keys: number): void {
  checkCount(keys, 'keys', MAX_OBJECT_KEYS, 'an object; open the file with mmap');
}

export function checkMapSize(keys: number): void {
  checkCount(keys, 'keys', MAX_MAP_SIZE, 'a Map or a Set; open the file with mmap');
}

export function checkTypeTextSize(bytes: number): void {
  if (bytes <= MAX_TYPE_TEXT_BYTES) return;
  throw failure(
    'LIMIT',
    `the type's description takes ${bytes} bytes, past the limit of ${MAX_TYPE_TEXT_BYTES}`,
  );
}
