// Makes the types of the structures, each once.

import { type AnyType, Type } from '../../api/type.js';
import { BoundedCache } from '../../support/bounded-cache.js';
import { failure, withErrorContext } from '../../support/errors.js';
import { describeValue } from '../../support/text.js';
import { freezeType } from '../../types/define.js';
import type { Transform } from '../../types/description.js';
import type { Generation } from '../versions/generations.js';
import type { StructureType, TypeOptions, VersionedType } from '../versions/versioned-type.js';
import { checkOptionNames } from './checks.js';
import { Structure } from './structure.js';

/** Names in files decide which types are made, so the cache has a bound. */
const byKey = new BoundedCache<VersionedType>(512);
const byPublicType = new WeakMap<object, VersionedType>();

/**
 * Throws unless a structure's parts agree, so that every query is right. It takes one pass and no
 * memory, and the structures inside have been verified before.
 */
type Verify<Value> = (value: Value, stored: never) => void;

/** Adds what the public `transform` cannot: the default format, snapshots, file names and `verify`. */
function withHooks<Value>(
  { description }: StructureType<Value>,
  { format }: Generation,
  verify: Verify<Value> | undefined,
  hooks: Pick<Transform, 'lookalikes'>,
): StructureType<Value> {
  const { decode, encode: toFields } = description as Transform;
  const encode = (value: unknown): unknown =>
    toFields(((value instanceof Structure && value.snapshot?.()) || value) as never);
  const view = (stored: never, file: string | undefined): Structure => {
    const structure = decode(stored) as Structure;
    if (file !== undefined) structure.noteFile?.(file);
    return structure;
  };
  const verifyStored = (stored: never): void => {
    // Decoding checks the sizes of the parts, which is all that some structures need.
    const value = decode(stored) as Value;
    verify?.(value, stored);
  };
  return new Type(
    freezeType({
      ...(description as Transform),
      ...hooks,
      format,
      encode,
      view,
      verify: verifyStored,
    }),
  );
}

/** One type for each generation and parameters, so that its hashes and codecs are made once. */
export function defineType<Value>(
  family: VersionedType['family'],
  generation: Generation,
  parameters: readonly (string | number | boolean)[],
  define: (self: () => VersionedType) => StructureType<Value>,
  verify?: Verify<Value>,
  hooks: Pick<Transform, 'lookalikes'> = {},
): VersionedType<Value> {
  const key = `${generation.versions}(${parameters.join()})`;
  return byKey.obtain(key, () => {
    const plain = define(() => made);
    const made: VersionedType = {
      type: withHooks(plain, generation, verify, hooks),
      generation,
      family,
      key,
    };
    byPublicType.set(made.type, made);
    return made;
  }) as VersionedType<Value>;
}

/** The type that a caller gave in an option for a part of a structure, if any. */
export function partType<Value>(
  option: string,
  type: AnyType | undefined,
  family: VersionedType['family'],
): VersionedType<Value> | undefined {
  if (type === undefined) return undefined;
  const part = byPublicType.get(type);
  if (part?.family === family) return part as VersionedType<Value>;
  const example = family === 'bits' ? 'BitVec.type() or a selector over it' : 'BitFieldVec.type()';
  throw failure('INVALID_TYPE', `${option} must be ${example}, got ${describeValue(type)}`);
}

/** The body of a structure's static `type`. */
export function publicType<Value>(
  options: TypeOptions,
  names: readonly string[],
  choose: () => VersionedType,
): StructureType<Value> {
  return withErrorContext(() => {
    checkOptionNames(options, ['sux', ...names]);
    return choose().type as StructureType<Value>;
  });
}
