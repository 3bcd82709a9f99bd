// The limits of `ulimit` that both mappings and buffers count against.

import { readFileSync } from 'node:fs';

/** Only Linux shows them. */
function memoryLimits(): string[] {
  try {
    const limits = readFileSync('/proc/self/limits', 'latin1');
    return [...limits.matchAll(/^Max (data size|address space) +(\d+)/gm)].map(
      ([, name, bytes]) =>
        `${bytes} bytes of ${name} (ulimit -${name === 'data size' ? 'd' : 'v'})`,
    );
  } catch {
    return [];
  }
}

/** The error for an allocation that failed: one that names the limits, if any are set. */
export function blameLimits(error: unknown): unknown {
  const limits = memoryLimits().join(' and ');
  if (limits === '') return error;
  return new RangeError(`the process is limited to ${limits}, mapped files included`);
}
