import assert from 'node:assert/strict';
import * as eps from 'epserde';
import { matchHeader } from '#lib/format/encoding.js';
import { suxTypeNamed, suxTypeOfValue } from '#lib/sux/recognize.js';
import { Type } from '#lib/type.js';

/** The type that a file's header alone leads to. */
export function recognizedType(file) {
  const header = eps.readHeader(file);
  const accepts = (candidate) => typeof matchHeader(candidate, header) !== 'string';
  const description = suxTypeNamed(header.typeName, accepts);
  assert(description, `${header.typeName} is not recognised`);
  return new Type(description);
}

/** The bytes of a structure, in the type and the format that it is stored in by default. */
export function defaultBytes(structure) {
  const { description, format } = suxTypeOfValue(structure);
  return Buffer.from(new Type(description).serialize(structure, { format }));
}
