// Puts together the header that a type is stored under.

import { bytesOfText } from '#platform';
import type { Shape } from '../codec/shape/shape.js';
import { concatBytes } from '../support/bytes.js';
import { MAX_TYPE_NAME_BYTES } from '../support/limits.js';
import { MAGIC, USIZE_SIZE, nameTooLong } from './header.js';

/** A field of the header, with its name and type in schema rows. */
export interface HeaderField {
  readonly label: string;
  readonly ty: string;
  readonly bytes: Uint8Array;
}

/** How one version of the format stores one type. */
export interface StoredForm {
  readonly headerFields: readonly HeaderField[];
  readonly header: Uint8Array;
  readonly shape: Shape;
}

function littleEndian(value: number, size: number): Uint8Array {
  return new Uint8Array(Uint32Array.of(value, 0).buffer, 0, size);
}

/** `nameType` is Rust's type of the name, for schema rows. */
export function assembleForm(
  { major, minor, nameType }: { major: number; minor: number; nameType: string },
  hashes: readonly HeaderField[],
  typeName: string,
  shape: Shape,
): StoredForm {
  const name = bytesOfText(typeName);
  if (name.length > MAX_TYPE_NAME_BYTES) throw nameTooLong(name.length);
  const headerFields = [
    { label: 'MAGIC', ty: 'u64', bytes: MAGIC },
    { label: 'VERSION_MAJOR', ty: 'u16', bytes: littleEndian(major, 2) },
    { label: 'VERSION_MINOR', ty: 'u16', bytes: littleEndian(minor, 2) },
    { label: 'USIZE_SIZE', ty: 'u8', bytes: littleEndian(USIZE_SIZE, 1) },
    ...hashes,
    {
      label: 'TYPE_NAME',
      ty: nameType,
      bytes: concatBytes([littleEndian(name.length, 8), name]),
    },
  ];
  return { headerFields, header: concatBytes(headerFields.map((field) => field.bytes)), shape };
}
