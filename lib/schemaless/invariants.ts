// What `verify` checks once the checksums and the structure are sound: the tables of maps, irregular
// data, and whatever a transform asks for itself.

import { Audit, type Check } from '../codec/walk/check-invariants.js';
import { prepareInput } from '../codec/read/read-root.js';
import type { Seq } from '../codec/seq/seq.js';
import type { MemorySource } from '../codec/bytes/source.js';
import { type Contents, bodyInput } from '../format/decode.js';
import { checkDistinct, checkTable } from '../extensions/map/check-slots.js';
import { keyEncoderOf } from '../extensions/map/define-map.js';
import type { MapParts } from '../extensions/map/stored-map.js';
import { type Entry, MAX_UNHASHED_KEYS } from '../extensions/map/write-map.js';
import type { Description, Struct, Transform } from '../types/description.js';
import { checkDynamic } from '../extensions/dynamic/check.js';
import { hasMapRole } from '../extensions/roles.js';

function mapCheck({ generics: [keyType] }: Struct): Check {
  const encode = keyEncoderOf(keyType as Description);
  return (parts: MapParts<Seq<Entry>>): void => {
    const { entries } = parts;
    const keys = { count: entries.length, encode, at: (i: number): unknown => entries.item(i).key };
    if (entries.length > MAX_UNHASHED_KEYS) checkTable(keys, parts);
    else checkDistinct(keys);
  };
}

const audit = new Audit((type: Transform): Check | undefined => {
  if (hasMapRole(type)) return mapCheck(type.item as Struct);
  return type.role === 'dynamic' ? checkDynamic : type.verify;
});

/** `load` is called only for a type that has anything to check. */
export function checkInvariants(contents: Contents, load: () => MemorySource, file?: string): void {
  if (!audit.applies(contents.shape)) return;
  const input = bodyInput(load(), contents);
  prepareInput(input, contents.shape, file);
  audit.walkerOf(contents.shape)(input);
}
