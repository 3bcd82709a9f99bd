// A header of format 1 does not say which release wrote it, so each dialect's hashes are tried.

import type { Shape } from '../codec/shape.js';
import { type EpserdeError, isFailure } from '../errors.js';
import { DIALECTS, type Dialect } from '../hash/dialects.js';
import { shortAlignHashOf, shortTypeHashOf } from '../hash/hashes.js';
import { memoize } from '../memo.js';
import type { Description } from '../types/description.js';
import { format1Shape } from './format-1-body.js';
import { findLack } from './format-1-features.js';
import type { Header } from './header.js';

/** Only matches are kept, so no series of files can make this grow past the number of dialects. */
const matchesOf = memoize((_type: Description) => new Map<string, readonly Shape[]>());

/** Where the order of `repr` attributes counts, `repr(C)` may have come first or last. */
function withReprOrders(dialect: Dialect): Dialect[] {
  if (dialect.align.reprOrder === 'sorted') return [dialect];
  return [dialect, { ...dialect, align: { ...dialect.align, reprOrder: 'sourceReversed' } }];
}

function search(type: Description, header: Header): Shape[] | 'TYPE_HASH' | 'ALIGN_HASH' {
  const dialects = DIALECTS.filter(
    (dialect) =>
      dialect.major === header.major &&
      dialect.minor === header.minor &&
      shortTypeHashOf(dialect.type)(type) === header.typeHash &&
      findLack(type, dialect) === undefined,
  );
  if (dialects.length === 0) return 'TYPE_HASH';
  const shapes = new Set<Shape>();
  let unknowable: EpserdeError | undefined;
  for (const dialect of dialects) {
    try {
      if (
        withReprOrders(dialect).some((order) => shortAlignHashOf(type, order) === header.alignHash)
      ) {
        shapes.add(format1Shape(type, dialect.body));
      }
    } catch (error) {
      if (!isFailure(error, 'INVALID_TYPE')) throw error;
      unknowable = error;
    }
  }
  if (shapes.size > 0) return [...shapes];
  if (unknowable !== undefined) throw unknowable;
  return 'ALIGN_HASH';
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
