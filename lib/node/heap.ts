// How full the heap of this thread is.

const MIB = 2 ** 20;

/** The young generation of Node 20 and 22. A later one is larger, but only beside a large old one. */
const USUAL_YOUNG_MIB = 48;

/** The value of one of V8's flags, of which the last wins. */
function flagValue(name: string): number | undefined {
  const flags = `${process.env.NODE_OPTIONS} ${process.execArgv.join(' ')}`.replaceAll('_', '-');
  return Number(new RegExp(String.raw`.*--${name}=(\d+)`, 's').exec(flags)?.[1]) || undefined;
}

/**
 * The most bytes that the heap can keep. `limit` is V8's own figure, which also counts the young
 * generation, where nothing stays.
 */
export function heapLimit(limit: number): number {
  const heapMib = limit / MIB;
  const { maxYoungGenerationSizeMb: ofWorker } =
    process.getBuiltinModule('node:worker_threads').resourceLimits;
  // The young generation is three semi-spaces, each rounded up to a power of two.
  const semiSpace = flagValue('max-semi-space-size') ?? (ofWorker && ofWorker / 3);
  const rest = semiSpace ? heapMib - 3 * 2 ** Math.ceil(Math.log2(semiSpace)) : 0;
  const estimate = rest > 0 ? rest : Math.max(heapMib / 4, heapMib - USUAL_YOUNG_MIB);
  return MIB * Math.min(estimate, flagValue('max-old-space-size') ?? Infinity);
}

/** The share of the heap's limit that is in use, garbage included. */
export function heapShareUsed(): number {
  const heap = process.getBuiltinModule('node:v8').getHeapStatistics();
  return heap.used_heap_size / heapLimit(heap.heap_size_limit);
}
