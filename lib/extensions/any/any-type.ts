// The type `eps.any`. Its code is loaded when a value is first written or read.

import { Type } from '../../api/type.js';
import { defineScalar, defineTransform, defineVec } from '../../types/define.js';
import { defineStruct } from '../../types/derive.js';
import type { Description } from '../../types/description.js';
import { OWN_CRATE } from '../../types/identifier.js';
import { copyAny, verifyAny, viewAny } from './index.js';
import { encodeAny, valuesInside } from './write.js';

export const ANY: Description = defineTransform(
  defineStruct(`${OWN_CRATE}::Any`, {
    fields: [{ key: 'words', type: defineVec(defineScalar('u64')) }],
    positional: false,
  }),
  {
    role: 'any',
    encode: encodeAny,
    decode: copyAny,
    view: viewAny,
    verify: verifyAny,
    nested: valuesInside,
    label: 'Any',
    encodedLength: () => undefined,
    typeScript: () => 'unknown',
    definedBy: { name: 'any' },
  },
  false,
);

/** The class of {@link any}. */
class TypeOfAnyValue extends Type<unknown, unknown, unknown, false> {
  /** The same type, whose values TypeScript takes to be `Value`. That is the caller's word, and is not checked. */
  as<Value>(): Type<Value, Value, Value, false> {
    return this as Type<unknown, unknown, unknown, false> as Type<Value, Value, Value, false>;
  }
}

/**
 * Any value that `JSON.stringify` takes, and bigints, Dates, Maps, Sets and typed arrays too. An ε-copy
 * behaves as the parsed value does, and reads only the parts that are used.
 */
export const any: TypeOfAnyValue = new TypeOfAnyValue(ANY);
