const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Runs work that must tidy up if the process is told to end. The work is aborted, and once it and
 * `beforeEnding` are through, the signal ends the process, as a shell expects.
 */
export async function cleaningUpOnSignals(
  work: (signal: AbortSignal) => Promise<void>,
  beforeEnding: () => void,
): Promise<void> {
  const controller = new AbortController();
  const abort = (name: NodeJS.Signals): void => controller.abort(name);
  for (const name of SIGNALS) process.on(name, abort);
  try {
    await work(controller.signal);
  } finally {
    for (const name of SIGNALS) process.off(name, abort);
    if (controller.signal.aborted) {
      beforeEnding();
      process.kill(process.pid, controller.signal.reason as NodeJS.Signals);
    }
  }
}
