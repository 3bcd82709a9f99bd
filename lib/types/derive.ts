// Makes the descriptions of structs and enums, refusing what Rust would.

import { memoize } from '../support/memo.js';
import { describeValue, quoted } from '../support/text.js';
import { refuse, freezeType } from './define.js';
import type {
  Constant,
  Description,
  Enum,
  Field,
  FieldList,
  IntegerName,
  Struct,
  Variant,
} from './description.js';
import { identifier, splitPath, toIdentifier } from './identifier.js';
import { fitsIn, isIntegerName, isOption, isZeroCopy, withoutTransforms } from './properties.js';
import { rustNames } from './rust-names.js';
import { argumentNamesOf, valueTypeName } from './type-name.js';

const MAX_ALIGNMENT = 2 ** 29;

export interface FieldSpec extends Pick<Field, 'aliases' | 'default'> {
  readonly key: string;
  readonly type: Description;
  /** Rust's name. By default it is the key. `withRustNames` makes one for a key that is no identifier. */
  readonly name?: string | undefined;
  readonly optional?: boolean | undefined;
}

export interface FieldListSpec {
  readonly fields: readonly FieldSpec[];
  readonly positional: boolean;
}

export interface VariantSpec extends FieldListSpec, Pick<FieldSpec, 'key' | 'name' | 'aliases'> {
  readonly discriminant?: unknown;
}

export interface DerivedOptions {
  readonly zeroCopy?: unknown;
  readonly align?: unknown;
  readonly packed?: unknown;
  readonly repr?: unknown;
  readonly generics?: readonly (Description | Constant)[] | undefined;
}

type Common = Pick<Struct, 'module' | 'name' | 'generics' | 'zeroCopy' | 'align'>;

function alignment(option: string, value: unknown): number {
  if (typeof value === 'number' && value >= 1 && value <= MAX_ALIGNMENT) {
    if (Number.isInteger(value) && (value & (value - 1)) === 0) return value;
  }
  return refuse(`${option} must be a power of two up to 2^29, got ${describeValue(value)}`);
}

function refuseRepeats(owner: string, role: string, names: readonly string[]): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) refuse(`${owner} repeats the ${role} ${quoted(name)}`);
    seen.add(name);
  }
}

function bareNames(parts: readonly { name: string }[]): string[] {
  return parts.map(({ name }) => name.replace(/^r#/, ''));
}

/** Gives Rust's names to fields or variants whose keys may be any text. */
export function withRustNames<Spec extends FieldSpec | VariantSpec>(
  specs: readonly Spec[],
): readonly Spec[] {
  if (specs.every(({ key, name }) => (name ?? toIdentifier(key)) !== undefined)) return specs;
  return rustNames(specs.map(({ key, name = key }) => name)).map((name, i) => ({
    ...specs[i]!,
    name,
  }));
}

/** Makes sure that each name and key of fields or variants stands for one. */
function named<Spec extends FieldSpec | VariantSpec>(
  owner: string,
  role: string,
  specs: readonly Spec[],
): (Spec & { name: string })[] {
  const parts = specs.map((spec) => ({
    ...spec,
    name: identifier(spec.name ?? spec.key, `a ${role} name of ${owner}`),
  }));
  refuseRepeats(owner, role, bareNames(parts));
  refuseRepeats(
    owner,
    role,
    specs.flatMap(({ key, aliases = [] }) => [key, ...aliases]),
  );
  return parts;
}

function common(path: unknown, options: DerivedOptions): Common {
  const { module, name } = splitPath(path);
  const { zeroCopy = false, align, generics = [] } = options;
  if (typeof zeroCopy !== 'boolean') {
    refuse(`zeroCopy must be true or false, got ${describeValue(zeroCopy)}`);
  }
  refuseRepeats(name, 'const parameter', bareNames(generics.filter((g) => g.kind === 'constant')));
  return {
    module,
    name,
    generics: Object.freeze([...generics]),
    zeroCopy,
    align: align === undefined ? null : alignment('align', align),
  };
}

function fieldList(owner: Common, { fields: specs, positional }: FieldListSpec): FieldList {
  const parts = positional
    ? specs.map((spec, position) => ({ ...spec, name: `${position}`, key: `${position}` }))
    : named(owner.name, 'field', specs);
  const fields = parts.map((part): Field => {
    const { key, type, optional = false } = part;
    const label = `the field ${quoted(key)} of ${owner.name}`;
    if (owner.zeroCopy && !isZeroCopy(type)) {
      refuse(
        `${label} is ${valueTypeName(type)}, which is deep-copy; a zero-copy type holds only zero-copy fields`,
      );
    }
    if (optional && (positional || !isOption(type))) refuse(`${label} must be a named Option`);
    return Object.freeze({ ...part, optional });
  });
  return { fields: Object.freeze(fields), positional };
}

/** Rust's own check follows struct fields only: not arrays, enums or type parameters. */
const holdsAlignedStruct: (struct: Common & FieldList) => boolean = memoize(
  ({ fields, generics }: Common & FieldList): boolean => {
    const parameters = argumentNamesOf({ generics });
    return fields.some((field) => {
      const type = withoutTransforms(field.type);
      if (type.kind !== 'struct' || parameters.includes(valueTypeName(type))) return false;
      return type.align !== null || holdsAlignedStruct(type);
    });
  },
);

export function defineStruct(
  path: unknown,
  spec: FieldListSpec,
  options: DerivedOptions = {},
): Struct {
  const base = common(path, options);
  const list = fieldList(base, spec);
  if (options.repr !== undefined) refuse(`${base.name} is a struct, and repr is for enums`);
  const { packed: wanted = false } = options;
  const packed = typeof wanted === 'boolean' ? wanted : alignment('packed', wanted);
  if (packed && base.align !== null) refuse(`${base.name} cannot be both packed and aligned`);
  if (packed && !base.zeroCopy) refuse(`${base.name} is packed, so it needs zeroCopy: true`);
  if (packed && holdsAlignedStruct({ ...base, ...list })) {
    refuse(`${base.name} is packed, so it cannot hold a struct that has align`);
  }
  return freezeType({ kind: 'struct', ...base, ...list, packed });
}

/** A struct of the library's own, with these named fields. */
export function structOf(
  path: string,
  types: Record<string, Description>,
  generics: Description[] = [],
): Struct {
  const fields = Object.entries(types).map(([key, type]) => ({ key, type }));
  return defineStruct(path, { fields, positional: false }, { generics });
}

function wholeNumber(value: unknown, role: string): bigint {
  if (typeof value === 'bigint') return value;
  if (Number.isSafeInteger(value)) return BigInt(value as number);
  return refuse(`${role} must be a safe integer or a bigint, got ${describeValue(value)}`);
}

function checkDiscriminants(base: Common, variants: Variant[], repr: IntegerName | null): void {
  const values = variants.map((variant) => variant.discriminant);
  refuseRepeats(base.name, 'discriminant', values.map(String));
  if (!fitsIn(repr ?? 'isize', values)) {
    refuse(`a discriminant of ${base.name} does not fit in ${repr ?? 'isize'}; give a wider repr`);
  }
  if (
    repr === null &&
    variants.some((v) => v.explicit) &&
    variants.some((v) => v.fields.length > 0)
  ) {
    refuse(`${base.name} has both fields and discriminants, so it needs a repr such as 'u8'`);
  }
}

export function defineEnum(
  path: unknown,
  specs: readonly VariantSpec[],
  options: DerivedOptions = {},
): Enum {
  const base = common(path, options);
  const { repr = null, packed = false } = options;
  if (packed !== false) refuse(`${base.name} is an enum, and only a struct can be packed`);
  if (repr !== null && !isIntegerName(repr)) {
    refuse(`repr must name an integer type such as 'u8', got ${describeValue(repr)}`);
  }
  if (specs.length === 0) refuse(`${base.name} needs at least one variant`);
  let discriminant = -1n;
  const variants = named(base.name, 'variant', specs).map((spec): Variant => {
    const { name, key, aliases } = spec;
    const explicit = spec.discriminant !== undefined;
    discriminant = explicit
      ? wholeNumber(spec.discriminant, `the discriminant of ${name}`)
      : discriminant + 1n;
    return Object.freeze({ name, key, aliases, discriminant, explicit, ...fieldList(base, spec) });
  });
  checkDiscriminants(base, variants, repr);
  return freezeType({ kind: 'enum', ...base, variants: Object.freeze(variants), repr });
}

/** The number that stands for a const argument. */
export function constantValue(type: Description, value: unknown): bigint {
  if (type.kind === 'scalar' && type.name === 'bool' && typeof value === 'boolean') {
    return BigInt(value);
  }
  if (type.kind === 'scalar' && type.name === 'char' && typeof value === 'string') {
    if (value.length <= 2 && [...value].length === 1) return BigInt(value.codePointAt(0)!);
  }
  if (type.kind === 'scalar' && isIntegerName(type.name)) {
    return wholeNumber(value, 'a const argument');
  }
  return refuse(`${describeValue(value)} is not a const argument of type ${valueTypeName(type)}`);
}

export function defineConstant(
  name: unknown,
  type: Description,
  value: bigint,
  isDefault: boolean,
): Constant {
  if (type.kind !== 'scalar' || type.nonZero || type.name.startsWith('f')) {
    refuse(`a const parameter is an integer, bool or char, got ${valueTypeName(type)}`);
  }
  const isCodePoint = value <= 0x10ffffn && (value < 0xd800n || value > 0xdfffn);
  const valid = isIntegerName(type.name)
    ? fitsIn(type.name, [value])
    : value >= 0n && (type.name === 'bool' ? value <= 1n : isCodePoint);
  if (!valid) refuse(`the const argument ${describeValue(value)} is not a ${type.name}`);
  return Object.freeze({
    kind: 'constant',
    name: identifier(name, "a const parameter's name"),
    type,
    value,
    isDefault,
  });
}
