// Which JavaScript values can be stored with no schema.

import { asNodeBuffer, isNodeBuffer } from '#platform';
import { Seq } from '../codec/seq/seq.js';
import { textOfUnits } from '../support/bytes.js';
import { failure, invalidValue, runtimeLimit } from '../support/errors.js';
import { OWN_TYPE, VIEW_OF } from '../support/marks.js';
import { isOpaque, refuseOpaque } from '../support/opaque.js';
import { describeValue, printable } from '../support/text.js';
import { typedArrayName } from '../support/typed-arrays.js';
import type { Description, ScalarName } from '../types/description.js';

/** The classes of typed array, with their items' type. A file numbers them in this order. */
export const ARRAY_ITEMS = {
  Uint8Array: 'u8',
  Uint16Array: 'u16',
  Uint32Array: 'u32',
  BigUint64Array: 'u64',
  Int8Array: 'i8',
  Int16Array: 'i16',
  Int32Array: 'i32',
  BigInt64Array: 'i64',
  Float32Array: 'f32',
  Float64Array: 'f64',
  Buffer: 'u8',
  Uint8ClampedArray: 'u8',
  Float16Array: 'u16',
} as const satisfies Record<string, ScalarName>;

export type ArrayName = keyof typeof ARRAY_ITEMS;

export const ARRAY_NAMES = /* @__PURE__ */ Object.keys(ARRAY_ITEMS) as ArrayName[];

export type ObjectKind = 'array' | 'object' | 'date' | 'map' | 'set' | ArrayName;

/** Whether the prototype is a built-in one of some realm, and not that of a subclass. */
function isBuiltIn(prototype: object): boolean {
  const parent: unknown = Object.getPrototypeOf(prototype);
  return parent !== null && Object.getPrototypeOf(parent) === null;
}

/** Whether a prototype is a plain object's, of any realm, or is empty and inherits no more than that. */
function addsNothing(prototype: object): boolean {
  const parent = Object.getPrototypeOf(prototype) as object | null;
  if (Object.hasOwn(prototype, 'constructor'))
    return parent === null && prototype.constructor?.name === 'Object';
  return Reflect.ownKeys(prototype).length === 0 && (parent === null || addsNothing(parent));
}

/** `undefined` for an object that would not come back as it is. */
export function kindOfObject(value: object): ObjectKind | undefined {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === Object.prototype) return 'object';
  if (Array.isArray(value))
    return prototype === Array.prototype || (prototype !== null && isBuiltIn(prototype))
      ? 'array'
      : undefined;
  if (prototype === null) return 'object';
  if (value instanceof Seq) return 'array';
  if (VIEW_OF in prototype) return prototype[VIEW_OF] as ObjectKind;
  const arrayName = typedArrayName(value) as ArrayName | undefined;
  if (arrayName !== undefined) {
    if (isNodeBuffer(value)) return 'Buffer';
    return className(value) === arrayName ? arrayName : undefined;
  }
  if (addsNothing(prototype)) return 'object';
  // Names tell the classes of another realm, which `instanceof` does not know.
  const name = Object.hasOwn(prototype, 'constructor') ? className(value) : undefined;
  if (!isBuiltIn(prototype) || Object.prototype.toString.call(value) !== `[object ${name}]`)
    return undefined;
  if (isOpaque(value)) return undefined;
  if (name === 'Date') return 'date';
  if (name === 'Map') return 'map';
  return name === 'Set' ? 'set' : undefined;
}

function className(value: object): string | undefined {
  const name: unknown = (Object.getPrototypeOf(value) as object | null)?.constructor?.name;
  return typeof name === 'string' && name !== '' ? name : undefined;
}

/** The type of an object that knows its own, as the structures of sux do. */
export function ownTypeOf(value: unknown): Description | undefined {
  const knowsIt = typeof value === 'object' && value !== null && OWN_TYPE in value;
  return knowsIt ? (value as { [OWN_TYPE](): Description })[OWN_TYPE]() : undefined;
}

/** Checks a value to be written. A type from `eps.typeOf` can be given any. */
export function expectKind<Value>(value: unknown, kind: ObjectKind, expected: string): Value {
  if (typeof value === 'object' && value !== null && kindOfObject(value) === kind)
    return value as Value;
  refuseOpaque(value);
  throw invalidValue(expected, value);
}

export function unstorable(value: unknown): Error {
  refuseOpaque(value);
  if (ownTypeOf(value) !== undefined) {
    return failure(
      'INVALID_VALUE',
      `this ${className(value as object)} lies inside irregular data, which cannot hold it; give all the values at its place one shape and one sux type, or store it through a type`,
    );
  }
  const name = typeof value === 'object' && value !== null ? className(value) : undefined;
  const what =
    name === undefined || name === 'Object'
      ? describeValue(value)
      : `an object of class ${printable(name, 60)}`;
  const cure =
    value === undefined
      ? 'use null, or leave the property out'
      : 'convert it to plain data, or store it through a type';
  return failure('INVALID_VALUE', `${what} cannot be stored here without a schema; ${cure}`);
}

export function cycle(): Error {
  return failure(
    'INVALID_VALUE',
    'the value holds itself here, and a cycle cannot be stored; use an index in place of the reference',
  );
}

/** A typed array of a class over bytes that are aligned for it. */
export function viewAs(name: ArrayName, bytes: ArrayBufferView): ArrayBufferView {
  if (name === 'Buffer') return asNodeBuffer(bytes);
  const { buffer, byteOffset, byteLength } = bytes;
  const arrayClass = (globalThis as unknown as Record<string, Uint8ArrayConstructor | undefined>)[
    name
  ];
  if (arrayClass === undefined)
    throw runtimeLimit(`this runtime has no ${name}; use Node 24 or later`);
  return new arrayClass(buffer, byteOffset, byteLength / arrayClass.BYTES_PER_ELEMENT);
}

/** The bigint that hex digits spell, after a minus if it is negative; `undefined` for other bytes. */
export function bigintOfHex(bytes: Uint8Array): bigint | undefined {
  const isNegative = bytes[0] === 0x2d;
  // V8's bigints have at most 2^30 bits.
  if (bytes.length - Number(isNegative) > 2 ** 28) return undefined;
  const digits = textOfUnits(bytes.subarray(Number(isNegative)));
  if (digits === '' || /[^\da-f]/.test(digits)) return undefined;
  return isNegative ? -BigInt(`0x${digits}`) : BigInt(`0x${digits}`);
}
