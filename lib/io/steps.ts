// Drives the work that codecs do in steps, leaving the event loop its turns between them.

import { invalidValue } from '../support/errors.js';
import { OPTIONS, checkOption, checkOptions } from '../support/options.js';
import type { Steps } from '../support/steps.js';

/** Hears how many bytes are done. The total is `undefined` while it is unknown, as when writing. */
export type ProgressListener = (bytes: number, totalBytes: number | undefined) => void;

/** Options of every asynchronous call. */
export interface AsyncOptions {
  /** Stops the work, which then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
  /** Hears of the progress between steps. An error that it throws stops the work. */
  onProgress?: ProgressListener | undefined;
}

export function checkAsyncOptions(
  options: AsyncOptions,
  known: readonly string[] = OPTIONS.async,
): void {
  checkOptions(options, known);
  const { signal, onProgress } = options;
  checkOption('onProgress', onProgress, 'function');
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function') {
    throw invalidValue('an AbortSignal for the option signal', signal);
  }
  signal?.throwIfAborted();
}

export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** Runs steps to their end, awaiting `pause` wherever they ask for one. */
export async function runSteps<Result>(
  steps: Steps<Result>,
  signal: AbortSignal | undefined,
  pause: () => Promise<unknown>,
): Promise<Result> {
  // A source may stall for good, so an abort must end the wait itself.
  let interrupt: ((reason: unknown) => void) | undefined;
  const onAbort = (): void => interrupt?.(signal!.reason);
  const untilAborted = (promise: Promise<unknown>): Promise<unknown> =>
    new Promise((resolve, reject) => {
      interrupt = reject;
      promise.then(resolve, reject);
      if (signal!.aborted) onAbort();
    });
  signal?.addEventListener('abort', onAbort);
  try {
    let step = steps.next();
    while (!step.done) {
      let result: unknown;
      try {
        if (step.value === undefined) await pause();
        else result = await (signal === undefined ? step.value : untilAborted(step.value));
        signal?.throwIfAborted();
      } catch (error) {
        // Thrown inside, the error closes every iterator on its way out.
        step = steps.throw(error);
        continue;
      }
      step = steps.next(result);
    }
    return step.value;
  } finally {
    signal?.removeEventListener('abort', onAbort);
  }
}
