// The bytes of a key that are hashed, in the table of a large object, Map or Set.

import { utf16Bytes } from '../../support/bytes.js';
import { GrowingBytes } from '../../support/growing-bytes.js';
import { appendStringKey } from '../map/key-bytes.js';

/** Stands for a key that is an object. Nobody can look one up, so its position is hashed. */
class KeyAt {
  readonly position: number;

  constructor(position: number) {
    this.position = position;
  }
}

export function hashable(key: unknown, position: number): unknown {
  return typeof key === 'object' && key !== null ? new KeyAt(position) : key;
}

/** A string is its UTF-8. Anything else begins with a byte that UTF-8 lacks. */
export function appendKey(target: GrowingBytes, key: unknown): void {
  if (typeof key === 'string' && key.isWellFormed()) return appendStringKey(target, key);
  const isNumber = typeof key === 'number';
  const at = target.claim(isNumber || key instanceof KeyAt ? 9 : 1);
  if (isNumber || key instanceof KeyAt) {
    target.bytes[at] = isNumber ? 0xfe : 0xfc;
    // Adding zero turns -0 into 0, as a Map does. NaN has many bit patterns, so one is chosen.
    if (!Number.isNaN(key)) target.view.setFloat64(at + 1, isNumber ? key + 0 : key.position, true);
    else target.view.setBigUint64(at + 1, 0x7ff8n << 48n, true);
  } else if (typeof key === 'string') {
    target.bytes[at] = 0xff;
    target.append(utf16Bytes(key));
  } else {
    target.bytes[at] = 0xfd;
    appendStringKey(target, typeof key === 'bigint' ? key.toString(16) : String(key));
  }
}
