// Makes the descriptions of Rust's built-in types, refusing what Rust would.

import { failure } from '../support/errors.js';
import { describeValue } from '../support/text.js';
import type {
  Conversion,
  Description,
  RangeName,
  Scalar,
  ScalarName,
  StandardEnumName,
} from './description.js';
import { recordExtent } from './extent.js';
import { isIntegerName, isNullable, isZeroCopy } from './properties.js';
import { valueTypeName } from './type-name.js';

const MAX_TUPLE_LENGTH = 12;

export function refuse(reason: string): never {
  throw failure('INVALID_TYPE', reason);
}

/** Freezes a new description, if it is within the limits. */
export function freezeType<Type extends Description>(type: Type): Type {
  recordExtent(type);
  return Object.freeze(type);
}

/** A built-in type with its parts converted. A struct or an enum is left as it is. */
export function withBuiltInParts(
  type: Description,
  convert: (part: Description) => Description,
): Description {
  if ('item' in type) return freezeType({ ...type, item: convert(type.item) });
  return 'args' in type ? freezeType({ ...type, args: type.args.map(convert) }) : type;
}

export const UNIT: Description = freezeType({ kind: 'unit' });
export const RANGE_FULL: Description = freezeType({ kind: 'rangeFull' });

export function defineScalar(name: ScalarName, asNumber: boolean = false): Scalar {
  if (asNumber && (name === 'bool' || name === 'char')) refuse(`${name} is not a number type`);
  return freezeType({ kind: 'scalar', name, nonZero: false, asNumber });
}

export function defineNonZero(integer: Description): Scalar {
  if (integer.kind !== 'scalar' || !isIntegerName(integer.name) || integer.nonZero) {
    refuse(`nonZero takes a plain integer type, got ${valueTypeName(integer)}`);
  }
  return freezeType({ ...integer, nonZero: true });
}

export function defineString(boxed: boolean): Description {
  return freezeType({ kind: 'string', boxed });
}

export function defineVec(item: Description, boxed: boolean = false): Description {
  return freezeType({ kind: 'vec', item, boxed });
}

export function defineArray(item: Description, length: number): Description {
  if (!Number.isSafeInteger(length) || length < 0) {
    refuse(`an array's length must be a whole number, got ${describeValue(length)}`);
  }
  return freezeType({ kind: 'array', item, length: Math.abs(length) });
}

export function defineTuple(item: Description, length: number): Description {
  if (!Number.isInteger(length) || length < 1 || length > MAX_TUPLE_LENGTH) {
    refuse(
      `a tuple has 1 to ${MAX_TUPLE_LENGTH} members of one type, as in tuple(T, 2), got ${describeValue(length)}; for different types, use a tuple struct`,
    );
  }
  if (!isZeroCopy(item)) {
    refuse(
      `a tuple's members must be zero-copy, and ${valueTypeName(item)} is not; use an array or a tuple struct`,
    );
  }
  return freezeType({ kind: 'tuple', item, length });
}

export function defineRange(name: RangeName, item: Description): Description {
  return freezeType({ kind: 'range', name, item });
}

export function defineStandardEnum(name: StandardEnumName, args: Description[]): Description {
  const count = name === 'Option' || name === 'Bound' ? 1 : 2;
  if (args.length !== count) refuse(`${name} takes ${count} type arguments, got ${args.length}`);
  return freezeType({ kind: 'standardEnum', name, args: Object.freeze(args) });
}

export function definePhantom(item: Description): Description {
  return freezeType({ kind: 'phantom', item });
}

export function defineMarker(name: string, args: Description[] = []): Description {
  return freezeType({ kind: 'marker', name, args: Object.freeze(args) });
}

export function defineTransform(
  item: Description,
  conversion: Conversion,
  nullable: boolean = isNullable(item),
): Description {
  if (typeof conversion.decode !== 'function' || typeof conversion.encode !== 'function') {
    refuse('transform takes { decode, encode }, both functions; only encode may be left out');
  }
  return freezeType({ ...conversion, kind: 'transform', item, nullable });
}
