// Looks at a value without running any of its code: no getter, proxy trap or overridden method.

import type * as Types from 'node:util/types';
import { HOLDINGS, type Holder, type Holdings, hiddenHolders } from '../holdings.js';
import { printable } from '../text.js';

let typesModule: typeof Types | undefined;

/** Loaded late, so that importing the library does not pay for it. */
export function types(): typeof Types {
  return (typesModule ??= process.getBuiltinModule('node:util/types'));
}

function ownValue(object: unknown, key: PropertyKey): unknown {
  if (Object(object) !== object || types().isProxy(object)) return undefined;
  return Object.getOwnPropertyDescriptor(object, key)?.value;
}

export interface ClassFacts {
  readonly name: string;
  readonly holdings: Holder[typeof HOLDINGS] | undefined;
}

export function factsOfClass(prototype: object | null): ClassFacts {
  let name: unknown;
  let holdings: unknown;
  for (let at = prototype; at !== null && !types().isProxy(at); at = Object.getPrototypeOf(at)) {
    const own = ownValue(ownValue(at, 'constructor'), 'name');
    if (typeof own === 'string') name ||= own;
    holdings ??= ownValue(at, HOLDINGS);
  }
  return {
    name: printable((name as string | undefined) || 'Object', 60),
    holdings: holdings as ClassFacts['holdings'],
  };
}

/** What is behind a proxy or a getter, if this library made it. */
export function hiddenHoldings(front: object): Holdings | undefined {
  return hiddenHolders.get(front)?.[HOLDINGS]();
}

export function byteLengthOf(buffer: ArrayBufferLike): number {
  const { prototype } = types().isSharedArrayBuffer(buffer) ? SharedArrayBuffer : ArrayBuffer;
  return Reflect.get(prototype, 'byteLength', buffer);
}

/** A property of a view as the built-in getter gives it. */
export function viewProperty<Name extends 'buffer' | 'byteOffset' | 'byteLength' | 'length'>(
  view: ArrayBufferView,
  name: Name,
): Uint8Array[Name] {
  if (!types().isDataView(view)) return Reflect.get(Uint8Array.prototype, name, view);
  try {
    const key: string = name === 'length' ? 'byteLength' : name;
    return Reflect.get(DataView.prototype, key, view) as Uint8Array[Name];
  } catch {
    // Over a detached buffer a typed array has no length, and a DataView throws.
    return 0 as Uint8Array[Name];
  }
}
