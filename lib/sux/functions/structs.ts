// How sux stores a static function, in the layouts of 0.15 and of 0.12.

import { boxedSlice, phantom, u32, u64, usize } from '../../api/builtin-types.js';
import { struct } from '../../api/derived-types.js';
import { type AnyType, Type } from '../../api/type.js';
import { failure, invalidData } from '../../support/errors.js';
import { describeValue } from '../../support/text.js';
import { BitFieldVec, PaddedFields, bitFieldVecType, fieldsOver } from '../bits/bit-field-vec.js';
import { partType } from '../common/define-type.js';
import type { Structure } from '../common/structure.js';
import { wordsToStore } from '../common/words.js';
import { CURRENT, type Generation, generationOf } from '../versions/generations.js';
import {
  type StructureType,
  type TypeOptions,
  type VersionedType,
  type Word,
  bitsOfWord,
  chooseGeneration,
  lacks,
  withoutDefaults,
  wordOfType,
  wordType,
} from '../versions/versioned-type.js';
import { FuseGraph } from './fuse-graph.js';
import { type KeyForm, type KeyType, keyForm } from './keys.js';
import type { FunctionParts } from './parts.js';

/** Chooses among the Rust types of a {@link VFunc} or a {@link VFilter}. */
export interface FunctionTypeOptions extends TypeOptions {
  /** The Rust type of the keys. The default is `'str'`. */
  keyType?: KeyType | undefined;
  /** Holds the values: a `BitFieldVec.type()`, which is the default, or a boxed slice of words. */
  data?: AnyType | undefined;
}

/** @internal The structs of sux that map signatures to edges as `FuseGraph` does. */
export const EDGES = ['FuseAug3Shards', 'FuseLge3Shards', 'Fuse3Shards'] as const;

/** @internal */
export const EDGE_MODULE = 'sux::func::shard_edge::fuse';

/** @internal A field that holds values, which are a `BitFieldVec` here whatever it is in Rust. */
export interface Storage {
  readonly type: AnyType;
  readonly key: string;
  readonly word: Word;
  /** Each value takes a whole word. */
  readonly isSlice: boolean;
  decode(stored: unknown): BitFieldVec;
  encode(values: BitFieldVec): unknown;
}

/** @internal */
export interface FunctionForm {
  readonly generation: Generation;
  readonly keys: KeyForm;
  readonly data: Storage;
  readonly edge: (typeof EDGES)[number];
  /** The one that a type's name leaves out. It changed in sux 0.15.3. */
  readonly defaultEdge: (typeof EDGES)[number];
}

/** @internal */
export function fieldStorage({ type, key }: VersionedType<BitFieldVec>): Storage {
  return {
    type,
    key,
    word: wordOfType(type),
    isSlice: false,
    decode: (values: BitFieldVec) => values,
    // Rust's builder adds a spare word, which its unaligned queries read unchecked.
    encode: ({ bitWidth, words, length, offset }) =>
      new PaddedFields(bitWidth).share(words, length, offset),
  };
}

/** @internal */
export function sliceStorage(word: Word): Storage {
  const bits = bitsOfWord(word);
  return {
    type: boxedSlice(wordType(CURRENT, word)),
    key: word,
    word,
    isSlice: true,
    decode: (stored: BigUint64Array) => fieldsOver(stored, bits, stored.length),
    encode: (values: BitFieldVec): unknown => {
      const { length, bitWidth } = values;
      if (bitWidth > bits) {
        throw failure('INVALID_VALUE', `a slice of ${word} cannot hold ${bitWidth}-bit values`);
      }
      const wide = bitWidth === bits ? values : widened(values, bits);
      return wordsToStore(wide.alignedWords(), length * bits, length, bits);
    },
  };
}

function widened(values: BitFieldVec, bitWidth: number): BitFieldVec {
  const wide = new BitFieldVec(bitWidth, values.length);
  for (let i = 0; i < values.length; i++) wide.putLowBits(i, values.exact(i));
  return wide;
}

/** @internal The storage that an option gives, if any, and the generation that this fixes, if any. */
export function storageOption(
  option: string,
  type: AnyType | undefined,
): [storage?: Storage, part?: VersionedType] {
  if (type === undefined) return [];
  const name = type instanceof Type ? type.typeName : '';
  const word = /^alloc::boxed::Box<\[(u(?:size|8|16|32|64))\]>$/.exec(name)?.[1];
  if (word !== undefined) return [sliceStorage(word as Word)];
  if (name.startsWith('sux::bits::bit_field_vec::')) {
    const part = partType<BitFieldVec>(option, type, 'fields')!;
    return [fieldStorage(part), part];
  }
  throw failure(
    'INVALID_TYPE',
    `${option} must be BitFieldVec.type() or a slice of words such as eps.boxedSlice(eps.u8), got ${name || describeValue(type)}`,
  );
}

/** @internal */
export function defaultStorage(generation: Generation): Storage {
  return fieldStorage(bitFieldVecType(generation, {}));
}

/** @internal `otherPart` is a further field's type, whose generation must agree. */
export function functionForm(
  options: FunctionTypeOptions,
  otherPart?: VersionedType,
): FunctionForm {
  const [data, part] = storageOption('data', options.data);
  const generation = chooseGeneration(options, CURRENT, part, otherPart);
  if (generation !== CURRENT && generation !== generationOf('0.12')) {
    lacks(generation, "static functions that this library knows; give sux: '0.12' or '0.15'");
  }
  const isRecent = generation === CURRENT && !/^0\.15\.[0-2]$/.test(options.sux ?? '');
  const edge = isRecent ? 'FuseAug3Shards' : 'FuseLge3Shards';
  const { keyType = 'str' } = options;
  const keys = keyForm(keyType);
  return { generation, keys, data: data ?? defaultStorage(generation), edge, defaultEdge: edge };
}

/** @internal What tells one form of a generation from another. */
export function parametersOf({ keys, data, edge, defaultEdge }: FunctionForm): string[] {
  return [keys.name, data.key, edge, defaultEdge];
}

function edgeStruct({ edge }: FunctionForm): StructureType<StoredEdge> {
  return struct(`${EDGE_MODULE}::${edge}`, { shard_bits_shift: u32, log2_seg_size: u32, l: u32 });
}

/** @internal The type arguments of `VFunc`, which `VFilter` has too in sux 0.15. */
export function genericsOf(form: FunctionForm): ReturnType<typeof withoutDefaults> {
  const { generation, keys, data } = form;
  const isOld = generation !== CURRENT;
  return withoutDefaults([
    [keys.name, false],
    ...(isOld ? [[data.word, data.word === 'usize'] as const] : []),
    [data.type, isOld && data.isSlice],
    ['[u64; 2]', true],
    [edgeStruct(form), form.edge === form.defaultEdge],
  ]);
}

interface StoredEdge {
  shard_bits_shift: number;
  log2_seg_size: number;
  l: number;
}

interface Stored {
  shard_edge: StoredEdge;
  seed: bigint;
  num_keys: number;
  data: never;
}

function decodeParts(
  { shard_edge, seed, num_keys, ...stored }: Stored,
  form: FunctionForm,
): FunctionParts {
  const { shard_bits_shift: shift, log2_seg_size, l } = shard_edge;
  const graph = new FuseGraph(63 - shift, log2_seg_size, l);
  const data = form.data.decode(stored.data);
  const isGraph = shift >= 32 && shift <= 63 && graph.shardSize <= 2 ** 32;
  // Rust's `VFunc::empty` has no segments and no values.
  const isEmpty = num_keys === 0 && l === 0 && data.length === 0;
  if (
    !isGraph ||
    !(isEmpty || (l > 0 && data.length === graph.vertices && num_keys <= data.length))
  ) {
    throw invalidData(`a static function of ${num_keys} keys has parts of other sizes`);
  }
  return { form: form.keys, seed, length: num_keys, graph, data };
}

function encodeParts(
  { form: keys, seed, length, graph, data }: FunctionParts,
  form: FunctionForm,
): Stored {
  if (length > 0 && (keys.size !== form.keys.size || keys.isSigned !== form.keys.isSigned)) {
    const [own, wanted] = [keys.name, form.keys.name];
    throw failure(
      'INVALID_VALUE',
      `the keys were hashed as ${own}, and the type's are ${wanted}; give from and type the same keyType`,
    );
  }
  const shard_edge = {
    shard_bits_shift: 63 - graph.log2Shards,
    log2_seg_size: graph.log2SegmentSize,
    l: graph.segments,
  };
  return { shard_edge, seed, num_keys: length, data: form.data.encode(data) as never };
}

/** @internal The struct `VFunc`. */
export function functionStruct(
  form: FunctionForm,
  decode: (parts: FunctionParts) => Structure,
  partsOf: (value: unknown) => FunctionParts,
): StructureType<Structure> {
  const { generation, keys, data } = form;
  const markers =
    generation === CURRENT
      ? { _marker: phantom(`(fn() -> ${keys.name}, fn() -> [u64; 2])`) }
      : {
          _marker_t: phantom(keys.name),
          _marker_w: phantom(data.word),
          _marker_s: phantom('[u64; 2]'),
        };
  const fields = {
    shard_edge: edgeStruct(form),
    seed: u64,
    num_keys: usize.asNumber(),
    data: data.type as typeof usize,
  };
  return struct('sux::func::vfunc::VFunc', { ...fields, ...markers } as typeof fields, {
    generics: genericsOf(form),
  }).transform<Structure>({
    decode: (stored) => decode(decodeParts(stored as Stored, form)),
    encode: (value) => encodeParts(partsOf(value), form),
  });
}
