// The error for a source that holds another type than the one it was opened with.

import { findSlip } from '#slips';
import { shapeOf } from '../../codec/shape/lower.js';
import { failure, ifPossible } from '../../support/errors.js';
import type { Description } from '../../types/description.js';
import { OWN_CRATE } from '../../types/identifier.js';
import { storedTypeName, valueTypeName } from '../../types/type-name.js';
import { asStored, trailerTypeOf } from '../evolve/bare-type.js';
import { type Evolution, compareTypes } from '../evolve/compare.js';
import { code, contrasted, listed } from '../evolve/differences.js';
import type { OpenSource } from '../open.js';
import { spelledType } from '../stored-type.js';

const BOXING_HINT = ' (up to epserde 0.10.0, a Vec or a String differs from its boxed form)';

/** Says whether the option `evolve` would open the file. */
function adviceOnEvolve(evolution: Evolution | undefined, isTypeInFile: boolean): string {
  const from = 'given the type that stored it, as in evolve: { from: [Old] }';
  if (evolution === undefined)
    return `It has no trailer to describe it, so the option evolve must be ${from}`;
  if (evolution.shape !== undefined)
    return isTypeInFile
      ? 'The option evolve: true would open it'
      : `The option evolve would open it, if ${from}`;
  const paths = evolution.differences.flatMap(({ outcome, path }) =>
    outcome === 'refused' ? code(path) : [],
  );
  return `The option evolve would not open it, because of ${listed([...new Set(paths)], ', ')}`;
}

/** `oldTypes` are those of the option `evolve`, which have all been tried. */
export function mismatch(
  cause: 'TYPE_HASH' | 'ALIGN_HASH',
  opened: OpenSource,
  type: Description,
  oldTypes: readonly Description[] = [],
): Error {
  const { header } = opened;
  // Format 1 boxes vectors and strings only in its later releases, so follow the file's spelling.
  const isUnboxed = header.major === 1 && !header.typeName.includes('alloc::boxed::');
  const expected = isUnboxed ? valueTypeName(type) : storedTypeName(type);
  const other = expected === header.typeName ? 'another ' : '';
  const [held, wanted] = contrasted(header.typeName, expected);
  const names = `the data holds ${held}, and ${other}${wanted} was expected`;
  const told = ifPossible(() => trailerTypeOf(opened) ?? spelledType(header));
  const slip = told ? undefined : findSlip(header, type, cause, expected);
  const stored = told ?? slip?.type;
  const evolution =
    stored && ifPossible(() => compareTypes(shapeOf(told ?? asStored(stored)), type));
  const advice =
    oldTypes.length > 0
      ? 'It has no trailer to describe it, and no type in from has its hashes'
      : adviceOnEvolve(evolution, told !== undefined);
  // The fields of eps.any are its encoding, and differences from them would only mislead.
  if (expected === `${OWN_CRATE}::Any`) {
    return failure(
      cause,
      `${names}. Open it with eps.mmap, or store it with eps.any or "pack --any". ${advice}`,
    );
  }
  const general =
    cause === 'TYPE_HASH'
      ? `they, or types inside them, differ in a module path, a name, a field or zeroCopy${header.major === 1 ? BOXING_HINT : ''}`
      : 'their memory layouts differ (align, packed or repr)';
  const details =
    slip?.text || listed(evolution?.differences.map(({ text }) => text) ?? [], '; ') || general;
  return failure(
    cause,
    `${names}: ${details}. ${slip?.note ? `${slip.note}. ` : ''}Load it with the type that stored it, or store it again. ${advice}`,
  );
}
