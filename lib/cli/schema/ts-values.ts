// A type that was not written by hand, as the TypeScript types of its values and two loaders.

import { shapeOf } from '../../codec/shape/lower.js';
import type {
  ChoiceShape,
  ListShape,
  Mode,
  RecordShape,
  Shape,
  TransformShape,
} from '../../codec/shape/shape.js';
import { hashesOf } from '../../types/hash/hashes.js';
import {
  SCALAR_SIZES,
  type Description,
  type Scalar,
  type Struct,
} from '../../types/description.js';
import { isDerived } from '../../types/properties.js';
import { suxStructOf } from '../sux-types.js';
import { UniqueNames } from '../../support/unique-names.js';
import { pascalCase, propertyName, stringLiteral } from './source-text.js';
import { Definitions } from './ts-definitions.js';

/** Globals that the source names, which a struct must not hide. */
const GLOBALS = [
  ...'Array Buffer Date Error Map ReadonlyMap ReadonlySet Record Set'.split(' '),
  'Uint8ClampedArray',
  ...['8', '16', '32'].flatMap((bits) => [`Uint${bits}Array`, `Int${bits}Array`]),
  ...['16', '32', '64'].map((bits) => `Float${bits}Array`),
  'BigUint64Array',
  'BigInt64Array',
];

function scalar({ name, asNumber }: Scalar): string {
  if (name === 'bool') return 'boolean';
  if (name === 'char') return 'string';
  return asNumber || name === 'f64' || SCALAR_SIZES[name] < 8 ? 'number' : 'bigint';
}

function suxClass(
  { name, generics: [first] }: Struct,
  spell: (part: Description) => string,
): string {
  if (name === 'AddNumBits') return 'Bits';
  if (name.endsWith('SignedVFunc')) return 'SignedFunc';
  if (name === 'PartialArray') return `${name}<${spell(first as Description)}>`;
  const holdsBytes =
    name.endsWith('RearCodedList') && first?.kind === 'marker' && first.name === '[]';
  return holdsBytes ? `${name}<Uint8Array>` : name.replace(/VecU$/, 'Vec');
}

class ValueTypes {
  readonly statements: string[] = [];
  usesSux = false;
  readonly #scope = new UniqueNames(GLOBALS);
  /** By the name in Rust and the text, so that a mapped value that is no different shares its name. */
  readonly #names = new Map<string, string>();
  readonly #known = { full: new Map<Shape, string>(), eps: new Map<Shape, string>() };

  readonly #unit: string;

  /** `unit` is the spelling of `()`. */
  constructor(unit: string) {
    this.#unit = unit;
  }

  of(shape: Shape, mode: Mode): string {
    const known = this.#known[mode];
    if (!known.has(shape)) known.set(shape, this.#named(shape, this.#spell(shape, mode), mode));
    return known.get(shape)!;
  }

  #named({ kind, type }: Shape, text: string, mode: Mode): string {
    const isOwn = type.kind === 'struct' ? kind === 'record' : kind === 'choice';
    if (!isDerived(type) || !isOwn) return text;
    const key = `${type.name} ${text}`;
    if (!this.#names.has(key)) {
      const name = this.#scope.claim(`${mode === 'eps' ? 'Mapped' : ''}${pascalCase(type.name)}`);
      this.#names.set(key, name);
      const isInterface = kind === 'record' && text.startsWith('{');
      this.statements.push(
        isInterface ? `export interface ${name} ${text}` : `export type ${name} = ${text};`,
      );
    }
    return this.#names.get(key)!;
  }

  #spell(shape: Shape, mode: Mode): string {
    switch (shape.kind) {
      case 'scalar':
        return scalar(shape.type);
      case 'empty':
        return shape.type.kind === 'unit' ? this.#unit : 'null';
      case 'string':
        return 'string';
      case 'list':
        return this.#list(shape, mode);
      case 'record':
        return this.#record(shape, mode);
      case 'choice':
        return this.#choice(shape, mode);
      case 'padded':
        return this.of(shape.inner, mode);
      case 'transform':
        return this.#transform(shape, mode);
    }
  }

  #list({ arrayClass, item }: ListShape, mode: Mode): string {
    if (arrayClass !== null) return arrayClass.name;
    const text = this.of(item, mode);
    if (mode === 'eps') return `eps.Seq<${text}>`;
    return text.includes('|') ? `Array<${text}>` : `${text}[]`;
  }

  #record({ members, positional, type }: RecordShape, mode: Mode): string {
    const types = members.map(({ shape }) => this.of(shape, mode));
    if (positional) return `[${types.join(', ')}]`;
    const properties = members.map(
      ({ key, optional }, i) => `${propertyName(String(key))}${optional ? '?' : ''}: ${types[i]}`,
    );
    if (type.kind !== 'struct') return `{ ${properties.join('; ')} }`;
    return `{\n${properties.map((property) => `  ${property};\n`).join('')}}`;
  }

  #choice({ form, alternatives }: ChoiceShape, mode: Mode): string {
    const types = alternatives.map(({ payload }) => payload && this.of(payload, mode));
    if (form === 'optional' || (form === 'some' && types[1] === 'unknown')) return types[1]!;
    if (form === 'nullable') return `${types[1]} | null`;
    if (form === 'some') return `{ some: ${types[1]} } | null`;
    const variants = alternatives.map(({ key }, i) => {
      if (form === 'name') return stringLiteral(key);
      return `{ tag: ${stringLiteral(key)}${types[i] === null ? '' : `; value: ${types[i]}`} }`;
    });
    return variants.join(' | ');
  }

  #transform({ type, inner }: TransformShape, mode: Mode): string {
    const spell = (part: Description, isCopy?: boolean): string =>
      this.of(shapeOf(part), isCopy ? 'full' : mode);
    const sux = suxStructOf(type);
    if (sux !== undefined) {
      this.usesSux = true;
      return `sux.${suxClass(sux, spell)}`;
    }
    return type.typeScript?.(spell, mode === 'eps') ?? this.of(inner, mode);
  }
}

/** For inferred data: a type that reads it through `evolve`, and so goes on reading it as it changes. */
export function evolvingSource(root: Description): string {
  const types = new ValueTypes('unknown');
  const [full, mapped] = [types.of(shapeOf(root), 'full'), types.of(shapeOf(root), 'eps')];
  const definitions = new Definitions(true, [...GLOBALS, 'Stored']);
  const expression = definitions.expression(root);
  const loaders = `export const Stored = ${expression};

/** These go on reading the data when it gains fields, or its numbers grow. */
export default {
  loadFull: (path: eps.Path): ${full} => Stored.loadFull(path, { evolve: true }),
  mmap: (path: eps.Path, options?: eps.MapOptions): eps.MemCase<${mapped}> =>
    Stored.mmap(path, { ...options, evolve: true }),
};
`;
  return [
    "import * as eps from 'epserde';",
    ...types.statements,
    ...definitions.statements,
    loaders,
  ].join('\n\n');
}

/** For a type that only its file can define: its loaders check the hash. */
export function valuesSource(root: Description): string {
  const types = new ValueTypes('null');
  const [full, mapped] = [types.of(shapeOf(root), 'full'), types.of(shapeOf(root), 'eps')];
  const imports = ["import * as eps from 'epserde';"];
  if (types.usesSux) imports.push("import type * as sux from 'epserde/sux';");
  const loaders = `const TYPE_HASH = '${hashesOf(root).typeHash}';

/** The type that a file describes, if it is the Rust type of these declarations. */
function checkedType(path: eps.Path): eps.Type<unknown, ${full}, ${mapped}> {
  const type = eps.typeOf(path);
  if (type.typeHash !== TYPE_HASH) {
    throw new Error(\`\${String(path)} has another type, if only in the width of a number; run "epserde schema" on it\`);
  }
  return type as eps.Type<unknown, ${full}, ${mapped}>;
}

export default {
  loadFull: (path: eps.Path) => checkedType(path).loadFull(path),
  mmap: (path: eps.Path, options?: eps.MapOptions) => checkedType(path).mmap(path, options),
};
`;
  return [imports.join('\n'), ...types.statements, loaders].join('\n\n');
}
