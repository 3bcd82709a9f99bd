// The slips that are made all through a type, since they come from one wrong idea.

import type { Description, Scalar } from '../../../types/description.js';
import { isDerived, isZeroCopy, partsOf, typesIn } from '../../../types/properties.js';
import type { Clues } from './clues.js';
import { renamed } from './definition-slips.js';
import { type Edit, isLibraryType, withFields } from './rewrite.js';
import { pascalCase, snakeCase } from './spellings.js';
import { SCALARS } from './type-slips.js';

const crateOf = (module: string): string => module.split('::', 1)[0]!;

/** Each edit is for every type in `root`. */
export function* habits(root: Description, clues: Clues): Generator<Edit> {
  yield (type): Description =>
    isDerived(type) ? withFields(type, (field) => renamed(field, snakeCase(field.name))) : type;
  yield (type): Description =>
    type.kind === 'enum'
      ? { ...type, variants: type.variants.map((each) => renamed(each, pascalCase(each.name))) }
      : type;
  yield (type): Description =>
    isDerived(type) ? { ...type, zeroCopy: partsOf(type).every(isZeroCopy) } : type;
  for (const boxed of [false, true])
    yield (type): Description => (type.kind === 'vec' ? { ...type, boxed } : type);
  const types = typesIn(root, isLibraryType);
  for (const { module } of clues.paths) {
    const crate = crateOf(module);
    yield (type): Description => (isDerived(type) ? { ...type, module } : type);
    yield (type): Description =>
      isDerived(type)
        ? { ...type, module: crate + type.module.slice(crateOf(type.module).length) }
        : type;
    yield (type): Description =>
      isDerived(type)
        ? { ...type, module: type.module ? `${crate}::${type.module}` : crate }
        : type;
    const own = types.find(isDerived)?.module;
    yield (type): Description =>
      isDerived(type) && type.module === own ? { ...type, module } : type;
  }
  for (const old of new Set(types.flatMap((type) => (type.kind === 'scalar' ? type.name : [])))) {
    for (const { name } of SCALARS as Scalar[])
      yield (type): Description =>
        type.kind === 'scalar' && type.name === old ? { ...type, name } : type;
  }
}
