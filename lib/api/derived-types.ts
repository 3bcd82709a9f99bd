// Structs and enums, as Rust's `#[derive(Epserde)]` has them.

import { makeType } from './builtin-types.js';
import { withAliases, withDefaults } from './defaults-and-aliases.js';
import { withErrorContext } from '../support/errors.js';
import type { Aliases, Defaults, EnumType, Fields, StructType, Variants } from './value-types.js';
import { describeValue, quoted } from '../support/text.js';
import { type AnyType, type Input, OptionalType, Type, descriptionOf } from './type.js';
import { refuse } from '../types/define.js';
import {
  type DerivedOptions,
  type FieldListSpec,
  constantValue,
  defineConstant,
  defineEnum,
  defineStruct,
  withRustNames,
} from '../types/derive.js';
import type { Constant, Description, IntegerName } from '../types/description.js';
import { parseWithNames } from '../types/parse-name.js';

/** A const generic argument. {@link constant} makes one. */
export class ConstArgument {
  readonly #description: Constant;

  /** @internal */
  constructor(description: Constant) {
    this.#description = description;
  }

  /** @internal */
  get description(): Constant {
    return this.#description;
  }
}

interface CommonOptions<ZeroCopy extends boolean> {
  /** Stores the C memory image: `#[repr(C)] #[epserde(zero_copy)]`. Every field must be zero-copy. */
  zeroCopy?: ZeroCopy | undefined;
  /** `#[repr(align(n))]`. */
  align?: number | undefined;
  /** The Rust arguments in order: types, constants, and Rust's spellings of types, alone or with their names as in `phantom`. */
  generics?:
    | readonly (
        AnyType | ConstArgument | string | readonly [string, Readonly<Record<string, AnyType>>]
      )[]
    | undefined;
}

/** The attributes and arguments of a struct. */
export interface StructOptions<
  ZeroCopy extends boolean = boolean,
  F = unknown,
> extends CommonOptions<ZeroCopy> {
  /** `#[repr(packed)]`, or `#[repr(packed(n))]`. */
  packed?: boolean | number | undefined;
  /** For the loader option `evolve`: the value of each field that a file may lack. */
  defaults?: Defaults<F> | undefined;
  /** For the loader option `evolve`: the other names that each field may have in a file. */
  aliases?: Aliases<keyof F> | undefined;
}

/** The attributes and arguments of an enum. */
export interface EnumOptions<
  Tag extends PropertyKey = string,
  ZeroCopy extends boolean = boolean,
> extends CommonOptions<ZeroCopy> {
  /** The type of a zero-copy enum's tag. */
  repr?: IntegerName | undefined;
  /** Explicit discriminants, by variant. The others count on from the one before. */
  discriminants?: { readonly [Name in Tag]?: number | bigint } | undefined;
  /** For the loader option `evolve`: the other names that each variant may have in a file. */
  aliases?: Aliases<Tag> | undefined;
}

const COMMON_OPTIONS = ['zeroCopy', 'align', 'packed', 'repr', 'generics', 'aliases'];

/** The entries of a plain object that a definition is given. */
export function entriesOf(table: unknown, role: string): [string, unknown][] {
  if (typeof table !== 'object' || table === null || Array.isArray(table)) {
    refuse(`${role} must be a plain object, got ${describeValue(table)}`);
  }
  const prototype: unknown = Object.getPrototypeOf(table);
  // A class's methods are not enumerable, so only data makes a prototype with keys.
  if (Array.isArray(prototype) || Object.keys(prototype ?? {}).length > 0) {
    refuse(`in an object literal __proto__ sets the prototype; write ['__proto__'] in ${role}`);
  }
  if (table instanceof Type || Symbol.iterator in table) {
    refuse(
      `${role} must be a plain object${table instanceof Type ? ' or an array of types, not one type' : ''}`,
    );
  }
  return Object.entries(table);
}

function fieldList(fields: unknown, owner: string): FieldListSpec {
  const positional = Array.isArray(fields);
  const entries = positional
    ? Array.from(fields, (type: unknown, i) => [`${i}`, type] as const)
    : entriesOf(fields, `the fields of ${owner}`);
  const specs = entries.map(([key, type]) =>
    type instanceof OptionalType && !positional
      ? { key, type: type.description, optional: true }
      : { key, type: descriptionOf(type, `the field ${quoted(key)} of ${owner}`) },
  );
  return { positional, fields: positional ? specs : withRustNames(specs) };
}

/** An option that gives something to some of the fields or variants. */
function byKey(option: string, table: unknown, parts: object, owner: string): Map<string, unknown> {
  const entries = entriesOf(table ?? {}, option);
  for (const [key] of entries) {
    if (!Object.prototype.propertyIsEnumerable.call(parts, key))
      refuse(`${owner} has no ${quoted(key)}, which the option ${option} names`);
  }
  return new Map(entries);
}

function genericArgument(argument: unknown): Description | Constant {
  if (argument instanceof ConstArgument) return argument.description;
  const [text, names] = [argument].flat();
  return typeof text === 'string'
    ? parseWithNames(text, descriptionOf, names)
    : descriptionOf(argument, 'a generic argument');
}

function derivedOptions(options: CommonOptions<boolean>, known: readonly string[]): DerivedOptions {
  // A misspelt option would change the hashes in silence.
  for (const [name] of entriesOf(options, 'the options')) {
    if (!known.includes(name))
      refuse(`${quoted(name)} is no option; the options are ${known.join(', ')}`);
  }
  const { generics = [] } = options;
  if (!Array.isArray(generics)) refuse(`generics must be an array, got ${describeValue(generics)}`);
  return { ...options, generics: Array.from(generics, genericArgument) };
}

function label(name: unknown): string {
  if (typeof name === 'string') return quoted(name);
  return refuse(
    `a struct or an enum takes its name first, such as 'app::Point'; got ${describeValue(name)}`,
  );
}

/**
 * A struct, as a plain object; or a tuple struct, as an array. `name` is its path in Rust, such as
 * `'crate_name::module::Name'`.
 */
export function struct<const F extends Fields, const ZeroCopy extends boolean = false>(
  name: string,
  fields: F,
  options: StructOptions<ZeroCopy, NoInfer<F>> = {},
): StructType<F, NoInfer<ZeroCopy>> {
  return makeType(() => {
    const list = fieldList(fields, label(name));
    const checked = derivedOptions(options, [...COMMON_OPTIONS, 'defaults']);
    const defaults = byKey('defaults', options.defaults, fields, label(name));
    const aliases = byKey('aliases', options.aliases, list.positional ? {} : fields, label(name));
    let specs = list.fields;
    if (defaults.size > 0) specs = withDefaults(specs, defaults);
    if (aliases.size > 0) specs = withAliases(specs, aliases);
    return defineStruct(name, { ...list, fields: specs }, checked);
  });
}

/** An enum, as `{ tag, value }`; or as the variant's name, if no variant has fields. */
export function enumeration<const V extends Variants, const ZeroCopy extends boolean = false>(
  name: string,
  variants: V,
  options: EnumOptions<NoInfer<keyof V>, ZeroCopy> = {},
): EnumType<V, NoInfer<ZeroCopy>> {
  return makeType(() => {
    const checked = derivedOptions(options, [...COMMON_OPTIONS, 'discriminants']);
    const entries = entriesOf(variants, `the variants of ${label(name)}`);
    const discriminants = byKey('discriminants', options.discriminants, variants, label(name));
    const aliases = byKey('aliases', options.aliases, variants, label(name));
    const specs = entries.map(([key, fields]) => ({
      key,
      discriminant: discriminants.get(key),
      ...fieldList(fields === null ? {} : fields, `the variant ${quoted(key)}`),
    }));
    return defineEnum(
      name,
      withRustNames(aliases.size === 0 ? specs : withAliases(specs, aliases)),
      checked,
    );
  });
}

/**
 * The argument of a const parameter, for the option `generics`. Give the parameter's `default` if it
 * has one, as Rust leaves trailing defaults out of a type's name.
 */
export function constant<T extends AnyType>(
  name: string,
  type: T,
  value: Input<T>,
  options: { default?: Input<T> } = {},
): ConstArgument {
  return withErrorContext(() => {
    const description = descriptionOf(type, "a const parameter's type");
    const number = constantValue(description, value);
    for (const [key] of entriesOf(options, 'the options'))
      if (key !== 'default')
        refuse(`${quoted(key)} is no option of a constant; it has only default`);
    const fallback = options.default;
    const isDefault = fallback !== undefined && constantValue(description, fallback) === number;
    return new ConstArgument(defineConstant(name, description, number, isDefault));
  });
}
