// How one version of the format stores one type.

import { shapeOf } from '../codec/shape/lower.js';
import type { Shape } from '../codec/shape/shape.js';
import { bytesOfHex } from '../support/bytes.js';
import { memoize } from '../support/memo.js';
import type { Description } from '../types/description.js';
import { hashesOf } from '../types/hash/hashes.js';
import { storedTypeName } from '../types/type-name.js';
import type { Header } from './header.js';
import { format1Form, matchFormat1 } from './v1/index.js';
import { type StoredForm, assembleForm } from './write-header.js';

const currentForm: (type: Description) => StoredForm = memoize((type: Description): StoredForm => {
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
});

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
