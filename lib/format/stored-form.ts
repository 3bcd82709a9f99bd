// How one version of the format stores one type.

import { shapeOf } from '../codec/shape/lower.js';
import type { Shape } from '../codec/shape/shape.js';
import { bytesOfHex, equalBytes } from '../support/bytes.js';
import { memoize } from '../support/memo.js';
import type { Description } from '../types/description.js';
import { hashesOf } from '../types/hash/hashes.js';
import { storedTypeName } from '../types/type-name.js';
import { type Header, majorVersionOf } from './header.js';
import type { OpenSource } from './open.js';
import { choosePadding, format1Form, matchFormat1 } from './v1/index.js';
import { type StoredForm, assembleForm } from './write-header.js';

const currentForm: (type: Description) => StoredForm = /* @__PURE__ */ memoize(
  (type: Description): StoredForm => {
    const { typeHash, alignHash } = hashesOf(type);
    const hashes = [
      { label: 'TYPE_HASH', ty: '[u8; 32]', bytes: bytesOfHex(typeHash) },
      { label: 'ALIGN_HASH', ty: '[u8; 32]', bytes: bytesOfHex(alignHash) },
    ];
    return assembleForm(
      { major: 2, minor: 0, nameType: '&str' },
      hashes,
      storedTypeName(type),
      shapeOf(type),
    );
  },
);

/** `format` is the version of the Rust crate that must read it. */
export function storedFormOf(type: Description, format: string | undefined): StoredForm {
  return (format === undefined ? undefined : format1Form(type, format)) ?? currentForm(type);
}

/** The shapes that a body with this header and this type may have, or else the hash that differs. */
export function candidateShapes(
  type: Description,
  header: Header,
): readonly Shape[] | 'TYPE_HASH' | 'ALIGN_HASH' {
  if (header.major === 1) return matchFormat1(type, header);
  const { typeHash, alignHash } = hashesOf(type);
  if (header.typeHash !== typeHash) return 'TYPE_HASH';
  return header.alignHash === alignHash ? [shapeOf(type)] : 'ALIGN_HASH';
}

/** The shape of a source's body if it holds this type, or else the hash that differs. */
export function shapeByHashes(
  { source, header, headerBytes, trailer }: OpenSource,
  type: Description,
): Shape | 'TYPE_HASH' | 'ALIGN_HASH' {
  // The name is no part of the check, and format 1 has many ways to hash a type.
  const shapes = candidateShapes(type, header);
  if (typeof shapes === 'string') return shapes;
  return shapes.length === 1
    ? shapes[0]!
    : choosePadding(shapes, source, headerBytes.length, trailer?.bodyEnd);
}

/** The same for a header that is not parsed yet. It need not be, if it is the one that we would write. */
export function shapeOfBody(
  opened: OpenSource,
  type: Description,
): Shape | 'TYPE_HASH' | 'ALIGN_HASH' {
  const { headerBytes } = opened;
  const usual = majorVersionOf(headerBytes) === 1 ? undefined : currentForm(type);
  if (usual !== undefined && equalBytes(headerBytes, usual.header)) return usual.shape;
  return shapeByHashes(opened, type);
}
