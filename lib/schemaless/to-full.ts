import { Seq, checkArrayLength } from '../codec/seq.js';
import { type NumberArray, checkAttached } from '../codec/typed-arrays.js';
import { type Fields, setProperty } from '../codec/values.js';
import { failure, finishing } from '../errors.js';
import { MAX_VALUE_DEPTH } from '../limits.js';
import { checkMapSize } from '../map/define-map.js';
import { kindOfObject, viewAs } from './kinds.js';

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

/** Copies with a stack of its own, as irregular data may nest deeper than calls can. */
class Copier {
  readonly #unfilled: { fill: () => void; depth: number }[] = [];
  #depth = 0;

  run(root: unknown): unknown {
    const copy = this.#copy(root);
    for (let next = this.#unfilled.pop(); next !== undefined; next = this.#unfilled.pop()) {
      this.#depth = next.depth;
      next.fill();
    }
    return copy;
  }

  #later<Copy>(copy: Copy, fill: (copy: Copy) => void): Copy {
    if (this.#depth === MAX_VALUE_DEPTH) {
      throw failure(
        'LIMIT',
        `the value nests deeper than the limit of ${MAX_VALUE_DEPTH} levels, or holds itself`,
      );
    }
    this.#unfilled.push({ fill: (): void => fill(copy), depth: this.#depth + 1 });
    return copy;
  }

  #copy(value: unknown): unknown {
    const kind = typeof value === 'object' && value !== null ? kindOfObject(value) : undefined;
    switch (kind) {
      case undefined:
        return value;
      case 'date':
        return new Date(value as Date);
      case 'array':
        checkArrayLength((value as Seq<unknown>).length);
        return this.#later<unknown[]>([], (array) => {
          for (const item of value as Seq<unknown>) array.push(this.#copy(item));
        });
      case 'object':
        return this.#later<Fields>({}, (object) => {
          for (const key of Object.keys(value!))
            setProperty(object, key, this.#copy((value as Fields)[key]));
        });
      case 'map':
        checkMapSize((value as Map<unknown, unknown>).size);
        return this.#later(new Map(), (map) => {
          for (const [key, item] of value as Map<unknown, unknown>)
            map.set(this.#copy(key), this.#copy(item));
        });
      case 'set':
        checkMapSize((value as Set<unknown>).size);
        return this.#later(new Set(), (set) => {
          for (const member of value as Set<unknown>) set.add(this.#copy(member));
        });
      default:
        checkAttached(value as NumberArray);
        // A Buffer's own `slice` would not copy.
        return viewAs(kind, Uint8Array.prototype.slice.call(value));
    }
  }
}

/**
 * A deep copy of any part of a mapped value, made of ordinary arrays, objects, Maps and Sets, to
 * change, compare or clone. Instances of other classes, such as a transform's, are kept as they are.
 */
export function toFull<Value>(value: Value): ToFull<Value> {
  return finishing(() => new Copier().run(value) as ToFull<Value>);
}
