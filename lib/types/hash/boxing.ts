// Which vectors and strings the serialization type of format 1 boxes, and so its name.

import { memoize } from '../../support/memo.js';
import type { Derived, Description } from '../description.js';
import { fieldsOf } from '../properties.js';
import { argumentNamesOf, valueTypeName } from '../type-name.js';
import type { TypeRules } from './rules.js';

/** Whether boxing a built-in type goes on into its parts. */
export function boxesParts(type: Description, { boxing }: TypeRules): boolean {
  return boxing === 'everywhere' || (type.kind === 'standardEnum' && type.name === 'Option');
}

const fieldParametersOf = memoize((owner: Derived): Set<string> => {
  const args = argumentNamesOf(owner);
  const names = owner.zeroCopy ? [] : fieldsOf(owner).map((field) => valueTypeName(field.type));
  return new Set(names.filter((name) => args.includes(name)));
});

/**
 * Whether a type is both an argument of its owner and the whole type of a field. A description does
 * not say how a field was declared, so such a field is taken to be declared by the parameter.
 */
export function isFieldParameter(owner: Derived, type: Description): boolean {
  return fieldParametersOf(owner).has(valueTypeName(type));
}

/** The result is good only for spelling: a struct's arguments change, and its fields do not. */
function boxed(type: Description, rules: TypeRules): Description {
  const part = (item: Description): Description =>
    boxesParts(type, rules) ? boxed(item, rules) : item;
  switch (type.kind) {
    case 'string':
      return { ...type, boxed: true };
    case 'vec':
      return { ...type, boxed: true, item: part(type.item) };
    case 'array':
    case 'range':
      return { ...type, item: part(type.item) };
    case 'standardEnum':
      return { ...type, args: type.args.map(part) };
    case 'transform':
      return boxed(type.item, rules);
    case 'struct':
    case 'enum': {
      const generics = type.generics.map((g) =>
        g.kind !== 'constant' && isFieldParameter(type, g) ? boxed(g, rules) : g,
      );
      return { ...type, generics };
    }
    default:
      return type;
  }
}

/** The name in a header of format 1. */
export function boxedTypeName(type: Description, rules: TypeRules): string {
  return valueTypeName(rules.boxing === 'nowhere' ? type : boxed(type, rules));
}
