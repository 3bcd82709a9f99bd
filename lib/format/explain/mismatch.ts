// The error for a source that holds another type than the one it was opened with.

import { failure, ifPossible } from '../../support/errors.js';
import { printable } from '../../support/text.js';
import type { Description } from '../../types/description.js';
import { OWN_CRATE } from '../../types/identifier.js';
import { storedTypeName, valueTypeName } from '../../types/type-name.js';
import { OpenSource } from '../open.js';
import { bareTypeOf } from '../stored-type.js';
import { describeDifferences } from './differences.js';
import { guessType } from './guess-type.js';

const BOXING_HINT = ' (up to epserde 0.10.0, a Vec or a String differs from its boxed form)';

export function mismatch(
  cause: 'TYPE_HASH' | 'ALIGN_HASH',
  opened: OpenSource,
  type: Description,
): Error {
  const { header } = opened;
  // Format 1 boxes vectors and strings only in its later releases, so follow the file's spelling.
  const isUnboxed = header.major === 1 && !header.typeName.includes('alloc::boxed::');
  const expected = isUnboxed ? valueTypeName(type) : storedTypeName(type);
  const other = expected === header.typeName ? 'another ' : '';
  const names = `the data holds ${printable(header.typeName)}, and ${other}${printable(expected)} was expected`;
  // The fields of eps.any are its encoding, and differences from them would only mislead.
  if (expected === `${OWN_CRATE}::Any`)
    return failure(
      cause,
      `${names}. Open it with eps.mmap, or store it with eps.any or "pack --any"`,
    );
  const general =
    cause === 'TYPE_HASH'
      ? `they, or types inside them, differ in a module path, a name, a field or zeroCopy${header.major === 1 ? BOXING_HINT : ''}`
      : 'their memory layouts differ (align, packed or repr)';
  const stored = ifPossible(() => bareTypeOf(opened)) ?? guessType(header, type);
  const details = (stored && describeDifferences(stored, type).join('; ')) || general;
  return failure(
    cause,
    `${names}: ${details}. Load it with the type that stored it, or store it again`,
  );
}
