import fs from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import v8 from 'node:v8';
import vm from 'node:vm';

export const LARGE_HEAP = '--max-old-space-size=16384';

/** A figure in kB from a file under /proc, in bytes. */
export function procBytes(file, field) {
  return new RegExp(`^${field}:\\s+(\\d+)`, 'm').exec(fs.readFileSync(file, 'utf8'))[1] * 1024;
}

export function peakMemory() {
  // On Linux, maxRSS starts at that of the parent process.
  if (process.platform === 'linux') return procBytes('/proc/self/status', 'VmHWM');
  return process.resourceUsage().maxRSS * 1024;
}

let collect;

/** Collects garbage, and lets the finalizers run. */
export async function collectGarbage() {
  if (!collect) {
    // Set here so that a trial needs no flags on its command line.
    v8.setFlagsFromString('--expose-gc');
    collect = vm.runInNewContext('gc');
  }
  collect();
  await setImmediate();
}
