// Makes the variations of a type that a search tries. Most are dropped at once, so none is checked or frozen.

import type { Derived, Description, Field, Variant } from '../../../types/description.js';
import { isDerived } from '../../../types/properties.js';

/** Undoes a slip. It leaves alone a type that it does not fit. */
export type Edit<Type = Description> = (type: Type) => Type;

export type Member = Field | Variant;

export function membersOf(owner: Derived): readonly Member[] {
  return owner.kind === 'struct' ? owner.fields : owner.variants;
}

export function withFields(type: Derived, convert: (field: Field) => Field): Derived {
  if (type.kind === 'struct') return { ...type, fields: type.fields.map(convert) };
  const variants = type.variants.map((each) => ({ ...each, fields: each.fields.map(convert) }));
  return { ...type, variants };
}

/** The type with the types of its fields, its items and its generic arguments converted. */
export function withParts(type: Description, convert: Edit): Description {
  if ('item' in type) return { ...type, item: convert(type.item) };
  if ('args' in type) return { ...type, args: type.args.map(convert) };
  if (!isDerived(type)) return type;
  return {
    ...withFields(type, (field) => ({ ...field, type: convert(field.type) })),
    generics: type.generics.map((each) => (each.kind === 'constant' ? each : convert(each))),
  };
}

/** The library defined it, so it has no slip inside. */
export function isLibraryType(type: Description): boolean {
  return type.kind === 'transform' && (type.role ?? type.view) !== undefined;
}

/** Applies an edit to every type in a type, the innermost first. It is also given each as it was. */
export function everywhere(
  root: Description,
  edit: (type: Description, original: Description) => Description,
  isOpaque: (type: Description) => boolean = (): boolean => false,
): Description {
  const done = new Map<Description, Description>();
  const visit: Edit = (type) => {
    if (!done.has(type)) done.set(type, isOpaque(type) ? type : edit(withParts(type, visit), type));
    return done.get(type)!;
  };
  return visit(root);
}
