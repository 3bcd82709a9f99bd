// Which types the public calls can define: with the same hashes, or only so that `evolve` reads their files.

import { memoize } from '../../support/memo.js';
import { type Description, SCALAR_SIZES, type Scalar } from '../../types/description.js';
import { isDerived, isInferred, partsOf } from '../../types/properties.js';
import { rustNames } from '../../types/rust-names.js';

export function isWide({ name }: Scalar): boolean {
  return SCALAR_SIZES[name] >= 8 && name !== 'f64';
}

/** The roles of inference that no public call has, and that another type stands in for. */
const INFERRED_ROLES: ReadonlySet<unknown> = new Set(['bigint', 'dynamic', 'Buffer']);

/** The types that the call which defines this one is given. */
function argumentsOf(type: Description): readonly Description[] {
  if (type.kind === 'transform') {
    const { args = [], table } = type.definedBy ?? {};
    return table === undefined ? args : [table.row];
  }
  const generics = isDerived(type) ? type.generics.filter((each) => each.kind !== 'constant') : [];
  return [...partsOf(type), ...generics];
}

/** An object literal of these keys would give the same names, in the same order. */
function hasOwnNames(parts: readonly { key: string; name: string }[]): boolean {
  const keys = Object.keys(Object.fromEntries(parts.map(({ key }) => [key, 0])));
  return rustNames(keys).every((name, i) => name === parts[i]!.name);
}

/** Whether there is a source for it at all. The structures of sux have none. */
export const isDefinable: (type: Description) => boolean = memoize((type: Description): boolean => {
  if (type.kind === 'transform' && type.definedBy === undefined)
    return INFERRED_ROLES.has(type.role);
  return argumentsOf(type).every(isDefinable);
});

/** Outside a list, a narrow number is the same whether or not it was inferred. */
function isExactColumn(type: Description): boolean {
  if (type.kind === 'standardEnum') return type.args.every(isExactColumn);
  return type.kind === 'scalar' || isExact(type);
}

/** Whether a definable type looks written by hand, so that its source has the very same hashes. */
export const isExact: (type: Description) => boolean = memoize((type: Description): boolean => {
  if (type.kind === 'scalar') return !type.asNumber || isWide(type);
  if (type.kind === 'transform' && type.definedBy === undefined) return false;
  const columns = type.kind === 'transform' ? type.definedBy?.table?.row.fields : undefined;
  if (columns) return hasOwnNames(columns) && columns.every((column) => isExactColumn(column.type));
  if (isDerived(type)) {
    const lists = type.kind === 'struct' ? [type] : type.variants;
    if (
      isInferred(type) ||
      lists.some(({ fields, positional }) => !positional && !hasOwnNames(fields))
    )
      return false;
    if (type.kind === 'enum' && !hasOwnNames(type.variants)) return false;
  }
  return argumentsOf(type).every(isExact);
});
