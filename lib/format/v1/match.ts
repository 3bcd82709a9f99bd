// A header of format 1 does not say which release wrote it, so each dialect's hashes are tried.

import type { Shape } from '../../codec/shape/shape.js';
import { type EpserdeError, isFailure } from '../../support/errors.js';
import { memoize } from '../../support/memo.js';
import type { Description } from '../../types/description.js';
import type { Header } from '../header.js';
import { format1Shape } from './body.js';
import { COMBINATIONS, DIALECTS, type Dialect, type Feature } from './dialects.js';
import { checkFeatures, findLack } from './features.js';
import { shortAlignHashOf, shortTypeHashOf } from './hashes.js';

/** Rust compiles these and fails only on a value that reaches them, so files of such types exist. */
const RUN_TIME_FAULTS: readonly Feature[] = [
  COMBINATIONS.zeroPadding,
  COMBINATIONS.oddPadding,
  COMBINATIONS.rangeFullImages,
];

/** Only matches are kept, so no series of files can make this grow past the number of dialects. */
const matchesOf = memoize((_type: Description) => new Map<string, readonly Shape[]>());

/** Where the order of `repr` attributes counts, `repr(C)` may have come first or last. */
export function withReprOrders(dialect: Dialect): Dialect[] {
  if (dialect.align.reprOrder === 'sorted') return [dialect];
  return [dialect, { ...dialect, align: { ...dialect.align, reprOrder: 'sourceReversed' } }];
}

function compiles(type: Description, dialect: Dialect): boolean {
  const lacks = dialect.lacks.filter((lack) => !RUN_TIME_FAULTS.includes(lack));
  return findLack(type, { ...dialect, lacks }) === undefined;
}

/** Those of the dialects that give the header's alignment hash. */
function matchAlignHash(
  type: Description,
  dialects: readonly Dialect[],
  { alignHash }: Header,
): Dialect[] {
  let unknowable: EpserdeError | undefined;
  const matching = dialects.filter((dialect) => {
    try {
      return withReprOrders(dialect).some((order) => shortAlignHashOf(type, order) === alignHash);
    } catch (error) {
      if (!isFailure(error, 'INVALID_TYPE')) throw error;
      unknowable = error;
      return false;
    }
  });
  if (matching.length === 0 && unknowable !== undefined) throw unknowable;
  return matching;
}

function search(type: Description, header: Header): Shape[] | 'TYPE_HASH' | 'ALIGN_HASH' {
  const candidates = DIALECTS.filter(
    (dialect) =>
      dialect.minor === header.minor &&
      shortTypeHashOf(dialect.type)(type) === header.typeHash &&
      compiles(type, dialect),
  );
  if (candidates.length === 0) return 'TYPE_HASH';
  const dialects = matchAlignHash(type, candidates, header);
  if (dialects.length === 0) return 'ALIGN_HASH';
  for (const dialect of dialects) {
    // No shape has that padding, so the others could not be told from it.
    checkFeatures(
      type,
      { ...dialect, lacks: [COMBINATIONS.oddPadding] },
      `0.${dialect.since.join('.')}, which may have written the data,`,
    );
  }
  return [...new Set(dialects.map(({ body }) => format1Shape(type, body)))];
}

/** The shapes of the dialects that give the type this header's hashes, or else the hash that differs. */
export function matchFormat1(
  type: Description,
  header: Header,
): readonly Shape[] | 'TYPE_HASH' | 'ALIGN_HASH' {
  const [matches, key] = [matchesOf(type), header.minor + header.typeHash + header.alignHash];
  const found = matches.get(key) ?? search(type, header);
  if (typeof found !== 'string') matches.set(key, found);
  return found;
}
