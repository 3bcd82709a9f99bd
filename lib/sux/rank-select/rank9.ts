import { boxedSlice, iter, u64, usize } from '../../api/builtin-types.js';
import { struct } from '../../api/derived-types.js';
import type { AnyType } from '../../api/type.js';
import type { ZeroCopySeq } from '../../codec/seq/stored-seq.js';
import { withErrorContext } from '../../support/errors.js';
import { type Bits, type Nesting, bitVecType, checkBits } from '../bits/bit-vec.js';
import { defineType, partType, publicType } from '../common/define-type.js';
import { asU64s, asWords, copyOf } from '../common/words.js';
import { CURRENT, type Generation } from '../versions/generations.js';
import {
  type StructureType,
  type TypeOptions,
  type VersionedType,
  chooseGeneration,
  lacks,
  withoutDefaults,
} from '../versions/versioned-type.js';
import { BlockCounters, buildCounters, verifyCounters } from './block-counters.js';
import { IndexedBits, indexesOf } from './indexed-bits.js';

/** Chooses among the Rust types of an index over bits. */
export interface IndexTypeOptions extends TypeOptions {
  /** The type of what it wraps, such as `BitVec.type()`. Its version of sux becomes the default. */
  bits?: AnyType | undefined;
}

/** Answers `rank` and `rankZero` in constant time, for a quarter of a bit more per bit. */
export class Rank9<Inner extends Bits = Bits> extends IndexedBits<Inner> {
  /** Indexes a bit vector, which can no longer be changed. */
  static from<Inner extends Bits>(bits: Inner): Rank9<Inner> {
    return withErrorContext(() => rank9Of(bits, buildCounters(checkBits(bits).vector)));
  }

  /** The Rust type `Rank9`, by default of sux 0.15 and over a `BitVec`. */
  static type(options: IndexTypeOptions = {}): StructureType<Rank9> {
    return publicType(options, ['bits'], () => {
      const inner = partType<Bits>('bits', options.bits, 'bits');
      const generation = chooseGeneration(options, CURRENT, inner);
      return rank9Type(inner ?? bitVecType(generation, {}));
    });
  }

  /** @internal */
  copyOver(inner: Inner): Rank9<Inner> {
    return rank9Of(inner, new BlockCounters(inner.vector, copyOf(this.counters!.counters)));
  }

  /** @internal */
  get generation(): Generation {
    return CURRENT;
  }

  /** @internal */
  typeIn(generation: Generation, nesting: Nesting): VersionedType<Bits> {
    return rank9Type(this.inner.typeIn(generation, nesting === 'highBits' ? nesting : 'alone'));
  }
}

function rank9Of<Inner extends Bits>(bits: Inner, counters: BlockCounters): Rank9<Inner> {
  return new Rank9(bits, { counters, ones: counters.ones });
}

interface StoredCounter {
  absolute: bigint;
  relative: bigint;
}

function counterWords(counts: StoredCounter[] | ZeroCopySeq<StoredCounter>): Int32Array {
  if (!Array.isArray(counts)) return asWords(counts.bytes);
  const words = new BigUint64Array(2 * counts.length);
  counts.forEach(({ absolute, relative }, block) => {
    words[2 * block] = absolute;
    words[2 * block + 1] = relative;
  });
  return asWords(words);
}

function* storedCounters(words: BigUint64Array): Iterable<StoredCounter> {
  for (let at = 0; at < words.length; at += 2) {
    yield { absolute: words[at]!, relative: words[at + 1]! };
  }
}

/** @internal */
export function rank9Type(inner: VersionedType<Bits>): VersionedType<Bits> {
  const { generation } = inner;
  if (generation.hasFixedSelectors) lacks(generation, 'Rank9');
  return defineType(
    'bits',
    generation,
    ['Rank9', inner.key],
    (self) => {
      const word = generation.hasWordTypes ? u64 : usize;
      const counter = struct(
        'sux::rank_sel::rank9::BlockCounters',
        { absolute: word, relative: word },
        { zeroCopy: true },
      );
      const isDefault = !generation.boxesVectors && inner.key === bitVecType(generation, {}).key;
      return struct(
        'sux::rank_sel::rank9::Rank9',
        { bits: inner.type, counts: boxedSlice(counter) },
        { generics: withoutDefaults([[inner.type, isDefault]]) },
      ).transform<Bits>({
        decode: ({ bits, counts }) =>
          rank9Of(bits, new BlockCounters(bits.vector, counterWords(counts))).readAs(self()),
        encode: (bits) => {
          const { counters } = indexesOf(checkBits(bits)).counters ?? buildCounters(bits.vector);
          return { bits, counts: iter(counters.length / 4, storedCounters(asU64s(counters))) };
        },
      });
    },
    (bits) => verifyCounters(indexesOf(bits).counters!, bits.vector),
  );
}
