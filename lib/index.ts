export {
  array,
  bool,
  bound,
  boxedSlice,
  boxedStr,
  char,
  controlFlow,
  f32,
  f64,
  i8,
  i16,
  i32,
  i64,
  i128,
  isize,
  iter,
  nonZero,
  option,
  optional,
  phantom,
  range,
  rangeFrom,
  rangeFull,
  rangeInclusive,
  rangeTo,
  rangeToInclusive,
  result,
  string,
  tuple,
  u8,
  u16,
  u32,
  u64,
  u128,
  unit,
  usize,
  vec,
  type NumberType,
} from './api/builtin-types.js';
export { configure } from './api/configure.js';
export type { Column } from './codec/seq/column.js';
export type { SizedIterable } from './support/iterables.js';
export type { Schema, SchemaRow } from './codec/write/schema.js';
export { Seq } from './codec/seq/seq.js';
export type { ZeroCopySeq } from './codec/seq/stored-seq.js';
export {
  constant,
  enumeration as enum,
  struct,
  type ConstArgument,
  type EnumOptions,
  type StructOptions,
} from './api/derived-types.js';
export { EpserdeError, type ErrorCode } from './support/errors.js';
export type { SerializeOptions } from './format/encode.js';
export type { Header } from './format/header.js';
export type { Items } from './api/value-types.js';
export { MemCase, type Backend, type CloseOptions } from './io/mem-case.js';
export type {
  AsyncOptions,
  ByteReader,
  Bytes,
  LoadOptions,
  MapOptions,
  Path,
  ProgressListener,
  StoreAsyncOptions,
  StoreOptions,
} from './io/arguments.js';
export type { ByteWriter } from './io/serialize.js';
export type { AnyType, BigIntType, Eps, Full, HasTypedArray, Input, Type } from './api/type.js';
export { any } from './extensions/any/any-type.js';
export { record } from './extensions/dictionary/record-type.js';
export { date } from './extensions/date/date-type.js';
export type { RowBatch } from './extensions/table/row-batches.js';
export type { Table } from './extensions/table/table.js';
export { table, type TableOptions } from './extensions/table/table-type.js';
export { tableOf } from './schemaless/table-of.js';
export { map, type StoredMap } from './extensions/map/map-type.js';
export { set } from './extensions/set/set-type.js';
export { memDbg, memSize, type MemDbgOptions } from './memory/calls.js';
export type { MemReport } from './memory/report.js';
export {
  deserializeEps,
  deserializeFull,
  loadFull,
  mmap,
  readHeader,
  typeOf,
} from './schemaless/load.js';
export { serialize, store, storeAsync } from './schemaless/store.js';
export { verify, verifyAsync, type VerifyOptions } from './schemaless/verify.js';
export type { Mapped } from './schemaless/mapped-type.js';
export { toFull, type ToFull } from './schemaless/to-full.js';
