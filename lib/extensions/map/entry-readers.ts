// Ways to read an entry of a stored map that make less than all of it.

import type { Input } from '../../codec/bytes/input.js';
import type { Reader } from '../../codec/read/generate-reader.js';
import { readString } from '../../codec/read/read-string.js';
import { epsReaderOf } from '../../codec/read/read.js';
import { getLength } from '../../codec/shape/scalars.js';
import type { RecordShape } from '../../codec/shape/shape.js';
import { skipperOf } from '../../codec/walk/skip.js';
import { within } from '../../support/errors.js';

/** What a look-up gives for an absent key, since a transform can make a value `undefined`. */
export const ABSENT: unique symbol = Symbol('absent');

/** A key that is looked up, and where its bytes are. */
export interface Query {
  readonly key: unknown;
  readonly view: DataView;
  readonly start: number;
  readonly end: number;
  /** If false, the value is not decoded, and is given as `undefined`. */
  readonly wantsValue: boolean;
}

export type MatchReader = (input: Input, query: Query) => unknown;

/** Reads the key of an entry, and moves past its value. */
export function keyReader({ members: [key, value] }: RecordShape): Reader {
  const [readKey, skipValue] = [epsReaderOf(key!.shape), skipperOf(value!.shape)];
  return (input) => {
    let part = 'key';
    try {
      const found = readKey(input);
      part = 'value';
      skipValue(input);
      return found;
    } catch (error) {
      throw within(error, part);
    }
  };
}

/** Moves past the next string if it has the query's bytes and lies in the input's window. */
function skipIfEqual(input: Input, { view: wanted, start, end }: Query): boolean {
  const { view, pos } = input;
  const size = end - start;
  const at = pos + 8;
  if (size > input.end - at || getLength(view, pos) !== size) return false;
  let i = 0;
  for (; i + 4 <= size; i += 4) {
    if (view.getInt32(at + i, true) !== wanted.getInt32(start + i, true)) return false;
  }
  for (; i < size; i++) if (view.getUint8(at + i) !== wanted.getUint8(start + i)) return false;
  input.pos = at + size;
  return true;
}

/** Reads the value of an entry if its string key is the query's, and otherwise gives `ABSENT`. */
export function matchReader({ members: [, value] }: RecordShape): MatchReader {
  const [readValue, skipValue] = [epsReaderOf(value!.shape), skipperOf(value!.shape)];
  return (input, query) => {
    let part = 'key';
    try {
      const isKey = skipIfEqual(input, query) || readString(input) === query.key;
      part = 'value';
      if (isKey && query.wantsValue) return readValue(input);
      skipValue(input);
      return isKey ? undefined : ABSENT;
    } catch (error) {
      throw within(error, part);
    }
  };
}
