// Lets dump treat arrays, sequences, maps, sets and sux structures alike. An extension's view is one
// of those, by its class or by the mark `VIEW_OF`, or else it is printed as an object.

import { Seq, clampPosition } from '../../codec/seq/seq.js';
import { kindOfObject } from '../../extensions/kinds.js';
import { propertiesOf } from '../../extensions/lazy-object.js';
import { BitFieldVec, type Bits, EliasFano, RearCodedList } from '../../sux/index.js';
import { Structure } from '../../sux/common/structure.js';
import { StaticFunction } from '../../sux/functions/static-function.js';
import { DelimitedList } from '../../sux/lists/delimited-list.js';
import { dictionaryOf } from './any-objects.js';
import { orderedPairs } from './key-order.js';

/** Whatever is printed as an array. Its items are made as they are reached. */
export class List {
  readonly length: number;
  /** The items from a position on. It may run past `length`. One that must be fetched is a promise, which must settle before the next is taken. */
  readonly from: (start: number) => Iterator<unknown>;
  /** The items take no bytes, so nothing in the file bounds their number. */
  readonly takesNoBytes: boolean;

  constructor(length: number, from: List['from'], takesNoBytes: boolean = false) {
    this.length = length;
    this.from = from;
    this.takesNoBytes = takesNoBytes;
  }

  /** The bounds are those of an array's `slice`. */
  slice(start: number, end: number): List {
    const first = clampPosition(start, this.length);
    return new List(
      Math.max(0, clampPosition(end, this.length) - first),
      (at) => this.from(first + at),
      this.takesNoBytes,
    );
  }
}

/** An object that is given as the list of its `[key, value]` pairs. */
export class ListedObject {
  readonly pairs: List;

  constructor(pairs: List) {
    this.pairs = pairs;
  }
}

function indexed(length: number, itemAt: (index: number) => unknown, takesNoBytes?: boolean): List {
  return new List(length, (index) => ({ next: () => ({ value: itemAt(index++) }) }), takesNoBytes);
}

/** A list with no positions of its own, which is walked from its start. */
function walked(length: number, walk: () => Iterator<unknown>): List {
  return new List(length, (start) => {
    const items = walk();
    for (let i = 0; i < start; i++) items.next();
    return items;
  });
}

function suxList(value: Structure): List {
  if (value instanceof EliasFano) return new List(value.length, (at) => value.iterBigFrom(at));
  if (value instanceof RearCodedList) return new List(value.length, (at) => value.iterFrom(at));
  const itemAt =
    value instanceof BitFieldVec || value instanceof DelimitedList
      ? (at: number): unknown => value.getBig(at)
      : (at: number): unknown => (value as Structure & Bits).get(at);
  return indexed(value.length, itemAt, value.takesNoRoom?.());
}

export function isMap(value: object): value is ReadonlyMap<unknown, unknown> {
  return kindOfObject(value) === 'map';
}

/** `undefined` for a plain object or a Date. */
export function listOf(value: object): List | undefined {
  if (Object.getPrototypeOf(value) === Object.prototype) return undefined;
  if (value instanceof Seq) return indexed(value.length, (at) => value.item(at));
  if (value instanceof List) return value;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const items = value as ArrayLike<unknown>;
    return indexed(items.length, (at) => items[at]);
  }
  if (value instanceof ArrayBuffer) {
    const bytes = new DataView(value);
    return indexed(bytes.byteLength, (at) => bytes.getUint8(at));
  }
  // A static function has no keys to list, so it is printed as its parameters.
  if (value instanceof StaticFunction) return undefined;
  if (value instanceof Structure) return suxList(value);
  if (!isMap(value) && kindOfObject(value) !== 'set') return undefined;
  const collection = value as ReadonlySet<unknown>;
  return walked(collection.size, () => collection[Symbol.iterator]());
}

/** The `[key, value]` pairs of an object that is stored as a dictionary, which may have millions. */
export function storedPairsOf(object: object): List | undefined {
  if (object instanceof ListedObject) return object.pairs;
  const stored = propertiesOf(object) ?? dictionaryOf(object);
  return stored && walked(stored.size, () => orderedPairs(stored));
}

/** The `[key, value]` pairs of any object. */
export function pairsOf(object: object): List {
  const stored = storedPairsOf(object);
  if (stored !== undefined) return stored;
  const keys = Object.keys(object);
  return indexed(keys.length, (at) => [keys[at], Reflect.get(object, keys[at]!)]);
}
