// Long work is written once, as a generator that yields where it may pause. A blocking call runs it
// straight through, and io/run-steps.ts lets the event loop turn between its steps.

/** Yields `undefined` to pause, or a promise whose result it is to be resumed with. */
export type Steps<Result = void> = Generator<Promise<unknown> | undefined, Result, unknown>;

/** For steps that wait for no promise. */
export function runToEnd<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Runs `work` on the positions from `start` up to `end`, a range at a time, with a pause after each. */
export function* inRanges(
  start: number,
  end: number,
  work: (from: number, to: number) => void,
): Steps {
  const RANGE = 2 ** 14;
  for (let from = start; from < end; from += RANGE) {
    if (from > start) yield;
    work(from, Math.min(from + RANGE, end));
  }
}
