// Succinct structures, stored as the Rust crate sux stores them.

export { BitFieldVec } from './bits/bit-field-vec.js';
export { BitVec, CountBitVec, type Bits, type VectorTypeOptions } from './bits/bit-vec.js';
export { compareUtf8 } from './rear-coded/byte-string.js';
export { EliasFano, type EliasFanoOptions, type EliasFanoTypeOptions } from './elias-fano/list.js';
export { DCF, EF, EfDict, EfSeq, EfSeqDict, type EfTypeOptions } from './elias-fano/aliases.js';
export type { Found } from './elias-fano/reader.js';
export type { Key, KeyType } from './functions/keys.js';
export { SignedFunc, type SignedFuncTypeOptions } from './functions/signed-func.js';
export type { FilterOptions, FunctionOptions } from './functions/static-function.js';
export type { FunctionTypeOptions } from './functions/structs.js';
export { VFilter } from './functions/vfilter.js';
export { VFunc } from './functions/vfunc.js';
export { CompIntList, type CompIntListTypeOptions } from './lists/comp-int-list.js';
export {
  MappedRearCodedList,
  type MappedRearCodedListTypeOptions,
} from './lists/mapped-rear-coded-list.js';
export { PrefixSumIntList, type PrefixSumIntListTypeOptions } from './lists/prefix-sum-int-list.js';
export {
  PartialArray,
  type PartialArrayOptions,
  type PartialArrayTypeOptions,
} from './partial-array/partial-array.js';
export type { IndexedBits } from './rank-select/indexed-bits.js';
export type { StructureType, TypeOptions } from './versions/versioned-type.js';
export { Rank9, type IndexTypeOptions } from './rank-select/rank9.js';
export {
  RearCodedList,
  type RearCodedListOptions,
  type RearCodedListTypeOptions,
} from './rear-coded/list.js';
export type { SelectorTypeOptions } from './rank-select/selector-base.js';
export type { SelectorOptions } from './rank-select/selector-kind.js';
export {
  SelectAdapt,
  SelectAdaptConst,
  SelectFixed1,
  SelectFixed2,
  SelectZeroAdapt,
  SelectZeroAdaptConst,
  SelectZeroFixed1,
  SelectZeroFixed2,
} from './rank-select/selectors.js';
export type { Builder } from './common/structure.js';
