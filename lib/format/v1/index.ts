// All that the rest of the library asks of format 1, which is loaded only when it is met.

import { bytesOfHex } from '../../support/bytes.js';
import { failure } from '../../support/errors.js';
import { memoize } from '../../support/memo.js';
import { describeValue } from '../../support/text.js';
import type { Description } from '../../types/description.js';
import { boxedTypeName } from '../../types/hash/boxing.js';
import { type HeaderField, type StoredForm, assembleForm } from '../write-header.js';
import { format1Shape } from './body.js';
import { DIALECTS, type Dialect, LAST_PATCHES } from './dialects.js';
import { checkFeatures } from './features.js';
import { shortAlignHashOf, shortTypeHashOf } from './hashes.js';

export { matchFormat1 } from './match.js';
export { choosePadding } from './padding.js';

/** The first series of the Rust crate that writes format 2. */
const FORMAT_2_SERIES = 13;

function dialectAt(minor: number, patch: number): Dialect {
  return DIALECTS.findLast(
    ({ since }) => since[0] < minor || (since[0] === minor && since[1] <= patch),
  )!;
}

/** `undefined` for a version that writes format 2. */
function dialectOf(format: string): Dialect | undefined {
  const [, series, patchText] = /^0\.([1-9]\d*)(?:\.(\d+))?$/.exec(format) ?? [];
  const minor = Number(series);
  if (minor === FORMAT_2_SERIES) return undefined;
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
  return dialectAt(minor, patch);
}

function hashField(label: string, hash: string): HeaderField {
  return { label, ty: 'u64', bytes: bytesOfHex(hash).toReversed() };
}

function formIn(type: Description, dialect: Dialect, format: string): StoredForm {
  const typeHash = shortTypeHashOf(dialect.type)(type);
  checkFeatures(type, dialect, format);
  const hashes = [
    hashField('TYPE_HASH', typeHash),
    hashField('REPR_HASH', shortAlignHashOf(type, dialect)),
  ];
  const typeName = boxedTypeName(type, dialect.type);
  return assembleForm({ ...dialect, major: 1 }, hashes, typeName, format1Shape(type, dialect.body));
}

const formsOf = /* @__PURE__ */ memoize((_type: Description) => new Map<Dialect, StoredForm>());

/** How a version of the Rust crate stores a type; `undefined` if it writes format 2. */
export function format1Form(type: Description, format: string): StoredForm | undefined {
  const dialect = dialectOf(format);
  if (dialect === undefined) return undefined;
  const forms = formsOf(type);
  if (!forms.has(dialect)) forms.set(dialect, formIn(type, dialect, format));
  return forms.get(dialect)!;
}

/** A hash that tells a `Vec` from a boxed slice, as format 1 may: that of ε-serde 0.8. */
export function unboxedTypeHashOf(type: Description): string {
  return shortTypeHashOf(dialectAt(8, 0).type)(type);
}
