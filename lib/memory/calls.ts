import { withErrorContext, invalidValue } from '../support/errors.js';
import { checkOptions } from '../support/options.js';
import { Account } from './account.js';
import { MemReport } from './report.js';
import { walk } from './walk.js';

const DEFAULT_DEPTH = 4;

/** Lets a report be built, printed and turned into JSON by recursion. */
const MAX_DEPTH = 100;

/** The options of {@link memDbg}. */
export interface MemDbgOptions {
  /** The levels below the root, 4 by default and at most 100. Deeper parts count in their ancestors. */
  depth?: number | undefined;
}

function totalOf({ heapBytes, mappedBytes, children }: Account): number {
  return children.reduce((sum, child) => sum + totalOf(child), heapBytes + mappedBytes);
}

/**
 * The bytes that a value holds, mapped or on the heap, each counted once. Those in buffers are exact,
 * and those of objects, arrays and strings are estimates. It decodes nothing and runs no getter.
 */
export function memSize(value: unknown): number {
  return memDbg(value, { depth: 0 }).bytes;
}

/** {@link memSize} as a tree, field by field, with mapped and heap bytes apart. */
export function memDbg(value: unknown, options: MemDbgOptions = {}): MemReport {
  return withErrorContext(() => {
    checkOptions(options, ['depth']);
    const { depth = DEFAULT_DEPTH } = options;
    if (depth !== Infinity && !(Number.isInteger(depth) && depth >= 0)) {
      throw invalidValue('a whole number or Infinity for the option depth', depth);
    }
    const root = new Account('', undefined, Math.min(depth, MAX_DEPTH));
    walk(value, root);
    return new MemReport(root, totalOf(root));
  });
}
