import { makeType } from '../../api/builtin-types.js';
import {
  type AnyType,
  type Eps,
  type Full,
  type Input,
  type Type,
  descriptionOf,
} from '../../api/type.js';
import type { Items } from '../../api/value-types.js';
import { checkOptions } from '../../support/options.js';
import { defineMap } from './index.js';

/** A type whose values are strings or integers. */
export type KeyType = AnyType & { loadFull(path: string): string | number | bigint };

/** The ε-copy of a map, which looks its keys up in the file. */
export interface StoredMap<Key, Value> extends ReadonlyMap<Key, Value> {
  /** The value of each key, or `undefined` for an absent one. A large map answers these faster than one by one. */
  getMany(keys: Iterable<Key> & object): (Value | undefined)[];
}

/**
 * A map from strings or integers, in insertion order. A full copy is a `Map`; an ε-copy looks keys up
 * in the file. It is written from any iterable of pairs. `module` is where Rust declares its two
 * structs, `Map` and `Entry`; the default is a crate called `eps`.
 */
export function map<K extends KeyType, V extends AnyType>(
  key: K,
  value: V,
  options: { module?: string | undefined } = {},
): Type<
  Items<readonly [Input<K>, Input<V>]>,
  Map<Full<K>, Full<V>>,
  StoredMap<Eps<K>, Eps<V>>,
  false
> {
  return makeType(() => {
    checkOptions(options, ['module']);
    return defineMap(
      descriptionOf(key, "a map's key"),
      descriptionOf(value, "a map's value"),
      options.module,
    );
  });
}
