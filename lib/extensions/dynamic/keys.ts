import { utf16Bytes } from '../../support/bytes.js';
import type { GrowingBytes } from '../../support/growing-bytes.js';
import { appendStringKey } from '../map/key-bytes.js';

/** The hashed bytes of a property's name: UTF-8, or else a byte that UTF-8 lacks and then UTF-16. */
export function appendPropertyName(target: GrowingBytes, key: unknown): void {
  const name = key as string;
  if (name.isWellFormed()) return appendStringKey(target, name);
  target.append(Uint8Array.of(0xff));
  target.append(utf16Bytes(name));
}
