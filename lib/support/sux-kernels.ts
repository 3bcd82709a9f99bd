// The loops of the succinct structures that the addon may have. Each does only the usual part of a
// job. The JavaScript in lib/sux does the rest, or all of it, and alone throws errors.

/** The widest field that the kernels take, in bits. */
export const MAX_KERNEL_WIDTH = 53;

export type KernelNumbers = Uint32Array | Float64Array;

/** A batch answers -1 to each query that it leaves to JavaScript, and returns their number. */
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

type KernelGraph = [log2Shards: number, log2SegmentSize: number, segments: number];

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
  /** An item of a rear-coded list if it is ASCII; or else its size, with the item in `bytes`. */
  readonly getString: (
    data: Uint8Array,
    blockOffset: number,
    steps: number,
    bytes: Uint8Array,
  ) => string | number | undefined;
  /** The key's first index; or, if it is absent, -1 less the number of smaller items. */
  readonly searchStrings: (
    data: Uint8Array,
    pointers: Int32Array,
    length: number,
    ratio: number,
    key: Uint8Array,
    keySize: number,
  ) => number | undefined;
  /**
   * Adds to a list of `length` strings, which has `base` bytes elsewhere and then `size` in `data`. The
   * text is its last string and `count` new ones, joined by NUL. Returns the new size, negated if the
   * strings are out of order.
   */
  readonly codeStrings: (
    text: Uint8Array,
    textSize: number,
    length: number,
    count: number,
    ratio: number,
    data: Uint8Array,
    size: number,
    pointers: Int32Array,
    base: number,
  ) => number | undefined;
  /** XXH3-128 of a short ASCII string, or of a `Uint8Array` that is not empty. False for the rest. */
  readonly signKey: (
    key: unknown,
    seedLow: number,
    seedHigh: number,
    signature: Int32Array,
  ) => boolean;
  /** The same of keys that lie one after another. */
  readonly signKeys: (
    bytes: Uint8Array,
    ends: Uint32Array,
    seedLow: number,
    seedHigh: number,
    signatures: Int32Array,
  ) => boolean;
  /** A static function's value for each signature. False if the words are too few for the graph. */
  readonly retrieveMany: (
    signatures: Int32Array,
    answers: Float64Array,
    ...values: [words: Int32Array, offset: number, width: number, ...graph: KernelGraph]
  ) => boolean;
}
