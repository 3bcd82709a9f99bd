// A value's code is `value - min + 1` without its leading one. The codes lie end to end in a bit
// vector, and the delimiters say where each begins.

import { bool, usize } from '../../api/builtin-types.js';
import { struct } from '../../api/derived-types.js';
import { failure, invalidData, invalidValue } from '../../support/errors.js';
import type { Description } from '../../types/description.js';
import type { TypeSyntax } from '../../types/parse-syntax.js';
import { fitsIn } from '../bits/bit-field-vec.js';
import { BitVec, type Bits, PaddedBits, bitVecType } from '../bits/bit-vec.js';
import {
  badArgument,
  badItem,
  beyondNumbers,
  checkOptionNames,
  isIndex,
  noAnswer,
  unlessDamaged,
} from '../common/checks.js';
import { defineType, publicType } from '../common/define-type.js';
import type { Structure } from '../common/structure.js';
import { TWO_32, readBits, writeField } from '../common/words.js';
import { aliasType } from '../elias-fano/aliases.js';
import type { EliasFano } from '../elias-fano/list.js';
import { bitsNamed, eliasFanoNamed } from '../named-types.js';
import { type Accepts, provideRecognizers } from '../on-request.js';
import { CURRENT, type Generation } from '../versions/generations.js';
import { recognizeByName } from '../versions/recognize-by-name.js';
import {
  type StructureType,
  type VersionedType,
  type Word,
  asWord,
  bitsOfWord,
  chooseGeneration,
  lacks,
  withoutDefaults,
  wordOfType,
  wordType,
} from '../versions/versioned-type.js';
import {
  DelimitedList,
  add,
  buildDelimiters,
  checkDelimiters,
  gatherIntegers,
  isDefaultList,
  verifyFirstDelimiter,
} from './delimited-list.js';
import type { PrefixSumIntListTypeOptions } from './prefix-sum-int-list.js';

/** Chooses among the Rust types of a {@link CompIntList}. */
export interface CompIntListTypeOptions extends PrefixSumIntListTypeOptions {
  /** The Rust type of the values. The default is `'usize'`. */
  word?: Word | undefined;
}

const MAX_CODE_WIDTH = 63;

/** With its leading one, a code of this width is still a safe integer. */
const MAX_NUMBER_WIDTH = 52;

/** A list of integers, each in about as many bits as its own distance from `min` needs, and a few more. */
export class CompIntList extends DelimitedList {
  /** No value is smaller. */
  readonly min: bigint;
  /** @internal `min`, rounded. */
  readonly base: number = 0;
  /** @internal */
  readonly codes: BitVec;

  /** @internal */
  constructor(delimiters: EliasFano, codes: BitVec, min: bigint) {
    super(delimiters);
    this.min = min;
    this.base = Number(min);
    this.codes = codes;
  }

  /** A list of these values. `min` is by default the smallest. */
  static from(
    values: Iterable<number | bigint>,
    options: { min?: number | bigint | undefined } = {},
  ): CompIntList {
    checkOptionNames(options, ['min']);
    const all = gatherIntegers(values);
    const { min = smallestOf(all) } = options;
    if (!fitsIn(64, min)) throw badArgument('an integer from 0 to 2^64 - 1 for min', min);
    const widths = new Uint8Array(all.length);
    let total = 0;
    for (let index = 0; index < all.length; index++) {
      const value = all[index]!;
      if (value < min) throw badItem(`at least min, ${min}`, value, index);
      const width = widthOf(numberFrom(min, value));
      if (width > MAX_CODE_WIDTH) throw badItem('less than min + 2^64 - 1', value, index);
      total += widths[index] = width;
    }
    const codes = new BitVec(total);
    for (let index = 0, at = 0; index < all.length; at += widths[index++]!) {
      writeField(codes.words, at, widths[index]!, numberFrom(min, all[index]!));
    }
    const delimiters = buildDelimiters(all.length, total, (index) => widths[index]!);
    return new CompIntList(delimiters, codes, BigInt(min));
  }

  /** The Rust type `CompIntList`, of sux 0.15 by default. */
  static type(options: CompIntListTypeOptions = {}): StructureType<CompIntList> {
    return publicType(options, ['word', 'unaligned'], () =>
      compIntType(usualForm(chooseGeneration(options, CURRENT), options)),
    );
  }

  /** The value at an index. One of 2^53 or more is an error. */
  get(index: number): number | undefined {
    if (!isIndex(index, this.length)) return noAnswer(index);
    return this.between(this.delimiters.get(index)!, this.delimiters.get(index + 1)!);
  }

  /** The value at an index, as a bigint. */
  getBig(index: number): bigint | undefined {
    if (!isIndex(index, this.length)) return noAnswer(index);
    return this.bigBetween(this.delimiters.get(index)!, this.delimiters.get(index + 1)!);
  }

  /** A copy on the heap. */
  clone(): CompIntList {
    return new CompIntList(this.delimiters.clone(), this.codes.clone(), this.min).typedAs(this);
  }

  /** @internal */
  between(start: number, end: number): number {
    const width = this.widthBetween(start, end);
    const { words, offset } = this.codes;
    const value =
      width > 30
        ? this.wideBetween(start, end)
        : this.base + ((1 << width) - 1) + (width && readBits(words, start + offset, width));
    if (value > Number.MAX_SAFE_INTEGER) throw beyondNumbers('getBig', words);
    return value;
  }

  /** @internal Exact below 2^53, and at least 2^53 otherwise. */
  wideBetween(start: number, end: number): number {
    const width = end - start;
    if (width > MAX_NUMBER_WIDTH) return Number(this.bigBetween(start, end));
    const [low, high] = this.halvesAt(start, width);
    return this.base + (2 ** width - 1 + high * TWO_32 + low);
  }

  /** @internal */
  bigBetween(start: number, end: number): bigint {
    const width = this.widthBetween(start, end);
    const [low, high] = this.halvesAt(start, width);
    return this.min + (1n << BigInt(width)) - 1n + (BigInt(high) << 32n) + BigInt(low);
  }

  /** @internal */
  halvesAt(start: number, width: number): [low: number, high: number] {
    const { words, offset } = this.codes;
    return [
      width && readBits(words, start + offset, Math.min(width, 32)),
      width > 32 ? readBits(words, start + offset + 32, width - 32) : 0,
    ];
  }

  /** @internal */
  widthBetween(start: number, end: number): number {
    const width = end - start;
    if (width < 0 || width > MAX_CODE_WIDTH || end > this.codes.size) throw this.disorder();
    return width;
  }

  /** @internal */
  override printedParameters(): object {
    return { min: this.min };
  }

  /** @internal */
  memoryParts(): Record<string, unknown> {
    return { delimiters: this.delimiters, data: this.codes };
  }

  /** @internal */
  defaultType(): VersionedType {
    return compIntType(usualForm(CURRENT, {}));
  }
}

function smallestOf(values: ArrayLike<number | bigint>): number | bigint {
  let smallest = values[0] ?? 0;
  for (let index = 1; index < values.length; index++) {
    if (values[index]! < smallest) smallest = values[index]!;
  }
  return smallest;
}

/** `value - min + 1`, exactly. */
function numberFrom(min: number | bigint, value: number | bigint): number | bigint {
  const isSafe = value <= Number.MAX_SAFE_INTEGER;
  return add(isSafe ? Number(value) - Number(min) : BigInt(value) - BigInt(min), 1);
}

/** The bits of a positive integer below its leading one. */
function widthOf(number: number | bigint): number {
  if (typeof number === 'bigint') return number.toString(2).length - 1;
  return number < TWO_32 ? 31 - Math.clz32(number) : 63 - Math.clz32(number / TWO_32);
}

interface Form {
  readonly codes: VersionedType<Bits>;
  readonly delimiters: VersionedType<Structure>;
}

function usualForm(generation: Generation, { word, unaligned }: CompIntListTypeOptions): Form {
  if (!generation.hasWordTypes) lacks(generation, 'CompIntList');
  return {
    codes: bitVecType(generation, { word, unaligned }),
    delimiters: aliasType(generation, ['ones'], { word: 'u64', unaligned }),
  };
}

interface Survey {
  /** The first value that Rust's word cannot hold, or whose code it cannot; or -1. */
  readonly misfit: number;
  /** Rust's `all_widths_unaligned`: each code can be read as one word, from its first byte on. */
  readonly allowsUnaligned: boolean;
}

function survey(list: CompIntList, { generation }: VersionedType, word: Word): Survey {
  const bits = bitsOfWord(word);
  const room = (1n << BigInt(bits)) - list.min;
  // Every value with a narrower code fits, so it need not be read.
  const doubtfulWidth = room > 0n ? Math.min(widthOf(room + 1n), bits) : 0;
  let allowsUnaligned = true;
  let start = list.delimiters.get(0)!;
  let index = 0;
  for (const end of list.delimiters.iterFrom(1)) {
    const width = list.widthBetween(start, end);
    if (width >= doubtfulWidth && (width >= bits || !fitsIn(bits, list.bigBetween(start, end)))) {
      return { misfit: index, allowsUnaligned };
    }
    allowsUnaligned &&=
      generation === CURRENT
        ? (start & 7) + width <= bits
        : width <= bits - 6 || width === bits - 4;
    start = end;
    index++;
  }
  return { misfit: -1, allowsUnaligned };
}

function compIntType({ codes, delimiters }: Form): VersionedType<CompIntList> {
  const { generation } = codes;
  const word = wordOfType(codes.type);
  const isUnaligned = codes.type.typeName.includes('BitVecU');
  const usual = usualForm(generation, {});
  const generics = withoutDefaults([
    [codes.type, codes.key === usual.codes.key],
    [delimiters.type, isDefaultList(delimiters, usual.delimiters)],
  ]);
  const checkFit = (list: CompIntList): boolean => {
    if (!fitsIn(bitsOfWord(word), list.min))
      throw invalidValue(`a min that fits in ${word}`, list.min);
    const { misfit, allowsUnaligned } = survey(list, codes, word);
    if (misfit >= 0) {
      const message = `value ${misfit}, ${list.getBig(misfit)}, is too large for a CompIntList of ${word}; give the type a wider word`;
      throw failure('INVALID_VALUE', message);
    }
    if (allowsUnaligned || !isUnaligned) return allowsUnaligned;
    throw failure(
      'INVALID_VALUE',
      `the values are too wide for an unaligned CompIntList of ${word}`,
    );
  };
  return defineType(
    'list',
    generation,
    ['CompIntList', codes.key, delimiters.key],
    (self) =>
      struct(
        'sux::list::comp_int_list::CompIntList',
        {
          n: usize.asNumber(),
          min: wordType(generation, word),
          delimiters: delimiters.type,
          data: codes.type,
          all_widths_unaligned: bool,
        },
        { generics },
      ).transform<CompIntList>({
        decode: ({ n, min, delimiters: stored, data }) =>
          new CompIntList(checkDelimiters(stored, n), data as BitVec, BigInt(min)).readAs(self()),
        encode: (list) => {
          if (!(list instanceof CompIntList)) {
            throw invalidValue('a CompIntList (see CompIntList.from)', list);
          }
          const { words, size, offset } = list.codes;
          return {
            all_widths_unaligned: checkFit(list),
            n: list.length,
            min: asWord(list.min, word),
            delimiters: list.delimiters,
            data: new PaddedBits().share(words, size, offset),
          };
        },
      }),
    (list, stored: { all_widths_unaligned: boolean }) => {
      verifyFirstDelimiter(list);
      const { misfit, allowsUnaligned } = unlessDamaged(() => survey(list, codes, word)) ?? {};
      if (misfit !== -1) throw invalidData(`a CompIntList has a code that is no value of ${word}`);
      if (!allowsUnaligned && (stored.all_widths_unaligned || isUnaligned)) {
        throw invalidData('a CompIntList claims that its codes suit unaligned reads');
      }
    },
  );
}

function compIntNamed(
  { args: [codes, delimiters] }: TypeSyntax,
  generation: Generation,
): VersionedType {
  const usual = usualForm(generation, {});
  if (codes?.name.startsWith('sux::bits::bit_vec::') === false) lacks(generation, 'such codes');
  return compIntType({
    codes: codes ? bitsNamed(codes, generation) : usual.codes,
    delimiters: delimiters ? eliasFanoNamed(delimiters, generation) : usual.delimiters,
  });
}

/** @internal */
export function recognizeCompIntList(typeName: string, accepts: Accepts): Description | undefined {
  return recognizeByName(compIntNamed, typeName, accepts);
}

// A bundle that does not use the class drops this whole module.
provideRecognizers({ recognizeCompIntList });
