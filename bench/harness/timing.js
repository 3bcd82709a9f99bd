import { setImmediate } from 'node:timers/promises';
import { collectGarbage } from './memory.js';

const WARM_UP_MS = 100;
const TIMED_MS = 200;

/** Multiplies the time spent on each figure. At 0, an action runs once, with no warm-up. */
export let patience = 1;

export function setPatience(factor) {
  patience = factor;
}

function repeat(action, budget, { before, minCalls = 1, maxCalls = Infinity }) {
  const run = { calls: 0, total: 0, longest: 0, result: undefined };
  const leastCalls = budget > 0 ? minCalls : 1;
  do {
    before?.();
    const start = performance.now();
    run.result = action();
    const elapsed = performance.now() - start;
    run.calls++;
    run.total += elapsed;
    run.longest = Math.max(run.longest, elapsed);
  } while (run.calls < leastCalls || (run.total < budget && run.calls < maxCalls));
  return run;
}

/**
 * The mean and the longest time of an action after a warm-up, in ms, and its last result.
 * `before` runs ahead of each call, untimed. `chargeCleanUp` adds the collection that follows the
 * calls, for actions that leave their unmapping to it. `share` scales the time spent.
 */
export async function measure(action, options = {}) {
  const factor = patience * (options.share ?? 1);
  await collectGarbage();
  if (factor > 0) repeat(action, WARM_UP_MS * factor, options);
  if (options.chargeCleanUp) await collectGarbage();
  const { calls, total, longest, result } = repeat(action, TIMED_MS * factor, options);
  const cleanUp = options.chargeCleanUp ? (await measureOnce(collectGarbage)).time : 0;
  return { time: (total + cleanUp) / calls, longest, result };
}

/** The time of one call, which may be async. */
export async function measureOnce(action) {
  const start = performance.now();
  const result = await action();
  return { time: performance.now() - start, result };
}

/** Like `measureOnce`, with the longest time for which a 1 ms timer could not run. */
export async function measureStall(action) {
  await collectGarbage();
  let stall = 0;
  let last = performance.now();
  const tick = () => {
    const now = performance.now();
    stall = Math.max(stall, now - last);
    last = now;
  };
  const timer = setInterval(tick, 1);
  try {
    const outcome = await measureOnce(action);
    await setImmediate();
    tick();
    return { ...outcome, stall };
  } finally {
    clearInterval(timer);
  }
}
