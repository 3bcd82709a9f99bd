// The loops of the succinct structures that the addon may have. Each does only the usual part of a
// job. Its twin in lib/sux does the rest, or all of it, and is alone in throwing errors.

/** The widest field that the kernels take, in bits. */
export const MAX_KERNEL_WIDTH = 53;

export type KernelNumbers = Uint32Array | Float64Array;

/** A batch answers -1 to each query that it leaves to its twin, and returns their number. */
type Batch<Structure extends unknown[]> = (
  queries: KernelNumbers,
  answers: Float64Array,
  ...structure: Structure
) => number;

export type KernelFields = [words: Int32Array, length: number, width: number];

export type KernelInventory = [
  bits: Int32Array,
  records: Int32Array,
  length: number,
  count: number,
  ofZeros: number,
  log2PerInventory: number,
  log2Words: number,
];

/** Every `Int32Array` starts on a 64-bit word. */
export interface SuxKernels {
  readonly rankMany: Batch<[bits: Int32Array, counters: Int32Array, length: number, ones: number]>;
  readonly selectMany: Batch<KernelInventory>;
  readonly getManyFields: Batch<KernelFields>;
  readonly getManyEliasFano: Batch<[...low: KernelFields, bound: number, ...high: KernelInventory]>;
  /** The ones in whole 64-bit words. */
  readonly countWords: (words: Int32Array) => number;
  /** Returns the number of blocks that it counted. */
  readonly countBlocks: (bits: Int32Array, counters: Int32Array, blocks: number) => number;
  /** Goes on from a record whose start is written. Returns the first unfinished one, likewise. */
  readonly sampleRecords: (first: number, ...inventory: KernelInventory) => number;
  /** Returns the number of values that it wrote. */
  readonly packFields: (values: KernelNumbers, words: Int32Array, width: number) => number;
  /** Returns the number of values that it wrote. */
  readonly packEliasFano: (
    values: KernelNumbers,
    lowBits: Int32Array,
    width: number,
    highBits: Int32Array,
    bound: number,
  ) => number;
}
