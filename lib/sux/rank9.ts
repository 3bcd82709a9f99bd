import { boxedSlice, iter, u64, usize } from '../api/builtin-types.js';
import type { ZeroCopySeq } from '../codec/seq/stored-seq.js';
import { struct } from '../api/derived-types.js';
import { withErrorContext } from '../support/errors.js';
import type { AnyType } from '../api/type.js';
import { type Bits, type Place, bitVecLayout, checkBits } from './bit-vec.js';
import { BlockCounters, buildCounters } from './block-counters.js';
import { CURRENT, type Generation } from './generations.js';
import { IndexedBits, indexesOf } from './indexed-bits.js';
import { verifyCounters } from './invariants.js';
import {
  type Layout,
  type StructureType,
  type TypeOptions,
  chooseGeneration,
  defineLayout,
  lacks,
  partLayout,
  publicType,
  withoutDefaults,
} from './layout.js';
import { asU64s, asWords } from './words.js';

/** Chooses among the layouts of an index over bits. */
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
      const inner = partLayout<Bits>('bits', options.bits, 'bits');
      const generation = chooseGeneration(options, CURRENT, inner);
      return rank9Layout(inner ?? bitVecLayout(generation, {}));
    });
  }

  /** @internal */
  get generation(): Generation {
    return CURRENT;
  }

  /** @internal */
  layoutIn(generation: Generation, place: Place): Layout<Bits> {
    return rank9Layout(this.inner.layoutIn(generation, place === 'highBits' ? place : 'alone'));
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
export function rank9Layout(inner: Layout<Bits>): Layout<Bits> {
  const { generation } = inner;
  if (generation.hasFixedSelectors) lacks(generation, 'Rank9');
  return defineLayout(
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
      const isDefault = !generation.boxesVectors && inner.key === bitVecLayout(generation, {}).key;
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
