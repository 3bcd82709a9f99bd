import * as eps from 'epserde';
import * as sux from 'epserde/sux';
import { typeOf, valuesOf } from './expect.js';

const kept = eps.mmap<eps.Mapped<{ starts: sux.EliasFano; rest: unknown }>>('a').uncase();
typeOf(kept.starts).is<sux.EliasFano>();
typeOf(kept.rest).is<unknown>();
typeOf(eps.toFull(kept).starts).is<sux.EliasFano>();

export const Index = eps.struct('t::Index', {
  terms: sux.RearCodedList.type(),
  keys: sux.RearCodedList.type({ bytes: true }),
  starts: sux.EliasFano.type({ highBits: sux.SelectFixed1.type({ log2PerInventory: 4 }) }),
});
valuesOf(Index).are<{
  terms: sux.RearCodedList;
  keys: sux.RearCodedList<Uint8Array>;
  starts: sux.EliasFano;
}>();

export const stack = sux.SelectAdapt.from(sux.Rank9.from(sux.CountBitVec.from([true])));
export const stackType = stack.type;
export const builder = sux.RearCodedList.builder({ ratio: 4 });
typeOf(stack.inner.inner).is<sux.CountBitVec>();
typeOf(stack.select(0)).is<number | undefined>();
typeOf(builder.build().get(0)).is<string | undefined>();
typeOf(sux.RearCodedList.from([Uint8Array.of(1)], { bytes: true }).get(0)).is<
  Uint8Array | undefined
>();
typeOf(sux.EliasFano.from(eps.iter(1, [1n])).succBig(0)).is<sux.Found<bigint> | undefined>();
typeOf(stack.clone().inner.inner).is<sux.CountBitVec>();
valuesOf(sux.EfSeq({ word: 'u64' })).are<sux.EliasFano>();

const Lists = sux.PartialArray.type({ valueType: eps.vec(eps.string) });
const lists = sux.PartialArray.from([[3, ['a']]], { valueType: eps.vec(eps.string) });
typeOf(lists.get(3)).is<string[] | undefined>();
typeOf(Lists.deserializeEps(Lists.serialize(lists)).get(3)).is<eps.Seq<string> | undefined>();
typeOf(sux.MappedRearCodedList.from([], { bytes: true }).get(0)).is<Uint8Array | undefined>();

// @ts-expect-error The values must be of their type.
sux.PartialArray.from([[3, 'a']], { valueType: eps.u8 });
// @ts-expect-error An index wraps bits, not integers.
sux.Rank9.from(sux.BitFieldVec.from([1]));
// @ts-expect-error SelectFixed1 has one level.
sux.SelectFixed1.from(stack, { log2WordsPerSubinventory: 1 });
