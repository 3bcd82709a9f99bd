// A type as the calls that define it.

import { UniqueNames } from '../../support/unique-names.js';
import { defineMarker, withBuiltInParts } from '../../types/define.js';
import {
  type Constant,
  type Derived,
  type Description,
  type FieldList,
  type Scalar,
  type Transform,
} from '../../types/description.js';
import { isDerived, partsOf, pathOf, typesIn } from '../../types/properties.js';
import { valueTypeName } from '../../types/type-name.js';
import { bracketed, pascalCase, propertyName, stringLiteral } from './source-text.js';
import { isExact, isWide } from './ts-definable.js';

/** The types that keep the values of inferred data where no built-in one would. */
const HELPERS = {
  plainNumber: `/** A vector of these is an array, as in JSON. One of eps.f64 is a Float64Array. */
const plainNumber = eps.f64.transform({ decode: (n) => n, encode: (n: number) => n });`,
  buffer: `const buffer = eps.vec(eps.u8).transform({
  decode: (bytes): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length),
  encode: (bytes: Buffer) => bytes,
});`,
} as const;

function lowerFirst(name: string): string {
  return name.charAt(0).toLowerCase() + name.slice(1);
}

function integerLiteral(value: bigint): string {
  return Number.isSafeInteger(Number(value)) ? String(value) : `${value}n`;
}

function object(properties: readonly string[]): string {
  return bracketed('{', properties, '}', '  ');
}

function scalar(type: Scalar): string {
  const plain = type.nonZero ? `eps.nonZero(eps.${type.name})` : `eps.${type.name}`;
  return type.asNumber && isWide(type) ? `${plain}.asNumber()` : plain;
}

function constant({ name, type, value, isDefault }: Constant): string {
  let literal = integerLiteral(value);
  if (type.name === 'bool') literal = String(value === 1n);
  if (type.name === 'char') literal = stringLiteral(String.fromCodePoint(Number(value)));
  const options = isDefault ? `, { default: ${literal} }` : '';
  return `eps.constant(${stringLiteral(name)}, eps.${type.name}, ${literal}${options})`;
}

/** Inference picks the narrowest integers, and the next data may not fit them. */
function widestBigInt({ name }: Scalar): string {
  return name === 'u128' ? 'eps.u128' : 'eps.i128';
}

export class Definitions {
  readonly statements: string[] = [];
  readonly #scope: UniqueNames;
  readonly #names = new Map<Derived, string>();
  #isLoose: boolean;

  /** With `isLoose`, it writes a wider type, as which `evolve` can read this file and those of similar data. */
  constructor(isLoose: boolean, reserved: readonly string[] = []) {
    this.#isLoose = isLoose;
    this.#scope = new UniqueNames(reserved);
  }

  expression(type: Description): string {
    const call = (name: string, ...args: (Description | number)[]): string =>
      `eps.${name}(${args.map((arg) => (typeof arg === 'number' ? arg : this.expression(arg))).join(', ')})`;
    switch (type.kind) {
      case 'scalar':
        return this.#isLoose && type.asNumber ? 'eps.f64' : scalar(type);
      case 'unit':
        // Inference saw no value here.
        return this.#isLoose ? 'eps.any' : 'eps.unit';
      case 'rangeFull':
        return 'eps.rangeFull';
      case 'string':
        return type.boxed ? 'eps.boxedStr' : 'eps.string';
      case 'vec':
        if (this.#isLoose && type.item.kind === 'scalar' && type.item.asNumber)
          return `eps.vec(${this.#helper('plainNumber')})`;
        return call(type.boxed ? 'boxedSlice' : 'vec', type.item);
      case 'array':
      case 'tuple':
        return call(type.kind, type.item, type.length);
      case 'range':
        return call(lowerFirst(type.name), type.item);
      case 'standardEnum':
        return call(lowerFirst(type.name), ...type.args);
      case 'phantom':
        return `eps.phantom(${this.#arguments(type.item).join(', ')})`;
      case 'struct':
      case 'enum':
        return this.#names.get(type) ?? this.#define(type);
      case 'transform':
        return this.#extension(type);
      case 'marker':
        return stringLiteral(valueTypeName(type));
    }
  }

  /** A type that cannot be stored, such as `Vec<&str>`, is given in Rust's spelling, with the names in it. */
  #arguments(type: Description): string[] {
    const parts = typesIn(type, (part) => part.kind === 'phantom' || isDerived(part));
    if (!parts.some(({ kind }) => kind === 'marker')) return [this.expression(type)];
    const names: string[] = [];
    const named = (part: Description): Description => {
      if (!isDerived(part)) return withBuiltInParts(part, named);
      // A struct's own name could hide a built-in one.
      const name = `T${names.length}`;
      names.push(`${name}: ${this.expression(part)}`);
      return defineMarker(name);
    };
    const spelling = stringLiteral(valueTypeName(named(type)));
    return names.length > 0 ? [spelling, `{ ${names.join(', ')} }`] : [spelling];
  }

  #argument(type: Description | Constant): string {
    if (type.kind === 'constant') return constant(type);
    const texts = this.#arguments(type);
    return texts.length > 1 ? `[${texts.join(', ')}]` : texts[0]!;
  }

  #helper(name: keyof typeof HELPERS): string {
    if (!this.statements.includes(HELPERS[name])) this.statements.push(HELPERS[name]);
    return name;
  }

  #key(type: Description): string {
    if (!this.#isLoose || type.kind !== 'scalar') return this.expression(type);
    return type.asNumber ? 'eps.i64.asNumber()' : widestBigInt(type);
  }

  #extension({ definedBy, role, item }: Transform): string {
    if (role === 'bigint') return widestBigInt(item as Scalar);
    if (definedBy === undefined) return role === 'Buffer' ? this.#helper('buffer') : 'eps.any';
    const { name, args, table, options = {} } = definedBy;
    const hasKey = name === 'map' || name === 'set';
    const texts = table
      ? [this.#fields(table.row)]
      : args?.map((argument, i) =>
          hasKey && i === 0 ? this.#key(argument) : this.#argument(argument),
        );
    if (texts === undefined) return `eps.${name}`;
    const pairs = Object.entries(options).map(([key, text]) => `${key}: ${stringLiteral(text)}`);
    if (table?.index.length) pairs.unshift(`index: [${table.index.map(stringLiteral).join(', ')}]`);
    if (pairs.length > 0) texts.push(`{ ${pairs.join(', ')} }`);
    return `eps.${name}(${texts.join(', ')})`;
  }

  #fields({ fields, positional }: FieldList): string {
    const types = fields.map(({ type, optional }) =>
      optional ? `eps.optional(${this.expression(partsOf(type)[0]!)})` : this.expression(type),
    );
    if (positional) return bracketed('[', types, ']', '  ');
    return object(fields.map(({ key }, i) => `${propertyName(key)}: ${types[i]}`));
  }

  #options(type: Derived): string[] {
    const options = type.zeroCopy ? ['zeroCopy: true'] : [];
    if (type.align !== null) options.push(`align: ${type.align}`);
    if (type.kind === 'struct' && type.packed) options.push(`packed: ${type.packed}`);
    if (type.kind === 'enum') {
      if (type.repr !== null) options.push(`repr: '${type.repr}'`);
      const explicit = type.variants
        .filter((variant) => variant.explicit)
        .map(({ key, discriminant }) => `${propertyName(key)}: ${integerLiteral(discriminant)}`);
      if (explicit.length > 0) options.push(`discriminants: ${object(explicit)}`);
    }
    const generics = type.generics.map((argument) => this.#argument(argument));
    if (generics.length > 0) options.push(`generics: ${bracketed('[', generics, ']', '  ')}`);
    return options;
  }

  #define(type: Derived): string {
    const wasLoose = this.#isLoose;
    this.#isLoose &&= !isExact(type);
    const body =
      type.kind === 'struct'
        ? this.#fields(type)
        : object(
            type.variants.map((variant) => {
              const isUnit = variant.fields.length === 0 && !variant.positional;
              return `${propertyName(variant.key)}: ${isUnit ? 'null' : this.#fields(variant)}`;
            }),
          );
    const options = this.#options(type);
    this.#isLoose = wasLoose;
    const args = [stringLiteral(pathOf(type)), body];
    if (options.length > 0) args.push(object(options));
    const name = this.#scope.claim(pascalCase(type.name));
    this.statements.push(`export const ${name} = eps.${type.kind}(${args.join(', ')});`);
    this.#names.set(type, name);
    return name;
  }
}

export function definitionsSource(root: Description): string {
  const definitions = new Definitions(false);
  const expression = definitions.expression(root);
  return [
    "import * as eps from 'epserde';",
    ...definitions.statements,
    `export default ${expression};\n`,
  ].join('\n\n');
}
