import {
  type Constant,
  type Derived,
  type Description,
  type Field,
  type IntegerName,
  SCALAR_SIZES,
  type Scalar,
  type ScalarName,
} from './description.js';
import { OWN_CRATE } from './identifier.js';

export function isIntegerName(name: unknown): name is IntegerName {
  return isScalarName(name) && /^[iu]/.test(name);
}

export function isScalarName(name: unknown): name is ScalarName {
  return typeof name === 'string' && Object.hasOwn(SCALAR_SIZES, name);
}

export function integerRange(name: IntegerName): { min: bigint; max: bigint } {
  const values = 1n << BigInt(8 * SCALAR_SIZES[name]);
  const min = name.startsWith('i') ? -values / 2n : 0n;
  return { min, max: min + values - 1n };
}

export function fitsIn(name: IntegerName, values: readonly bigint[]): boolean {
  const { min, max } = integerRange(name);
  return values.every((value) => value >= min && value <= max);
}

/** The type that decides the bytes. */
export function withoutTransforms(type: Description): Exclude<Description, { kind: 'transform' }> {
  return type.kind === 'transform' ? withoutTransforms(type.item) : type;
}

export function isZeroCopy(type: Description): boolean {
  switch (type.kind) {
    case 'scalar':
    case 'unit':
    case 'rangeFull':
    case 'phantom':
    case 'tuple':
      return true;
    case 'array':
    case 'transform':
      return isZeroCopy(type.item);
    case 'struct':
    case 'enum':
      return type.zeroCopy;
    default:
      return false;
  }
}

/** Whether `null` is one of the type's values, so that an `Option` of it must wrap `Some`. */
export function isNullable(type: Description): boolean {
  if (type.kind === 'transform') return type.nullable;
  if (type.kind === 'standardEnum') return type.name === 'Option';
  return type.kind === 'unit' || type.kind === 'rangeFull' || type.kind === 'phantom';
}

export function isOption(type: Description): boolean {
  return type.kind === 'standardEnum' && type.name === 'Option';
}

/** `NonZeroU32` for a non-zero `u32`, and otherwise the primitive's own name. */
export function scalarLabel({ name, nonZero }: Scalar): string {
  return nonZero ? `NonZero${name.charAt(0).toUpperCase()}${name.slice(1)}` : name;
}

export function fieldsOf(type: Derived): readonly Field[] {
  return type.kind === 'struct' ? type.fields : type.variants.flatMap((variant) => variant.fields);
}

export function constantsOf(type: Derived): Constant[] {
  return type.generics.filter((argument) => argument.kind === 'constant');
}

/** The types that a value of this type holds, or names through `PhantomData`. */
export function partsOf(type: Description): readonly Description[] {
  if ('item' in type) return [type.item];
  if ('args' in type) return type.args;
  return 'generics' in type ? fieldsOf(type).map((field) => field.type) : [];
}

export function pathOf({ module, name }: Derived): string {
  return module === '' ? name : `${module}::${name}`;
}

export function isDerived(type: Description): type is Derived {
  return type.kind === 'struct' || type.kind === 'enum';
}

/** Whether inference made up a struct. The library's own, such as a map's, are generic. */
export function isInferred({ module, generics }: Derived): boolean {
  return module === OWN_CRATE && generics.length === 0;
}

/** Every type in a type, each once and before its parts. It stays out of those that are opaque. */
export function typesIn(
  root: Description,
  isOpaque: (type: Description) => boolean = (): boolean => false,
): Description[] {
  const found = new Set<Description>();
  const visit = (type: Description): void => {
    if (found.has(type)) return;
    found.add(type);
    if (!isOpaque(type)) partsOf(type).forEach(visit);
  };
  visit(root);
  return [...found];
}
