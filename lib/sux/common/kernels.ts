// Hands long jobs to the addon's kernels, where there are any.

import { suxKernels } from '#platform';
import { typedArrayName } from '../../support/typed-arrays.js';
import type { KernelNumbers, SuxKernels } from '../../support/sux-kernels.js';
import { type Queries, checkIterable, copyQueries, newAnswers, noBatchAnswer } from './checks.js';

/** With fewer items, a job is done before a call into the addon would be. */
const MIN_ITEMS = 16;

const NO_KERNELS: Partial<SuxKernels> = {};

export function kernels(): Partial<SuxKernels> {
  return suxKernels() ?? NO_KERNELS;
}

/** The kernels worth calling for a job of so many items. */
export function kernelsFor(items: number): Partial<SuxKernels> {
  return items >= MIN_ITEMS ? kernels() : NO_KERNELS;
}

export function isKernelNumbers(values: unknown): values is KernelNumbers {
  const name = typedArrayName(values);
  return name === 'Uint32Array' || name === 'Float64Array';
}

/** The queries of a batch as a kernel takes them. They may be the caller's own array. */
export function batchQueries(queries: Queries): KernelNumbers {
  if (!isKernelNumbers(queries)) return copyQueries(queries);
  checkIterable('queries', queries);
  return queries;
}

/** Runs a kernel, and then `single` on each integer that it left unanswered. */
export function answerBatch(
  queries: KernelNumbers,
  kernel: (answers: Float64Array) => number,
  single: (query: number) => number | undefined,
): Float64Array {
  const answers = newAnswers(queries.length);
  for (let i = 0, left = kernel(answers); left > 0; i++, left--) {
    i = answers.indexOf(-1, i);
    const query = queries[i]!;
    answers[i] = (Number.isInteger(query) ? single(query) : undefined) ?? noBatchAnswer(query, i);
  }
  return answers;
}
