// How large a type is once its shared parts are written out. Hashes, names and generated source all
// write them out, so the limits here let every later walk recurse without a guard.

import { failure } from '../support/errors.js';
import {
  MAX_GENERICS,
  MAX_TYPE_CHARACTERS,
  MAX_TYPE_DEPTH,
  MAX_TYPE_PARTS,
} from '../support/limits.js';
import type { Derived, Description } from './description.js';
import { fieldsOf, partsOf } from './properties.js';

/** About the length of Rust's name of a built-in type, or of a const argument. */
const BUILT_IN_CHARACTERS = 16;

export interface Extent {
  readonly depth: number;
  readonly parts: number;
  /** About the length of the type's own name, with its arguments. */
  readonly nameLength: number;
  /** That, and the names of its fields and variants, and the same for every part at each use. */
  readonly characters: number;
}

const extents = new WeakMap<Description, Extent>();

export function extentOf(type: Description): Extent {
  return extents.get(type)!;
}

export function tooDeep(): Error {
  return failure('LIMIT', `the type nests deeper than the limit of ${MAX_TYPE_DEPTH} levels`);
}

export function tooManyParts(): Error {
  return failure('LIMIT', `the type has more parts than the limit of ${MAX_TYPE_PARTS}`);
}

export function tooManyCharacters(): Error {
  return failure(
    'LIMIT',
    `the names in the type, written out at each use, pass the limit of ${MAX_TYPE_CHARACTERS} characters`,
  );
}

/** How often a walk of the type can visit each of its parts. */
function usesOfParts(type: Description): number {
  if (type.kind === 'tuple') return type.length;
  const hasTwo = type.kind === 'range' || (type.kind === 'standardEnum' && type.name === 'Bound');
  return hasTwo ? 2 : 1;
}

function measureBuiltIn(type: Description): Extent {
  const uses = usesOfParts(type);
  let nameLength = type.kind === 'transform' ? 0 : BUILT_IN_CHARACTERS;
  if (type.kind === 'marker') nameLength += type.name.length;
  let [depth, parts, characters] = [0, 0, 0];
  for (const part of partsOf(type)) {
    const extent = extentOf(part);
    depth = Math.max(depth, extent.depth);
    parts += extent.parts * uses;
    nameLength += extent.nameLength * uses;
    characters += extent.characters * uses;
  }
  return { depth: depth + 1, parts: parts + 1, nameLength, characters: characters + nameLength };
}

function measureDerived(type: Derived): Extent {
  if (type.generics.length > MAX_GENERICS) {
    throw failure(
      'LIMIT',
      `${type.name} has more generic arguments than the limit of ${MAX_GENERICS}`,
    );
  }
  let nameLength = type.module.length + type.name.length;
  let [depth, parts, characters] = [0, 0, 0];
  const add = (extent: Extent): void => {
    depth = Math.max(depth, extent.depth);
    parts += extent.parts;
    characters += extent.characters;
  };
  for (const argument of type.generics) {
    if (argument.kind === 'constant') {
      nameLength += BUILT_IN_CHARACTERS;
      characters += argument.name.length;
    } else {
      nameLength += extentOf(argument).nameLength;
      add(extentOf(argument));
    }
  }
  for (const { name, key, type: part } of fieldsOf(type)) {
    characters += Math.max(name.length, key.length);
    add(extentOf(part));
  }
  if (type.kind === 'enum') {
    parts += type.variants.length;
    for (const { name } of type.variants) characters += name.length;
  }
  return { depth: depth + 1, parts: parts + 1, nameLength, characters: characters + nameLength };
}

/** Measures a new type, whose parts are measured, and refuses one that is too large. */
export function recordExtent(type: Description): void {
  const extent = 'generics' in type ? measureDerived(type) : measureBuiltIn(type);
  if (extent.depth > MAX_TYPE_DEPTH) throw tooDeep();
  if (extent.parts > MAX_TYPE_PARTS) throw tooManyParts();
  if (extent.characters > MAX_TYPE_CHARACTERS) throw tooManyCharacters();
  extents.set(type, extent);
}
