// What the structures need to spell their Rust types, which differ between the versions of sux.

import { boxedSlice, u16, u32, u64, u8, usize, vec } from '../../api/builtin-types.js';
import type { ConstArgument } from '../../api/derived-types.js';
import type { AnyType, Type } from '../../api/type.js';
import { failure } from '../../support/errors.js';
import { quoted } from '../../support/text.js';
import { type Generation, generationOf } from './generations.js';

/** The type of a structure, which is the same class on the heap and over a file. */
export type StructureType<Value> = Type<Value, Value, Value, false>;

/** Chooses among the Rust types of a structure. */
export interface TypeOptions {
  /** The version of the sux crate that has the type, such as `'0.12'`. */
  sux?: string | undefined;
}

/** The Rust type of a structure's words. */
export type Word = 'usize' | 'u64' | 'u32' | 'u16' | 'u8';

const WORD_TYPES = { usize, u64, u32, u16, u8 };

/** @internal The type of a structure in one generation of sux. */
export interface VersionedType<Value = unknown> {
  readonly type: StructureType<Value>;
  readonly generation: Generation;
  /** What it can be a part of: an index wraps `'bits'`, and the low bits of a list are `'fields'`. */
  readonly family: 'bits' | 'fields' | 'list';
  /** Equal for equal types. */
  readonly key: string;
}

export function lacks(generation: Generation, what: string): never {
  throw failure('INVALID_TYPE', `sux ${generation.versions} has no ${what}`);
}

/** @internal The generation that the options name, or else that of the parts, which must agree. */
export function chooseGeneration(
  { sux }: TypeOptions,
  fallback: Generation,
  ...parts: (VersionedType | undefined)[]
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

/** The result is typed as `usize`, but a narrow word is read as a number, and its slice likewise. */
export function wordType(generation: Generation, word: Word): typeof usize {
  if (!Object.hasOwn(WORD_TYPES, word)) {
    const words = Object.keys(WORD_TYPES).join(', ');
    throw failure('INVALID_TYPE', `word must be one of ${words}, got ${quoted(String(word))}`);
  }
  if (word !== 'usize' && generation.hasFixedSelectors) lacks(generation, `${word} words`);
  return WORD_TYPES[word] as typeof usize;
}

/** A value for a field of `wordType`. */
export function asWord(value: bigint, word: Word): bigint {
  return bitsOfWord(word) === 64 ? value : (Number(value) as never);
}

/** The word of a vector's type. */
export function wordOfType({ typeName }: { readonly typeName: string }): Word {
  return (/\bu\d+/.exec(typeName)?.[0] ?? 'usize') as Word;
}

export function bitsOfWord(word: Word): number {
  return word === 'usize' ? 64 : Number(word.slice(1));
}

export function wordsType(
  word: typeof usize,
  boxed: boolean,
): ReturnType<typeof vec<typeof usize>> {
  return boxed ? boxedSlice(word) : vec(word);
}

/**
 * The option `generics`, given each type argument with whether it is the default. Rust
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
