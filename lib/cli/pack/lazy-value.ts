// A large container as an ordinary array or object, for code that takes no stream, such as the
// encoder of irregular data. It reads each part when it is asked for, and keeps none.

import { arrayIndexOf } from '../../codec/seq/seq-indexing.js';
import { setProperty } from '../../codec/shape/values.js';
import { MAX_OBJECT_KEYS } from '../../support/limits.js';
import { Unread } from './piece-reader.js';
import { Properties } from './properties.js';

/** What the heap holds while a container is encoded: for itself, for each item, and for each key. */
const HEAP_PER_CONTAINER = 2000;
const HEAP_PER_ITEM = 2;
const HEAP_PER_KEY = 320;

type Convert = (part: unknown, key: string) => unknown;

/** It is fast only if the items are read in order. */
function lazyArray({ reader, large }: Unread, convert: Convert): unknown[] {
  const { count, pieces, start } = large;
  reader.heap.claim(HEAP_PER_CONTAINER + HEAP_PER_ITEM * count, start);
  let batch: unknown[] = [];
  let [first, nextPiece] = [0, 0];
  const itemAt = (index: number): unknown => {
    if (index < first) [batch, first, nextPiece] = [[], 0, 0];
    while (index >= first + batch.length) {
      first += batch.length;
      batch = reader.items(large, pieces[nextPiece++]!);
    }
    return batch[index - first];
  };
  const indexOf = (key: string | symbol): number => {
    const index = typeof key === 'string' ? arrayIndexOf(key) : -1;
    return index < count ? index : -1;
  };
  return new Proxy([], {
    has: (target, key) => indexOf(key) >= 0 || key in target,
    get(target, key): unknown {
      const index = indexOf(key);
      if (index >= 0) return convert(itemAt(index), key as string);
      return key === 'length' ? count : Reflect.get(target, key);
    },
  });
}

function lazyObject(object: Unread, convert: Convert): object {
  const { reader, large } = object;
  const properties = Properties.of(object);
  if (properties.size > MAX_OBJECT_KEYS) {
    const fault = `${properties.size} keys pass the limit of ${MAX_OBJECT_KEYS} for an object that is deep or among other kinds; pass --any`;
    throw reader.text.errorAt(large.start, fault, 'LIMIT');
  }
  reader.heap.claim(HEAP_PER_CONTAINER + HEAP_PER_KEY * properties.size, large.start);
  const positions: Record<string | symbol, number> = {};
  for (const [key, position] of properties.pairs(Number)) setProperty(positions, key, position);
  return new Proxy(positions, {
    get: (target, key) =>
      Object.hasOwn(target, key)
        ? convert(properties.valueAt(target[key]!), key as string)
        : target[key],
  });
}

/** `convert` makes each part of a container, which may be `Unread` too. */
export function lazyValue(value: unknown, convert: Convert = (part) => lazyValue(part)): unknown {
  if (!(value instanceof Unread)) return value;
  return value.kind === 'array' ? lazyArray(value, convert) : lazyObject(value, convert);
}
