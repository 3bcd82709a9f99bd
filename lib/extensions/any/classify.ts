// What `eps.any` stores an object as. It follows `JSON.stringify`, and keeps more.

import { Seq } from '../../codec/seq/seq.js';
import { isAsyncSource } from '../../codec/write/item-source.js';
import { failure } from '../../support/errors.js';
import { SizedIterable, isIterable } from '../../support/iterables.js';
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

const BOXES: Readonly<Record<string, () => unknown>> = {
  Number: Number.prototype.valueOf,
  String: String.prototype.valueOf,
  Boolean: Boolean.prototype.valueOf,
  BigInt: BigInt.prototype.valueOf,
  Symbol: Symbol.prototype.valueOf,
};

function tagOf(value: object): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** The value that stands for an object or a function: its `toJSON()`, the primitive in a box, or itself. */
export function resolved(value: object, key: string | number): unknown {
  const { toJSON } = value as { toJSON?: unknown };
  let result: unknown = value;
  if (typeof toJSON === 'function') {
    // These have a `toJSON` that loses what they are, or that copies a lazy sequence whole.
    const kind = kindOfObject(value);
    const isKept =
      (kind === 'date' || kind === 'Buffer' || value instanceof Seq) &&
      !Object.hasOwn(value, 'toJSON');
    if (!isKept) result = toJSON.call(value, String(key));
  }
  if (typeof result !== 'object' || result === null) return result;
  const tag = tagOf(result);
  if (
    Object.hasOwn(BOXES, tag) &&
    !(Symbol.toStringTag in result && tag !== 'BigInt' && tag !== 'Symbol')
  )
    return BOXES[tag]!.call(result);
  const { isRawJSON } = JSON as { isRawJSON?(value: unknown): value is { rawJSON: string } };
  return isRawJSON?.(result) ? JSON.parse(result.rawJSON) : result;
}

/** Whether an object is of a built-in class, whose content is not in its properties. */
function isBuiltIn(value: object, tag: string): boolean {
  if (/^(?:Intl|WebAssembly)\./.test(tag)) return true;
  const builtIn: unknown = tag === 'Object' ? undefined : Reflect.get(globalThis, tag);
  // A user's class may have chosen the same tag. Another realm's built-in has no property of its own.
  return (
    typeof builtIn === 'function' &&
    (value instanceof builtIn || tag === 'Error' || Object.keys(value).length === 0)
  );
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
  const tag = tagOf(value);
  if (tag === 'Map' || tag === 'Set' || tag === 'Date') return tag.toLowerCase() as ObjectKind;
  if (tag === 'ArrayBuffer') return tag;
  if (!isBuiltIn(value, tag)) return 'object';
  const cure =
    tag === 'Promise' ? 'await it first' : 'convert it to plain data, or give it a toJSON method';
  throw failure(
    'INVALID_VALUE',
    `${describeValue(value)} keeps its content where it cannot be stored; ${cure}`,
  );
}
