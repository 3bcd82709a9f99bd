import { storeAsync } from '../../node/files/store.js';
import type { Description } from '../../types/description.js';
import { namingFile } from '../problems.js';
import type { Progress } from '../progress.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Runs work that must tidy up if the process is told to end. The work is aborted, and once it and
 * `beforeEnding` are through, the signal ends the process, as a shell expects.
 */
async function cleaningUpOnSignals(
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

/** Writes the output of pack. A failure or a signal leaves the old file and no other. */
export async function storeOutput(
  output: string,
  type: Description,
  value: unknown,
  progress: Progress,
): Promise<void> {
  await cleaningUpOnSignals(
    (signal) => storeAsync(output, type, value, { signal }),
    () => progress.clear(),
  ).catch((error: unknown) => {
    throw namingFile(error, output);
  });
}
