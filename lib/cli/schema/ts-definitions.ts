// A type as the calls that define it.

import { memoize } from '../../support/memo.js';
import { UniqueNames } from '../../support/unique-names.js';
import {
  type Constant,
  type Derived,
  type Description,
  type FieldList,
  SCALAR_SIZES,
  type Scalar,
  type Transform,
} from '../../types/description.js';
import { OWN_CRATE } from '../../types/identifier.js';
import { fieldsOf, isDerived, partsOf, pathOf, typesIn } from '../../types/properties.js';
import { valueTypeName } from '../../types/type-name.js';
import { bracketed, pascalCase, propertyName, stringLiteral } from './source-text.js';

function isWide({ name }: Scalar): boolean {
  return SCALAR_SIZES[name] >= 8 && name !== 'f64';
}

/** Whether the public calls can define it. Inference and sux use more than those offer. */
export const isDefinable: (type: Description) => boolean = memoize((type: Description): boolean => {
  if (type.kind === 'transform' && type.definedBy?.table)
    return type.definedBy.table.row.fields.every((field) => isDefinableColumn(field.type));
  if (type.kind === 'transform')
    return type.definedBy !== undefined && (type.definedBy.args ?? []).every(isDefinable);
  if (type.kind === 'scalar') return !type.asNumber || isWide(type);
  if (!partsOf(type).every(isDefinable)) return false;
  if (!isDerived(type)) return true;
  const isInferred = type.module === OWN_CRATE && type.generics.length === 0;
  return (
    !isInferred &&
    type.generics.every((argument) => argument.kind === 'constant' || isDefinable(argument)) &&
    fieldsOf(type).every(({ key, name, optional }) => !optional && [key, `r#${key}`].includes(name))
  );
});

/** Outside a list, a narrow number is the same whether or not it was inferred. */
function isDefinableColumn(type: Description): boolean {
  if (type.kind === 'standardEnum') return type.args.every(isDefinableColumn);
  return type.kind === 'scalar' || isDefinable(type);
}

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

class Definitions {
  readonly statements: string[] = [];
  readonly #scope = new UniqueNames([]);
  readonly #names = new Map<Derived, string>();

  expression(type: Description): string {
    const call = (name: string, ...args: (Description | number)[]): string =>
      `eps.${name}(${args.map((arg) => (typeof arg === 'number' ? arg : this.expression(arg))).join(', ')})`;
    switch (type.kind) {
      case 'scalar':
        return scalar(type);
      case 'unit':
      case 'rangeFull':
        return `eps.${type.kind}`;
      case 'string':
        return type.boxed ? 'eps.boxedStr' : 'eps.string';
      case 'vec':
        return call(type.boxed ? 'boxedSlice' : 'vec', type.item);
      case 'array':
      case 'tuple':
        return call(type.kind, type.item, type.length);
      case 'range':
        return call(lowerFirst(type.name), type.item);
      case 'standardEnum':
        return call(lowerFirst(type.name), ...type.args);
      case 'phantom':
        return `eps.phantom(${this.#argument(type.item)})`;
      case 'struct':
      case 'enum':
        return this.#names.get(type) ?? this.#define(type);
      case 'transform':
        return this.#extension(type);
      case 'marker':
        return stringLiteral(valueTypeName(type));
    }
  }

  /** A type that cannot be stored, such as `Vec<&str>`, can be given only in Rust's spelling. */
  #argument(type: Description | Constant): string {
    if (type.kind === 'constant') return constant(type);
    const parts = typesIn(type, (part) => part.kind === 'phantom' || isDerived(part));
    const isSpelled = parts.some(({ kind }) => kind === 'marker');
    return isSpelled ? stringLiteral(valueTypeName(type)) : this.expression(type);
  }

  #extension({ definedBy }: Transform): string {
    const { name, args, table, options = {} } = definedBy!;
    const texts = table
      ? [this.#fields(table.row)]
      : args?.map((argument) => this.#argument(argument));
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
    const args = [stringLiteral(pathOf(type)), body];
    if (options.length > 0) args.push(object(options));
    const name = this.#scope.claim(pascalCase(type.name));
    this.statements.push(`export const ${name} = eps.${type.kind}(${args.join(', ')});`);
    this.#names.set(type, name);
    return name;
  }
}

export function definitionsSource(root: Description): string {
  const definitions = new Definitions();
  const expression = definitions.expression(root);
  return [
    "import * as eps from 'epserde';",
    ...definitions.statements,
    `export default ${expression};\n`,
  ].join('\n\n');
}
