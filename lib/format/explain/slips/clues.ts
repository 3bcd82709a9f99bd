// What the name in a header suggests about its type. The name is untrusted, so only a few clues are taken.

import { ifPossible } from '../../../support/errors.js';
import type { Derived, Description } from '../../../types/description.js';
import { epserdeVocabulary, parseType } from '../../../types/parse-name.js';
import { type TypeSyntax, parseSyntax, pathsIn } from '../../../types/parse-syntax.js';
import { pathOf } from '../../../types/properties.js';
import { spell } from './names.js';
import { snakeCase } from './spellings.js';

const MAX_CLUES = 16;
const MAX_NAME_LENGTH = 20_000;

export interface Clues {
  /** The structs and enums that the name has, as module and name. */
  readonly paths: readonly { readonly module: string; readonly name: string }[];
  /** The modules that a type may be in. */
  readonly modules: readonly string[];
  /** The const arguments and the lengths of arrays. */
  readonly numbers: readonly bigint[];
  /** The arguments that are built-in types, or are made of types that the caller defined. */
  readonly types: readonly Description[];
}

function nodesIn(syntax: TypeSyntax): TypeSyntax[] {
  return [syntax, ...syntax.args.flatMap(nodesIn)];
}

function few<Item>(items: readonly Item[], most: number = MAX_CLUES): Item[] {
  return [...new Set(items)].slice(0, most);
}

function withAncestors(module: string): string[] {
  return module.split('::', 8).map((_, i, all) => all.slice(0, i + 1).join('::'));
}

/** The modules in which a type of this name could be, near those that are known. */
export function modulesFor({ name }: Derived, { modules }: Clues): string[] {
  const file = snakeCase(name);
  return modules.flatMap((module) => [module, `${module}::${file}`, `${module}::${file}s`]);
}

/** `defined` are the structs and enums of the expected type. */
export function cluesIn(typeName: string, defined: readonly Derived[]): Clues {
  const syntax =
    typeName.length > MAX_NAME_LENGTH ? undefined : ifPossible(() => parseSyntax(typeName));
  const nodes = syntax ? nodesIn(syntax) : [];
  const paths = few(
    (syntax ? pathsIn(syntax) : []).filter(
      (path) => path.length < 1000 && /^(?!core::|alloc::)[^:]+::(?!MAX$|MIN$)/.test(path),
    ),
  ).map((path) => {
    const at = path.lastIndexOf('::');
    return { module: path.slice(0, at), name: path.slice(at + 2) };
  });
  const modules = [...paths, ...defined].map(({ module }) => module);
  const byPath = new Map(defined.map((type) => [pathOf(type), type]));
  const builtIn = epserdeVocabulary();
  const named: typeof builtIn.named = (path, args) =>
    byPath.get(path.join('::')) ?? builtIn.named(path, args);
  const types = few(nodes.slice(1).filter((node) => node.kind !== 'slice')).flatMap(
    (node) => ifPossible(() => parseType(spell(node), { ...builtIn, named })) ?? [],
  );
  return {
    paths,
    modules: few(few(modules).flatMap(withAncestors), 2 * MAX_CLUES),
    numbers: few(nodes.map(({ name }) => name).filter((name) => /^-?\d{1,39}$/.test(name))).map(
      BigInt,
    ),
    types,
  };
}
