// What `eps.any` stores an object as. It follows `JSON.stringify`, and keeps more.

import { Seq } from '../../codec/seq/seq.js';
import { isAsyncSource } from '../../codec/write/item-source.js';
import { failure } from '../../support/errors.js';
import { SizedIterable, isIterable } from '../../support/iterables.js';
import { refuseOpaque } from '../../support/opaque.js';
import { describeValue } from '../../support/text.js';
import { typedArrayName } from '../../support/typed-arrays.js';
import { type ArrayName, type ObjectKind, kindOfObject } from '../kinds.js';

/** An object that is too large for memory, given as its `[key, value]` pairs. No key may repeat. */
export class ObjectOfPairs {
  readonly pairs: Iterable<readonly [string, unknown]>;

  constructor(pairs: Iterable<readonly [string, unknown]>) {
    this.pairs = pairs;
  }
}

export type StoredKind = ObjectKind | 'ArrayBuffer' | 'iterator' | 'stream' | 'pairs';

/** For each class, a call that throws unless it is given a true instance, of any realm. */
const BRAND_CHECKS: Readonly<Record<string, (this: never) => unknown>> = {
  Number: Number.prototype.valueOf,
  String: String.prototype.valueOf,
  Boolean: Boolean.prototype.valueOf,
  BigInt: BigInt.prototype.valueOf,
  Date: Date.prototype.valueOf,
  ArrayBuffer: Object.getOwnPropertyDescriptor(ArrayBuffer.prototype, 'byteLength')!.get!,
};

function tagOf(value: object): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** Whether an object is what its tag says, since any class may choose any tag. */
function isTrueToTag(value: object, tag: string): boolean {
  if (!Object.hasOwn(BRAND_CHECKS, tag)) return false;
  try {
    Reflect.apply(BRAND_CHECKS[tag]!, value, []);
    return true;
  } catch {
    return false;
  }
}

/** The value that stands for an object or a function: its `toJSON()`, the primitive in a box, or itself. */
export function resolved(value: object, key: string | number): unknown {
  const { toJSON } = value as { toJSON?: unknown };
  let result: unknown = value;
  if (typeof toJSON === 'function') {
    // These have a `toJSON` that loses what they are, or that copies a lazy sequence whole.
    const kind = kindOfObject(value);
    if (kind === undefined) refuseOpaque(value);
    const isKept =
      (kind === 'date' || kind === 'Buffer' || value instanceof Seq) &&
      !Object.hasOwn(value, 'toJSON');
    if (!isKept) result = toJSON.call(value, String(key));
  }
  if (typeof result !== 'object' || result === null) return result;
  const tag = tagOf(result);
  if (isTrueToTag(result, tag)) {
    if (tag === 'Number') return Number(result);
    if (tag === 'String') return String(result);
    if (tag === 'Boolean' || tag === 'BigInt') return Reflect.apply(BRAND_CHECKS[tag]!, result, []);
  }
  const { isRawJSON } = JSON as { isRawJSON?(value: unknown): value is { rawJSON: string } };
  return isRawJSON?.(result) ? JSON.parse(result.rawJSON) : result;
}

/** Whether an object is of a built-in class, whose content is not in its properties. */
function isBuiltIn(value: object, tag: string): boolean {
  if (/^(?:Intl|WebAssembly)\./.test(tag)) return true;
  // A boxed symbol has no content to lose.
  const isPlain = tag === 'Object' || tag === 'Symbol';
  const builtIn: unknown = isPlain ? undefined : Reflect.get(globalThis, tag);
  if (typeof builtIn !== 'function') return false;
  if (value instanceof builtIn || (tag === 'Error' && !(Symbol.toStringTag in value))) return true;
  // A user's class may have chosen the same tag. Another realm's built-in has no property of its own.
  return Object.keys(value).length === 0;
}

export function storedKindOf(value: object): StoredKind {
  if (Array.isArray(value)) return 'array';
  if (value instanceof ObjectOfPairs) return 'pairs';
  if (value instanceof Seq) return 'iterator';
  const items: unknown = value instanceof SizedIterable ? value.items : value;
  if (isAsyncSource(items)) return 'stream';
  if (items !== value || (isIterable(value) && typeof Reflect.get(value, 'next') === 'function'))
    return 'iterator';
  const kind = kindOfObject(value) ?? (typedArrayName(value) as ArrayName | undefined);
  if (kind !== undefined) return kind;
  refuseOpaque(value);
  const tag = tagOf(value);
  // A proxy may stand for a collection, as Vue's do, so it need only be iterable.
  if ((tag === 'Map' || tag === 'Set') && isIterable(value)) return tag === 'Map' ? 'map' : 'set';
  if (tag === 'Date' && isTrueToTag(value, tag)) return 'date';
  if (tag === 'ArrayBuffer' && isTrueToTag(value, tag)) return tag;
  if (typeof Reflect.get(value, 'uncase') === 'function')
    throw failure('INVALID_VALUE', 'this is a MemCase; store its value, which uncase() gives');
  if (!isBuiltIn(value, tag)) return 'object';
  const cure =
    tag === 'Promise' ? 'await it first' : 'convert it to plain data, or give it a toJSON method';
  throw failure(
    'INVALID_VALUE',
    `${describeValue(value)} keeps its content where it cannot be stored; ${cure}`,
  );
}
