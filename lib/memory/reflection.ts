// Looks at a value without running any of its code: no getter, proxy trap or overridden method.
// Outside Node, a proxy cannot be told from its target, so its traps do run.

import { isProxy } from '#platform';
import {
  FOOTPRINT,
  type HasFootprint,
  type Footprint,
  hiddenFootprints,
} from '../support/footprint.js';
import { printable } from '../support/text.js';
import { typedArrayName } from '../support/typed-arrays.js';

function ownValue(object: unknown, key: PropertyKey): unknown {
  if (Object(object) !== object || isProxy(object as object)) return undefined;
  return Object.getOwnPropertyDescriptor(object, key)?.value;
}

export interface ClassFacts {
  readonly name: string;
  readonly footprint: HasFootprint[typeof FOOTPRINT] | undefined;
}

export function factsOfClass(prototype: object | null): ClassFacts {
  let name: unknown;
  let footprint: unknown;
  for (let at = prototype; at !== null && !isProxy(at); at = Object.getPrototypeOf(at)) {
    const own = ownValue(ownValue(at, 'constructor'), 'name');
    if (typeof own === 'string') name ||= own;
    footprint ??= ownValue(at, FOOTPRINT);
  }
  return {
    name: printable((name as string | undefined) || 'Object', 60),
    footprint: footprint as ClassFacts['footprint'],
  };
}

/** What is behind a proxy or a getter, if this library made it. */
export function hiddenFootprint(front: object): Footprint | undefined {
  return hiddenFootprints.get(front)?.[FOOTPRINT]();
}

export function byteLengthOf(buffer: ArrayBufferLike): number {
  try {
    return Reflect.get(ArrayBuffer.prototype, 'byteLength', buffer);
  } catch {
    // The buffer is shared, and a browser may hide the class SharedArrayBuffer.
    return new DataView(buffer).byteLength;
  }
}

/** A property of a view as the built-in getter gives it. */
export function viewProperty<Name extends 'buffer' | 'byteOffset' | 'byteLength' | 'length'>(
  view: ArrayBufferView,
  name: Name,
): Uint8Array[Name] {
  if (typedArrayName(view) !== undefined) return Reflect.get(Uint8Array.prototype, name, view);
  try {
    const key: string = name === 'length' ? 'byteLength' : name;
    return Reflect.get(DataView.prototype, key, view) as Uint8Array[Name];
  } catch {
    // Over a detached buffer a typed array has no length, and a DataView throws.
    return 0 as Uint8Array[Name];
  }
}
