// How one version of the format stores one type.

import { bytesOfText } from '#platform';
import { shapeOf } from '../codec/shape/lower.js';
import type { Shape } from '../codec/shape/shape.js';
import { bytesOfHex, concatBytes, latin1Bytes } from '../support/bytes.js';
import { failure } from '../support/errors.js';
import { MAX_TYPE_NAME_BYTES } from '../support/limits.js';
import { memoize } from '../support/memo.js';
import { describeValue } from '../support/text.js';
import type { Description } from '../types/description.js';
import { boxedTypeName } from '../types/hash/boxing.js';
import { hashesOf, shortAlignHashOf, shortTypeHashOf } from '../types/hash/hashes.js';
import { CURRENT, DIALECTS, type Dialect, LAST_PATCHES } from '../types/hash/rules.js';
import { storedTypeName } from '../types/type-name.js';
import { type Header, MAGIC, USIZE_SIZE, nameTooLong } from './header.js';
import { format1Shape } from './v1/body.js';
import { checkFeatures } from './v1/features.js';
import { matchFormat1 } from './v1/match.js';

/** A field of the header, with its name and type in schema rows. */
export interface HeaderField {
  readonly label: string;
  readonly ty: string;
  readonly bytes: Uint8Array;
}

export interface StoredForm {
  readonly headerFields: readonly HeaderField[];
  readonly header: Uint8Array;
  readonly shape: Shape;
}

function littleEndian(value: number, size: number): Uint8Array {
  return new Uint8Array(Uint32Array.of(value, 0).buffer, 0, size);
}

function assemble(
  dialect: Dialect,
  hashes: readonly HeaderField[],
  typeName: string,
  shape: Shape,
): StoredForm {
  const name = bytesOfText(typeName);
  if (name.length > MAX_TYPE_NAME_BYTES) throw nameTooLong(name.length);
  const headerFields = [
    { label: 'MAGIC', ty: 'u64', bytes: latin1Bytes(MAGIC) },
    { label: 'VERSION_MAJOR', ty: 'u16', bytes: littleEndian(dialect.major, 2) },
    { label: 'VERSION_MINOR', ty: 'u16', bytes: littleEndian(dialect.minor, 2) },
    { label: 'USIZE_SIZE', ty: 'u8', bytes: littleEndian(USIZE_SIZE, 1) },
    ...hashes,
    {
      label: 'TYPE_NAME',
      ty: dialect.nameType,
      bytes: concatBytes([littleEndian(name.length, 8), name]),
    },
  ];
  return { headerFields, header: concatBytes(headerFields.map((field) => field.bytes)), shape };
}

const currentEncoding: (type: Description) => StoredForm = memoize(
  (type: Description): StoredForm => {
    const { typeHash, alignHash } = hashesOf(type);
    const hashes = [
      { label: 'TYPE_HASH', ty: '[u8; 32]', bytes: bytesOfHex(typeHash) },
      { label: 'ALIGN_HASH', ty: '[u8; 32]', bytes: bytesOfHex(alignHash) },
    ];
    return assemble(CURRENT, hashes, storedTypeName(type), shapeOf(type));
  },
);

function shortHashField(label: string, hash: string): HeaderField {
  return { label, ty: 'u64', bytes: bytesOfHex(hash).toReversed() };
}

function dialectOf(format: string): Dialect {
  const [, series, patchText] = /^0\.([1-9]\d*)(?:\.(\d+))?$/.exec(format) ?? [];
  const minor = Number(series);
  if (minor === CURRENT.since[0]) return CURRENT;
  const lastPatch = LAST_PATCHES[minor];
  const patch = Number(patchText ?? lastPatch);
  if (lastPatch === undefined || patch > lastPatch) {
    const known =
      lastPatch === undefined
        ? `from '0.2' to '0.13', such as '0.12' or '0.10.0'`
        : `and the last of that series is '0.${minor}.${lastPatch}'`;
    throw failure(
      'VERSION',
      `format must be a version of the Rust crate, ${known}; got ${describeValue(format)}`,
    );
  }
  return DIALECTS.findLast(
    ({ since }) => since[0] < minor || (since[0] === minor && since[1] <= patch),
  )!;
}

function format1Encoding(type: Description, dialect: Dialect, format: string): StoredForm {
  const typeHash = shortTypeHashOf(dialect.type)(type);
  checkFeatures(type, dialect, format);
  const hashes = [
    shortHashField('TYPE_HASH', typeHash),
    shortHashField('REPR_HASH', shortAlignHashOf(type, dialect)),
  ];
  return assemble(
    dialect,
    hashes,
    boxedTypeName(type, dialect.type),
    format1Shape(type, dialect.body),
  );
}

const format1Encodings = memoize((_type: Description) => new Map<Dialect, StoredForm>());

/** The encoding that a version of the Rust crate reads. */
export function storedFormOf(type: Description, format: string | undefined): StoredForm {
  if (format === undefined) return currentEncoding(type);
  const dialect = dialectOf(format);
  if (dialect === CURRENT) return currentEncoding(type);
  const known = format1Encodings(type);
  if (!known.has(dialect)) known.set(dialect, format1Encoding(type, dialect, format));
  return known.get(dialect)!;
}

/** The shapes that a body with this header and this type may have, or else the hash that differs. */
export function candidateShapes(
  type: Description,
  header: Header,
): readonly Shape[] | 'TYPE_HASH' | 'ALIGN_HASH' {
  if (header.major !== CURRENT.major) return matchFormat1(type, header);
  const { typeHash, alignHash } = hashesOf(type);
  if (header.typeHash !== typeHash) return 'TYPE_HASH';
  return header.alignHash === alignHash ? [shapeOf(type)] : 'ALIGN_HASH';
}

/**
 * A shape of a body that has this header and this type, or else the hash that differs. To read the
 * body, use `findContents`: in format 1, a few types have two shapes under the same hashes.
 */
export function matchHeader(type: Description, header: Header): Shape | 'TYPE_HASH' | 'ALIGN_HASH' {
  const shapes = candidateShapes(type, header);
  return typeof shapes === 'string' ? shapes : shapes[0]!;
}
