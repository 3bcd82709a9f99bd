// Writes the declarations of a plan, crate by crate.

import { UniqueNames } from '../../support/unique-names.js';
import type { Derived, Description, FieldList, Marker } from '../../types/description.js';
import { reprHints } from '../../types/c-layout.js';
import { constantsOf, fieldsOf, pathOf } from '../../types/properties.js';
import { spellConstant, spellGeneric, spellTuple, valueTypeName } from '../../types/type-name.js';
import { suxStructOf } from '../sux-types.js';
import { mapMethods } from './rust-map.js';
import { type Declaration, type Plan, crateOf, fieldTypesOf, planRust } from './rust-plan.js';
import type { Speller } from './rust-speller.js';
import { TableMethods } from './rust-table.js';
import { bracketed, indented, pascalCase } from './source-text.js';

export interface Crate {
  readonly name: string;
  /** The crates that it needs beside epserde. */
  readonly dependencies: readonly string[];
  /** Its Cargo.toml, for a folder that lies beside those of the other crates. */
  readonly manifest: string;
  readonly source: string;
}

const INDENT = '    ';

const PRELUDE: Readonly<Record<string, string>> = {
  Box: '::std::boxed::Box',
  Option: '::std::option::Option',
  Result: '::std::result::Result',
  String: '::std::string::String',
  Vec: '::std::vec::Vec',
};

function spellMarker({ name }: Marker, args: readonly string[]): string {
  switch (name) {
    case '()':
      return spellTuple(args);
    case '[]':
      return `[${args[0]}]`;
    case '&str':
      return "&'static str";
    case '&[]':
      return `&'static [${args[0]}]`;
    case '&mut[]':
      return `&'static mut [${args[0]}]`;
    case '*const':
      return `*const ${args[0]}`;
    case 'fn':
      return `fn(${args.slice(0, -1).join(', ')}) -> ${args.at(-1)}`;
    default:
      // The header's hashes confirm the type, and only a marker that Rust knows has a hash.
      return spellGeneric(name, args);
  }
}

/** Writes what is in one module. */
class ModuleWriter implements Speller {
  readonly #plan: Plan;
  readonly #module: string;
  readonly #dependencies: Set<string>;
  readonly #ownNames: ReadonlySet<string>;
  /** The crate, which a module of that name would hide. */
  readonly #core: string;

  constructor(plan: Plan, module: string, ownNames: readonly string[], dependencies: Set<string>) {
    this.#plan = plan;
    this.#module = module;
    this.#ownNames = new Set(ownNames);
    this.#core = this.#ownNames.has('core') ? '::core' : 'core';
    this.#dependencies = dependencies;
  }

  alias(root: Description): string {
    const name = new UniqueNames(this.#ownNames).claim('Stored');
    return `/// The type of the file.\npub type ${name} = ${this.spell(root)};`;
  }

  declaration({ type, forms }: Declaration): string {
    const constants = constantsOf(type);
    const scope = new UniqueNames(
      constants.map(({ name }) => name),
      this.#ownNames,
    );
    const types = fieldTypesOf(type);
    const names = fieldsOf(type).map(({ name }, i) =>
      forms[i] === 'fixed' ? this.spell(types[i]!) : scope.claim(`T${pascalCase(name)}`),
    );
    const bound = type.zeroCopy ? ': epserde::prelude::ZeroCopy' : '';
    const parameters = [
      ...constants.map(({ name, type: { name: scalar } }) => `const ${name}: ${scalar}`),
      ...names.filter((_, i) => forms[i] === 'open').map((name) => name + bound),
      ...names.flatMap((name, i) =>
        forms[i] === 'default' ? `${name} = ${this.spell(types[i]!)}` : [],
      ),
    ];
    const head =
      parameters.length === 0 ? type.name : bracketed(`${type.name}<`, parameters, '>', INDENT);
    return `${attributes(type)}\npub ${type.kind} ${head}${body(type, names)}`;
  }

  declarationOf(type: Derived): Declaration {
    return this.#plan.declarations.get(pathOf(type))!;
  }

  #standard(name: string, ...args: readonly Description[]): string {
    const path = this.#ownNames.has(name) ? (PRELUDE[name] ?? `::core::primitive::${name}`) : name;
    return spellGeneric(path, this.#spellAll(args));
  }

  #spellAll(types: readonly Description[]): string[] {
    return types.map((type) => this.spell(type));
  }

  spell(type: Description): string {
    switch (type.kind) {
      case 'scalar':
        return type.nonZero
          ? `${this.#core}::num::NonZero<${this.#standard(type.name)}>`
          : this.#standard(type.name);
      case 'unit':
        return '()';
      case 'rangeFull':
        return `${this.#core}::ops::RangeFull`;
      case 'phantom':
        return `${this.#core}::marker::PhantomData<${this.spell(type.item)}>`;
      case 'string':
        return type.boxed ? `${this.#standard('Box')}<str>` : this.#standard('String');
      case 'vec':
        if (type.boxed) return `${this.#standard('Box')}<[${this.spell(type.item)}]>`;
        return this.#standard('Vec', type.item);
      case 'array':
        return `[${this.spell(type.item)}; ${type.length}]`;
      case 'tuple':
        return spellTuple(Array<string>(type.length).fill(this.spell(type.item)));
      case 'range':
        return `${this.#core}::ops::${type.name}<${this.spell(type.item)}>`;
      case 'standardEnum':
        return this.#standard(
          type.name in PRELUDE ? type.name : `${this.#core}::ops::${type.name}`,
          ...type.args,
        );
      case 'struct':
      case 'enum':
        return this.#derived(type);
      case 'transform':
        return suxStructOf(type) === undefined ? this.spell(type.item) : this.#sux(type);
      case 'marker':
        return spellMarker(type, this.#spellAll(type.args));
    }
  }

  #sux(type: Description): string {
    this.#dependencies.add('sux');
    // A type's name has the module that defines it, and some of those are private.
    const name = valueTypeName(type).replace(
      /\balloc::\w+::|(?<=\bsux::(?:rank_sel|func::shard_edge)::)\w+::|(?<=\bsux::func::)vfunc::/g,
      '',
    );
    return this.#ownNames.has('sux') ? name.replace(/\bsux::/g, '::$&') : name;
  }

  #derived(type: Derived): string {
    const { forms } = this.declarationOf(type);
    const args = [
      ...constantsOf(type).map((constant) => spellConstant(constant).replace(/.*::M.*/, '{ $& }')),
      ...fieldTypesOf(type).flatMap((field, i) => (forms[i] === 'open' ? this.spell(field) : [])),
    ];
    return spellGeneric(this.pathTo(type), args);
  }

  pathTo(type: Derived): string {
    if (type.module === this.#module) return type.name;
    const crate = crateOf(type);
    if (crate === this.#module.split('::')[0]) return `crate${pathOf(type).slice(crate.length)}`;
    this.#dependencies.add(crate);
    return `::${pathOf(type)}`;
  }
}

function attributes(type: Derived): string {
  const hints = reprHints(type).slice(type.zeroCopy ? 0 : 1);
  // The hash has both hints, and Rust frowns on the pair where no variant has fields.
  const conflicts = type.kind === 'enum' && type.repr !== null && fieldsOf(type).length === 0;
  return [
    ...(conflicts ? ['#[allow(conflicting_repr_hints)]'] : []),
    `#[derive(epserde::Epserde, Debug${type.zeroCopy ? ', Clone, Copy' : ''})]`,
    ...(hints.length > 0 ? [`#[repr(${hints.join(', ')})]`] : []),
    `#[epserde(${type.zeroCopy ? 'zero_copy' : 'deep_copy'})]`,
  ].join('\n');
}

/** Takes the types of its fields off the front of `types`. */
function fieldList({ fields, positional }: FieldList, types: string[], visibility: string): string {
  const own = types.splice(0, fields.length);
  const items = fields.map(
    ({ name }, i) => `${visibility}${positional ? '' : `${name}: `}${own[i]}`,
  );
  return positional ? bracketed('(', items, ')', INDENT) : bracketed(' {', items, '}', INDENT);
}

function body(type: Derived, fieldTypes: readonly string[]): string {
  const types = [...fieldTypes];
  if (type.kind === 'struct') return fieldList(type, types, 'pub ') + (type.positional ? ';' : '');
  const variants = type.variants.map((variant) => {
    const fields = variant.fields.length > 0 ? fieldList(variant, types, '') : '';
    return `${variant.name}${fields}${variant.explicit ? ` = ${variant.discriminant}` : ''}`;
  });
  return bracketed(' {', variants, '}', INDENT);
}

interface Module {
  readonly declarations: Declaration[];
  readonly modules: Map<string, Module>;
}

function moduleTree(plan: Plan): Module {
  const top: Module = { declarations: [], modules: new Map() };
  for (const declaration of plan.declarations.values()) {
    let module = top;
    for (const name of declaration.type.module.split('::')) {
      if (!module.modules.has(name))
        module.modules.set(name, { declarations: [], modules: new Map() });
      module = module.modules.get(name)!;
    }
    module.declarations.push(declaration);
  }
  return top;
}

/**
 * The methods of the maps that a module declares; and at the root of the first crate, which can name every
 * type, the readers of all tables. Each gets a module, so that the user's names hide none of Rust's.
 */
function methodModules(
  plan: Plan,
  path: string,
  scope: UniqueNames,
  dependencies: Set<string>,
  isRoot: boolean,
): string[] {
  const items: string[] = [];
  const add = (base: string, write: (speller: Speller) => string): string => {
    const name = scope.claim(base);
    const source = write(new ModuleWriter(plan, `${path}::${name}`, [], dependencies));
    items.push(`#[allow(unused_variables)]\nmod ${name} {\n${indented(source, INDENT)}\n}`);
    return name;
  };
  const map = plan.maps.get(path);
  if (map !== undefined) add('look_up', (speller) => mapMethods(map, speller));
  if (!isRoot || plan.tables.length === 0) return items;
  const names = plan.tables.map(([, { row }]) =>
    scope.claim(
      plan.tables.length > 1 ? `${pascalCase(row.module.split('::').at(-1)!)}Rows` : 'Rows',
    ),
  );
  const module = add('rows', (speller) => {
    const methods = new TableMethods(speller);
    plan.tables.forEach(([type, table], i) => methods.add(names[i]!, type, table));
    return methods.source();
  });
  return [...names.map((name) => `pub use self::${module}::${name};`), ...items];
}

function moduleSource(
  plan: Plan,
  path: string,
  { declarations, modules }: Module,
  dependencies: Set<string>,
  root?: Description,
): string {
  const names = [...declarations.map(({ type }) => type.name), ...modules.keys()];
  const writer = new ModuleWriter(plan, path, names, dependencies);
  return [
    ...(root === undefined ? [] : [writer.alias(root)]),
    ...declarations.map((declaration) => writer.declaration(declaration)),
    ...[...modules].map(([name, inner]) => {
      const source = moduleSource(plan, `${path}::${name}`, inner, dependencies);
      return `pub mod ${name} {\n${indented(source, INDENT)}\n}`;
    }),
    ...methodModules(plan, path, new UniqueNames(names), dependencies, root !== undefined),
  ].join('\n\n');
}

function manifestOf(name: string, dependencies: ReadonlySet<string>): string {
  const needs = Array.from(dependencies, (crate) =>
    crate === 'sux'
      ? 'sux = { version = "0.15", features = ["epserde", "mmap"] }'
      : `${crate} = { path = "../${crate}" }`,
  );
  const lines = ['[dependencies]', 'epserde = "0.13"', ...needs, ''];
  if (name !== '') lines.unshift('[package]', `name = "${name}"`, 'edition = "2024"', '');
  return lines.join('\n');
}

/** The first has the alias `Stored`. Its name is empty if it has nothing else, and so can be any. */
export function rustCrates(root: Description): Crate[] {
  const plan = planRust(root);
  const { modules } = moduleTree(plan);
  return (plan.crates.length > 0 ? plan.crates : ['']).map((name, i) => {
    const dependencies = new Set<string>();
    const module = modules.get(name) ?? { declarations: [], modules: new Map() };
    const items = moduleSource(plan, name, module, dependencies, i === 0 ? root : undefined);
    const needs = ['epserde 0.13', ...dependencies].join(', ');
    const heading =
      name === ''
        ? `// It needs ${needs}.`
        : `// src/lib.rs of the crate \`${name}\`, whose name is hashed. It needs ${needs}.\n#![allow(nonstandard_style)]`;
    const manifest = manifestOf(name, dependencies);
    const comment = `// Cargo.toml:\n//\n${manifest.replace(/^(.*)\n/gm, (_, line: string) => `//${line && `     ${line}`}\n`)}`;
    return {
      name,
      dependencies: [...dependencies],
      manifest,
      source: `${heading}\n\n${comment}\n${items}\n`,
    };
  });
}
