// A layout is the type of a structure in one generation of sux.

import { boxedSlice, u64, usize, vec } from '../api/builtin-types.js';
import type { ConstArgument } from '../api/derived-types.js';
import { failure, withErrorContext } from '../support/errors.js';
import { describeValue, quoted } from '../support/text.js';
import { type AnyType, Type } from '../api/type.js';
import { freezeType } from '../types/define.js';
import type { Transform } from '../types/description.js';
import { checkOptionNames } from './checks.js';
import { type Generation, generationOf } from './generations.js';
import { Structure } from './structure.js';

/** The type of a structure, which is the same class on the heap and over a file. */
export type StructureType<Value> = Type<Value, Value, Value, false>;

/** Chooses among the layouts of a structure. */
export interface TypeOptions {
  /** The version of the sux crate that has the layout, such as `'0.12'`. */
  sux?: string | undefined;
}

/** The Rust type of a structure's 64-bit words. */
export type Word = 'usize' | 'u64';

/** @internal */
export interface Layout<Value = unknown> {
  readonly type: StructureType<Value>;
  readonly generation: Generation;
  /** Which class its values have, as far as a wrapper cares. */
  readonly family: 'bits' | 'fields' | 'list';
  /** Equal for equal layouts. */
  readonly key: string;
}

/** Names in files decide which layouts are made, so the cache has a bound. */
const MAX_CACHED = 512;

const layoutsByKey = new Map<string, Layout>();
const layoutsByType = new WeakMap<object, Layout>();

/** @internal Sets an entry, and forgets the oldest one if the cache is full. */
export function remember<Value>(cache: Map<string, Value>, key: string, value: Value): Value {
  if (cache.size >= MAX_CACHED) cache.delete(cache.keys().next().value!);
  cache.set(key, value);
  return value;
}

/** Throws unless a structure's parts agree. It also gets the fields that it was made from. */
type Verify<Value> = (value: Value, stored: never) => void;

/** Adds to a structure's conversion what the public `transform` cannot. */
function completed<Value>(
  { description }: StructureType<Value>,
  { format }: Generation,
  verify: Verify<Value> | undefined,
): StructureType<Value> {
  const { decode, encode: encodeSteady } = description as Transform;
  const encode = (value: unknown): unknown =>
    encodeSteady(((value instanceof Structure && value.snapshot?.()) || value) as never);
  const view = (stored: never, file: string | undefined): Structure => {
    const structure = decode(stored) as Structure;
    if (file !== undefined) structure.liesIn?.(file);
    return structure;
  };
  const verifyStored = (stored: never): void => {
    // Decoding checks the sizes of the parts, which is all that some structures need.
    const value = decode(stored) as Value;
    verify?.(value, stored);
  };
  return new Type(
    freezeType({ ...(description as Transform), format, encode, view, verify: verifyStored }),
  );
}

/** @internal One layout for each key, so that its hashes and codecs are made once. */
export function defineLayout<Value>(
  family: Layout['family'],
  generation: Generation,
  parameters: readonly (string | number | boolean)[],
  define: (self: () => Layout) => StructureType<Value>,
  verify?: Verify<Value>,
): Layout<Value> {
  const key = `${generation.versions}(${parameters.join()})`;
  const known = layoutsByKey.get(key);
  if (known !== undefined) return known as Layout<Value>;
  const type = completed(
    define(() => layout),
    generation,
    verify,
  );
  const layout: Layout = { type, generation, family, key };
  layoutsByType.set(layout.type, layout);
  return remember(layoutsByKey, key, layout) as Layout<Value>;
}

/** @internal */
export function lacks(generation: Generation, what: string): never {
  throw failure('INVALID_TYPE', `sux ${generation.versions} has no ${what}`);
}

/** @internal The layout of the type that a caller gave for a part, if any. */
export function partLayout<Value>(
  option: string,
  type: AnyType | undefined,
  family: Layout['family'],
): Layout<Value> | undefined {
  if (type === undefined) return undefined;
  const layout = layoutsByType.get(type);
  if (layout?.family === family) return layout as Layout<Value>;
  const example = family === 'bits' ? 'BitVec.type() or a selector over it' : 'BitFieldVec.type()';
  throw failure('INVALID_TYPE', `${option} must be ${example}, got ${describeValue(type)}`);
}

/** @internal The generation that the options name, or else that of the parts, which must agree. */
export function chooseGeneration(
  { sux }: TypeOptions,
  fallback: Generation,
  ...parts: (Layout | undefined)[]
): Generation {
  const wanted = parts.filter((part) => part !== undefined).map((part) => part.generation);
  if (sux !== undefined) wanted.unshift(generationOf(sux));
  const [generation = fallback] = wanted;
  const other = wanted.find((each) => each !== generation);
  if (other === undefined) return generation;
  throw failure(
    'INVALID_TYPE',
    `a type of sux ${generation.versions} cannot hold one of sux ${other.versions}; give both the same option sux`,
  );
}

/** @internal The body of a structure's static `type`. */
export function publicType<Value>(
  options: TypeOptions,
  names: readonly string[],
  choose: () => Layout,
): StructureType<Value> {
  return withErrorContext(() => {
    checkOptionNames(options, ['sux', ...names]);
    return choose().type as StructureType<Value>;
  });
}

/** @internal */
export function wordType(generation: Generation, word: Word): typeof usize {
  if (word === 'usize') return usize;
  if (word === 'u64') return generation.hasFixedSelectors ? lacks(generation, 'u64 words') : u64;
  throw failure('INVALID_TYPE', `word must be 'usize' or 'u64', got ${quoted(String(word))}`);
}

/** @internal */
export function wordsType(
  word: typeof usize,
  boxed: boolean,
): ReturnType<typeof vec<typeof usize>> {
  return boxed ? boxedSlice(word) : vec(word);
}

/**
 * @internal The option `generics`, given each type argument with whether it is the default. Rust
 * leaves trailing defaults out of a name, and the name's length decides a file's padding.
 */
export function withoutDefaults(
  types: readonly (readonly [type: AnyType | string, isDefault: boolean])[],
  constants: readonly ConstArgument[] = [],
  constantsAreDefaults: boolean = true,
): (AnyType | string | ConstArgument)[] {
  const shown = types.findLastIndex(([, isDefault]) => !isDefault || !constantsAreDefaults) + 1;
  return [...types.slice(0, shown).map(([type]) => type), ...constants];
}
