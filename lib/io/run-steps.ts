// Drives the work that codecs do in steps, leaving the event loop its turns between them.

import { nextTurn } from '#platform';
import type { Steps } from '../support/steps.js';
import { listenForAbort } from './abort.js';

/** Runs steps to their end, awaiting `pause` wherever they ask for one. */
export async function runSteps<Result>(
  steps: Steps<Result>,
  signal: AbortSignal | undefined,
  pause: () => Promise<unknown> = nextTurn,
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
  const stopListening = signal && listenForAbort(signal, onAbort);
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
    stopListening?.();
  }
}
