// Decides which declarations Rust needs. A file records each use of a generic type and not its
// definition; but type arguments are not hashed, so any definition with the same fields will do.

import { TABLE_MODULE } from '../../extensions/table/layout.js';
import type { TablePlan } from '../../extensions/table/plan.js';
import { failure } from '../../support/errors.js';
import { memoize } from '../../support/memo.js';
import { printable } from '../../support/text.js';
import { defineString, freezeType, withBuiltInParts } from '../../types/define.js';
import type { Derived, Description, Struct } from '../../types/description.js';
import { OWN_CRATE } from '../../types/identifier.js';
import {
  constantsOf,
  fieldsOf,
  isDerived,
  isZeroCopy,
  partsOf,
  pathOf,
  typesIn,
  withoutTransforms,
} from '../../types/properties.js';
import { argumentNamesOf, replacedArguments, valueTypeName } from '../../types/type-name.js';
import { UsageError } from '../problems.js';
import { suxStructOf } from '../sux-types.js';
import { tablePlanOf } from '../table-plan.js';

/**
 * `fixed`: its type is written out. `open`: its type is a parameter. `default`: a parameter that
 * defaults to its type.
 */
export type FieldForm = 'fixed' | 'open' | 'default';

export interface Declaration {
  /** The first use of it. */
  readonly type: Derived;
  /** In the order of `fieldsOf`. */
  readonly forms: readonly FieldForm[];
}

export interface Plan {
  /** Each may depend only on those after it. */
  readonly crates: readonly string[];
  readonly declarations: ReadonlyMap<string, Declaration>;
  /** By module, a use of the struct `Map` that it declares. */
  readonly maps: ReadonlyMap<string, Struct>;
  /** The tables, one for each type that Rust tells apart. */
  readonly tables: readonly (readonly [Description, TablePlan])[];
}

const MAX_MODULE_DEPTH = 64;

export function crateOf({ module }: Derived): string {
  return module.split('::')[0]!;
}

/** The real crate declares these, with their methods. */
function isFromSux(type: Description): boolean {
  return suxStructOf(type) !== undefined;
}

/** Vectors and strings boxed, as in a serialization type. */
function boxed(type: Description): Description {
  if (type.kind === 'string') return defineString(true);
  if (type.kind === 'phantom' || type.kind === 'transform') return type;
  if (type.kind === 'vec') return freezeType({ ...type, boxed: true, item: boxed(type.item) });
  return withBuiltInParts(type, boxed);
}

/**
 * The types of the fields, with phantoms as they are hashed. Rust boxes a parameter's argument even
 * in a phantom, and the declarations here do not have the original's parameters.
 */
export const fieldTypesOf: (owner: Derived) => Description[] = memoize((owner: Derived) => {
  const replaced = replacedArguments(owner).map(valueTypeName);
  const args = argumentNamesOf(owner);
  const asHashed = (type: Description, inPhantom: boolean): Description => {
    if (inPhantom && replaced.includes(valueTypeName(type))) return boxed(type);
    if (args.includes(valueTypeName(type))) return type;
    return withBuiltInParts(type, (part) => asHashed(part, inPhantom || type.kind === 'phantom'));
  };
  return fieldsOf(owner).map(({ type }) => (replaced.length === 0 ? type : asHashed(type, false)));
});

/** Equal for types that Rust takes for the same. A name alone leaves default arguments out. */
function identityOf(type: Description, known: Map<unknown, number>): number {
  if (type.kind === 'transform') return identityOf(type.item, known);
  if (!known.has(type)) {
    const constants = isDerived(type) ? constantsOf(type).map(({ value }) => value) : [];
    const parts = isDerived(type) ? fieldTypesOf(type) : partsOf(type);
    const name = isDerived(type) ? pathOf(type) : valueTypeName(type);
    const key = [name, ...constants, ...parts.map((part) => identityOf(part, known))].join(' ');
    if (!known.has(key)) known.set(key, known.size);
    known.set(type, known.get(key)!);
  }
  return known.get(type)!;
}

/** What all the uses of one definition have in common. */
function signatureOf(type: Derived): string {
  const lists = type.kind === 'struct' ? [type] : type.variants;
  return JSON.stringify([
    type.zeroCopy,
    type.align,
    type.kind === 'struct'
      ? type.packed
      : [type.repr, type.variants.map((v) => `${v.discriminant}`)],
    constantsOf(type).map(({ name, type: { name: integer } }) => [name, integer]),
    lists.map(({ name, fields }) => [name, fields.map((field) => field.name)]),
  ]);
}

function usesByPath(types: readonly Description[]): Map<string, Derived[]> {
  const uses = new Map<string, Derived[]>();
  for (const type of types.filter(isDerived)) {
    const path = pathOf(type);
    if (['', 'crate'].includes(crateOf(type))) {
      throw new UsageError(
        `the type ${printable(path)} names no crate, and Rust's hashes need one; store it under a name such as my_crate::${printable(type.name)}`,
      );
    }
    if (path.split('::').length > MAX_MODULE_DEPTH)
      throw failure('LIMIT', `modules nest deeper than the limit of ${MAX_MODULE_DEPTH} levels`);
    if (!uses.has(path)) uses.set(path, []);
    const list = uses.get(path)!;
    if (signatureOf(list[0] ?? type) !== signatureOf(type)) {
      const cure = type.module === TABLE_MODULE ? '; give each table its own option module' : '';
      throw new UsageError(
        `two different types are called ${printable(path)}, which Rust forbids${cure}`,
      );
    }
    list.push(type);
  }
  return uses;
}

/** The structs of maps and tables hold types of the other crates, so their crate comes as late as it can. */
function crateOrder(types: readonly Derived[]): string[] {
  const isShared = (type: Derived): boolean =>
    type.module === TABLE_MODULE || (type.module === OWN_CRATE && type.generics.length > 0);
  return [
    ...new Set([...types.filter((t) => !isShared(t)), ...types.filter(isShared)].map(crateOf)),
  ];
}

/** Whether an ε-copy of it would borrow from the file, which only a parameter lets a field do. */
const borrows: (type: Description) => boolean = memoize((type: Description): boolean => {
  if (type.kind === 'string' || type.kind === 'vec') return true;
  return !isZeroCopy(type) && partsOf(type).some(borrows);
});

/** Rust lets a packed struct hold such a type only through a parameter. */
function isAligned(type: Description): boolean {
  return typesIn(type).some((part) => isDerived(part) && part.align !== null);
}

const HASHED_ROLES: readonly unknown[] = ['map', 'set', 'dictionary'];

/** The struct of a type that has a hash table. */
function mapStructOf(type: Description): Struct | undefined {
  const isHashed = type.kind === 'transform' && HASHED_ROLES.includes(type.role);
  return isHashed ? (withoutTransforms(type) as Struct) : undefined;
}

function tablesIn(types: readonly Description[], identities: Map<unknown, number>): Plan['tables'] {
  const tables = new Map<number, [Description, TablePlan]>();
  for (const type of types) {
    const plan = tablePlanOf(type);
    if (plan === null) continue;
    // The struct of its columns would have to be declared in that crate.
    if (typesIn(plan.row).some(isFromSux))
      throw new UsageError('Rust has no type for a table with a column of sux structures');
    tables.set(identityOf(type, identities), [type, plan]);
  }
  return [...tables.values()];
}

export function planRust(root: Description): Plan {
  const types = typesIn(root, isFromSux);
  const held = types.filter(isFromSux).flatMap((type) => typesIn(type));
  if (held.some((type) => isDerived(type) && crateOf(type) !== 'sux'))
    throw new UsageError(
      'the values of a PartialArray must be of built-in types to be printed as Rust',
    );
  const identities = new Map<unknown, number>();
  const tables = tablesIn(types, identities);
  const uses = usesByPath(types);
  const crates = crateOrder(types.filter(isDerived));
  const earliestCrate: (type: Description) => number = memoize((type: Description): number =>
    isFromSux(type)
      ? Infinity
      : partsOf(type).reduce(
          (least, part) => Math.min(least, earliestCrate(part)),
          isDerived(type) ? crates.indexOf(crateOf(type)) : Infinity,
        ),
  );
  const declare = (all: readonly Derived[]): Declaration => {
    const type = all[0]!;
    const isPacked = type.kind === 'struct' && type.packed !== false;
    const forms = fieldTypesOf(type).map((field, i): FieldForm => {
      const identity = identityOf(field, identities);
      const varies = all.some((use) => identityOf(fieldTypesOf(use)[i]!, identities) !== identity);
      const isCircular = earliestCrate(field) < crates.indexOf(crateOf(type));
      if (varies || isCircular || (isPacked && isAligned(field))) return 'open';
      return borrows(field) ? 'default' : 'fixed';
    });
    return { type, forms };
  };
  return {
    crates,
    declarations: new Map([...uses].map(([path, all]) => [path, declare(all)])),
    maps: new Map(types.flatMap((type) => mapStructOf(type) ?? []).map((map) => [map.module, map])),
    tables,
  };
}
