// A user's module has its own copy of this package, whose descriptions and conversions do not mix with
// the command's. `--type` goes through a trailer's text, but that has no defaults and no aliases.

import { typeOfRole, wholeType } from '../../extensions/registry.js';
import { printType } from '../../format/trailer/print-type.js';
import { typeOfText } from '../../schemaless/type-of.js';
import { memoize } from '../../support/memo.js';
import { freezeType, withBuiltInParts } from '../../types/define.js';
import type { Description, FieldList } from '../../types/description.js';

function adoptFields<List extends FieldList>(list: List): List {
  return { ...list, fields: list.fields.map((field) => ({ ...field, type: adopt(field.type) })) };
}

/** The same type made by this copy of the package, less the user's transforms. */
export const adopt: (type: Description) => Description = memoize(
  (type: Description): Description => {
    if (type.kind === 'transform') {
      if (type.role !== undefined) return wholeType(typeOfRole(type.role, adopt(type.item)));
      // A structure of sux has no role, and is known by its name.
      return type.view === undefined ? adopt(type.item) : typeOfText(printType(type));
    }
    if (type.kind !== 'struct' && type.kind !== 'enum')
      return freezeType({ ...withBuiltInParts(type, adopt) });
    const generics = type.generics.map((each) => (each.kind === 'constant' ? each : adopt(each)));
    return freezeType(
      type.kind === 'struct'
        ? { ...adoptFields(type), generics }
        : { ...type, generics, variants: type.variants.map(adoptFields) },
    );
  },
);
