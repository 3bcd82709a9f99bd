// The type `eps.any`. Its code is loaded when a value is first written or read.

import { Type } from '../../api/type.js';
import { defineAny } from './index.js';

/** The class of {@link any}. */
class TypeOfAnyValue extends Type<unknown, unknown, unknown, false> {
  as<Value>(): Type<Value, Value, Value, false> {
    return this as Type<unknown, unknown, unknown, false> as Type<Value, Value, Value, false>;
  }
}

// The type is spelled out, so that a user's declarations can name it.
/**
 * Any value that `JSON.stringify` takes, and bigints, Dates, Maps, Sets and typed arrays too. An ε-copy
 * behaves as the parsed value does, and reads only the parts that are used.
 */
export const any: Type<unknown, unknown, unknown, false> & {
  /** The same type, whose values TypeScript takes to be `Value`. That is the caller's word, and is not checked. */
  as<Value>(): Type<Value, Value, Value, false>;
} = new TypeOfAnyValue(defineAny);
