// How one version of the format stores one type.

import { shapeOf } from '../codec/lower.js';
import type { Shape } from '../codec/shape.js';
import { failure } from '../errors.js';
import { hashesOf } from '../hash/hashes.js';
import { MAX_TYPE_NAME_BYTES } from '../limits.js';
import { memoize } from '../memo.js';
import { describeValue } from '../text.js';
import type { Description } from '../types/description.js';
import { storedTypeName } from '../types/type-name.js';
import { type Header, MAGIC, MAJOR, MINOR, USIZE_SIZE, nameTooLong } from './header.js';

/** A field of the header, with its name and type in schema rows. */
export interface HeaderField {
  readonly label: string;
  readonly ty: string;
  readonly bytes: Uint8Array;
}

export interface Encoding {
  readonly headerFields: readonly HeaderField[];
  readonly header: Uint8Array;
  readonly shape: Shape;
}

function littleEndian(value: number, size: number): Uint8Array {
  const bytes = Buffer.alloc(8);
  bytes.writeUInt32LE(value);
  return bytes.subarray(0, size);
}

const currentEncoding: (type: Description) => Encoding = memoize((type: Description): Encoding => {
  const { typeHash, alignHash } = hashesOf(type);
  const name = Buffer.from(storedTypeName(type));
  if (name.length > MAX_TYPE_NAME_BYTES) throw nameTooLong(name.length);
  const headerFields = [
    { label: 'MAGIC', ty: 'u64', bytes: Buffer.from(MAGIC) },
    { label: 'VERSION_MAJOR', ty: 'u16', bytes: littleEndian(MAJOR, 2) },
    { label: 'VERSION_MINOR', ty: 'u16', bytes: littleEndian(MINOR, 2) },
    { label: 'USIZE_SIZE', ty: 'u8', bytes: littleEndian(USIZE_SIZE, 1) },
    { label: 'TYPE_HASH', ty: '[u8; 32]', bytes: Buffer.from(typeHash, 'hex') },
    { label: 'ALIGN_HASH', ty: '[u8; 32]', bytes: Buffer.from(alignHash, 'hex') },
    { label: 'TYPE_NAME', ty: '&str', bytes: Buffer.concat([littleEndian(name.length, 8), name]) },
  ];
  return {
    headerFields,
    header: Buffer.concat(headerFields.map((field) => field.bytes)),
    shape: shapeOf(type),
  };
});

/** The encoding that a version of the Rust crate reads. */
export function encodingFor(type: Description, format: string | undefined): Encoding {
  if (format === undefined || /^0\.13(?:\.\d+)?$/.test(format)) return currentEncoding(type);
  throw failure(
    'VERSION',
    `format must be a version of the Rust crate that this release writes for, which is '0.13'; got ${describeValue(format)}`,
  );
}

/** The shape of a body that has this header and this type, or else the hash that differs. */
export function matchHeader(type: Description, header: Header): Shape | 'TYPE_HASH' | 'ALIGN_HASH' {
  const { typeHash, alignHash } = hashesOf(type);
  if (header.typeHash !== typeHash) return 'TYPE_HASH';
  return header.alignHash === alignHash ? shapeOf(type) : 'ALIGN_HASH';
}
