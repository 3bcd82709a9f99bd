import { usize } from '../../api/builtin-types.js';
import { struct } from '../../api/derived-types.js';
import { invalidValue } from '../../support/errors.js';
import type { Description } from '../../types/description.js';
import type { TypeSyntax } from '../../types/parse-syntax.js';
import { badItem, beyondNumbers, isIndex, noAnswer } from '../common/checks.js';
import { defineType, publicType } from '../common/define-type.js';
import type { Structure } from '../common/structure.js';
import { aliasType } from '../elias-fano/aliases.js';
import { eliasFanoNamed } from '../named-types.js';
import { type Accepts, provideRecognizers } from '../on-request.js';
import { CURRENT, type Generation } from '../versions/generations.js';
import { recognizeByName } from '../versions/recognize-by-name.js';
import {
  type StructureType,
  type TypeOptions,
  type VersionedType,
  chooseGeneration,
  lacks,
  withoutDefaults,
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

/** Chooses among the Rust types of a {@link PrefixSumIntList}. */
export interface PrefixSumIntListTypeOptions extends TypeOptions {
  /** The type that Rust's `try_into_unaligned` gives. */
  unaligned?: boolean | undefined;
}

/** A list of integers, stored as their running sums, in about 2.6 + log2(their mean) bits each. */
export class PrefixSumIntList extends DelimitedList {
  /** A list of these values, whose sum must be below 2^64. */
  static from(values: Iterable<number | bigint>): PrefixSumIntList {
    const all = gatherIntegers(values);
    let total: number | bigint = 0;
    for (let index = 0; index < all.length; index++) {
      total = add(total, all[index]!);
      if (total >= 2 ** 64)
        throw badItem('a value that keeps the sum below 2^64', all[index], index);
    }
    return new PrefixSumIntList(buildDelimiters(all.length, total, (index) => all[index]!));
  }

  /** The Rust type `PrefixSumIntList`, of sux 0.15 by default. */
  static type(options: PrefixSumIntListTypeOptions = {}): StructureType<PrefixSumIntList> {
    return publicType(options, ['unaligned'], () =>
      prefixSumType(sumsType(chooseGeneration(options, CURRENT), options.unaligned)),
    );
  }

  /** The value at an index. One of 2^53 or more is an error. */
  get(index: number): number | undefined {
    if (!isIndex(index, this.length)) return noAnswer(index);
    const sums = this.delimiters;
    if (sums.hasSafeValues) return this.between(sums.get(index)!, sums.get(index + 1)!);
    const value = this.getBig(index)!;
    if (value > Number.MAX_SAFE_INTEGER) throw beyondNumbers('getBig', sums.lowBits.words);
    return Number(value);
  }

  /** The value at an index, as a bigint. */
  getBig(index: number): bigint | undefined {
    if (!isIndex(index, this.length)) return noAnswer(index);
    const value = this.delimiters.getBig(index + 1)! - this.delimiters.getBig(index)!;
    if (value < 0n) throw this.disorder();
    return value;
  }

  /** The sum of the first `count` values. One of 2^53 or more is an error. */
  prefixSum(count: number): number | undefined {
    const sums = this.delimiters;
    if (sums.hasSafeValues) return sums.get(count);
    const sum = sums.getBig(count);
    if (sum === undefined) return undefined;
    if (sum > Number.MAX_SAFE_INTEGER) throw beyondNumbers('prefixSumBig', sums.lowBits.words);
    return Number(sum);
  }

  /** The sum of the first `count` values, as a bigint. */
  prefixSumBig(count: number): bigint | undefined {
    return this.delimiters.getBig(count);
  }

  /** A copy on the heap. */
  clone(): PrefixSumIntList {
    return new PrefixSumIntList(this.delimiters.clone()).typedAs(this);
  }

  /** @internal */
  between(start: number, end: number): number {
    if (end < start) throw this.disorder();
    return end - start;
  }

  /** @internal */
  memoryParts(): Record<string, unknown> {
    return { prefixSums: this.delimiters };
  }

  /** @internal */
  defaultType(): VersionedType {
    return prefixSumType(sumsType(CURRENT));
  }
}

function sumsType(generation: Generation, unaligned?: boolean): VersionedType<Structure> {
  if (!generation.hasWordTypes) lacks(generation, 'PrefixSumIntList');
  return aliasType(generation, ['ones'], { unaligned });
}

function prefixSumType(sums: VersionedType<Structure>): VersionedType<PrefixSumIntList> {
  const { generation } = sums;
  return defineType(
    'list',
    generation,
    ['PrefixSumIntList', sums.key],
    (self) =>
      struct(
        'sux::list::prefix_sum_int_list::PrefixSumIntList',
        { n: usize.asNumber(), prefix_sums: sums.type },
        { generics: withoutDefaults([[sums.type, isDefaultList(sums, sumsType(generation))]]) },
      ).transform<PrefixSumIntList>({
        decode: ({ n, prefix_sums }) =>
          new PrefixSumIntList(checkDelimiters(prefix_sums, n)).readAs(self()),
        encode: (list) => {
          if (list instanceof PrefixSumIntList)
            return { n: list.length, prefix_sums: list.delimiters };
          throw invalidValue('a PrefixSumIntList (see PrefixSumIntList.from)', list);
        },
      }),
    verifyFirstDelimiter,
  );
}

function prefixSumNamed({ args: [sums] }: TypeSyntax, generation: Generation): VersionedType {
  return prefixSumType(sums ? eliasFanoNamed(sums, generation) : sumsType(generation));
}

/** @internal */
export function recognizePrefixSumIntList(
  typeName: string,
  accepts: Accepts,
): Description | undefined {
  return recognizeByName(prefixSumNamed, typeName, accepts);
}

// A bundle that does not use the class drops this whole module.
provideRecognizers({ recognizePrefixSumIntList });
