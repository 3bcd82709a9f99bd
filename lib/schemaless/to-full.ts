import { Type } from '../api/type.js';
import { Seq } from '../codec/seq/seq.js';
import { type Fields, setProperty } from '../codec/shape/values.js';
import { Ancestors } from '../extensions/ancestors.js';
import { kindOfObject, ownTypeOf, viewAs } from '../extensions/kinds.js';
import { propertiesOf } from '../extensions/lazy-object.js';
import { failure, withErrorContext } from '../support/errors.js';
import { flattened } from '../support/iterables.js';
import {
  MAX_WHOLE_DEPTH,
  checkArrayLength,
  checkMapSize,
  checkObjectSize,
  valueTooDeep,
} from '../support/limits.js';
import { FULL_COPY } from '../support/marks.js';
import { type NumberArray, checkAttached } from '../support/typed-arrays.js';

/** The type of the ordinary value that {@link toFull} makes of a `Value`. */
export type ToFull<Value> = Value extends ArrayBufferView | Date | ((...args: never) => unknown)
  ? Value
  : Value extends Seq<infer Item>
    ? ToFull<Item>[]
    : Value extends ReadonlyMap<infer Key, infer Item>
      ? Map<Key, ToFull<Item>>
      : Value extends ReadonlySet<infer Member>
        ? Set<Member>
        : Value extends Record<string, unknown> | readonly unknown[]
          ? { -readonly [Key in keyof Value]: ToFull<Value[Key]> }
          : Value;

/** A copy that is being filled. */
interface Frame {
  readonly parts: Iterator<unknown>;
  readonly add: (part: never) => unknown;
}

type Pair<Key = unknown> = [key: Key, value: unknown];

/** A mapped object's come in their stored order, which is faster than look-ups and needs no table. */
function propertiesIn(object: object): Iterable<Pair<string>> {
  const stored = propertiesOf(object);
  if (stored === undefined) return Object.entries(object);
  checkObjectSize(stored.size);
  return stored.entries();
}

/** Copies with a stack of its own, as irregular data may nest deeper than calls can. */
class Copier {
  readonly #frames: Frame[] = [];
  readonly #ancestors = new Ancestors();

  run(root: unknown): unknown {
    const frames = this.#frames;
    const copy = this.#copy(root);
    for (let frame = frames.at(-1); frame !== undefined; frame = frames.at(-1)) {
      const { done, value } = frame.parts.next();
      if (done) this.#leave();
      else frame.add(value as never);
    }
    return copy;
  }

  #leave(): void {
    this.#frames.pop();
    this.#ancestors.leave();
  }

  /** Has `add` called on each part of a container, before any part that comes after it. */
  #enter<Part>(container: object, parts: Iterable<Part>, add: (part: Part) => unknown): void {
    if (!this.#ancestors.enter(container)) {
      const error = failure('LIMIT', 'the value holds itself here, and a cycle cannot be copied');
      throw this.#ancestors.locate(error, container);
    }
    if (this.#frames.push({ parts: parts[Symbol.iterator](), add }) > MAX_WHOLE_DEPTH)
      throw valueTooDeep();
  }

  #copy(value: unknown): unknown {
    const kind = typeof value === 'object' && value !== null ? kindOfObject(value) : undefined;
    const makeCopy =
      kind === 'array' || kind === 'object' ? Reflect.get(value!, FULL_COPY) : undefined;
    if (typeof makeCopy === 'function') return makeCopy();
    switch (kind) {
      case undefined: {
        if (value instanceof ArrayBuffer) return value.slice(0);
        const own = ownTypeOf(value);
        const type = own && new Type(own);
        return type === undefined ? value : type.deserializeFull(type.serialize(value));
      }
      case 'date':
        return new Date(value as Date);
      case 'array': {
        checkArrayLength((value as Seq<unknown>).length);
        const array: unknown[] = [];
        this.#enter(value!, value as Seq<unknown>, (item) => array.push(this.#copy(item)));
        return array;
      }
      case 'object': {
        const object: Fields = {};
        this.#enter(value!, propertiesIn(value!), ([key, part]) =>
          setProperty(object, key, this.#copy(part)),
        );
        return object;
      }
      case 'map': {
        checkMapSize((value as Map<unknown, unknown>).size);
        const map = new Map();
        // A key must be filled before its value is begun, or it would pass for an ancestor of that.
        let parts = 0;
        let key: unknown;
        this.#enter(value!, flattened(value as Iterable<Pair>), (part) => {
          if (parts++ % 2 === 0) key = this.#copy(part);
          else map.set(key, this.#copy(part));
        });
        return map;
      }
      case 'set': {
        checkMapSize((value as Set<unknown>).size);
        const set = new Set();
        this.#enter(value!, value as Set<unknown>, (member) => set.add(this.#copy(member)));
        return set;
      }
      default:
        checkAttached(value as NumberArray);
        // A Buffer's own `slice` would not copy.
        return viewAs(kind, Uint8Array.prototype.slice.call(value));
    }
  }
}

/**
 * A deep copy of any part of a mapped value, made of ordinary arrays, objects, Maps and Sets, to
 * change, compare or clone. The structures of `epserde/sux` are copied too. Instances of other
 * classes, such as a transform's, are kept as they are, and may still lie over the file.
 */
export function toFull<Value>(value: Value): ToFull<Value> {
  return withErrorContext(() => new Copier().run(value) as ToFull<Value>);
}
